"""A checked fin problem in plain SI numbers, shared by the closed forms and the solvers."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from finkit.inputs import InputError, call, choice
from finkit.one_d.arguments import (
    RANGES,
    TEMPERATURES,
    ZERO_CELSIUS,
    Form,
    anywhere,
    quotient,
    read,
    require,
)
from finkit.one_d.geometry import Geometry, Taper, integral
from finkit.one_d.shapes import Fin

STEFAN_BOLTZMANN = 5.670374419e-8
TIPS = {
    "convective": "convection from the tip",
    "adiabatic": "an insulated tip",
    "corrected": "an insulated tip at the corrected length",
    "fixed": "a tip held at T_tip",
    "infinite": "a fin without end",
}
_TIP_ALIASES = {
    "insulated": "adiabatic",
    "convection": "convective",
    "convecting": "convective",
    "corrected length": "corrected",
    "prescribed": "fixed",
}


@dataclass(slots=True)
class Problem:
    """The unknown is u = (T - T_ambient) / span, and heat flows are per kelvin of span.

    With all temperatures equal the span is zero and u is still 1 at the base, so that ratios
    such as the efficiency take their limits.
    """

    fin: Geometry
    body: Geometry  # what is solved: longer than the fin for a corrected or infinite tip
    tip: str
    k: Any
    h: Any
    h_tip: Any
    T_ambient: Any
    span: Any
    u_base: Any = 1.0
    u_tip: Any = 0.0
    u_surroundings: Any = 0.0
    emissivity: Any = None
    to_kelvin: float = 0.0

    @property
    def constant(self) -> bool:
        """Whether k and h are numbers and nothing radiates."""
        varies = callable(self.k) or callable(self.h) or callable(self.h_tip)
        return not varies and self.emissivity is None

    def temperature(self, u: Any) -> Any:
        """The temperature at which to take properties: one that the true solution can reach."""
        low = np.minimum(np.minimum(self.u_base, self.u_tip), np.minimum(self.u_surroundings, 0))
        high = np.maximum(np.maximum(self.u_base, self.u_tip), np.maximum(self.u_surroundings, 0))
        # The margin keeps a law such as (T - T_ambient) ** -0.25 finite.
        return self.T_ambient + self.span * np.clip(u, low + 1e-12, high - 1e-12)

    def value(self, name: str, x: Any, u: Any) -> Any:
        """k, h or h_tip at a place and a temperature."""
        value = getattr(self, name)
        if not callable(value):
            return value
        x = np.minimum(x, self.fin.length)
        return call(name, value, *RANGES[name][:2], x=x, T=self.temperature(u))

    def h_radiation(self, u: Any) -> Any:
        """The radiated flux divided by T - T_surroundings."""
        if self.emissivity is None:
            return 0.0
        T = self.temperature(u) + self.to_kelvin
        T_s = self.T_ambient + self.span * self.u_surroundings + self.to_kelvin
        return self.emissivity * STEFAN_BOLTZMANN * (T + T_s) * (T**2 + T_s**2)

    def flux(self, x: Any, u: Any, h: str = "h") -> Any:
        """The heat that leaves a square metre of surface."""
        return self.value(h, x, u) * u + self.h_radiation(u) * (u - self.u_surroundings)

    def tip_loss(self, u: Any) -> Any:
        """The heat that leaves the tip's face."""
        if self.tip != "convective":
            return 0.0
        return self.fin.tip_area * self.flux(self.fin.length, u, "h_tip")

    def h_over_k(self) -> Any:
        """h / k at the base, radiation included."""
        u = self.u_base
        return (self.value("h", 0.0, u) + self.h_radiation(u)) / self.value("k", 0.0, u)

    def m(self) -> Any:
        return (self.h_over_k() * self.fin.perimeter / self.fin.area) ** 0.5

    def biot(self) -> Any:
        return self.h_over_k() * quotient(self.fin.area, self.fin.perimeter, 0.0)

    def surface(self) -> Geometry:
        """The shape whose sides count as the fin's area."""
        return self.fin if self.tip == "infinite" else self.body

    def ideal(self) -> Any:
        """The heat that the fin would shed at T_base throughout. A function h needs one fin."""
        shape, u = self.surface(), self.u_base
        if not callable(self.h):
            return shape.side_area * self.flux(0.0, u) + self.tip_loss(u)
        L = shape.length
        sides = integral(lambda x: shape.section(x / L, 1 - x / L)[1] * self.flux(x, u), L)
        return sides + self.tip_loss(u)


def pose(fin: Fin, tip: str, scale: Any, given: dict[str, Any]) -> tuple[Problem, dict, Form]:
    """Check the arguments of a solver. Return the problem, its inputs in SI and their form."""
    if not isinstance(fin, Fin):
        raise InputError(
            f"fin must be a shape, such as PinFin(length=..., diameter=...); got {fin!r}."
        )
    tip = choice("tip", tip, TIPS, _TIP_ALIASES)
    if (tip == "fixed") != ("T_tip" in given):
        raise InputError(
            "T_tip goes with tip='fixed', and only with it; "
            f"got tip={tip!r} and T_tip={given.get('T_tip')!r}."
        )
    if "h_tip" in given and tip != "convective":
        raise InputError(f"h_tip needs tip='convective'; got tip={tip!r}.")
    if "T_surroundings" in given and "emissivity" not in given:
        raise InputError("T_surroundings needs an emissivity: without one nothing radiates.")

    functions = {n: given[n] for n in ("k", "h", "h_tip") if callable(given.get(n))}
    numbers = {n: v for n, v in given.items() if n not in functions} if functions else given
    si, form = read(numbers, fin._form)
    si |= functions
    if scale is not None:
        scale = choice("scale", scale, ("C", "K"), {"Celsius": "C", "°C": "C", "kelvin": "K"})
    si["scale"] = scale = "K" if form.degrees else scale
    if scale == "K":
        for name in filter(si.__contains__, TEMPERATURES):
            require(si[name] >= 0, name + " must be at least 0 K; got {}.", si[name])
    elif scale is None and "emissivity" in si:
        raise InputError(
            "scale must be 'C' or 'K' when there is an emissivity, since radiation depends on "
            "absolute temperature; got None."
        )

    shape, h, ambient = fin._geometry, si["h"], si["T_ambient"]
    h_tip = si.get("h_tip", h) if tip == "convective" else 0.0
    problem = Problem(shape, shape, tip, si["k"], h, h_tip, ambient, si["T_base"] - ambient)
    if tip == "fixed" or "emissivity" in si:
        base = problem.span
        end, sky = (si.get(name, ambient) - ambient for name in ("T_tip", "T_surroundings"))
        problem.span = span = np.maximum(np.maximum(abs(base), abs(end)), abs(sky))
        problem.u_base = quotient(base, span, 1.0)
        problem.u_tip, problem.u_surroundings = quotient(end, span, 0.0), quotient(sky, span, 0.0)
        problem.emissivity = si.get("emissivity")
        problem.to_kelvin = ZERO_CELSIUS if scale == "C" else 0.0
    if tip not in ("convective", "adiabatic"):
        problem.body = _body(problem, fin)
    return problem, si, form


def _body(problem: Problem, fin: Fin) -> Geometry:
    """The shape to solve for a fixed, corrected or infinite tip, if that tip has a meaning."""
    shape = problem.fin
    if problem.tip == "corrected":
        perimeter = shape.section(1.0, 0.0)[1]
        possible = (perimeter > 0) | (shape.tip_area == 0)
        require(possible, "tip='corrected' needs a perimeter at the tip; got 0. Use 'convective'.")
        return shape.lengthened(quotient(shape.tip_area, perimeter, 0.0))
    if anywhere(shape.tip_area == 0):
        raise InputError(
            f"tip={problem.tip!r} has no meaning on a fin that ends in a point, as {fin!r} does. "
            "Use 'convective', 'adiabatic' or 'corrected', which are the same there."
        )
    if problem.tip == "fixed":
        return shape
    if not isinstance(shape, Taper) or (shape.b == 0 and anywhere(shape.ratio != 1)):
        raise InputError(
            "tip='infinite' needs a shape that can go on for ever: a uniform section, or a "
            f"rectangular or hyperbolic disc; got {fin!r}."
        )
    m = problem.m()
    require(m > 1e-30, "tip='infinite' needs h greater than 0, or the fin never cools; got h = 0.")
    # Far enough that the end is not felt even by radiation, which decays only as a power of x.
    return shape.lengthened(40 / m if problem.constant else 30 * shape.length + 1000 / m)
