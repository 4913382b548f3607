"""The one plot style."""

from pathlib import Path

import matplotlib.style

STYLE = str(Path(__file__).with_name("finkit.mplstyle"))


def use_style() -> None:
    """Draw every later matplotlib figure in finkit's style."""
    matplotlib.style.use(STYLE)
