"""The series and the finite elements, each beside a plain way to reach the same accuracy."""

import math
import subprocess
import sys
from dataclasses import replace

from scipy.optimize import brentq

import finkit as fk
from finkit.two_d.elements import line
from tests.benchmarks.timing import best_time, report
from tests.two_d.reference import plain_triangles

FIN = fk.WallFin(M=0.2, L_b=0.1, L_e=2.1, L_h=0.5, xi=0)


def plain_series(fin, terms):
    """A scan in steps of 0.05 / L_h, then one call of brentq for each eigenvalue."""
    M, L_b, L_h, length, s = fin.M, fin.L_b, fin.L_h, fin.length, fin.slope

    def gradient(lam):
        return lam * (lam * math.tanh(lam * length) + M) / (lam + M * math.tanh(lam * length))

    def balance(lam):
        def primitive(x):
            a, b = lam * (length - x), lam * (L_h + s * x)
            f, g = math.cosh(a) + M / lam * math.sinh(a), math.sinh(a) + M / lam * math.cosh(a)
            return (s * f * math.sin(b) - g * math.cos(b)) / (lam * math.hypot(1, s))

        base = (lam * math.sinh(lam * length) + M * math.cosh(lam * length)) * math.sin(lam * L_h)
        tip = M * math.sin(lam * (2 - fin.xi) * L_h)
        return (base - tip) / lam - M * (primitive(length) - primitive(0))

    def next_root(function, lam):
        step, before = 0.05 / L_h, function(lam)
        while before * (after := function(lam + step)) > 0:
            lam, before = lam + step, after
        return brentq(function, lam, lam + step)

    roots = [next_root(balance, 1e-6)]
    B = roots[0] * math.tan(roots[0] * L_h)
    while len(roots) < terms:
        start = roots[-1] + 1e-6
        roots.append(next_root(lambda x: x * math.sin(x * L_h) - B * math.cos(x * L_h), start))
    heat = 0
    for lam in roots:
        z, G = lam * L_h, gradient(lam)
        heat += 8 * math.sin(z) ** 2 / (2 * z + math.sin(2 * z)) * G / (lam * (1 + L_b * G))
    return heat


def fewest(method, exact, tolerance):
    """The least effort at which the baseline is within the tolerance. It pays no search for it."""
    return next(n for n in range(1, 1000) if abs(method(n) / exact - 1) <= tolerance)


def main():
    fin = replace(FIN, xi=0.5)
    terms = fewest(lambda n: plain_series(fin, n), fk.solve_series(fin, terms=9999).heat_loss, 1e-8)
    ours = best_time(lambda: fk.solve_series(fin))
    plain = best_time(lambda: plain_series(fin, terms))
    report("one series solve", 1e3 * ours, unit="ms")
    met = [report(f"scan and brentq ({terms} terms) / series", plain / ours, at_least=5)]

    exact = fk.solve_fem(FIN, tolerance=1e-9).heat_loss
    level = fewest(lambda n: plain_triangles(FIN, n), exact, 1e-6)
    plain = best_time(lambda: plain_triangles(FIN, level))
    ours = best_time(lambda: fk.solve_fem(FIN))
    cold = best_time(lambda: (line.cache_clear(), fk.solve_fem(FIN)))
    report("one finite-element solve", 1e3 * ours, unit="ms")
    name = f"quadratic triangles ({level} refinements) / solve_fem"
    met.append(report(name, plain / ours, at_least=4))
    report("the same, with no line mesh kept from an earlier solve", plain / cold)

    code = (
        f"from finkit import WallFin, solve_fem; solve_fem({FIN!r}); import resource; "
        "print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)"
    )
    peak = int(subprocess.check_output([sys.executable, "-c", code]))
    megabytes = peak / (1e6 if sys.platform == "darwin" else 1e3)
    met.append(report("peak memory of a process that solves it", megabytes, at_most=200, unit="MB"))
    return all(met)
