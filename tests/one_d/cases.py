"""Fins for the tests, and their exact solutions from the textbook's functions in mpmath."""

from functools import cache

import mpmath as mp

import finkit as fk

K = 200.0
TIPS = ("convective", "adiabatic", "corrected", "fixed", "infinite")
POWERS = {"triangular": 1, "conical": 1, "concave_parabolic": 2, "convex_parabolic": 0.5}


def straight(profile="rectangular", **more):
    return fk.StraightFin(length=0.125, thickness=0.004, width=0.5, profile=profile, **more)


def pin(profile="cylindrical"):
    return fk.PinFin(length=0.125, diameter=0.004, profile=profile)


def disc(profile="rectangular", r=0.03125):
    return fk.AnnularFin(inner_radius=r, outer_radius=r + 0.125, thickness=0.004, profile=profile)


UNIFORM = {
    "bar": fk.UniformFin(length=0.125, area=1e-4, perimeter=0.03),
    "plate": straight(),
    "rod": pin(),
}
TRAPEZOIDS = {
    f"trapezoid {ratio!r}": straight("trapezoidal", tip_thickness=0.004 * ratio)
    for ratio in (1e-12, 0.3, 1 - 2e-4, 1 - 1e-8, 1 + 1e-14, 4)
}
DISCS = {
    f"{profile} disc {r:g}": disc(profile, r)
    for profile in ("rectangular", "hyperbolic")
    for r in (2.0**-16, 2.0**-5, 2.0**11, 2.0**34)
}
POINTED = {f"{p} plate": straight(p) for p in POWERS if p != "conical"}
POINTED |= {f"{p} pin": pin(p) for p in POWERS if p != "triangular"}
FINS = UNIFORM | TRAPEZOIDS | DISCS | POINTED


def tips_of(name):
    return TIPS[:3] if name in POINTED else TIPS[:4] if name in TRAPEZOIDS else TIPS


def conditions(fin, mL, tip, T_tip=0.25):
    """Keywords for solve that give this mL, with a unit excess temperature at the base."""
    h = (mL / fin.length) ** 2 * K * fin.area_at(0) / fin.perimeter_at(0)
    held = {"T_tip": T_tip} if tip == "fixed" else {}
    return {"k": K, "h": h, "T_base": 1.0, "T_ambient": 0.0, "tip": tip, **held}


@cache
def _bessel(order, z, dz):
    """I0 and K0 (or order 0's slopes, by I0' = I1 and K0' = -K1)."""
    if order == 0:
        return mp.besseli(0, z), mp.besselk(0, z)
    return dz * mp.besseli(1, z), -dz * mp.besselk(1, z)


def _blunt(fin, h, tip):
    """The length, A(x), and basis(x, d): the d-th derivative of a rising and a falling solution."""
    L, more = mp.mpf(fin.length), int(tip == "corrected")
    if isinstance(fin, fk.AnnularFin):
        r1, t = mp.mpf(fin.inner_radius), mp.mpf(fin.thickness)
        m = mp.sqrt(2 * h / (K * t))
        if fin.profile == "rectangular":
            return (
                L + more * t / 2,
                lambda x: 2 * mp.pi * (r1 + x) * t,
                lambda x, d: _bessel(d, m * (r1 + x), m),
            )
        c = mp.cbrt(m**2 / r1)
        return (
            L + more * t * r1 / (r1 + L) / 2,
            lambda x: 2 * mp.pi * r1 * t,
            lambda x, d: [c**d * f(c * (r1 + x), derivative=d) for f in (mp.airybi, mp.airyai)],
        )
    if getattr(fin, "tip_thickness", None):
        t, t_tip = mp.mpf(fin.thickness), mp.mpf(fin.tip_thickness)
        L += more * t_tip / 2
        slope, c = (t_tip - t) / L, mp.sqrt(2 * h / K)

        def basis(x, d):
            root = mp.sqrt(t + slope * x)
            return _bessel(d, 2 * c * root / abs(slope), mp.sign(slope) * c / root)

        return L, lambda x: fin.width * (t + slope * x), basis
    A, P = {"bar": (1e-4, 0.03), "plate": (0.002, 1), "rod": (mp.pi * 4e-6, mp.pi * 0.004)}[
        next(name for name, known in UNIFORM.items() if known is fin)
    ]
    m = mp.sqrt(h * P / (K * mp.mpf(A)))
    return (
        L + more * mp.mpf(A) / P,
        lambda x: A,
        lambda x, d: (m**d * mp.exp(m * x), (-m) ** d * mp.exp(-m * x)),
    )


def _pointed(fin, h):
    """A(x), and the bounded solution as a function of the distance s from the tip over L."""
    L, n, is_pin = mp.mpf(fin.length), POWERS[fin.profile], isinstance(fin, fk.PinFin)
    M = L * mp.sqrt(4 * h / (K * fin.diameter) if is_pin else 2 * h / (K * fin.thickness))
    third, i = mp.mpf(1) / 3, mp.besseli
    solution = {
        (False, 1): lambda s: i(0, 2 * M * mp.sqrt(s)),
        (False, 0.5): lambda s: s**0.25 * i(-third, 4 * third * M * s**0.75),
        (False, 2): lambda s: s ** ((mp.sqrt(1 + 4 * M**2) - 1) / 2),
        (True, 1): lambda s: i(1, 2 * M * mp.sqrt(s)) / mp.sqrt(s),
        (True, 0.5): lambda s: i(0, 4 * third * M * s**0.75),
        (True, 2): lambda s: s ** ((mp.sqrt(9 + 4 * M**2) - 3) / 2),
    }[is_pin, n]
    if is_pin:
        return lambda s: mp.pi / 4 * (fin.diameter * s**n) ** 2, solution
    return lambda s: fin.width * fin.thickness * s**n, solution


@mp.workdps(60)
def exact(fin, xs, *, h, tip, T_tip=None, h_tip=None, **_):
    """Temperatures and heat flows at xs, for k = K and temperatures 1 and 0."""
    h, xs = mp.mpf(h), [mp.mpf(x) for x in xs]
    if getattr(fin, "profile", None) in POWERS:
        area, u = _pointed(fin, h)
        ss = [1 - x / fin.length for x in xs]
        rows = [(u(s) / u(1), K * area(s) * mp.diff(u, s) / u(1) / fin.length) for s in ss]
    else:
        L, area, basis = _blunt(fin, h, tip)
        loss = (h if h_tip is None else h_tip) if tip == "convective" else 0
        at_tip, goal = basis(L, 0), 0
        if tip == "fixed":
            goal = T_tip
        elif tip == "infinite":
            at_tip = (1, 0)
        else:
            at_tip = [K * slope + loss * u for u, slope in zip(at_tip, basis(L, 1), strict=True)]
        (a, b), (c, d) = basis(0, 0), at_tip
        weights = (d - b * goal) / (a * d - b * c), (a * goal - c) / (a * d - b * c)
        rows = [
            (mp.fdot(weights, basis(x, 0)), -K * area(x) * mp.fdot(weights, basis(x, 1)))
            for x in xs
        ]
    return [[float(value) for value in column] for column in zip(*rows, strict=True)]
