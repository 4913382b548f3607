"""Heat transfer in fins: solvers, derivations and views for teaching and for checking papers."""

from importlib import import_module
from typing import Any

from finkit.inputs import ConvergenceError, InputError, ModelWarning, NoOptimumError

__version__ = "0.1.0"
__all__ = ["ConvergenceError", "InputError", "ModelWarning", "NoOptimumError"]


def __getattr__(name: str) -> Any:
    if name in ("symbolic", "view", "homework", "reproduce", "one_d", "two_d"):
        return import_module(f"finkit.{name}")
    for part in ("two_d", "one_d", "view"):
        module = import_module(f"finkit.{part}")
        if name in getattr(module, "__all__", ()):
            return getattr(module, name)
    raise AttributeError(f"module 'finkit' has no attribute {name!r}")
