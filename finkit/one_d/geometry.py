"""How area and perimeter vary along a fin, in plain SI numbers: all that the solvers see.

A place is given twice, as the fractions of the length `from_base` and `from_tip`, because
1 - from_base has no digits left close to a pointed tip.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from scipy.special import exprel

from finkit.inputs import HUGE, ConvergenceError, call
from finkit.one_d.arguments import require

MAX_FINS = 5000  # for whatever is worked out one fin at a time


def mean_power(ratio: Any, n: float) -> Any:
    """The mean of rho**n as rho runs evenly from 1 to `ratio`."""
    if n == 0:
        return 1.0
    if n == 1:
        return (1 + ratio) / 2
    log = np.log(np.maximum(ratio, 1e-100))
    return exprel((n + 1) * log) / exprel(log)


def integral(function: Callable[[Any], Any], length: float) -> float:
    """Integrate along a fin a function that may have steps."""
    # Simpson's rule, since scipy's quad never samples an interval's ends and misses a step there.
    left, width, total, scale = np.arange(256) * length / 256, length / 256, 0.0, 0.0
    while 0 < left.size < 20_000:
        f = function(np.minimum(left[:, None] + np.linspace(0, width, 5), length))
        scale = max(scale, abs(f).max() * length)
        done = abs(f @ [1, -4, 6, -4, 1]) * width <= 1e-13 * scale
        total += (f[done] @ [1, 4, 2, 4, 1]).sum() * width / 12
        left, width = np.r_[left[~done], left[~done] + width / 2], width / 2
    if left.size:
        raise ConvergenceError("A function of x is too rough to integrate: smooth it.")
    return float(total)


class Taper(NamedTuple):
    """A = area * rho**a and P = perimeter * rho**b, with rho linear from 1 to `ratio` at the tip.

    Every named shape is one of these. The triangular disc is a `wedge`: its A also falls linearly.
    """

    length: Any
    area: Any
    perimeter: Any
    ratio: Any = 1.0
    a: float = 0
    b: float = 0
    wedge: bool = False

    def section(self, from_base: Any, from_tip: Any) -> tuple[Any, Any]:
        rho = from_tip + self.ratio * from_base
        return self.area * rho**self.a * from_tip**self.wedge, self.perimeter * rho**self.b

    @property
    def tip_area(self) -> Any:
        return 0.0 if self.wedge else self.area * self.ratio**self.a

    @property
    def side_area(self) -> Any:
        return self.perimeter * self.length * mean_power(self.ratio, self.b)

    @property
    def volume(self) -> Any:
        mean = (2 + self.ratio) / 6 if self.wedge else mean_power(self.ratio, self.a)
        return self.area * self.length * mean

    def lengthened(self, extra: Any) -> Taper:
        """A disc gets a larger outer radius; any other fin keeps its tip section."""
        ratio = self.ratio + (self.ratio - 1) * extra / self.length if self.b else self.ratio
        return self._replace(length=self.length + extra, ratio=ratio)


class Drawn(NamedTuple):
    """A fin given by two functions of x up to `end`, and uniform from there to `length`."""

    length: Any
    area: Any
    perimeter: Any
    tip_area: Any
    side_area: Any
    volume: Any
    end: Any
    area_of: Callable[..., Any]
    perimeter_of: Callable[..., Any]

    @classmethod
    def measure(cls, length: Any, area: Callable[..., Any], perimeter: Callable[..., Any]) -> Drawn:
        def area_of(x: Any) -> Any:
            return call("area", area, "m**2", -HUGE, x=x)

        def perimeter_of(x: Any) -> Any:
            return call("perimeter", perimeter, "m", -HUGE, x=x)

        size = np.size(length)
        require(size <= MAX_FINS, f"length may hold at most {MAX_FINS:,} values; got {size:,}.")
        x = np.multiply.outer(np.linspace(0, 1, 257), length)
        A, P = area_of(x), perimeter_of(x)
        # Round-off leaves the area of a pointed tip a little to either side of zero.
        tip = np.where(abs(A[-1]) <= 1e-15 * A[0], 0.0, A[-1])[()]
        require(A[:-1] > 0, "area(x) must be greater than 0; got {} at x = {}.", A[:-1], x[:-1])
        require(tip >= 0, "area(x) must be at least 0 at the tip; got {}.", tip)
        require(-1e-15 * P.max() <= P, "perimeter(x) must be at least 0; got {} at x = {}.", P, x)
        require(P.max(axis=0) > 0, "perimeter(x) must be greater than 0 somewhere; got 0.")
        side, volume = (np.vectorize(integral)(f, length)[()] for f in (perimeter_of, area_of))
        return cls(length, A[0], P[0], tip, side, volume, length, area_of, perimeter_of)

    def section(self, from_base: Any, from_tip: Any) -> tuple[Any, Any]:
        x = np.minimum(from_base * self.length, self.end)
        values = [np.maximum(f(x), 0.0) for f in (self.area_of, self.perimeter_of)]
        # A function of x is mostly round-off this close to a point: continue it as a power law.
        edge = 2.0**-20
        close = (from_tip < edge) & (self.tip_area == 0)
        if np.any(close):
            for i, f in enumerate((self.area_of, self.perimeter_of)):
                near, far = f(self.end * (1 - edge)), f(self.end * (1 - 2 * edge))
                power = np.log2(np.maximum(far, 1e-200) / np.maximum(near, 1e-200))
                power = np.where(power > 1e-3, power, 0.0)
                law = near * np.minimum(from_tip / edge, 1.0) ** power
                values[i] = np.where(close, law, values[i])
        return values[0], values[1]

    def lengthened(self, extra: Any) -> Drawn:
        side = self.side_area + extra * self.perimeter_of(self.end)
        return self._replace(length=self.length + extra, side_area=side)


Geometry = Taper | Drawn
