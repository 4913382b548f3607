"""Ready-made sliders for any result."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.figure import Figure

from finkit.inputs import InputError
from finkit.one_d import AnnularFin, CustomFin, FinResult, solve
from finkit.one_d.display import text
from finkit.one_d.problem import TIPS
from finkit.two_d import FemResult, SeriesResult, WallFin, solve_fem, solve_series
from finkit.view.explorer import Explorer, Slider
from finkit.view.plots import unit_of
from finkit.view.sketches import draw_fin, draw_wall, outline, set_stage, single, titled
from finkit.view.style import STYLE

_ROOM = 1.5  # how much larger than the given fin the sliders go, and so the fixed axes
_MILLIMETRES = {"length": 1e3, "thickness": 1e3, "tip_thickness": 1e3, "diameter": 1e3, "area": 1e6}


def _figure(limits: dict[str, float], **curve: Any) -> Any:
    """The fin on the left, and on the right its curve, whose axis doubles as the colour scale."""
    with plt.style.context(STYLE):
        fig = Figure(figsize=(8.4, 3.1))
        _, right = fig.subplots(1, 2)
    low, high = limits.values()
    right.set(ylim=(low - 0.03 * (high - low), high + 0.03 * (high - low)), **curve)
    scale = {"cmap": "inferno", "transform": right.get_yaxis_transform(), "clip_on": False}
    levels = np.linspace(low, high, 65)
    right.pcolormesh([1.01, 1.05], levels, levels[1:, None], **scale)
    return fig


def _around(value: float, usual: float, unit: str = "") -> Slider:
    """Two decades each way, or from zero if that is where it starts."""
    if value == 0:
        return Slider(0.0, 0, usual, unit=unit)
    return Slider(value, value / 100, value * 100, unit=unit, log=True)


def _one_d(result: FinResult) -> Explorer:
    fin, inputs = result.fin, result._inputs()
    numbers = {name: value for name, value in inputs.items() if isinstance(value, float)}
    temperatures = [value for name, value in numbers.items() if name.startswith("T_")]
    low = min(temperatures)
    high = low + 1.2 * (np.ptp(temperatures) or 50)
    controls: dict[str, Any] = {}
    for name, value in numbers.items():
        unit = unit_of(name, result.scale)
        if name.startswith("T_"):
            controls[name] = Slider(value, low, high, unit=unit)
        elif name == "k":
            controls[name] = Slider(value, min(value, 1), max(2 * value, 500), unit=unit, log=True)
        else:
            controls[name] = (
                Slider(value, 0, 1) if name == "emissivity" else _around(value, 200, unit)
            )

    # A CustomFin's functions may mean nothing beyond its length, so its shape is left alone.
    known = {} if isinstance(fin, CustomFin) else {"length": fin.length} | fin._sizes
    sizes = {name: factor for name, factor in _MILLIMETRES.items() if name in known}
    for name, factor in sizes.items():
        value = known[name] * factor
        low_end, size = (value / 10, value) if value else (0, known["thickness"] * factor)
        controls[name] = Slider(value, low_end, _ROOM * size, unit="m" + unit_of(name, None))
    if result.tip != "fixed" and result.h_tip is None and fin.area_at(fin.length) > 0:
        controls["tip"] = list(dict.fromkeys([result.tip, *list(TIPS)[:3]]))

    def draw(axes: Any, **values: Any) -> str:
        new = {name: values.pop(name) / factor for name, factor in sizes.items()}
        if isinstance(fin, AnnularFin):
            new["outer_radius"] = fin.inner_radius + new.pop("length")
        solved = solve(replace(fin, **new) if new else fin, **inputs | values)
        x, _ = outline(solved.fin)
        draw_fin(axes[0], solved, **limits)
        axes[1].plot(1e3 * x, solved.temperature(x), color="#0072B2", lw=2, ls="-")
        axes[1].axhline(solved.T_ambient, color="0.5", lw=1, ls=":")
        rows = solved._rows(heat_rate="W", efficiency="", effectiveness="")
        rows.append(("tip temperature", solved.temperature(x[-1]), unit_of("T_tip", result.scale)))
        return ",   ".join(f"{name.replace('_', ' ')} = {text(*value)}" for name, *value in rows)

    limits, room = {"vmin": low, "vmax": high}, _ROOM if sizes else 1
    labels = {
        "xlabel": "distance from the base (mm)",
        "ylabel": titled("temperature", result.scale),
    }
    fig = _figure(limits, xlim=(0, 1e3 * room * fin.length), **labels)
    set_stage(fig.axes[0], fin, room * fin.length, room * outline(fin)[1].max())
    return Explorer(fig, draw, **controls)


def _two_d(result: FemResult | SeriesResult) -> Explorer:
    fin = result.fin
    wall = max(_ROOM * fin.L_b, fin.length / 4)
    controls = {
        "M": Slider(fin.M, fin.M / 100, fin.M * 10, log=True),
        "L_b": Slider(fin.L_b, 0, wall),
        "length": Slider(fin.length, fin.length / 10, _ROOM * fin.length, label="L_e − L_b"),
        "L_h": Slider(fin.L_h, fin.L_h / 10, _ROOM * fin.L_h),
        "xi": Slider(fin.xi, 0, 2),
    }
    if isinstance(result, FemResult):
        controls["conductivity_ratio"] = _around(result.conductivity_ratio, 1)
    elif result._truncated:
        terms = result.eigenvalues.size
        controls["terms"] = Slider(terms, 1, max(terms, 30), step=1)

    def draw(
        axes: Any, M: float, L_b: float, length: float, L_h: float, xi: float, **options: Any
    ) -> str:
        new = WallFin(M=M, L_b=L_b, L_e=L_b + length, L_h=L_h, xi=xi)
        solved: Any
        if isinstance(result, FemResult):
            solved = solve_fem(new, tolerance=result.tolerance, **options)
        else:
            solved = solve_series(new, **options)
        X, Y = outline(new)
        draw_wall(axes[0], 0, L_b, axes[0].get_ylim()[1])
        draw_fin(axes[0], solved, **limits)
        axes[1].plot(X, solved.theta(X, 0), color="#0072B2", lw=2, ls="-", label="centre line")
        axes[1].plot(X, solved.theta(X, Y), color="#D55E00", lw=2, ls="--", label="face")
        axes[1].legend(frameon=False)
        names = ("heat_loss", "efficiency", "effectiveness")
        line = ",   ".join(f"{n.replace('_', ' ')} = {text(getattr(solved, n))}" for n in names)
        return f"{line}\n{solved._method()}"

    limits, end = {"vmin": 0.0, "vmax": 1.0}, wall + _ROOM * fin.length
    fig = _figure(limits, xlim=(0, end), xlabel="X", ylabel="θ")
    set_stage(fig.axes[0], fin, end, 2 * _ROOM * fin.L_h)
    return Explorer(fig, draw, **controls)


def explore(result: Any) -> Explorer:
    """Put sliders on a result of `solve`, `solve_series` or `solve_fem`.

    Every move solves the fin again, with the same solver and options. Quantities are shown in SI.
    """
    if isinstance(result, FemResult | SeriesResult):
        return _two_d(result)
    if isinstance(result, FinResult):
        return _one_d(single(result, "explore"))
    raise InputError(
        f"result must come from solve, solve_series or solve_fem; got a {type(result).__name__}."
    )
