"""The fin equation, and the steps with which every one-dimensional derivation opens and ends."""

from functools import cache

import sympy as sp

from finkit.symbolic.derivation import Derivation, Worksheet
from finkit.symbolic.symbols import A_x, P_x, h, k, m, theta, theta_b, x


@cache
def fin_equation() -> Derivation:
    """The equation of a fin of section `A_x` and perimeter `P_x`, from the balance on a slice.

    Names: "heat_flow" and "ode".
    """
    work = Worksheet("The fin equation")
    Q, dx = sp.Function("Q"), sp.Symbol("dx", positive=True)
    text = (
        r"Fourier's law gives the heat flow. $\theta$ is the excess over the ambient temperature."
    )
    flow = work.find(text, Q(x), -k * A_x * theta(x).diff(x), "heat_flow")
    text = "What enters a thin slice is conducted onwards, or convected from its rim."
    balance = work.state(text, Q(x), Q(x + dx) + h * P_x * theta(x) * dx)
    gain = sp.series(balance.rhs - balance.lhs, dx, 0, 2).removeO().doit().coeff(dx)
    work.state("Expand in the slice's length $dx$, divide by it, and let it shrink to zero.", gain)
    ode = sp.expand(gain.subs(Q(x), flow).doit() / -k)
    work.state("Put in Fourier's law, and divide by $-k$, which is constant.", ode, name="ode")
    return work.done("ode")


def with_section(area: sp.Expr, perimeter: sp.Expr) -> sp.Expr:
    """The left side of the fin equation for this section."""
    return fin_equation()["ode"].lhs.xreplace(
        {A_x.diff(x): area.diff(x), A_x: area, P_x: perimeter}
    )


def begin(work: Worksheet, area: sp.Expr, perimeter: sp.Expr) -> sp.Expr:
    """Write the section and the fin parameter down, and return the left side of the equation."""
    work.find("The section, with $x$ measured from the base, is", A_x, area, "area")
    work.find("and the perimeter that convects is", P_x, perimeter, "perimeter")
    base = area.subs(x, 0)
    group = h * perimeter.subs(x, 0) / (k * base)
    work.state("Gather the constants, taken at the base, in the fin parameter $m$.", m**2, group)
    work.named["m"] = sp.sqrt(group)
    terms = sp.Add.make_args(with_section(area, perimeter).subs(h, h * m**2 / group))
    ode = sp.Add(*(term / base for term in terms))
    return work.state("The fin equation, divided by the base section, is", ode, name="ode").lhs


def finish(
    work: Worksheet, slope: sp.Expr, surface: sp.Expr, eliminate: sp.Symbol = h
) -> Derivation:
    """From the slope of the temperature at the base, find the heat rate and the efficiency."""
    flow = fin_equation()["heat_flow"].xreplace({A_x: work.named["area"], theta(x).diff(x): slope})
    text = r"All the heat passes the base, so the heat rate is $-k A(0) \theta'(0)$."
    rate = work.find(text, "Q", flow.subs(x, 0), "heat_rate")
    work.find("The area that convects is", "A_s", surface, "surface_area")
    (value,) = sp.solve(m**2 - work.named["m"] ** 2, eliminate)
    efficiency = rate / sp.together((h * surface * theta_b).subs(eliminate, value))
    text = r"Divide by $h A_s \theta_b$, the loss of a fin all at the base temperature."
    work.find(text, "eta", efficiency, "efficiency")
    return work.done("theta", theta(x))
