import numpy as np
import pytest

import finkit as fk

GOOD = {"M": 0.2, "L_b": 0.1, "L_e": 2.1, "L_h": 0.5}


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("M", 0),
        ("M", "0.2"),
        ("M", [0.1, 0.2]),
        ("L_b", -1),
        ("L_e", 0.1),
        ("L_h", np.nan),
        ("L_h", None),
        ("xi", 2.1),
        ("xi", True),
    ],
)
def test_bad_size_is_named(name, value):
    with pytest.raises(fk.InputError, match=f"^{name} must"):
        fk.WallFin(**GOOD | {name: value})


def test_measures_of_a_three_four_five_triangle():
    fin = fk.WallFin.triangular(M=1, L_b=1, L_e=5, L_h=3)
    assert (fin.length, fin.slope, fin.volume, fin.surface_area) == (4, -0.75, 12, 10)


@pytest.mark.parametrize("solver", [fk.solve_series, fk.solve_fem])
def test_points(solver):
    result = solver(fk.WallFin.triangular(**GOOD))
    assert type(result.theta(2.1, 0)) is float
    assert result.theta(1.1, -0.2) == result.theta(1.1, 0.2)
    grid = result.theta(np.linspace(0.1, 1, 5000)[:, None], [0, 0.1])
    assert grid.shape == (5000, 2)
    assert grid[-1, 1] == pytest.approx(result.theta(1, 0.1), rel=1e-12)
    for X, Y, name in [(0.05, 0, "X"), (2.2, 0, "X"), (1.1, 0.26, "Y"), (1, np.nan, "Y")]:
        with pytest.raises(fk.InputError, match=f"^{name} must lie"):
            result.theta(X, Y)
    with pytest.raises(fk.InputError, match="broadcast"):
        result.theta([1, 1.1], [0, 0, 0])
    with pytest.raises(fk.InputError, match="plain number"):
        result.theta("tip", 0)
    with pytest.raises(fk.InputError, match="must be a WallFin"):
        solver(GOOD)
    assert f"{result.heat_loss:.5g}" in repr(result)
    assert f"{result.efficiency:.5g}" in result._repr_html_()
