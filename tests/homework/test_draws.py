import hashlib

import numpy as np
import pytest

import finkit as fk
from finkit.homework import Homework
from finkit.homework.problems import PROBLEMS
from tests.homework.worked import IDS

# Never update these: work that was handed in depends on them. A new problem gets a new line.
PINNED = {
    "rod": "973aae2c5b",
    "sample": "461c8db093",
    "stud": "42b98cd033",
    "blade": "e95e9a90d1",
    "sheet": "c10f3b0293",
    "cooler": "4d7fa69997",
    "wedge": "ccf76f3975",
    "tube": "850b058dad",
    "economiser": "153daf1b88",
    "poker": "ae3f0f238f",
    "table": "c872f705c4",
    "radiator": "3b7a6162de",
    "strip": "d48924252f",
    "rig": "41cdd4b6de",
    "spine": "08573d20da",
    "array": "0e94ea7f5e",
    "slab": "b3aa5b385a",
    "liner": "380d8f7ab2",
    "ridge": "7cf2dbd95e",
}


def numbers(student, key="", problems=PROBLEMS):
    return "\n".join(repr(Homework(student, key=key).given(name)) for name in problems)


def fingerprint(problem):
    text = "".join(numbers(student, "2027", [problem]) for student in [*IDS, "Zoë", "李雷", 123])
    return hashlib.sha256(text.encode("utf-8")).hexdigest()[:10]


def test_every_problem_keeps_its_numbers():
    assert {name: fingerprint(name) for name, p in PROBLEMS.items() if p.ranges} == PINNED


@pytest.mark.parametrize(
    ("student", "key", "expected"),
    [
        ("ab123", "", (7.5, 45, 190, 50, 90, 15)),
        ("ab123", "2027", (8.5, 35, 220, 56, 120, 20)),
        ("李雷", "", (6, 40, 165, 59, 130, 15)),
        (20271234, "", (9, 55, 200, 68, 105, 20)),
    ],
)
def test_pinned_numbers(student, key, expected):
    rod = Homework(student, key=key).given("rod")
    assert (rod.D, rod.L, rod.k, rod.h, rod.T_b, rod.T_a) == expected


def test_a_number_is_a_hash_of_key_id_problem_and_name():
    index = int(hashlib.sha256(b"2027\nab123\nrod\nL").hexdigest(), 16)
    length = Homework("AB123", key=2027).given("rod").L
    assert length == [35, 40, 45, 50, 55, 60, 65, 70][index % 8]


@pytest.mark.parametrize(
    "spellings",
    [
        ["ab123", " AB 123\n", "ab123\u200b", "ＡＢ１２３", "ab\u00a0123"],
        ["Zoë", "ZOE\u0308"],
        ["Strauß", "STRAUSS"],
        [123, "123", "00123", np.int64(123)],
    ],
)
def test_spelling_does_not_matter(spellings):
    assert len({numbers(student) for student in spellings}) == 1
    assert Homework(spellings[0]).student


def test_students_and_keys_differ():
    assert len({numbers(student, problems=["rod", "sample"]) for student in IDS}) == len(IDS)
    assert all(numbers(s, "a", ["rod"]) != numbers(s, "b", ["rod"]) for s in IDS[:20])


@pytest.mark.parametrize("student", ["", " ", None, "your ID here", 1.5, -3, True, [], "x" * 999])
def test_without_an_id_there_are_practice_numbers(student, capsys):
    hw = Homework(student)
    assert "practice numbers" in repr(hw)
    assert numbers(student) == numbers("")
    hw.check("slab", {"biot": float(hw.answers("slab")["biot"].split()[0])})
    assert "type your ID" in capsys.readouterr().out


def test_a_changed_id_is_noticed(capsys):
    Homework("ada").check("rod", {"STUDENT_ID": "ADA"})
    assert "has changed" not in capsys.readouterr().out
    Homework("ada").check("rod", {"STUDENT_ID": "bob"})
    assert "has changed" in capsys.readouterr().out


def test_wrong_names_are_explained():
    with pytest.raises(fk.InputError, match="Did you mean 'rod'"):
        Homework("ada").given("rods")
    with pytest.raises(AttributeError, match="It has D, L, k"):
        _ = Homework("ada").given("rod").d
    with pytest.raises(fk.InputError, match="key must be text"):
        Homework("ada", key=None)
