import pytest

from finkit import cli, course


@pytest.fixture
def opened(monkeypatch):
    calls = []
    monkeypatch.setattr(course, "open_lab", lambda folder, **options: calls.append(folder))
    return calls


def test_lab_copies_the_course_and_never_overwrites(tmp_path, opened, capsys):
    folder = tmp_path / "cours d'été"
    assert cli.main(["lab", str(folder)]) == 0
    start, paper = folder / course.START, folder / "papers" / "kang-2007.ipynb"
    start.write_text("my notes")
    paper.unlink()
    assert cli.main(["lab", str(folder)]) == 0
    assert start.read_text() == "my notes"
    assert paper.read_bytes() == (course.NOTEBOOKS / "papers" / paper.name).read_bytes()
    assert "copied 1," in capsys.readouterr().out.splitlines()[-1]
    assert opened == [folder, folder]


def test_mistakes_get_one_line(tmp_path, opened, capsys):
    file = tmp_path / "file"
    file.touch()
    for arguments, status, message in [
        (["lab", file], 2, "is a file"),
        (["lab", file / "below"], 1, "file"),
        (["lab", tmp_path, "--port", "99999"], 2, "--port must be"),
        (["reproduce", "--out", file], 2, "in the way"),
        (["reproduce", "kang"], 2, "'kang-2007', 'kang-2015'"),
    ]:
        assert cli.main([str(argument) for argument in arguments]) == status
        (line,) = capsys.readouterr().err.splitlines()
        assert message in line
    assert opened == []


def test_no_command_shows_the_help(capsys):
    assert cli.main([]) == 0
    assert "reproduce" in capsys.readouterr().out
