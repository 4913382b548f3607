"""`solve`: the way in to every one-dimensional fin."""

from __future__ import annotations

import warnings
from typing import Any

import numpy as np

from finkit.inputs import InputError, ModelWarning, choice
from finkit.one_d import closed_form
from finkit.one_d.arguments import anywhere, kept
from finkit.one_d.numeric import Solutions
from finkit.one_d.problem import pose
from finkit.one_d.result import FinResult
from finkit.one_d.shapes import Fin

MAX_BIOT = 0.1


def solve(
    fin: Fin,
    *,
    k: Any,
    h: Any,
    T_base: Any,
    T_ambient: Any,
    tip: str = "convective",
    T_tip: Any = None,
    h_tip: Any = None,
    emissivity: Any = None,
    T_surroundings: Any = None,
    scale: str | None = None,
    method: str = "auto",
) -> FinResult:
    """Solve the fin equation, d/dx (k A dT/dx) = h P (T - T_ambient), with radiation if asked.

    Plain numbers are SI, and temperatures are all in °C or all in K. Any number may be a list,
    an array or a pint quantity, and they broadcast.

    k, h
        The conductivity in W/(m K) and the heat transfer coefficient in W/(m² K): numbers, or
        functions (x, T) of plain numbers. T is in kelvin if the temperatures have units.
    tip
        "convective" (with `h_tip` if that differs from h), "adiabatic", "corrected" (adiabatic
        at the corrected length), "fixed" (held at `T_tip`) or "infinite".
    emissivity, T_surroundings, scale
        Grey radiation from the faces and from a convective tip, to surroundings that are at
        T_ambient unless given. `scale`, "C" or "K", says what plain temperatures mean.
    method
        "auto" takes the closed form if there is one; "closed_form" and "numeric" insist.

    >>> import finkit as fk
    >>> rod = fk.PinFin(length=0.12, diameter=0.02)
    >>> result = fk.solve(rod, k=180, h=12, T_base=250, T_ambient=15)
    >>> round(result.heat_rate, 2), round(result.temperature(0.12), 1)
    (20.73, 227.5)
    """
    given = {"k": k, "h": h, "T_base": T_base, "T_ambient": T_ambient}
    for name, value in (
        ("T_tip", T_tip),
        ("h_tip", h_tip),
        ("emissivity", emissivity),
        ("T_surroundings", T_surroundings),
    ):
        if value is not None:
            given[name] = value
    problem, si, form = pose(fin, tip, scale, given)
    method = choice("method", method, ("auto", "closed_form", "numeric"), {"numerical": "numeric"})
    values = si | kept(given, {name: si[name] for name in given}) if form.quantity else dict(si)
    values.update(fin=fin, tip=problem.tip, _problem=problem, _form=form, _plain=si)

    if method != "numeric" and closed_form.exists(problem):
        heat, ideal = closed_form.heat(problem, form.shape), problem.ideal()
        values["method"] = "closed_form"
    elif method == "closed_form":
        raise InputError(
            "method='closed_form' needs constant k and h, no radiation, and a shape other than "
            "a CustomFin or a triangular disc. Use method='auto'."
        )
    else:
        found = Solutions(problem, form.shape)
        heat, ideal = found.gather(lambda f: f.heat), found.gather(lambda f: f.problem.ideal())
        residual = form.give(found.gather(lambda f: f.residual))
        values.update(method="numeric", energy_residual=residual, _solutions=found)
    values["_heat"], values["_ideal"] = heat, ideal

    biot = problem.biot()
    if anywhere(biot > MAX_BIOT):
        message = (
            f"The transverse Biot number reaches {np.max(biot):.3g}. Above {MAX_BIOT} the "
            "temperature varies across the fin, and the heat rate can be several per cent out."
        )
        warnings.warn(message, ModelWarning, stacklevel=2)
    if problem.tip == "infinite" and anywhere(abs(heat) > abs(ideal)):
        message = (
            "The fin is too short for tip='infinite': the model sheds more than the whole fin "
            "could at T_base, so the efficiency exceeds 1."
        )
        warnings.warn(message, ModelWarning, stacklevel=2)
    return FinResult(values)
