"""The exact two-dimensional problem, by finite elements of high order.

The upper half of the fin is a strip of varying width. In fractions of its length and of its local
width it is a square, and each term of the weak form is an integral along times one across.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from finkit.inputs import ConvergenceError, InputError, scalar
from finkit.two_d.elements import Line, Term, line, solve_terms
from finkit.two_d.geometry import WallFin, require_wall_fin
from finkit.two_d.result import WallFinResult

_GRADING = 0.2  # each element toward a corner is this fraction of the one before
_MAX_ENTRIES = 2_000_000  # of the matrix, which keeps the whole process under 200 MB

_Field = Callable[[np.ndarray, np.ndarray], np.ndarray]


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class FemResult(WallFinResult):
    """A `WallFinResult` with `error_estimate`, the estimated relative error of `heat_loss`."""

    conductivity_ratio: float
    tolerance: float
    error_estimate: float
    _field: _Field

    def _method(self) -> str:
        ratio = f", k_y / k_x = {self.conductivity_ratio:g}" * (self.conductivity_ratio != 1)
        return f"finite elements, heat loss within {self.tolerance:g}{ratio}"

    def _theta(self, along: np.ndarray, across: np.ndarray) -> np.ndarray:
        return self._field(along, across)


def solve_fem(
    fin: WallFin, conductivity_ratio: float = 1.0, *, tolerance: float = 1e-6
) -> FemResult:
    """Solve a `WallFin` with convection imposed at every point of its faces and tip.

    conductivity_ratio: k_y / k_x, from 1e-6 to 1e6. M, the wall and the heat loss use k_x.
    tolerance: the relative error allowed in the heat loss, from 1e-11 to 0.01.

    Each refinement raises the degree of the polynomials and adds smaller elements at the corners.
    `error_estimate` is twice the last change in the heat loss, and usually many times the true
    error. Temperatures are less accurate than the heat loss, most of all at a corner.
    A tolerance that would need more than about 200 MB raises `ConvergenceError`.

    >>> round(solve_fem(WallFin(M=0.2, L_b=0.1, L_e=2.1, L_h=0.5, xi=0)).heat_loss, 6)
    0.606988
    """
    require_wall_fin(fin)
    ratio = scalar("conductivity_ratio", conductivity_ratio, 1e-6, 1e6)
    tolerance = scalar("tolerance", tolerance, 1e-11, 0.01)
    aspect = fin.length * math.sqrt(ratio) / fin.L_h
    if not 1e-4 <= aspect <= 1e7:
        raise InputError(
            f"(L_e - L_b) / L_h * sqrt(conductivity_ratio) must be 1e-4 to 1e7; got {aspect:g}."
        )
    # A steep overhang is a strip along the wall: cut lengthwise, its elements would be slivers.
    steep = fin.slope > math.sqrt(ratio)
    mesh, form = (_upright_mesh, _upright) if steep else (_lengthwise_mesh, _lengthwise)
    previous = error = math.inf
    for level in range(1, 20):
        x, y = mesh(fin, aspect, level)
        if x.overlaps[0].size * y.overlaps[0].size > _MAX_ENTRIES:
            break
        heat_loss, base_theta, field = form(fin, ratio, x, y)
        round_off = 1e-13 + abs(1e-15 * fin.M * fin.surface_area * base_theta / heat_loss)
        error = 2 * abs(previous / heat_loss - 1) + round_off
        if error <= tolerance:
            return FemResult(
                fin=fin,
                heat_loss=heat_loss,
                base_theta=base_theta,
                conductivity_ratio=ratio,
                tolerance=tolerance,
                error_estimate=error,
                _field=field,
            )
        previous = heat_loss
    raise ConvergenceError(
        f"The finest mesh that fits the memory limit gives the heat loss to {error:.1e}, and "
        f"tolerance is {tolerance:g}. Pass a larger tolerance."
    )


def _graded(layers: int, down_to: float = 1) -> np.ndarray:
    """Distances from a corner, rising: down to about `down_to`, and then `layers` more."""
    layers += max(int(math.log(down_to, _GRADING)), 0)
    return _GRADING ** np.arange(layers, 0, -1)


def _lengthwise_mesh(fin: WallFin, aspect: float, level: int) -> tuple[Line, Line]:
    # Corner effects reach as far as the fin's smaller dimension, and a tip that is nearly a point
    # is felt as far back as it is blunt.
    blunt = 2 - fin.xi if 2 - fin.xi > 1e-6 else 1
    # On a long fin theta falls away around x = 1 / m, which wants elements of more even size.
    decay = math.sqrt(fin.L_h / fin.M) / fin.length
    near = _graded(level, 1 / aspect)
    extra = near[(near > decay / 2) & (near < min(8 * decay, _GRADING))] / math.sqrt(_GRADING)
    along = (0, *np.sort([*near, *extra]), 0.5, *1 - _graded(level - 1, blunt)[::-1], 1)
    return line(along, level + 2), line((0, *1 - _graded(level, aspect)[::-1], 1), level + 2)


def _lengthwise(fin: WallFin, ratio: float, x: Line, y: Line) -> tuple[float, float, _Field]:
    """`x` runs from base to tip, and `y` from the centre line to the face."""
    height = fin.L_h * (1 + (1 - fin.xi) * x.points)
    conduction = _conduction(x, y, fin.length, height, fin.slope, y.points, 1, ratio)
    face = (x.mass(fin.M * math.hypot(1, fin.slope) * fin.length), y.at_end)
    tip = (x.at_end, y.mass(fin.M * (2 - fin.xi) * fin.L_h))
    return _solve(fin, x, y, conduction, [face, tip], base=(x.at_start, y.mass()))


def _upright_mesh(fin: WallFin, aspect: float, level: int) -> tuple[Line, Line]:
    overhang = 1 - fin.xi
    below = 1 - _graded(level, aspect)[::-1]
    above = 1 + overhang * np.array([*_graded(level, aspect / overhang), 0.5, 1])
    return line((0, *below, 1, *above), level + 2), line((0, *_graded(level), 1), level + 2)


def _upright(fin: WallFin, ratio: float, x: Line, y: Line) -> tuple[float, float, _Field]:
    """`x` is Y / L_h, and `y` runs from the base (or, above it, the face) to the tip."""
    above = x.points > 1
    width = fin.length * np.minimum((2 - fin.xi - x.points) / (1 - fin.xi), 1)
    conduction = _conduction(x, y, fin.L_h, width, -1 / fin.slope * above, y.points - 1, ratio, 1)
    face = (x.mass(fin.M * math.hypot(1, 1 / fin.slope) * fin.L_h * above), y.at_start)
    tip = (x.mass(fin.M * fin.L_h), y.at_end)
    heat_loss, base_theta, field = _solve(
        fin, x, y, conduction, [face, tip], base=(x.mass(~above), y.at_start)
    )

    def turned(along: np.ndarray, across: np.ndarray) -> np.ndarray:
        up = across * (1 + (1 - fin.xi) * along)
        behind = np.clip((up - 1) / (1 - fin.xi), 0, 1 - 1e-12)  # where the face crosses this Y
        return field(up, np.clip((along - behind) / (1 - behind), 0, 1))

    return heat_loss, base_theta, turned


def _conduction(
    x: Line,
    y: Line,
    length: float,
    width: np.ndarray,
    widening: np.ndarray | float,
    offset: np.ndarray,
    k_along: float,
    k_across: float,
) -> list[Term]:
    """The integral of k grad(u) . grad(v). `offset` is `y` measured from the straight side."""
    shear = x.integral(x.slope, x.value, -k_along * widening), y.integral(y.value, y.slope, offset)
    return [
        (x.integral(x.slope, x.slope, k_along * width / length), y.mass()),
        shear,
        (shear[0].T, shear[1].T),
        (x.mass(k_along * widening**2 * length / width), y.integral(y.slope, y.slope, offset**2)),
        (x.mass(k_across * length / width), y.integral(y.slope, y.slope)),
    ]


def _solve(
    fin: WallFin, x: Line, y: Line, conduction: list[Term], convection: list[Term], base: Term
) -> tuple[float, float, _Field]:
    """The heat loss, the mean theta of the base, and theta on the square."""
    # A wall of 1e-30 L_h holds the base at 1 to the last digit, so L_b = 0 is no special case.
    conductance = 1 / max(fin.L_b / fin.L_h, 1e-30)
    # Function 0 is the constant, so row 0 of a term integrates theta itself.
    over_base = np.outer(base[0][0], base[1][0])
    terms = [*conduction, *convection, (conductance * base[0], base[1])]
    theta = solve_terms(x, y, terms, conductance * over_base)
    return (
        2 * float(sum(a[0] @ theta @ b[0] for a, b in convection)),
        float((over_base * theta).sum()),
        lambda u, v: ((x.at(u) @ theta) * y.at(v)).sum(axis=1),
    )
