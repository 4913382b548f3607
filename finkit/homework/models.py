"""The right answers, from finkit's solvers. `g` holds a problem's numbers in SI units."""

from __future__ import annotations

import math
import warnings
from collections.abc import Callable
from typing import Any

import numpy as np

from finkit import one_d, two_d
from finkit.homework.draws import Case
from finkit.inputs import ModelWarning
from finkit.one_d.arguments import ZERO_CELSIUS
from finkit.one_d.problem import STEFAN_BOLTZMANN as SIGMA


def solved(fin: one_d.Fin, g: Case, tip: str = "adiabatic", **more: Any) -> one_d.FinResult:
    """A slip overrides the tip, or a profile below, by putting its own into `g`."""
    T_base = g.theta_b if hasattr(g, "theta_b") else getattr(g, "T_b", 1.0)
    options = {"T_ambient": getattr(g, "T_a", 0.0), "tip": getattr(g, "tip", tip), **more}
    if options["tip"] == "fixed":
        options["T_tip"] = getattr(g, "theta_L", T_base)
    return one_d.solve(fin, k=g.k, h=g.h, T_base=T_base, **options)


def pin(g: Case, tip: str = "adiabatic", profile: str = "cylindrical", **more: Any) -> Any:
    """Where a problem gives m in place of the diameter, any pin with that m will do."""
    if hasattr(g, "m"):
        h, k = getattr(g, "h", 1.0), getattr(g, "k", 1e3)
        g = g.but(h=h, k=k, D=4 * h / (k * g.m**2))
    fin = one_d.PinFin(length=g.L, diameter=g.D, profile=getattr(g, "profile", profile))
    return solved(fin, g, tip, **more)


def plate(g: Case, profile: str = "rectangular", **more: Any) -> Any:
    sizes = {"length": g.L, "thickness": g.t, "width": getattr(g, "H", 1.0)}
    return solved(one_d.StraightFin(**sizes, profile=getattr(g, "profile", profile)), g, **more)


def disc(g: Case, tip: str = "adiabatic") -> Any:
    fin = one_d.AnnularFin(inner_radius=g.D_1 / 2, outer_radius=g.D_2 / 2, thickness=g.t)
    return solved(fin, g, tip)


def bar(g: Case, tip: str = "adiabatic", **more: Any) -> Any:
    return solved(one_d.UniformFin(length=g.L, area=g.A_c, perimeter=g.P), g, tip, **more)


def surface(g: Case, one: one_d.FinResult, area: float) -> Any:
    """The heat from N fins on a wall. A slip can leave too little or too much of it `bare`."""
    roots = g.N * one.fin.area_at(0)
    area = {"none": roots, "all": area + roots, "": area}[getattr(g, "bare", "")]
    joint = getattr(g, "R_c", 0.0)
    return one_d.finned_surface(one, count=g.N, base_area=area, contact_resistance=joint).heat_rate


def sink(g: Case) -> Any:
    return surface(g, plate(g), g.W * g.H)


def best_fin(g: Case, profile: str = "rectangular") -> Any:
    best = one_d.optimum_fin(getattr(g, "profile", profile), profile_area=g.A_p, k=g.k, h=g.h)
    return plate(g.but(t=best.thickness, L=best.length), profile)


def choked(g: Case) -> Any:
    """The heat from a sink whose h falls as its gaps close."""
    gap = np.maximum(g.W / g.N - g.t, 0)
    return sink(g.but(h=g.h_0 * np.tanh((gap / g.s_0) ** 2)))


def best_choked(g: Case) -> float:
    count, solid = np.arange(2, 80)[:, None], np.geomspace(0.01, 0.9, 120)
    return choked(g.but(N=count, t=solid * g.W / count, L=g.L_max)).max()


def radiating(g: Case, shape: Callable[..., Any] = plate, **more: Any) -> float:
    """The heat radiated to empty space."""
    return shape(g.but(h=0.0), emissivity=g.epsilon, scale="K", **more).heat_rate


def h_radiation(g: Case) -> float:
    T_b, T_a = (T + getattr(g, "zero", ZERO_CELSIUS) for T in (g.T_b, g.T_a))
    return g.epsilon * SIGMA * (T_b**4 - T_a**4) / (T_b - T_a)


def rib(g: Case, terms: int | None = None) -> two_d.SeriesResult:
    """A rectangular fin in two dimensions. With M = h / k, lengths may be in metres."""
    if hasattr(g, "t"):
        g = g.but(M=g.h / g.k, L_h=g.t / 2)
    wall = getattr(g, "L_b", 0.0)
    fin = two_d.WallFin(M=g.M, L_b=wall, L_e=wall + g.L, L_h=g.L_h)
    return two_d.solve_series(fin, terms=getattr(g, "terms", terms))


def inverse(g: Case, unknown: str, miss: Callable[[Case], float], reach: float = 20) -> float:
    """The value of `unknown` at which `miss` is zero, from exp(-reach) to exp(reach)."""
    from scipy.optimize import brentq

    # The search passes through fins too thick for one dimension.
    with warnings.catch_warnings(action="ignore", category=ModelWarning):
        root = brentq(lambda u: miss(g.but(**{unknown: math.exp(u)})), -reach, reach, xtol=1e-7)
    return math.exp(root)
