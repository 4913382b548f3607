import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import finkit as fk
from tests.two_d.reference import printed_series


@pytest.mark.parametrize("xi", [0, 0.5, 1, 1.5, 2])
def test_agrees_with_the_printed_equations_in_high_precision(xi):
    fin = fk.WallFin(M=0.2, L_b=0.1, L_e=2.1, L_h=0.5, xi=xi)
    heat, roots, theta = printed_series(fin, terms=150)
    result = fk.solve_series(fin)
    assert result.heat_loss == pytest.approx(heat, rel=1e-8)
    assert fk.solve_series(fin, terms=150).eigenvalues == pytest.approx(roots, rel=1e-12)
    for X in (0.1, 0.11, 1.0, 2.1):
        Y = 0.7 * fin.half_height(X)
        assert result.theta(X, Y) == pytest.approx(theta(X, Y), abs=5e-8)


def test_published_values():
    triangle = fk.solve_series(fk.WallFin.triangular(M=0.1, L_b=0.05, L_e=2.05, L_h=0.3))
    assert round(triangle.theta(0.15, 0), 4) == 0.9358  # Kang (2007), Table I
    reversed_ = fk.solve_series(fk.WallFin(M=0.2, L_b=0.1, L_e=2.1, L_h=0.5, xi=0))
    assert round(100 * reversed_.theta(2.1, 1) / reversed_.theta(2.1, 0), 2) == 79.20  # Table 1


@settings(derandomize=True, database=None, deadline=None, max_examples=80)
@given(
    log_biot=st.floats(-8, 0.1),
    log_length=st.floats(-2, 6),
    L_b=st.sampled_from([0, 1e-6, 0.1, 50]),
    xi=st.floats(0, 2),
)
def test_converged_and_no_root_skipped(log_biot, log_length, L_b, xi):
    fin = fk.WallFin(M=10**log_biot, L_b=L_b, L_e=L_b + 10**log_length, L_h=1, xi=xi)
    result = fk.solve_series(fin)
    z = result.eigenvalues
    longer = fk.solve_series(fin, terms=8 * z.size)
    assert result.heat_loss == pytest.approx(longer.heat_loss, rel=1e-8, abs=0)
    assert np.array_equal(np.floor(z / (np.pi / 2) + 1e-9), 2 * np.arange(z.size))
    assert np.isfinite(result.theta(np.linspace(fin.L_b, fin.L_e, 5), 0)).all()


@pytest.mark.parametrize("biot", [1e-3, 1, 5, 30, 1e3])
def test_roots_of_the_rectangle_hold_to_round_off(biot):
    z = fk.solve_series(fk.WallFin(M=biot, L_b=1, L_e=2, L_h=1), terms=200).eigenvalues
    assert abs((z * np.sin(z) - biot * np.cos(z)) / (z * np.hypot(z, biot))).max() < 1e-13


def test_rectangle_and_isothermal_base_are_ordinary_cases():
    def heat(xi, L_b):
        return fk.solve_series(fk.WallFin(M=0.3, L_b=L_b, L_e=2, L_h=0.4, xi=xi)).heat_loss

    for xi, L_b in [(1 - 1e-10, 0), (1 + 1e-10, 0), (1, 1e-10)]:
        assert heat(xi, L_b) == pytest.approx(heat(1, 0), rel=2e-8)
    assert fk.solve_series(fk.WallFin(M=0.3, L_b=0, L_e=2, L_h=0.4)).theta(0, 0.4) == 1


@pytest.mark.parametrize("solver", [fk.solve_series, fk.solve_fem])
@pytest.mark.parametrize("L_b", [0, 0.2, 1e4])
def test_effectiveness_and_efficiency_of_a_thin_rectangle(solver, L_b):
    M, L_h, length = 0.01, 0.001, 0.3
    m = np.sqrt(M / L_h)
    conductance = 2 * L_h * m * np.tanh(m * (length + L_h))
    heat = 1 / (1 / conductance + L_b / (2 * L_h))
    result = solver(fk.WallFin(M=M, L_b=L_b, L_e=L_b + length, L_h=L_h))
    assert result.efficiency == pytest.approx(conductance / (2 * M * (length + L_h)), rel=1e-5)
    assert result.effectiveness == pytest.approx(heat * (L_b + 1 / M) / (2 * L_h), rel=1e-5)


def test_refuses_what_is_outside_its_range():
    with pytest.raises(fk.InputError, match="no longer complete.*solve_fem"):
        fk.solve_series(fk.WallFin.triangular(M=7, L_b=0.1, L_e=0.6, L_h=0.5))
    with pytest.raises(fk.InputError, match="up to 1e4"):
        fk.solve_series(fk.WallFin(M=1e5, L_b=0.1, L_e=1, L_h=1))
    with pytest.raises(fk.ConvergenceError, match="2,000,000 terms"):
        fk.solve_series(fk.WallFin(M=5e3, L_b=0, L_e=1, L_h=1))
    with pytest.raises(fk.InputError, match="terms must be a whole number"):
        fk.solve_series(fk.WallFin(M=1, L_b=0, L_e=1, L_h=1), terms=2.5)
