"""The solution of a fin."""

from __future__ import annotations

import math
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np

from finkit.inputs import InputError
from finkit.one_d import closed_form
from finkit.one_d.arguments import Form, anywhere, quotient, require, where
from finkit.one_d.display import DEGREES, Table, text
from finkit.one_d.numeric import Solutions
from finkit.one_d.problem import TIPS, Problem
from finkit.one_d.shapes import Fin, locate

INPUTS = ["k", "h", "T_base", "T_ambient", "tip", "T_tip", "h_tip"]
INPUTS += ["emissivity", "T_surroundings", "scale"]


class Performance(Table):
    """What one fin and a finned wall both report. Heat flows here are per kelvin of span."""

    _problem: Problem
    _form: Form
    _heat: Any

    def _ratio(self, name: str, reference: Any, limit: Any) -> Any:
        """The heat over a reference heat, or `limit` where nothing flows at all."""
        if not anywhere(abs(reference) < 1e-250):
            return self._heat / reference
        idle = (abs(self._heat) < 1e-200) & (self._problem.tip != "fixed")
        require(
            (abs(reference) >= 1e-250) | idle,
            f"The {name} is not defined here: a surface at T_base would shed no heat (h = 0, or "
            "T_base = T_ambient), so there is nothing to compare heat_rate with.",
        )
        return quotient(self._heat, reference, limit)

    def _efficiency(self, ideal: Any) -> Any:
        ratio = self._ratio("efficiency", ideal, 1.0)
        # Round-off must not take a nearly isothermal fin past 1.
        return self._form.give(where((ratio > 1) & (ratio < 1 + 1e-9), 1.0, ratio))

    @property
    def heat_rate(self) -> Any:
        """The heat that leaves the wall, in W: negative if the wall is the colder."""
        return self._form.give(self._heat * self._problem.span + 0.0, "W")

    @property
    def resistance(self) -> Any:
        """(T_base - T_ambient) / heat_rate, in K/W: infinite if no heat can flow."""
        u = self._problem.u_base
        return self._form.give(quotient(u, self._heat, where(u == 0, 0.0, math.inf)), "K/W")

    def _rows(self, **units: str) -> list[tuple[str, Any, str]]:
        """Rows of name, value and unit, with None for a ratio that is not defined."""
        values = dict.fromkeys(units)
        for name in units:
            with suppress(InputError):
                values[name] = getattr(self, name)
        return [(name, values[name], unit) for name, unit in units.items()]


@dataclass(frozen=True, init=False, repr=False, eq=False)
class FinResult(Performance):
    """What `solve` returns: the fin, the inputs, and the answers as attributes.

    `method` is "closed_form" or "numeric". `energy_residual` is the heat in minus the heat out,
    over the largest heat flow, for a numerical solution; it is None for a closed form.
    """

    fin: Fin
    k: Any
    h: Any
    T_base: Any
    T_ambient: Any
    tip: str
    method: str
    T_tip: Any = None
    h_tip: Any = None
    emissivity: Any = None
    T_surroundings: Any = None
    scale: str | None = None
    energy_residual: Any = None

    _plain: Any = None
    _ideal: Any = None
    _solutions: Solutions | None = None

    def __init__(self, values: dict[str, Any]) -> None:
        vars(self).update(values)

    def _si(self) -> FinResult:
        """The same result in plain SI numbers. Temperatures that had units are in kelvin."""
        plain = {**self._plain, "fin": self.fin._si(), "_form": Form(self._form.shape)}
        return FinResult(vars(self) | plain)

    def _inputs(self) -> dict[str, Any]:
        """The keywords with which `solve(result.fin, ...)` gives this result again."""
        method = "numeric" if self.method == "numeric" else "auto"
        return {name: getattr(self, name) for name in INPUTS} | {"method": method}

    def _area(self) -> Any:
        p = self._problem
        insulated = p.tip != "convective"
        if not insulated and self.h_tip is not None and p.emissivity is None:
            insulated = p.h_tip == 0
        return p.surface().side_area + p.fin.tip_area * (1 - insulated)

    def _at(self, x: Any) -> tuple[Any, Any, Form]:
        p = self._problem
        x, form = locate(x, p.fin.length, self._form)
        numeric = self._solutions
        u, q = numeric.profile(x) if numeric else closed_form.profile(p, x, form.shape)
        return p.T_ambient + p.span * u, p.span * q + 0.0, form

    def temperature(self, x: Any) -> Any:
        """The temperature at x, on the scale of T_base. x broadcasts against the inputs."""
        temperature, _, form = self._at(x)
        return form.temperature(temperature)

    def heat_flow(self, x: Any) -> Any:
        """The heat conducted towards the tip at x, in W. x broadcasts against the inputs."""
        _, flow, form = self._at(x)
        return form.give(flow, "W")

    @property
    def efficiency(self) -> Any:
        """heat_rate over what the fin would shed if it were at T_base throughout."""
        return self._efficiency(self._ideal)

    @property
    def effectiveness(self) -> Any:
        """heat_rate over what the wall under the fin's root would shed without it."""
        p = self._problem
        bare = p.fin.area * p.flux(0.0, p.u_base)
        return self._form.give(self._ratio("effectiveness", bare, self._area() / p.fin.area))

    @property
    def surface_area(self) -> Any:
        """The area that the model convects from, in m²: the tip counts if it convects."""
        return self._form.give(self._area(), "m**2")

    @property
    def m(self) -> Any:
        """The fin parameter sqrt(h P / (k A)) at the base, in 1/m. Radiation adds to h."""
        return self._form.give(self._problem.m(), "1/m")

    @property
    def biot(self) -> Any:
        """The transverse Biot number h (A / P) / k at the base. Radiation adds to h."""
        return self._form.give(self._problem.biot())

    def _table(self) -> tuple[str, list[tuple[str, Any, str]], str]:
        degrees = DEGREES[self.scale]
        rows = self._rows(heat_rate="W", efficiency="", effectiveness="", resistance="K/W")
        rows += self._rows(surface_area="m²", m="1/m", biot="")
        rows += [
            ("tip temperature", np.round(self.temperature(self._problem.fin.length), 6), degrees)
        ]
        units = {"k": "W/(m K)", "h": "W/(m² K)", "h_tip": "W/(m² K)", "emissivity": ""}
        inputs = ", ".join(
            f"{name} = {text(getattr(self, name), units.get(name, degrees))}"
            for name in INPUTS
            if getattr(self, name) is not None and name not in ("tip", "scale")
        )
        tip = TIPS[self.tip] if np.any(self._problem.fin.tip_area) else "a pointed tip"
        radiation = "no radiation" if self.emissivity is None else "grey radiation"
        how = "Solved numerically" if self._solutions else "Closed form"
        note = f"{inputs}.\n{how}: steady, one-dimensional, {tip}, {radiation}."
        return repr(self.fin), rows, note
