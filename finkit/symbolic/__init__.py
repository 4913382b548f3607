"""Step-by-step derivations, worked out by sympy, and the symbols that they are written in."""

from finkit.symbolic.derivation import Derivation
from finkit.symbolic.symbols import L_b, L_e, L_h, M, X, Y, lam, lam_1, lam_n, theta, xi
from finkit.symbolic.wall import (
    eigenvalue_condition,
    orthogonality_condition,
    separated_mode,
    series_coefficient,
)

__all__ = [
    *("Derivation", "separated_mode", "series_coefficient", "eigenvalue_condition"),
    *(
        "orthogonality_condition",
        "theta",
        "X",
        "Y",
        "M",
        "L_b",
        "L_e",
        "L_h",
        "xi",
        "lam",
        "lam_1",
        "lam_n",
    ),
]
