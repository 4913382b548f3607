"""Yeh's optimum: against direct maximisation, the printed conditions and the numeric code."""

import pytest
import sympy as sp
from scipy.optimize import brentq, minimize_scalar

import finkit as fk
from finkit import symbolic as sym
from finkit.symbolic import Bi, beta, gamma

root = sp.sqrt(2 * Bi)
convex = sp.besseli(sp.S(2) / 3, 2 * root * beta) / sp.besseli(-sp.S(1) / 3, 2 * root * beta)
triangle = sp.besseli(1, 4 * root * beta) / sp.besseli(0, 4 * root * beta)
# Eqs. (5), (14), (22) and (30) of Yeh, Liaw and Chang, "Optimum Spacings of Longitudinal
# Convective Fin Arrays".
PRINTED = {
    "rectangular": root / 2 + root * beta / sp.cosh(root * beta) ** 2 - sp.tanh(root * beta),
    "convex_parabolic": Bi + 4 * Bi * beta * (1 - convex**2) - 4 * root * convex / 3,
    "triangular": Bi + 8 * Bi * beta * (1 - triangle**2) - 2 * root * triangle,
    "concave_parabolic": 1
    + 36 * Bi * beta**2
    - (1 + 3 * Bi * beta) * sp.sqrt(1 + 72 * Bi * beta**2),
}
every_profile = pytest.mark.parametrize("profile", PRINTED)


def best_beta(condition, biot):
    return brentq(sp.lambdify(beta, condition.subs(Bi, biot), "scipy"), 0.3, 20, xtol=1e-13)


@every_profile
@pytest.mark.parametrize("biot", [0.001, 0.01])
def test_condition_has_the_printed_root_and_agrees_with_the_solver(profile, biot):
    d = sym.array_optimum(profile)
    assert d.result.free_symbols == {Bi, beta}
    best = best_beta(d.result.lhs, biot)
    assert best == pytest.approx(best_beta(PRINTED[profile], biot), rel=1e-10)
    numeric = fk.optimum_array(profile, biot=biot, gamma=1.4)
    assert best == pytest.approx(numeric.beta, rel=1e-9)
    for name in (
        "aspect_ratio",
        "spacing",
        "fin_density",
        "heat_duty",
        "efficiency",
        "surface_efficiency",
    ):
        derived = float(d[name].subs({Bi: biot, gamma: 1.4, beta: best}))
        assert derived == pytest.approx(getattr(numeric, name), rel=1e-8), name


@every_profile
def test_the_root_maximises_the_heat_rate_with_dimensions(profile):
    d = sym.array_optimum(profile)
    wall = {
        sym.W: 0.3,
        sym.H: 0.2,
        sym.b: 0.002,
        sym.V: 6e-5,
        sym.h: 100,
        sym.k: 20,
        sym.theta_b: 50,
    }
    rate = sp.lambdify(sym.s, d["array_heat_rate"].subs(wall), "scipy")
    found = minimize_scalar(lambda s: -rate(s), bounds=(0, 0.05), options={"xatol": 1e-10})
    at = {Bi: 0.01, gamma: 2, beta: best_beta(d.result.lhs, 0.01)}
    assert found.x == pytest.approx(0.002 * float(d["spacing"].subs(at)), rel=1e-5)
    scale = 0.3 * 0.2 * 50 * (2 * 20 * 100 / 0.002) ** 0.5
    assert -found.fun == pytest.approx(scale * float(d["heat_duty"].subs(at)), rel=1e-10)
    one_fin = float(d["heat_rate"].subs(sym.L, d["length"]).subs(wall).subs(sym.s, found.x))
    assert -found.fun == pytest.approx(0.3 / (0.002 + found.x) * (one_fin + 1000 * found.x))
