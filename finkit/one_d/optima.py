"""The best straight fin, and the best array of them, for a given amount of metal.

The array is that of Yeh, Liaw and Chang, "Optimum Spacings of Longitudinal Convective Fin
Arrays" (1997). Tips are insulated, and h does not depend on the gap.
"""

from __future__ import annotations

import warnings
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np

from finkit.inputs import ModelWarning, NoOptimumError, choice
from finkit.one_d.arguments import read, require
from finkit.one_d.closed_form import pointed
from finkit.one_d.display import Table
from finkit.one_d.shapes import ALIASES, POWERS, StraightFin
from finkit.one_d.solver import MAX_BIOT

MAX_ARRAY_BIOT = 0.02


def _psi(n: float, M: Any) -> Any:
    """A fin's heat rate over that of an endless rectangular fin with the same root; M = m L."""
    return M * pointed(n, 0, M)[1]


def _best_length(n: float, weight: float, target: Any) -> Any:
    """The M at which psi - weight * M * dpsi/dM equals `target`."""
    from scipy.optimize.elementwise import find_root

    def condition(M: Any, target: Any) -> Any:
        psi = _psi(n, M)
        if n == 2:
            return psi - weight * psi / (1 + 2 * M * psi) - target
        return psi - weight * (2 * M * (1 - psi**2) - n * psi) / (2 - n) - target

    found = find_root(condition, (1e-4, 1e4), args=(target,))
    if not np.all(found.success & (target < 1)):
        raise NoOptimumError(
            f"There is no best array at biot = {np.max(2 * target**2):.4g}: as h b / k nears 2, a "
            "fin sheds no more than the wall it covers. Use thinner or more conductive fins."
        )
    return found.x


@cache
def _single_optimum(n: float) -> float:
    """M of the best single fin: its heat goes as sqrt(t) psi(M), and M as t**-1.5."""
    return float(_best_length(n, 3, 0.0))


def _array_optimum(n: float, biot: Any) -> Any:
    """M at which Yeh's dQ/ds = 0: Eqs. (5), (14), (22) and (30) in one."""
    M = _best_length(n, 1, np.sqrt(biot / 2))
    if np.any(biot > MAX_ARRAY_BIOT * (1 + 1e-9)):
        message = (
            f"h b / k reaches {np.max(biot):.3g}; the array model holds up to {MAX_ARRAY_BIOT}."
        )
        warnings.warn(message, ModelWarning, stacklevel=3)
    return M


def optimum_fin(profile: str, *, profile_area: Any, k: Any, h: Any) -> StraightFin:
    """Return the straight fin that sheds most heat for a profile area (volume per width, m²).

    >>> optimum_fin("triangular", profile_area=1e-4, k=200, h=50)
    StraightFin(length=0.08819, thickness=0.002268, width=1, profile='triangular')
    """
    profile = choice("profile", profile, POWERS, ALIASES)
    si, form = read({"profile_area": profile_area, "k": k, "h": h})
    (area, k, h), n = si.values(), POWERS[profile]
    if np.any(h == 0):
        raise NoOptimumError("With h = 0 no fin sheds any heat: h must be greater than 0.")
    thickness = (2 * h / k * ((n + 1) * area / _single_optimum(n)) ** 2) ** (1 / 3)
    if np.any(h * thickness / (2 * k) > MAX_BIOT):
        message = f"The best fin is not one-dimensional: its Biot number is above {MAX_BIOT}."
        warnings.warn(message, ModelWarning, stacklevel=2)
    length = form.give((n + 1) * area / thickness, "m")
    return StraightFin(length=length, thickness=form.give(thickness, "m"), profile=profile)


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class ArrayOptimum(Table):
    """Yeh's optimum, for fins of root thickness b, height l and gap s on a plate W wide."""

    profile: str
    biot: Any
    gamma: Any
    beta: Any  # V (b + s) / (W H b²)
    aspect_ratio: Any  # l / b
    spacing: Any  # s / b
    fin_density: Any  # N b / W
    heat_duty: Any  # Q / (W H (T_base - T_ambient) sqrt(2 k h / b))
    efficiency: Any
    surface_efficiency: Any

    def _table(self) -> tuple[str, list[tuple[str, Any, str]], str]:
        rows = [(name, value, "") for name, value in vars(self).items() if name != "profile"]
        return f"Optimum array of {self.profile} fins", rows, ""


def optimum_array(profile: str, *, biot: Any, gamma: Any) -> ArrayOptimum:
    """Return the array that sheds most heat, for biot = h b / k and gamma = W H b / V.

    b is the root thickness, V the volume of all fins, and the plate is W wide and H high.
    Where the fins would overlap, the spacing is negative and a ModelWarning says so.

    >>> round(optimum_array("rectangular", biot=0.01, gamma=1.4).beta, 5)
    3.57065
    """
    profile = choice("profile", profile, POWERS, ALIASES)
    si, form = read({"biot": biot, "gamma": gamma})
    (biot, gamma), n = si.values(), POWERS[profile]
    M = _array_optimum(n, biot)
    psi, aspect_ratio = _psi(n, M), M / np.sqrt(2 * biot)
    beta = aspect_ratio / (n + 1)
    spacing = gamma * beta - 1
    if np.any(spacing < 0):
        message = "The optimum spacing is negative, so the fins overlap: raise gamma or lower biot."
        warnings.warn(message, ModelWarning, stacklevel=2)
    answers = {
        "beta": beta,
        "aspect_ratio": aspect_ratio,
        "spacing": spacing,
        "fin_density": 1 / (gamma * beta),
        "heat_duty": (spacing * np.sqrt(biot / 2) + psi) / (gamma * beta),
        "efficiency": psi / M,
        "surface_efficiency": 1 - 2 * aspect_ratio * (1 - psi / M) / (2 * aspect_ratio + spacing),
    }
    return ArrayOptimum(profile=profile, **si, **{n: form.give(v) for n, v in answers.items()})


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class ArrayDesign(Table):
    """`count` copies of `fin`, standing `length` out from the plate and `gap` apart at the root."""

    count: Any
    length: Any
    gap: Any
    heat_rate: Any
    fin: StraightFin

    def _table(self) -> tuple[str, list[tuple[str, Any, str]], str]:
        units = {"count": "", "length": "m", "gap": "m", "heat_rate": "W"}
        rows = [(name, getattr(self, name), unit) for name, unit in units.items()]
        return f"Best array of {self.fin!r}", rows, "Tips are insulated; h is the same at any gap."


def design_array(
    profile: str,
    *,
    plate_width: Any,
    plate_height: Any,
    volume: Any,
    thickness: Any,
    k: Any,
    h: Any,
    T_base: Any,
    T_ambient: Any,
) -> ArrayDesign:
    """Share `volume` (m³) among the whole number of fins that sheds most heat from a plate.

    The fins, `thickness` at the root, run along `plate_height` and are spread across
    `plate_width`, with one gap to each fin. The heat rate includes the plate between them.

    >>> sizes = dict(plate_width=0.2, plate_height=0.1, volume=2e-5, thickness=0.001)
    >>> design_array("rectangular", **sizes, k=200, h=100, T_base=80, T_ambient=20).count
    22
    """
    profile = choice("profile", profile, POWERS, ALIASES)
    sizes = {"plate_width": plate_width, "plate_height": plate_height, "volume": volume}
    others = {"thickness": thickness, "k": k, "h": h, "T_base": T_base, "T_ambient": T_ambient}
    si, form = read(sizes | others)
    (W, H, V, b, k, h, T_base, T_ambient), n = si.values(), POWERS[profile]
    if np.any(h * b / k < 1e-12):
        raise NoOptimumError("There is no best array without convection: h b / k is below 1e-12.")
    m, total_length = np.sqrt(2 * h / (k * b)), (n + 1) * V / (H * b)
    best = total_length * m / _array_optimum(n, h * b / k)
    fewer = np.maximum(np.floor(best), 1)
    require(
        np.maximum(best, 1) * b < W,
        "The fins overlap: the best array has {} fins of thickness {} m, and plate_width is {} m. "
        "Use a smaller volume or a larger plate.",
        *(np.maximum(np.ceil(best), 1), b, W),
    )

    def conductance(count: Any) -> Any:
        return H * (count * k * b * m * _psi(n, m * total_length / count) + h * (W - count * b))

    count = fewer + ((conductance(fewer + 1) > conductance(fewer)) & ((fewer + 1) * b < W))
    length, b_out, H_out = (form.give(size, "m") for size in (total_length / count, b, H))
    return ArrayDesign(
        count=form.give(count).astype(int) if form.shape else int(count),
        length=length,
        gap=form.give(W / count - b, "m"),
        heat_rate=form.give(conductance(count) * (T_base - T_ambient), "W"),
        fin=StraightFin(length=length, thickness=b_out, width=H_out, profile=profile),
    )
