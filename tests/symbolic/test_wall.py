"""Kang's series: against its boundary conditions, quadrature and the numeric solver."""

import numpy as np
import pytest
import sympy as sp
from scipy.integrate import quad
from scipy.optimize import brentq

import finkit as fk
from finkit import symbolic as sym
from finkit.symbolic import L_b, L_e, L_h, M, X, Y, lam, xi

FIN = {M: 0.2, L_b: 0.1, L_e: 2.1, L_h: 0.5}


def test_mode_obeys_laplace_the_centre_line_and_the_tip():
    mode = sym.separated_mode()["mode"]
    assert sp.expand(mode.diff(X, 2) + mode.diff(Y, 2)) == 0
    assert mode.diff(Y).subs(Y, 0) == 0
    assert mode.subs({X: 0, Y: 0}) == 1
    assert sp.cancel((mode.diff(X) + M * mode).subs(X, L_e).rewrite(sp.exp)) == 0


@pytest.mark.parametrize("shape_factor", [0, 0.5, 1, 1.6, 2])
def test_condition_is_heat_in_minus_heat_out(shape_factor):
    at = FIN | {lam: 0.9, xi: shape_factor}
    mode = sym.separated_mode()["mode"].subs(at)
    T, flux = sp.lambdify((X, Y), mode), sp.lambdify((X, Y), -mode.diff(X))
    tip = (2 - shape_factor) * 0.5
    slope = (tip - 0.5) / 2
    heat_in = quad(lambda y: flux(0.1, y), 0, 0.5)[0]
    face = np.hypot(1, slope) * quad(lambda x: T(x, 0.5 + slope * (x - 0.1)), 0.1, 2.1)[0]
    balance = heat_in - 0.2 * (face + quad(lambda y: T(2.1, y), 0, tip)[0])
    for shape in ["trapezoidal", "triangular"] if shape_factor == 2 else ["trapezoidal"]:
        derived = sym.eigenvalue_condition(shape).result
        assert derived.rhs == 0
        assert float(derived.lhs.subs(at)) == pytest.approx(balance, rel=1e-10)


@pytest.mark.parametrize("wall", [0, 0.1])
@pytest.mark.parametrize("shape_factor", [0, 0.5, 1, 2])
def test_eigenvalues_are_those_of_the_solver(shape_factor, wall):
    found = fk.solve_series(fk.WallFin(M=0.2, L_b=wall, L_e=2.1, L_h=0.5, xi=shape_factor))
    condition = sym.eigenvalue_condition("triangular" if shape_factor == 2 else "trapezoidal")
    balance = sp.lambdify(lam, condition.result.lhs.subs(FIN | {L_b: wall, xi: shape_factor}))
    first = brentq(balance, 0.01, 2, xtol=1e-14)
    assert found.eigenvalues[0] == pytest.approx(first, rel=1e-10)
    orthogonal = sym.orthogonality_condition().result.subs({L_h: 0.5, sym.lam_1: first})
    for value in found.eigenvalues[1:5]:
        assert float(orthogonal.lhs.subs(sym.lam_n, value)) == pytest.approx(float(orthogonal.rhs))


def test_overlap_is_the_integral_of_the_cosines():
    overlap = sym.orthogonality_condition()["overlap"].subs(
        {L_h: 0.5, sym.lam_1: 0.7, sym.lam_n: 5}
    )
    assert float(overlap) == pytest.approx(
        quad(lambda y: np.cos(0.7 * y) * np.cos(5 * y), 0, 0.5)[0]
    )


def test_terms_add_up_to_the_solvers_series():
    result = fk.solve_series(fk.WallFin(M=0.2, L_b=0.1, L_e=2.1, L_h=0.5, xi=0.5), terms=4)
    d = sym.series_coefficient()
    for name, expected in [("heat_loss", result.heat_loss), ("theta", result.theta(0.3, 0.2))]:
        term = sp.lambdify(lam, d[name].subs(FIN | {X: 0.3, Y: 0.2}))
        assert term(result.eigenvalues).sum() == pytest.approx(expected, rel=1e-10)
