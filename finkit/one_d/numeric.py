"""The general solver: any shape, k(x, T), h(x, T) and radiation, by scipy's collocation.

It works in t = -log(1 - x / L), which moves the tip far away. The singularity of a pointed tip
becomes a smooth decay there, and the thin layer at a held tip is resolved.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import fields
from typing import Any

import numpy as np
from scipy.special import roots_sh_legendre

from finkit.inputs import ConvergenceError, InputError
from finkit.one_d.geometry import MAX_FINS
from finkit.one_d.problem import Problem

_END = 50.0  # exp(-50) of the length is left out
_TOLERANCE = 2e-9
_MAX_NODES = 30_000


def _refine(slopes: Callable[..., Any], ends: Callable[..., Any], t: Any, y: Any) -> Any:
    """Solve, and split intervals until the error made across each is within the tolerance."""
    from scipy.integrate import solve_bvp

    # solve_bvp's own refinement asks for a small error in the slope, and so never gets past
    # a step in area or h. With max_nodes it solves on the mesh that it is given.
    for attempt in range(1, 61):
        found = solve_bvp(slopes, ends, t, y, tol=1e-9, max_nodes=t.size)
        if not np.isfinite(found.y).all():
            break
        width, size = np.diff(t), np.maximum(abs(found.y).max(axis=1, keepdims=True), 1e-4)
        probes = [t[:-1] + fraction * width for fraction in (0.5, 0.2, 0.8)]
        defects = [found.sol(at, 1) - slopes(at, found.sol(at)) for at in probes]
        errors = (np.abs(defects) * width / size).max(axis=1)
        if errors.max() < _TOLERANCE and abs(ends(found.y[:, 0], found.y[:, -1])).max() < 1e-10:
            return found.sol
        # An error at the midpoints means that Newton's method has further to go on this mesh.
        if errors[0].max() < _TOLERANCE or attempt % 6 == 0:
            pieces = np.clip(np.ceil((3 * errors.max(axis=0) / _TOLERANCE) ** 0.25), 1, 6)
            if pieces.sum() > _MAX_NODES:
                break
            t = np.unique(np.interp(np.arange(pieces.sum() + 1), np.cumsum([0, *pieces]), t))
        y = found.sol(t)
    raise ConvergenceError(
        "The general solver did not converge. Check that k, h and the shape are not noisy and do "
        "not jump with temperature, and that the heat flux rises with temperature."
    )


class Collocation:
    """The solution for one fin, with a contact resistance (m²K/W) at its root."""

    def __init__(self, problem: Problem, contact: float) -> None:
        self.problem = p = problem
        L, A, P = p.body.length, p.body.area, p.body.side_area / p.body.length
        # Near a point A ~ s**a and P ~ s**b, with s = 1 - x / L, and the heat flow falls as
        # s**(b + 1). Dividing by that keeps the second unknown of order one.
        self.power, self.cusp = 0.0, False
        if p.body.tip_area == 0:
            section = p.body.section(np.ones(2), np.array([1e-18, 1e-19]))
            a, b = (math.log10((near + 1e-300) / (nearer + 1e-300)) for near, nearer in section)
            self.power, self.cusp = b + 1, a - b > 1.999

        x = np.linspace(0, L, 101)
        k = np.min(p.value("k", x, p.u_base))
        h = np.max(p.value("h", x, p.u_base) + p.h_radiation(1.0))
        M = max(L * math.sqrt(h * P / (k * A)), L * p.m(), 1.0)
        self.steepest = 1e5 * M
        held = k * A / L if p.tip == "fixed" else abs(p.tip_loss(p.u_base))
        self.unit = h * P * L / M + min(held, k * A / L) + 1e-100

        def ends(base: Any, tip: Any) -> Any:
            if p.tip == "fixed":
                miss = tip[0] - p.u_tip
            elif self.power:
                miss = self.slopes(np.array([_END]), tip[:, None])[1, 0] / M
            else:
                miss = tip[1] - p.tip_loss(tip[0]) / self.unit
            return np.array([base[0] + contact / A * self.unit * base[1] - p.u_base, miss])

        graded = np.geomspace(0.01 / M, 0.01, round(10 * math.log(M)) + 1)
        t = np.r_[0, graded, -np.log1p(-x[2:91] / L), np.geomspace(2.4, _END, 90)]
        self.spline = _refine(self.slopes, ends, t, np.outer([p.u_base, 0.0], np.ones(t.size)))
        self.heat = self.unit * self.spline(0.0)[1]
        self.residual = self._imbalance()
        if self.residual > 1e-6:
            raise ConvergenceError(
                f"The energy balance is off by {self.residual:.0e}. Try smoother functions."
            )

    def _terms(self, t: Any, u: Any) -> tuple[Any, Any]:
        """The resistance to conduction and the heat lost from the sides, per unit of t."""
        p, from_base, s = self.problem, -np.expm1(-t), np.exp(-t)
        (A, P), L = p.body.section(from_base, s), p.body.length
        A = np.maximum(A, 1e-200)
        return L * s / (p.value("k", L * from_base, u) * A), L * s * P * p.flux(L * from_base, u)

    def slopes(self, t: Any, y: Any) -> Any:
        """Fourier's law and the energy balance."""
        resistance, loss = self._terms(t, y[0])
        unit = self.unit * np.exp(-self.power * t)
        fall = resistance * unit
        if self.cusp:  # Sharper than a parabola, this grows without end long after u has settled.
            fall = np.where(t > 1, np.minimum(fall, self.steepest), fall)
        return np.array([-fall * y[1], self.power * y[1] - loss / unit])

    def _imbalance(self) -> float:
        """Heat in minus heat out, over the largest flow, at points that the solver never used."""
        mesh, (nodes, weights) = self.spline.x, roots_sh_legendre(4)
        t = mesh[:-1, None] + np.outer(np.diff(mesh), nodes)
        lost = np.diff(mesh) @ self._terms(t, self.spline(t)[0])[1] @ weights
        flow = self.unit * self.spline(mesh)[1] * np.exp(-self.power * mesh)
        return float(abs(flow[0] - lost - flow[-1]) / max(abs(flow).max(), 1e-4 * self.unit))

    def profile(self, x: Any) -> tuple[Any, Any]:
        """u and the heat flow at x."""
        from scipy.optimize import brentq

        p, L = self.problem, self.problem.body.length
        with np.errstate(divide="ignore"):
            t = np.minimum(np.log1p(x / (L - x)), _END)
        u, v = self.spline(t)
        if self.cusp and p.flux(L, 2.0) > 0:
            # A cusp conducts nothing, so its very tip is in balance with what surrounds it.
            u = np.where(x == L, brentq(lambda u: p.flux(L, u), 0.0, p.u_surroundings), u)
        return u, self.unit * v * ((L - x) / L) ** self.power


class Solutions:
    """One Collocation for each fin of an array."""

    def __init__(self, problem: Problem, shape: tuple[int, ...], contact: Any = 0.0) -> None:
        if math.prod(shape) > MAX_FINS:
            raise InputError(
                f"The general solver takes at most {MAX_FINS:,} fins at once; got shape {shape}."
            )

        def pick(value: Any, index: tuple[int, ...]) -> Any:
            if isinstance(value, tuple):
                return type(value)(*(pick(part, index) for part in value))
            return np.broadcast_to(value, shape)[index] if np.ndim(value) else value

        self.shape = shape
        parts = [getattr(problem, field.name) for field in fields(problem)]
        self.each = [
            Collocation(Problem(*(pick(part, index) for part in parts)), pick(contact, index))
            for index in np.ndindex(shape)
        ]

    def gather(self, value: Callable[[Collocation], Any]) -> Any:
        return np.reshape([value(one) for one in self.each], self.shape)[()]

    def profile(self, x: Any) -> tuple[Any, Any]:
        x, which = np.broadcast_arrays(x, np.arange(len(self.each)).reshape(self.shape))
        out = np.empty((2, x.size))
        rows = np.argsort(which, axis=None).reshape(len(self.each), -1)
        for one, row in zip(self.each, rows, strict=True):
            out[:, row] = one.profile(x.flat[row])
        return out[0].reshape(x.shape), out[1].reshape(x.shape)
