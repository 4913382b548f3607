"""Regenerate the student sets in notebooks/homework from the solved notebooks."""

from pathlib import Path

from finkit.homework import handout

FOLDER = Path(__file__).parents[2] / "notebooks" / "homework"


def main():
    FOLDER.mkdir(parents=True, exist_ok=True)
    for name, text in handout.files().items():
        (FOLDER / name).write_bytes(text.encode("utf-8"))
        print(FOLDER / name)


if __name__ == "__main__":
    main()
