"""`python -m finkit` is the `finkit` command."""

from finkit.cli import main

if __name__ == "__main__":
    raise SystemExit(main())
