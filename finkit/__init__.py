"""Heat transfer in fins: solvers, derivations and views for teaching and for checking papers.

>>> import finkit as fk
>>> fin = fk.PinFin(length=0.12, diameter=0.02)
>>> round(fk.solve(fin, k=180, h=12, T_base=250, T_ambient=15).heat_rate, 2)
20.73
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from finkit import one_d, two_d
from finkit.inputs import ConvergenceError, InputError, ModelWarning, NoOptimumError
from finkit.one_d import *  # noqa: F403
from finkit.two_d import *  # noqa: F403

if TYPE_CHECKING:
    from finkit.view import Explorer, Slider, explain, explore, plot, sketch, use_style

__version__ = "0.1.0"

# These and the views load matplotlib, ipywidgets or sympy, so they wait until they are used.
_PARTS = ["homework", "reproduce", "symbolic", "view"]

__all__ = ["ConvergenceError", "InputError", "ModelWarning", "NoOptimumError"]
__all__ += ["Explorer", "Slider", "explain", "explore", "plot", "sketch", "use_style"]
__all__ += one_d.__all__
__all__ += two_d.__all__


def __getattr__(name: str) -> Any:
    if name in _PARTS:
        return import_module(f"finkit.{name}")
    if name in __all__:
        return getattr(import_module("finkit.view"), name)
    raise AttributeError(f"module 'finkit' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, *_PARTS]
