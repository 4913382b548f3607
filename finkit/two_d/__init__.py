"""A straight fin on a wall, in two dimensions and in Kang's dimensionless symbols."""

from finkit.two_d.design import equal_heat_loss, optimum_wall_fin
from finkit.two_d.fem import FemResult, solve_fem
from finkit.two_d.geometry import WallFin
from finkit.two_d.result import WallFinResult
from finkit.two_d.series import SeriesResult, solve_series

__all__ = [
    "FemResult",
    "SeriesResult",
    "WallFin",
    "WallFinResult",
    "equal_heat_loss",
    "optimum_wall_fin",
    "solve_fem",
    "solve_series",
]
