"""Finite elements on a line, from scikit-fem, and the solve on the product of two such lines."""

from __future__ import annotations

from functools import lru_cache

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

# One term of a weak form on the square: a matrix on the first line times one on the second.
Term = tuple[np.ndarray, np.ndarray]


class Line:
    """Piecewise polynomials, with their values and slopes at the quadrature points.

    Function 0 is the constant 1, in place of the hat at the start. Its slope is exactly zero, so
    the large conduction terms of a nearly isothermal fin do not drown its convection in round-off.
    """

    def __init__(self, nodes: tuple[float, ...], degree: int) -> None:
        import skfem  # here, since most uses of finkit never need it

        self.nodes, self.degree = np.array(nodes), degree
        low = {1: skfem.ElementLineP1, 2: skfem.ElementLineP2}
        # A new element for each use, since ElementLinePp remembers the points of its last call.
        self.element = low.get(degree, lambda: skfem.ElementLinePp(degree))
        basis = skfem.Basis(skfem.MeshLine(self.nodes), self.element(), intorder=2 * degree + 3)
        self.dofs, self.size = basis.element_dofs, int(basis.N)
        self.points = np.asarray(basis.global_coordinates()).ravel()
        self.weights = basis.dx.ravel()
        self.value, self.slope = np.zeros((2, self.points.size, self.size))
        rows = np.arange(self.points.size).reshape(basis.dx.shape)
        for (function,), dofs in zip(basis.basis, self.dofs, strict=True):
            self.value[rows, dofs[:, None]] = function
            self.slope[rows, dofs[:, None]] = function.grad[0]
        self.value[:, 0], self.slope[:, 0] = 1, 0
        self.overlaps = np.nonzero(abs(self.value).T @ abs(self.value))
        start, end = np.zeros((2, self.size))
        start[0] = end[0] = end[len(nodes) - 1] = 1
        self.at_start, self.at_end = np.outer(start, start), np.outer(end, end)

    def integral(self, u: np.ndarray, v: np.ndarray, factor: np.ndarray | float = 1) -> np.ndarray:
        """The matrix of the integrals of u_i v_j times `factor`."""
        return (u.T * (self.weights * factor)) @ v

    def mass(self, factor: np.ndarray | float = 1) -> np.ndarray:
        return self.integral(self.value, self.value, factor)

    def at(self, points: np.ndarray) -> np.ndarray:
        """The value of every function (columns) at each point (rows)."""
        cell = np.searchsorted(self.nodes[1:-1], points)
        local = (points - self.nodes[cell]) / np.diff(self.nodes)[cell]
        element, values = self.element(), np.zeros((points.size, self.size))
        for i, dofs in enumerate(self.dofs):
            values[np.arange(points.size), dofs[cell]] = element.lbasis(local[None], i)[0]
        values[:, 0] = 1
        return values


line = lru_cache(maxsize=32)(Line)


def solve_terms(x: Line, y: Line, terms: list[Term], load: np.ndarray) -> np.ndarray:
    """The coefficient [i, j] of the product of function i of `x` and function j of `y`."""
    along = np.array([a[x.overlaps] for a, _ in terms])
    across = np.array([b[y.overlaps] for _, b in terms])
    places = tuple(
        np.add.outer(i * y.size, j, dtype=np.int32).ravel()
        for i, j in zip(x.overlaps, y.overlaps, strict=True)
    )
    matrix = sparse.csc_array(((along.T @ across).ravel(), places))
    del places
    matrix.eliminate_zeros()
    # The matrix is symmetric and positive definite: pivoting would only fill it in.
    factors = splu(matrix, "MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})
    return factors.solve(load.ravel()).reshape(load.shape)
