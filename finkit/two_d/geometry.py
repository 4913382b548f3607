"""The fin on a wall."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from finkit.inputs import InputError, scalar

SMALLEST, LARGEST = 1e-12, 1e12


@dataclass(frozen=True, kw_only=True)
class WallFin:
    """A straight fin with flat faces, on a wall whose inner side is held at theta = 1.

    Lengths are divided by one characteristic length l_c, and theta = (T - T_ambient) /
    (T_inside - T_ambient). Each size is one plain number from 1e-12 to 1e12.

    M: the convection characteristic number, h l_c / k.
    L_b: the wall's thickness, and the X of the fin's base. 0 gives an isothermal base.
    L_e: the X of the tip, so that the fin is `L_e - L_b` long.
    L_h: half the fin's height at the base.
    xi: the shape factor. The half height at the tip is `(2 - xi) L_h`: below 1 the fin is a
        reversed trapezoid, at 1 a rectangle, above 1 tapered, and at 2 a triangle.

    >>> WallFin(M=0.2, L_b=0.1, L_e=2.1, L_h=0.5, xi=0.5).half_height(2.1)
    0.75
    """

    M: float
    L_b: float
    L_e: float
    L_h: float
    xi: float = 1.0

    def __post_init__(self) -> None:
        size = (SMALLEST, LARGEST)
        limits = {"M": size, "L_b": (0, LARGEST), "L_e": size, "L_h": size, "xi": (0, 2)}
        for name, (low, high) in limits.items():
            object.__setattr__(self, name, scalar(name, getattr(self, name), low, high))
        if self.L_e <= self.L_b:
            raise InputError(
                f"L_e must be greater than L_b = {self.L_b:g}; got {self.L_e:g}. "
                "L_e is the position of the tip: the wall's thickness plus the fin's length."
            )

    @classmethod
    def triangular(cls, *, M: float, L_b: float, L_e: float, L_h: float) -> WallFin:
        """The fin that tapers to a point (xi = 2)."""
        return cls(M=M, L_b=L_b, L_e=L_e, L_h=L_h, xi=2.0)

    @property
    def length(self) -> float:
        """From base to tip."""
        return self.L_e - self.L_b

    @property
    def slope(self) -> float:
        """dY/dX of the upper face: negative on a tapered fin."""
        return (1 - self.xi) * self.L_h / self.length

    @property
    def volume(self) -> float:
        """Per unit width, both halves."""
        return (3 - self.xi) * self.L_h * self.length

    @property
    def surface_area(self) -> float:
        """Both sloped faces and the tip, per unit width."""
        return 2 * (self.length * math.hypot(1, self.slope) + (2 - self.xi) * self.L_h)

    def half_height(self, X: ArrayLike) -> Any:
        """The Y of the upper face at X."""
        along = self._along(X)
        height = self.L_h * (1 + (1 - self.xi) * along)
        return height if height.ndim else float(height)

    def _along(self, X: ArrayLike) -> np.ndarray:
        """The fraction of the way from base to tip."""
        X = _coordinates("X", X)
        slack = 1e-12 * self.L_e
        off = ~((self.L_b - slack <= X) & (self.L_e + slack >= X))
        if off.any():
            raise InputError(
                f"X must lie on the fin, from L_b = {self.L_b:g} to L_e = {self.L_e:g}; "
                f"got {X[off][0]:g}."
            )
        return np.clip((X - self.L_b) / self.length, 0, 1)

    def _locate(self, X: ArrayLike, Y: ArrayLike) -> tuple[np.ndarray, np.ndarray]:
        """The fractions of the way from base to tip and from centre line to face."""
        along, height, Y = self._along(X), self.half_height(X), _coordinates("Y", Y)
        try:
            along, height, Y = np.broadcast_arrays(along, height, Y)
        except ValueError:
            raise InputError(
                f"X and Y must broadcast together; got shapes {along.shape} and {Y.shape}."
            ) from None
        off = ~(abs(Y) <= height + 1e-9 * self.L_h)
        if off.any():
            raise InputError(
                f"Y must lie inside the fin, whose half height at that X is {height[off][0]:g}; "
                f"got {Y[off][0]:g}."
            )
        across = np.divide(abs(Y), height, out=np.zeros(Y.shape), where=height > 0)
        return along, np.minimum(across, 1)


def require_wall_fin(fin: object) -> None:
    if not isinstance(fin, WallFin):
        raise InputError(f"fin must be a WallFin; got {fin!r}. fk.solve takes the other shapes.")


def _coordinates(name: str, value: ArrayLike) -> np.ndarray:
    try:
        if not hasattr(value, "units") and np.asarray(value).dtype.kind in "iuf":
            return np.asarray(value, dtype=float)
    except ValueError:  # a ragged list
        pass
    raise InputError(f"{name} must be a plain number or an array of them; got {value!r}.")
