"""What both two-dimensional solvers return."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from finkit.two_d.geometry import WallFin


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class WallFinResult(ABC):
    """The solution for a `WallFin`. All quantities are dimensionless.

    heat_loss: Q = q / (k (T_inside - T_ambient) width), of the whole fin.
    base_theta: theta averaged over the base.
    """

    fin: WallFin
    heat_loss: float
    base_theta: float

    @property
    def effectiveness(self) -> float:
        """Heat loss over that of the bare wall under the fin: Eq. (31) of Kang (2007)."""
        fin = self.fin
        return self.heat_loss * (1 + fin.M * fin.L_b) / (2 * fin.M * fin.L_h)

    @property
    def efficiency(self) -> float:
        """Heat loss over that of the fin all at `base_theta`: Eq. (31) of Kang (2015)."""
        return self.heat_loss / (self.fin.M * self.fin.surface_area * self.base_theta)

    def theta(self, X: ArrayLike, Y: ArrayLike) -> Any:
        """The temperature at points of the fin. X and Y broadcast; Y = 0 is the centre line."""
        along, across = self.fin._locate(X, Y)
        values = np.empty(along.size)
        along, across, shape = along.ravel(), across.ravel(), along.shape
        for start in range(0, values.size, 4096):  # in pieces, to bound the memory
            piece = slice(start, start + 4096)
            values[piece] = self._theta(along[piece], across[piece])
        return values.reshape(shape) if shape else float(values[0])

    @abstractmethod
    def _theta(self, along: np.ndarray, across: np.ndarray) -> np.ndarray:
        """Theta at fractions of the length and of the local half height."""

    @abstractmethod
    def _method(self) -> str:
        """One line on how the result was found."""

    def _rows(self) -> dict[str, str]:
        numbers = ("heat_loss", "effectiveness", "efficiency", "base_theta")
        fin = ", ".join(f"{name} = {value:.4g}" for name, value in asdict(self.fin).items())
        rows = {name: f"{getattr(self, name):.5g}" for name in numbers}
        return {"fin": fin, **rows, "method": self._method()}

    def __repr__(self) -> str:
        return "\n".join(f"{name:14}{value}" for name, value in self._rows().items())

    def _repr_html_(self) -> str:
        row = '<tr><th>{}</th><td style="text-align: left">{}</td></tr>'
        return f"<table>{''.join(row.format(*pair) for pair in self._rows().items())}</table>"
