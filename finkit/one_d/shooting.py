"""The shooting method, for teaching: guess the slope at the base, march to the tip, aim again."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from finkit.inputs import ConvergenceError, InputError, choice, whole
from finkit.one_d.arguments import Form, read
from finkit.one_d.display import Table
from finkit.one_d.problem import Problem, pose
from finkit.one_d.shapes import Fin

_TOO_LONG = (
    "Shooting failed: an error in the slope at the base grows like exp(m x), and this fin has "
    "mL = {:.3g}. Use solve(), or a shorter fin."
)


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class Shot(Table):
    """One march from base to tip. `slope` is dT/dx at the base, in K/m.

    `miss` is what is left of the tip condition: T - T_tip in K for a fixed tip, and otherwise
    dT/dx + h (T - T_ambient) / k in K/m, without the h term if the tip is insulated.
    `shots` holds every trial in order, the last being this one. The grid `x` of a corrected
    tip runs to the corrected length.
    """

    x: Any
    temperature: Any
    heat_rate: Any
    slope: Any
    miss: Any
    shots: tuple[Shot, ...] = ()

    def _table(self) -> tuple[str, list[tuple[str, Any, str]], str]:
        rows = [("heat_rate", self.heat_rate, "W"), ("slope", self.slope, "K/m")]
        rows += [("tip temperature", np.round(self.temperature[-1], 6), "")]
        return f"Shot in {len(self.x) - 1} steps", rows, ""


def _march(p: Problem, x: Any, slope: float, method: str) -> tuple[Any, float, float]:
    """Return the excess temperatures, the heat rate and the miss of one shot."""
    L, span = x[-1], p.span or 1.0

    def f(x: float, y: Any) -> Any:
        (theta, q), (A, P) = y, p.body.section(x / L, 1 - x / L)
        k, h = p.value("k", x, theta / span), p.value("h", x, theta / span)
        return np.array([-q / (k * A), -h * P * theta])

    heat_rate = -p.value("k", 0.0, p.u_base) * p.body.area * slope
    y, dx = [np.array([p.u_base * p.span, heat_rate])], x[1]
    for here in x[:-1]:
        step = k1 = f(here, y[-1])
        if method == "rk4":
            k2 = f(here + dx / 2, y[-1] + dx / 2 * k1)
            k3 = f(here + dx / 2, y[-1] + dx / 2 * k2)
            step = (k1 + 2 * k2 + 2 * k3 + f(here + dx, y[-1] + dx * k3)) / 6
        y.append(y[-1] + dx * step)
        if abs(y[-1]).max() > 1e200:
            raise ConvergenceError(_TOO_LONG.format(p.m() * L))
    theta, q = y[-1]
    if p.tip == "fixed":
        miss = theta - p.u_tip * p.span
    else:
        miss = f(L, np.array([theta, q - span * p.tip_loss(theta / span)]))[0]
    return np.array(y)[:, 0], heat_rate, miss


def _shot(form: Form, p: Problem, x: Any, slope: float, trial: Any) -> Shot:
    theta, heat_rate, miss = trial
    grid = form._replace(shape=x.shape)
    return Shot(
        x=grid.give(x, "m"),
        temperature=grid.temperature(p.T_ambient + theta),
        heat_rate=form.give(heat_rate + 0.0, "W"),
        slope=form.give(slope + 0.0, "K/m"),
        miss=form.give(miss + 0.0, "K" if p.tip == "fixed" else "K/m"),
    )


def _aim(p: Problem, x: Any, method: str) -> list[tuple[float, Any]]:
    """Correct the slope by the secant method, which hits at the third shot if k and h are fixed."""
    L = x[-1]
    allowed = abs(p.span) * (1.0 if p.tip == "fixed" else min(p.m() ** 2 * L, p.m()) or 1 / L)
    shots = [(slope, _march(p, x, slope, method)) for slope in (0.0, -p.span / L)]
    for _ in range(40):
        (old, (*_, old_miss)), (new, (*_, miss)) = shots[-2:]
        if miss == old_miss:
            break
        gain = (miss - old_miss) / (new - old)
        slope = new - miss / gain
        shots.append((slope, _march(p, x, slope, method)))
        # The last digit of the slope moves the tip this much: no aim can do better, but by luck.
        blur = abs(gain * np.spacing(slope))
        if abs(shots[-1][1][2]) <= max(1e-9 * allowed, 20 * blur):
            return shots if blur <= 1e-6 * allowed else []
    return shots if shots[-1][1][2] == 0 == p.span else []


def shoot(
    fin: Fin,
    *,
    k: Any,
    h: Any,
    T_base: Any,
    T_ambient: Any,
    tip: str = "convective",
    T_tip: Any = None,
    steps: int = 10,
    method: str = "rk4",
    slope: Any = None,
) -> Shot:
    """Solve one blunt fin by shooting, in `steps` equal steps of "rk4" or explicit "euler".

    The answer carries the error of those steps. With `slope` (dT/dx at the base, in K/m) that
    one shot is fired, however far it misses. The other arguments are those of `solve`.

    >>> import finkit as fk
    >>> rod = fk.PinFin(length=0.12, diameter=0.02)
    >>> shot = fk.shoot(rod, k=180, h=12, T_base=250, T_ambient=15)
    >>> round(shot.heat_rate, 2), len(shot.shots)
    (20.73, 3)
    """
    method, steps = choice("method", method, ("rk4", "euler")), whole("steps", steps, 1, 100_000)
    given = {"k": k, "h": h, "T_base": T_base, "T_ambient": T_ambient}
    p, _, form = pose(fin, tip, None, given if T_tip is None else given | {"T_tip": T_tip})
    aim, form = read({} if slope is None else {"slope": slope}, form)
    if form.shape:
        raise InputError(
            f"shoot takes one fin and single numbers; got arrays of shape {form.shape}."
        )
    if p.tip == "infinite":
        raise InputError("tip='infinite' cannot be shot at: use tip='fixed' with T_tip=T_ambient.")
    if p.body.tip_area == 0:
        raise InputError(f"fin must be blunt, since shooting divides by its area; got {fin!r}.")
    x = np.linspace(0.0, p.body.length, steps + 1)
    trials = [(aim["slope"], _march(p, x, aim["slope"], method))] if aim else _aim(p, x, method)
    if not trials:
        raise ConvergenceError(_TOO_LONG.format(p.m() * x[-1]))
    shots = tuple(_shot(form, p, x, *trial) for trial in trials)
    return replace(shots[-1], shots=shots)
