"""The shooting method: its order, its shots, and its failure on long fins."""

import math

import numpy as np
import pytest
from pytest import approx

import finkit as fk
from tests.one_d.cases import conditions, disc, pin

pytestmark = pytest.mark.filterwarnings("ignore::finkit.ModelWarning")


@pytest.mark.parametrize("tip", ["convective", "adiabatic", "corrected", "fixed"])
@pytest.mark.parametrize("method, order", [("euler", 1), ("rk4", 4)])
def test_order_of_convergence(method, order, tip):
    keywords = conditions(disc(), 1.5, tip)
    known = fk.solve(disc(), **keywords).heat_rate
    coarse, fine = (fk.shoot(disc(), **keywords, method=method, steps=n) for n in (100, 200))
    gain = (coarse.heat_rate - known) / (fine.heat_rate - known)
    assert math.log2(gain) == approx(order, abs=0.15)
    assert len(fine.shots) == 3 and fine.shots[-1].slope == fine.slope
    assert fine.miss == approx(0, abs=1e-10)


def test_euler_is_the_plain_recurrence():
    shot = fk.shoot(pin(), **conditions(pin(), 2, "fixed"), method="euler", steps=5, slope=-9)
    theta, slope, expected = 1.0, -9.0, [1.0]
    for _ in range(5):
        theta, slope = theta + 0.025 * slope, slope + 0.025 * 16**2 * theta
        expected.append(theta)
    assert shot.temperature == approx(expected)
    assert shot.x == approx(np.linspace(0, 0.125, 6))
    assert (shot.miss, len(shot.shots)) == (approx(theta - 0.25), 1)


def test_long_fin_blows_up_by_hand_and_is_refused_when_aimed():
    keywords = conditions(pin(), 50, "adiabatic") | {"steps": 500}
    assert fk.shoot(pin(), **keywords, slope=-399.999).temperature[-1] > 1e12
    with pytest.raises(fk.ConvergenceError, match="mL = 50"):
        fk.shoot(pin(), **keywords)
    with pytest.raises(fk.ConvergenceError):
        fk.shoot(pin(), **conditions(pin(), 1e4, "adiabatic"), steps=500, slope=0)


@pytest.mark.parametrize("mL", [0, 1e-6, 5, 18])
def test_aimed_shot_is_right_while_it_is_given(mL):
    keywords = conditions(pin(), mL, "convective")
    shot = fk.shoot(pin(), **keywords, steps=300)
    assert shot.temperature == approx(fk.solve(pin(), **keywords).temperature(shot.x), abs=1e-6)


@pytest.mark.parametrize("T_base", [200, 20, -50])
def test_varying_conductivity(T_base):
    keywords = {"k": lambda x, T: 100 + T / 2, "h": 30, "T_base": T_base, "T_ambient": 20}
    shot = fk.shoot(pin(), **keywords, steps=50)
    assert shot.heat_rate == approx(fk.solve(pin(), **keywords).heat_rate)
