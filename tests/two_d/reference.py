"""Solutions of the wall fin that share no code with finkit's solvers."""

import mpmath as mp
import numpy as np
import skfem
from scipy import special
from skfem.helpers import grad


def printed_series(fin, terms=60):
    """Eqs. (5) to (11), (28) and (30) of Kang (2015), by quadrature in 40 digits."""
    with mp.workdps(40):
        M, L_b, L_e, L_h, xi = map(mp.mpf, (fin.M, fin.L_b, fin.L_e, fin.L_h, fin.xi))
        s = (1 - xi) * L_h / (L_e - L_b)

        def f(lam, X):
            return mp.cosh(lam * (L_e - X)) + M / lam * mp.sinh(lam * (L_e - X))

        def down(lam, X):
            return lam * mp.sinh(lam * (L_e - X)) + M * mp.cosh(lam * (L_e - X))

        def balance(lam):
            face = mp.quad(lambda X: f(lam, X) * mp.cos(lam * (L_h + s * (X - L_b))), [L_b, L_e])
            tip = down(lam, L_e) * mp.sin(lam * (2 - xi) * L_h) / lam
            return (M * mp.hypot(1, s) * face + tip) / down(lam, L_b) - mp.sin(lam * L_h) / lam

        first = mp.findroot(balance, (1e-3 / L_h, mp.pi / 2 / L_h), solver="illinois", maxsteps=99)
        B = first * mp.tan(first * L_h)
        roots = [first] + [
            mp.findroot(
                lambda lam: lam * mp.sin(lam * L_h) - B * mp.cos(lam * L_h),
                (n * mp.pi / L_h, (n + 0.5) * mp.pi / L_h),
                solver="anderson",
            )
            for n in range(1, terms)
        ]
        sizes = [
            4 * mp.sin(z) / (2 * z + mp.sin(2 * z)) / (f(lam, L_b) + L_b * down(lam, L_b))
            for lam, z in ((lam, lam * L_h) for lam in roots)
        ]
        modes = list(zip(sizes, roots, strict=True))
        heat = 2 * sum(a * down(lam, L_b) * mp.sin(lam * L_h) / lam for a, lam in modes)

    def theta(X, Y):
        return float(sum(a * f(lam, X) * mp.cos(lam * Y) for a, lam in modes))

    return float(heat), [float(root) for root in roots], theta


def slender_heat_loss(fin):
    """The 1-D Bessel solution with the slant area and a convecting tip, behind the wall."""
    s, c = abs(fin.slope), fin.M * np.hypot(1, fin.slope)
    side = np.sign(fin.slope)
    z_base, z_tip = (2 * np.sqrt(c * H) / s for H in (fin.L_h, (2 - fin.xi) * fin.L_h))
    k_share = 0.0
    if z_tip > 0:
        rate = side * s * z_tip / (2 * (2 - fin.xi) * fin.L_h)
        k_share = (rate * special.i1(z_tip) + fin.M * special.i0(z_tip)) / (
            rate * special.k1(z_tip) - fin.M * special.k0(z_tip)
        )
    gradient = (special.i1(z_base) - k_share * special.k1(z_base)) / (
        special.i0(z_base) + k_share * special.k0(z_base)
    )
    conductance = -side * s * z_base * gradient
    return 1 / (1 / conductance + fin.L_b / (2 * fin.L_h))


def plain_triangles(fin, refinements, ratio=1.0):
    """Heat loss on uniformly refined quadratic triangles, for L_b > 0 and xi < 2."""
    columns = max(round(fin.length / fin.L_h), 1)
    square = skfem.MeshTri.init_tensor(np.linspace(0, 1, columns + 1), np.array([0.0, 1.0]))
    square = square.refined(refinements)
    along, across = square.p
    points = np.array([fin.length * along, across * fin.L_h * (1 + (1 - fin.xi) * along)])
    mesh, element = skfem.MeshTri(points, square.t), skfem.ElementTriP2()

    def edge(test):
        return skfem.FacetBasis(mesh, element, facets=square.facets_satisfying(test))

    base, wet = edge(lambda p: p[0] == 0), edge(lambda p: (p[0] == 1) | (p[1] == 1))
    conduction = skfem.BilinearForm(
        lambda u, v, _: grad(u)[0] * grad(v)[0] + ratio * grad(u)[1] * grad(v)[1]
    )
    mass, one = skfem.BilinearForm(lambda u, v, _: u * v), skfem.LinearForm(lambda v, _: v)
    matrix = conduction.assemble(skfem.Basis(mesh, element))
    matrix += fin.M * mass.assemble(wet) + mass.assemble(base) / fin.L_b
    theta = skfem.solve(matrix, one.assemble(base) / fin.L_b)
    return 2 * fin.M * one.assemble(wet) @ theta
