"""Searches over wall fins, with either solver: the best triangle, and fins of equal heat loss."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np
from numpy.polynomial import Chebyshev
from numpy.typing import ArrayLike
from scipy import optimize

from finkit.inputs import InputError, NoOptimumError, choice, scalar
from finkit.two_d.geometry import LARGEST, SMALLEST, WallFin, require_wall_fin
from finkit.two_d.result import WallFinResult
from finkit.two_d.series import solve_series

Solver = Callable[[WallFin], WallFinResult]
_PARAMETERS = ("M", "L_b", "L_e", "L_h", "xi")


def optimum_wall_fin(
    *, M: float, L_b: float, volume: float, solver: Solver = solve_series
) -> WallFin:
    """The triangular fin of this volume, L_h (L_e - L_b), whose heat loss is a local maximum.

    The maximum is only local: a fin flattened against the wall covers ever more of it, and loses
    ever more heat. Past some M, L_b or volume the local maximum is gone, and `NoOptimumError`
    is raised. `solver` is `solve_series`, `solve_fem` or a function like them.

    >>> round(optimum_wall_fin(M=0.2, L_b=0.1, volume=1).L_e, 2)
    2.05
    """
    M, volume = scalar("M", M, SMALLEST, LARGEST), scalar("volume", volume, SMALLEST, LARGEST)
    L_b = scalar("L_b", L_b, 0, LARGEST)
    _require_solver(solver)

    def triangle(log_length: float) -> WallFin:
        length = math.exp(log_length)
        return WallFin.triangular(M=M, L_b=L_b, L_e=L_b + length, L_h=volume / length)

    # A slender fin is best at mL = 1.31, and one behind a thick wall at length² = V / (M L_b).
    guess = ((M / (1.31**2 * volume)) ** (2 / 3) + M * L_b / volume) ** -0.5
    # Shorter than M * volume, a fin has M L_h > 1 and is far too stubby to hold a maximum.
    window = np.log([max(0.35 * guess, M * volume), 1.6 * guess])
    if window[0] < window[1]:
        # A polynomial through the smooth curve shows a maximum even as it merges with the
        # minimum beside it, where a search from point to point would step over both.
        log_heat = np.vectorize(lambda u: math.log(solver(triangle(u)).heat_loss), otypes=[float])
        curve = Chebyshev.interpolate(log_heat, 12, window)
        for root in curve.deriv().roots().tolist():
            if root.imag == 0 and window[0] < root.real < window[1] and curve.deriv(2)(root) < 0:
                return triangle(root.real)
    raise NoOptimumError(
        f"At M = {M:g}, L_b = {L_b:g} and volume = {volume:g} the heat loss has no maximum: it "
        "only grows as the fin gets shorter and taller. Try a smaller M, L_b or volume."
    )


def equal_heat_loss(
    fin: WallFin, *, vary: str, values: ArrayLike, adjust: str, solver: Solver = solve_series
) -> np.ndarray:
    """A contour of equal heat loss through `fin`.

    For each of `values` of the parameter `vary`, return the value of the parameter `adjust` that
    keeps the heat loss of `fin`. The search spreads from the value in `fin`. A change of L_b
    keeps the fin's length, unless L_e is the other parameter.

    >>> fin = WallFin(M=0.05, L_b=0.1, L_e=2, L_h=0.4)
    >>> equal_heat_loss(fin, vary="M", values=[0.05, 0.06], adjust="L_e").round(2).tolist()
    [2.0, 1.54]
    """
    require_wall_fin(fin)
    _require_solver(solver)
    vary = choice("vary", vary, _PARAMETERS)
    adjust = choice("adjust", adjust, [name for name in _PARAMETERS if name != vary])
    target, start = solver(fin).heat_loss, getattr(fin, adjust)

    def excess(adjusted: float, value: float) -> float:
        changes = {vary: value, adjust: adjusted}
        if "L_b" in changes:
            changes.setdefault("L_e", changes["L_b"] + fin.length)
        return solver(replace(fin, **changes)).heat_loss - target

    def match(value: float) -> float:
        value = scalar("values", value)
        at_start = excess(start, value)
        # Steps that double, in both directions by turns, until the sign changes or the model ends.
        reached = {1: start, -1: start}
        steps = {sign: sign * 0.1 * (start or fin.L_h) for sign in reached}
        for sign in [1, -1] * 24:
            trial = min(max(reached[sign] + steps[sign], 0), 2 if adjust == "xi" else LARGEST)
            try:
                if excess(trial, value) * at_start <= 0:
                    return optimize.brentq(excess, reached[sign], trial, (value,), rtol=1e-9)
                reached[sign], steps[sign] = trial, 2 * steps[sign]
            except InputError:
                steps[sign] /= 4
        raise InputError(
            f"At {vary} = {value:g} no {adjust} gives a heat loss of {target:.4g}. "
            f"Keep values nearer to the fin's own {vary} = {getattr(fin, vary):g}."
        )

    return np.vectorize(match, otypes=[float])(np.asarray(values, dtype=object))


def _require_solver(solver: object) -> None:
    if not callable(solver):
        raise InputError(f"solver must be fk.solve_series or fk.solve_fem; got {solver!r}.")
