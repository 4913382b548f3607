"""Exact solutions of (rho**a u')' = M**2 rho**b u, the fin equation of a Taper, with M = m L.

Lengths are in units of L and heat flows in units of k A / L at the base. Everything is written
with decaying exponentials and scaled Bessel functions, since cosh(M) and I0(M) overflow near 710.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from scipy import special

from finkit.one_d.arguments import anywhere, where
from finkit.one_d.geometry import Taper, mean_power
from finkit.one_d.problem import Problem

_BLOCK = 8192
_SHARPEST = 1e-100  # stands for a tip ratio of 0 in an array of trapezoids, where K0 is infinite


def exists(problem: Problem) -> bool:
    return problem.constant and isinstance(problem.body, Taper) and not problem.body.wedge


def _scaled_i(order: float, z: Any) -> Any:
    """I(z) exp(-z). scipy gives NaN past 1e9, where two asymptotic terms are exact."""
    far = np.maximum(z, 1e8)
    asymptote = (1 - (4 * order**2 - 1) / (8 * far)) / np.sqrt(2 * np.pi * far)
    return np.where(z < 1e8, special.ive(order, np.minimum(z, 1e8)), asymptote)


def _scaled_k(order: float, z: Any) -> Any:
    """K(z) exp(z), likewise."""
    far = np.maximum(z, 1e8)
    asymptote = (1 + (4 * order**2 - 1) / (8 * far)) * np.sqrt(np.pi / (2 * far))
    return np.where(z < 1e8, special.kve(order, np.minimum(z, 1e8)), asymptote)


def _scaled_0f1(c: float, z: Any) -> Any:
    """Gamma(c) (z/2)**(1-c) I_{c-1}(z) exp(-z): a Bessel function made to equal 1 at z = 0."""
    z = np.maximum(z, 1e-20)
    return math.gamma(c) * (z / 2) ** (1 - c) * _scaled_i(c - 1, z)


def pointed(a: float, b: float, M: Any, from_base: Any = 0.0, from_tip: Any = 1.0) -> Any:
    """u, and the heat flow over M**2, on a fin whose rho falls to zero."""
    p = b - a + 2
    if p == 0:  # the concave parabolas, for which Bessel's equation becomes Euler's
        r = 2 * M**2 / (b + 1 + np.sqrt((b + 1) ** 2 + 4 * M**2))
        near_base = np.exp(r * np.log1p(-np.minimum(from_base, 0.5)))
        u = np.where(from_base < 0.5, near_base, from_tip**r)
        return u, u * from_tip ** (b + 1) / (b + 1 + r)
    c, z_base = (b + 1) / p, 2 * M / p
    z = z_base * from_tip ** (p / 2)
    decay = np.exp(-M * from_base * mean_power(from_tip, p / 2 - 1)) / _scaled_0f1(c, z_base)
    return decay * _scaled_0f1(c, z), decay * _scaled_0f1(c + 1, z) * from_tip ** (b + 1) / (b + 1)


def _bessels(a: float, z: Any, slopes_only: bool = False) -> tuple[Any, Any, Any, Any]:
    """Scaled I and K of the order that gives u, then of the order that gives its slope."""
    if a == 0:
        return tuple(f(order, z) for order in (1 / 3, 2 / 3) for f in (_scaled_i, _scaled_k))
    if slopes_only:
        return 0.0, 0.0, special.i1e(z), special.k1e(z)
    i0, k0, i1 = special.i0e(z), special.k0e(z), special.i1e(z)
    return i0, k0, i1, (1 / z - i1 * k0) / i0  # the Wronskian gives K1


def _bessel_link(a: float, b: float, insulated: bool, M: Any, ratio: Any) -> Any:
    p = b - a + 2
    z0 = 2 / p * M / abs(ratio - 1)
    z1 = z0 * ratio ** (p / 2)
    w = M * mean_power(ratio, p / 2 - 1)  # |z1 - z0|, without the subtraction
    i0, k0, di0, dk0 = _bessels(a, z0)
    i1, k1, di1, dk1 = _bessels(a, z1, insulated)
    widens, small = ratio > 1, np.exp(-2 * w)
    up, down = where(widens, 1.0, small), where(widens, small, 1.0)
    # The hyperbolic disc needs I of order -2/3, which is I + (sqrt(3) / pi) K of order 2/3.
    both = math.sqrt(3) / math.pi * np.exp(-z0 - z1 - w) if a == 0 else 0.0
    left = z0 * ratio ** ((b + 1) / 2)
    C = left * (di1 * k0 * up + dk1 * (i0 * down + k0 * both))
    G = left * abs(di1 * dk0 * up - dk1 * di0 * down) / M
    if insulated:
        return w, C, 0.0, G, 0.0
    right = z0 * ratio ** ((1 - a) / 2)
    S = right * abs(i1 * k0 * up - k1 * i0 * down) / M
    return w, C, S, G, right * (i1 * dk0 * up + k1 * (di0 * down + dk0 * both))


def _uniform_link(a: float, b: float, M: Any, ratio: Any) -> Any:
    """cosh and sinh, for a uniform bar with the same resistance and surface as the taper."""
    resistance, surface = mean_power(ratio, -a), mean_power(ratio, b)
    w = M * (resistance * surface) ** 0.5
    cosh, sinh_over_w = (1 + np.exp(-2 * w)) / 2, special.exprel(-2 * w)
    return w, cosh, resistance * sinh_over_w, surface * sinh_over_w, cosh


def link(a: float, b: float, M: Any, ratio: Any, insulated: bool = False) -> Any:
    """Return w, C, S, G and D, which tie the ends of a blunt fin together:

        u_base = exp(w) (C u_tip + S q_tip),    q_base = exp(w) (M**2 G u_tip + D q_tip).

    On a uniform fin these are cosh and sinh. S and D may be skipped if `insulated` (q_tip = 0).
    """
    # Bessel products cancel on a short, nearly uniform fin; the bar errs by about this much.
    bar = M * M * abs(ratio - 1) < 1e-12
    if not anywhere(bar):
        return _bessel_link(a, b, insulated, M, ratio)
    uniform = _uniform_link(a, b, M, ratio)
    if not isinstance(bar, np.ndarray) or bar.all():
        return uniform
    bessel = _bessel_link(a, b, insulated, np.where(bar, 1.0, M), np.where(bar, 2.0, ratio))
    return [np.where(bar, *pair) for pair in zip(uniform, bessel, strict=True)]


def _growth(a: float, b: float, M: Any, ratio: Any, w: Any, C: Any) -> Any:
    """C - exp(-w) of a link, which stands for cosh - 1."""
    short = (w > 0) & (w < 0.03)
    if not anywhere(short):
        return C - np.exp(-w)
    # The difference cancels on a short fin, so integrate the loss instead, evenly in log(rho).
    total, log, M = 0.0, np.log(ratio), where(short, M, 0.0)
    for node, weight in zip(*special.roots_sh_legendre(24), strict=True):
        rho = np.exp(node * log)
        x = node * special.exprel(node * log) / special.exprel(log)
        w_x, _, S, _, _ = link(a, b, M * x, rho)
        total = total + weight * rho ** (b + 1) / special.exprel(log) * x * S * np.exp(w_x - w)
    return where(short, M**2 * total, C - np.exp(-w))


def _pointed_profile(a: float, b: float, *values: Any) -> tuple[Any, Any]:
    L, A, P, _, k, h, *_, x = values
    u, q = pointed(a, b, L * (h * P / (k * A)) ** 0.5, x / L, (L - x) / L)
    return u, h * P * L * q


def _blunt_profile(a: float, b: float, held: bool, *values: Any) -> tuple[Any, Any]:
    """Cut the fin at x: the tail is a fin of its own, and is the load on the head."""
    L, A, P, ratio, k, h, h_tip, u_base, u_tip, x = values
    M, unit, ratio = L * (h * P / (k * A)) ** 0.5, k * A / L, ratio + _SHARPEST
    head, tail = x / L, (L - x) / L
    rho = tail + ratio * head
    w_head, C_head, S_head, _, _ = link(a, b, M * head, rho)
    w_tail, C, S, G, D = link(a, b, M * rho ** ((b - a) / 2) * tail, ratio / rho)
    S_head, S, G = S_head * head, S * tail / rho**a, G * tail * rho**b
    if not held:
        tip = h_tip * A * ratio**a / unit
        load = (M**2 * G + tip * D) / (C + tip * S)
        u = np.exp(-w_head) / (C_head + load * S_head)
        return u, unit * load * u

    base, end = u_base * np.exp(-w_head), u_tip * np.exp(-w_tail)
    # D of the tail is C of the same piece seen from the tip.
    ahead = _growth(a, b, M * ratio ** ((b - a) / 2) * tail, rho / ratio, w_tail, D)
    behind = _growth(a, b, M * head, rho, w_head, C_head)
    through = (u_base - u_tip) * np.exp(-w_head - w_tail)
    resistance = C_head * S + S_head * D
    q = (base * ahead - end * behind + through) / resistance
    return (base * S + end * S_head) / resistance, unit * q


def _conductance(a: float, b: float, insulated: bool, *values: Any) -> tuple[Any]:
    """The heat rate of a blunt fin, from the fewest Bessel functions."""
    L, A, P, ratio, k, h, h_tip = values
    ratio = ratio + _SHARPEST
    _, C, S, G, D = link(a, b, L * (h * P / (k * A)) ** 0.5, ratio, insulated)
    if insulated:
        return (h * P * L * G / C,)
    tip = h_tip * A * ratio**a
    return ((h * P * L * G + tip * D) / (C + tip * L / (k * A) * S),)


def _evaluate(formula: Callable[..., Any], outputs: int, shape: Any, *values: Any) -> Any:
    """Apply a formula to large arrays a block at a time, so that its temporaries stay small."""
    if math.prod(shape) <= _BLOCK:
        return formula(*values)
    operands: Any = [*values, *[None] * outputs]
    with np.nditer(operands, ["external_loop", "buffered"], buffersize=_BLOCK) as blocks:
        for block in blocks:
            for out, answer in zip(block[-outputs:], formula(*block[:-outputs]), strict=True):
                out[...] = answer
        return blocks.operands[-outputs:]


def _is_pointed(body: Any) -> bool:
    return isinstance(body.ratio, float) and body.ratio == 0


def profile(p: Problem, x: Any, shape: tuple[int, ...]) -> tuple[Any, Any]:
    """u and the heat flow at x. `shape` is that of the answers."""
    body: Any = p.body
    if _is_pointed(body):
        formula = partial(_pointed_profile, body.a, body.b)
    else:
        formula = partial(_blunt_profile, body.a, body.b, p.tip == "fixed")
    return _evaluate(formula, 2, shape, *body[:4], p.k, p.h, p.h_tip, p.u_base, p.u_tip, x)


def heat(p: Problem, shape: tuple[int, ...]) -> Any:
    """The heat that enters the base."""
    body: Any = p.body
    if p.tip == "fixed" or _is_pointed(body):
        return profile(p, 0.0, shape)[1]
    formula = partial(_conductance, body.a, body.b, p.tip != "convective")
    return _evaluate(formula, 1, shape, *body[:4], p.k, p.h, p.h_tip)[0]
