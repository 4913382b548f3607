"""Each problem's ranges, answers and slips. Its wording is in the solved notebook.

A problem's name and ranges decide a student's numbers. To change a problem, add a new one.
"""

from __future__ import annotations

from math import pi, sqrt, tan, tanh

from finkit.homework import models as fins
from finkit.homework.draws import Case
from finkit.homework.marking import Design, Formula, Function, Model, Number, Problem
from finkit.homework.models import SIGMA, bar, disc, inverse, pin, plate, rib, sink, surface


def slip(hint: str, **changes: object) -> dict[str, Model]:
    """The slip of solving with other inputs or another model."""
    return {hint: lambda g: g.but(**changes)}


def scaled(hint: str, **factors: float) -> dict[str, Model]:
    """The slip of solving with inputs that are out by a factor."""
    return {hint: lambda g: g.but(**{n: f * getattr(g, n) for n, f in factors.items()})}


ALUMINIUM, STEEL = "k 150:230:5 W/(m K); ", "k 40:60:2 W/(m K); "
HOT = "T_b 70:130:5 °C; T_a 15:30:1 °C; "
AIR = "h 25:70:1 W/(m² K); " + HOT
PLATE = "t 1:3:0.25 mm; L 35:70:5 mm; "
BASE = "W 80:140:10 mm; H 60:120:10 mm; "
ML = "m 5:30:0.5; L 0.05:0.15:0.01; "

INSULATED = slip("The tip was taken as insulated, but here it sheds heat.", tip="adiabatic")
CONVECTING = slip("The tip was given convection, but here it is insulated.", tip="convective")
ENDLESS = slip("That is the infinitely long fin, and this one is too short for it.", tip="infinite")
EXCESS = slip("T_b was used where the excess T_b - T_a belongs.", T_a=0.0)
RADIUS = scaled("The diameter was used as a radius.", D=2)
RADIUS |= scaled("The radius was used where the formula has the diameter.", D=0.5)
ONE_FACE = {"m lacks its factor 2: both faces convect.": lambda g: g.but(k=2 * g.k)}
BARE = slip("The bare wall between the fins was forgotten.", bare="none")
BARE |= slip("The wall under the roots of the fins was counted as bare.", bare="all")
JOINT = slip("The contact resistance was left out.", R_c=0.0)
RECTANGLE = slip("That is for a fin of constant thickness.", profile="rectangular")
CYLINDER = slip("That is for a pin of constant diameter.", profile="cylindrical")
CELSIUS = slip("Celsius was raised to the fourth power: radiation needs kelvin.", zero=0.0)
ONE_TERM = slip("That is the first term alone.", terms=1)
IDEAL = scaled("The fins were taken to be at T_b throughout: the efficiency is missing.", k=1e9)
HALF = "That is one half of the fin, on one side of its centre line."
HEAT, METAL = "it sheds too little heat", "it uses too much metal"


def _well(g: Case) -> float:
    g = g.but(A_c=g.t, P=1.0, T_b=g.T_wall, T_a=g.T_gas)
    return inverse(g, "L", lambda g: g.T_gas - bar(g).temperature(g.L) - g.error)


def _cooler_target(g: Case) -> float:
    """The most that fins with the narrowest gap can shed. The wall's share is the margin."""
    fits = [(n, t) for n in range(5, 40) if (t := g.W / n - g.s_min) > g.t_min + 1e-9]
    rates = [(n * g.H, sqrt(2 * g.h / (g.k * t)), t) for n, t in fits]
    return max(w * 2 * g.h / m * tanh(m * g.V_max / (w * t)) for w, m, t in rates) * (g.T_b - g.T_a)


def _cooler(g: Case) -> dict[str, float]:
    gap, metal = g.W / g.N - g.t, g.N * g.t * g.L * g.H
    limits = {"the gaps are too narrow": gap / g.s_min, "the fins are too thin": g.t / g.t_min}
    return limits | {HEAT: sink(g) / g.Q_min, METAL: g.V_max / metal}


def _printed_decay(g: Case) -> float:
    """Rows 1 and 4 of Table 4.1 in R. Singh, "Triangular Fin"."""
    result = bar(g, "convective")
    return result.temperature(6.16) - result.temperature(1.54) * 0.68 / 8.03


def _varying(g: Case) -> float:
    return pin(g.but(k=lambda x, T: g.k_a * (1 + g.beta * T))).heat_rate


def _spine(g: Case) -> float:
    return pin(g.but(L=4 * g.V / (pi * g.D**2))).heat_rate


def _best_spine(g: Case) -> float:
    return inverse(g, "D", lambda g: _spine(g.but(D=1.0001 * g.D)) / _spine(g) - 1)


def _thick(g: Case) -> dict[str, float]:
    result = rib(g)
    limits = {"its effectiveness is too low": result.effectiveness / g.eps_min}
    return limits | {HEAT: result.heat_loss / g.Q_min, METAL: g.V_max / result.fin.volume}


HW1 = {
    "rod": Problem(
        "D 6:12:0.5 mm; L 35:70:5 mm; " + ALUMINIUM + AIR,
        Q_rod=Number(
            "W", lambda g: pin(g, "convective").heat_rate, INSULATED, ENDLESS, RADIUS, EXCESS
        ),
        T_end=Number(
            "°C",
            lambda g: pin(g, "convective").temperature(g.L),
            INSULATED | RADIUS,
            {"That is the excess: add T_a.": lambda g: g.but(T_b=g.T_b - g.T_a, T_a=0.0)},
        ),
    ),
    "sample": Problem(
        "D 9:14:1 mm; L 160:240:10 mm; h 10:16:1 W/(m² K); "
        "T_b 90:120:5 °C; T_tip 42:58:1 °C; T_a 18:24:1 °C",
        k_sample=Number(
            "W/(m K)",
            lambda g: inverse(g, "k", lambda g: pin(g).temperature(g.L) - g.T_tip),
            CONVECTING | ENDLESS | RADIUS | EXCESS,
        ),
    ),
    "handle": Problem(
        theta_handle=Formula(
            "theta_b 20:90:5; x 0.005:0.045:0.005; " + ML,
            "",
            lambda g: pin(g, "fixed").temperature(g.x),
            slip("The far end was taken as insulated, but it is at theta_b too.", tip="adiabatic"),
            slip("The far end was held at the air's temperature.", theta_L=0.0),
        )
    ),
    "well": Problem(
        well_length=Function(
            "error 1:5:1; T_gas 150:300:10; T_wall 60:120:5; h 50:200:10; k 15:50:1; t 1:3:1 mm",
            "m",
            _well,
            ENDLESS | scaled("Only the outside of the well meets the gas.", h=2),
        )
    ),
    "stud": Design(
        "V_max 0.5:3:0.1 cm³; " + ALUMINIUM + AIR,
        {"D_stud": "D m", "L_stud": "L m"},
        lambda g: {HEAT: pin(g).heat_rate / g.Q_min, METAL: g.V_max / pin(g).fin.volume},
        Q_min=("W", lambda g: 2.03 * (g.T_b - g.T_a) * (g.h**4 * g.k * g.V_max**3) ** 0.2),
    ),
}

HW2 = {
    "blade": Problem(
        PLATE + ALUMINIUM + "h 25:70:1 W/(m² K)",
        efficiency=Number(
            "",
            lambda g: plate(g).efficiency,
            {"That is the effectiveness.": lambda g: plate(g).effectiveness} | ONE_FACE,
        ),
        effectiveness=Number(
            "",
            lambda g: plate(g).effectiveness,
            {"That is the efficiency.": lambda g: plate(g).efficiency} | ONE_FACE | CONVECTING,
        ),
    ),
    "sheet": Problem(
        "N 36:64:4; D 0.125:0.25:0.0625 in; L 1:2:0.25 in; W 3:4:0.25 in; "
        "k 90:130:5 Btu/(h ft °F); h 5:12:1 Btu/(h ft² °F); T_b 150:210:5 °F; T_a 65:85:5 °F",
        Q_sheet=Number(
            "W",
            lambda g: surface(g, pin(g), g.W**2),
            scaled("A difference in °F was taken for one in kelvin.", T_b=1.8, T_a=1.8),
            scaled("That is in Btu/h, and watts were asked for.", T_b=3.41214, T_a=3.41214),
            scaled("Inches were taken for feet.", D=12, L=12, W=12),
            scaled("k and h were not converted.", k=1 / 1.730735, h=1 / 5.678263),
            BARE | IDEAL | CONVECTING,
        ),
    ),
    "joint": Problem(
        eps_joint=Formula(
            "h 20:80:5; k 100:300:10; R_c 1e-4:9e-4:1e-4; " + ML,
            "",
            lambda g: surface(g.but(N=1), one := pin(g), area := one.fin.area_at(0)) / (g.h * area),
            JOINT | ENDLESS,
        )
    ),
    "board": Problem(
        sink_heat=Function(
            f"N 6:14:1; {PLATE}{BASE}{ALUMINIUM}h 25:70:1; R_c 1e-4:4e-4:1e-4; theta_b 30:80:5",
            "W",
            sink,
            BARE | JOINT | IDEAL | ONE_FACE,
        )
    ),
    "cooler": Design(
        f"{BASE}V_max 90:130:5 cm³; s_min 4:6:0.5 mm; t_min 0.5 mm; {ALUMINIUM}{AIR}",
        {"N_cooler": "N", "t_cooler": "t m", "L_cooler": "L m"},
        _cooler,
        Q_min=("W", _cooler_target),
    ),
}

HW3 = {
    "wedge": Problem(
        "t 3:6:0.5 mm; L 25:50:5 mm; H 100:300:20 mm; " + STEEL + AIR,
        eta_wedge=Number(
            "",
            lambda g: plate(g, "triangular").efficiency,
            {"That is the effectiveness.": lambda g: plate(g, "triangular").effectiveness},
            scaled("The Bessel functions take 2 m L, not m L.", L=0.5) | RECTANGLE | ONE_FACE,
        ),
        Q_wedge=Number("W", lambda g: plate(g, "triangular").heat_rate, RECTANGLE, IDEAL, EXCESS),
    ),
    "tube": Problem(
        "D_1 24:32:1 mm; D_2 52:66:2 mm; t 1:2:0.25 mm; N 120:220:10; " + ALUMINIUM + AIR,
        Q_tube=Number(
            "W",
            lambda g: surface(g, disc(g, "corrected"), pi * g.D_1),
            scaled("The diameters were used as radii.", D_1=2, D_2=2),
            INSULATED | BARE | IDEAL | EXCESS,
        ),
    ),
    "thorn": Problem(
        eta_thorn=Formula(
            ML,
            "",
            lambda g: pin(g, profile="concave_parabolic").efficiency,
            scaled("That is the straight parabolic fin: a pin's perimeter shrinks too.", m=3),
            CYLINDER,
        )
    ),
    "cone": Problem(
        cone_heat=Function(
            "D 3:8:1 mm; L 20:80:5 mm; k 15:200:5; h 20:120:5; theta_b 30:80:5",
            "W",
            lambda g: pin(g, profile="conical").heat_rate,
            {"That is the efficiency.": lambda g: pin(g, profile="conical").efficiency},
            CYLINDER | RADIUS | IDEAL,
        )
    ),
    "economiser": Design(
        "D_1 24:32:1 mm; V_max 1.5:4:0.1 cm³; h 30:60:2 W/(m² K); " + STEEL + HOT,
        {"D_disc": "D_2 m", "t_disc": "t m"},
        lambda g: {HEAT: disc(g).heat_rate / g.Q_min, METAL: g.V_max / disc(g).fin.volume},
        Q_min=(
            "W",
            lambda g: 3.02 * g.h**0.62 * g.D_1**0.48 * (g.k * g.V_max) ** 0.38 * (g.T_b - g.T_a),
        ),
    ),
}

HW4 = {
    "poker": Problem(
        "D 8:14:1 mm; L 60:120:10 mm; " + STEEL + "h 8:14:1 W/(m² K); epsilon 0.6:0.9:0.05; "
        "T_b 250:400:10 °C; T_a 15:30:1 °C",
        h_r=Number(
            "W/(m² K)",
            fins.h_radiation,
            CELSIUS | slip("The emissivity was left out.", epsilon=1.0),
        ),
        Q_poker=Number(
            "W",
            lambda g: pin(g.but(h=g.h + fins.h_radiation(g))).heat_rate,
            slip("Radiation was left out.", epsilon=0.0) | slip("Convection was left out.", h=0.0),
            CELSIUS | RADIUS | ENDLESS,
        ),
    ),
    "table": Problem(
        "L 15.4 m; A_c 0.19 m²; P 0.76 m; k 380 W/(m K); h 20 W/(m² K); theta_b 20 K; x 1:7:0.1 m",
        theta_true=Number(
            "K",
            lambda g: bar(g, "convective").temperature(g.x),
            slip("That repeats the report's slip in m.", A_c=0.14),
        ),
        A_used=Number(
            "m²",
            lambda g: inverse(g, "A_c", _printed_decay, reach=6),
            {"That is the stated area, which does not give the table.": lambda g: g.A_c},
            tolerance=0.03,
        ),
    ),
    "boom": Problem(
        Q_boom=Formula(
            f"k 100:300:10; A_c 20:80:5 mm²; P 20:40:1 mm; epsilon 0.5:0.9:0.1; sigma {SIGMA}; "
            "T_b 300:500:10",
            "W",
            lambda g: fins.radiating(g.but(L=10.0), bar, tip="infinite"),
            scaled("The integral of T⁴ is T⁵ / 5.", k=5),
            scaled("The integral of T' T'' is T'² / 2.", k=0.5),
        )
    ),
    "ceramic": Problem(
        varying_heat=Function(
            "D 5:10:1 mm; L 30:60:5 mm; k_a 25:40:1; beta -0.0015:-0.0006:0.0001; h 20:60:5; "
            "theta_b 200:400:20",
            "W",
            _varying,
            slip("k was held at k_a.", beta=0.0),
            {"At the base k is not k_a.": lambda g: _varying(g) / (1 + g.beta * g.theta_b)},
        )
    ),
    "radiator": Design(
        "A_max 100:400:20 mm²; " + ALUMINIUM + "epsilon 0.8:0.92:0.02; T_b 300:380:5 K",
        {"t_radiator": "t m", "L_radiator": "L m"},
        lambda g: {HEAT: fins.radiating(g) / g.Q_min, METAL: g.A_max / (g.t * g.L)},
        Q_min=(
            "W",
            lambda g: 0.83 * g.T_b**3 * (g.A_max * g.k * (g.epsilon * SIGMA) ** 2) ** (1 / 3),
        ),
    ),
}

BEST = slip("That is the best triangular fin.", profile="triangular") | ONE_FACE
HW5 = {
    "strip": Problem(
        "A_p 40:160:5 mm²; " + ALUMINIUM + AIR,
        t_best=Number("m", lambda g: fins.best_fin(g).fin.thickness, BEST),
        Q_best=Number("W", lambda g: fins.best_fin(g).heat_rate, BEST, EXCESS),
    ),
    "rig": Problem(
        "N 10:14:1; t 1:2:0.25 mm; L 35:50:5 mm; W 90:120:10 mm; H 90:120:10 mm; "
        f"{ALUMINIUM}Q 120:220:5 W; T_b 70:90:1 °C; T_a 18:24:1 °C",
        h_rig=Number(
            "W/(m² K)", lambda g: inverse(g, "h", lambda g: sink(g) - g.Q), BARE, IDEAL, EXCESS
        ),
    ),
    "spine": Problem(
        "V 0.5:3:0.1 cm³; " + ALUMINIUM + "h 25:70:1 W/(m² K)",
        Q_spine=Formula(
            "D 3:8:0.5 mm; V 1:3:0.1 cm³; k 100:300:10; h 20:80:5; theta_b 30:80:5",
            "W",
            _spine,
            ENDLESS | RADIUS | CONVECTING,
        ),
        D_best=Number(
            "m", _best_spine, {"That is the radius.": lambda g: _best_spine(g) / 2}, tolerance=0.01
        ),
    ),
    "duty": Problem(
        least_area=Function(
            "Q 100:400:10; k 100:300:10; h 20:80:5; theta_b 40:80:5",
            "m²",
            lambda g: inverse(g, "A_p", lambda g: fins.best_fin(g, "triangular").heat_rate - g.Q),
            RECTANGLE | scaled("A triangle's area is t L / 2.", k=0.5),
        )
    ),
    "array": Design(
        f"{BASE}L_max 30:60:5 mm; h_0 30:70:2 W/(m² K); s_0 3:6:0.5 mm; {ALUMINIUM}{HOT}",
        {"N_array": "N", "t_array": "t m", "L_array": "L m"},
        lambda g: {
            "it sheds less than 97 % of the best": fins.choked(g) / (0.97 * fins.best_choked(g)),
            "the fins are too long": g.L_max / g.L,
        },
    ),
}

PLASTIC = "t 4:10:0.5 mm; k 0.8:2:0.1 W/(m K); h 150:400:10 W/(m² K); "
THICKNESS = scaled("The full thickness was used where half of it belongs.", t=2)
HW6 = {
    "slab": Problem(
        PLASTIC,
        biot=Number("", lambda g: g.h * g.t / (2 * g.k), THICKNESS),
        lambda_1=Number(
            "1/m",
            lambda g: rib(g.but(L=g.t), terms=1).eigenvalues[0],
            {"That is the m of one dimension.": lambda g: sqrt(2 * g.h / (g.k * g.t))},
            {"That is z_1.": lambda g: rib(g.but(L=g.t), terms=1).eigenvalues[0] * g.t / 2},
            THICKNESS,
        ),
    ),
    "mode": Problem(
        Q_mode=Formula(
            "z 0.3:1.4:0.05",
            "",
            first := lambda g: rib(g.but(M=g.z * tan(g.z), L_h=1, L=500), terms=1).heat_loss,
            {HALF: lambda g: first(g) / 2},
        )
    ),
    "series": Problem(
        heat_loss=Function(
            "M 0.5:2:0.1; L 0.5:3:0.25; L_h 0.4:1:0.1",
            "",
            lambda g: rib(g).heat_loss,
            {HALF: lambda g: rib(g).heat_loss / 2} | ONE_TERM,
        )
    ),
    "liner": Problem(
        PLASTIC + "L 8:16:1 mm; L_b 1:3:0.5 mm; T_i 60:90:5 °C; T_a 10:25:1 °C",
        Q_liner=Number(
            "W",
            lambda g: g.k * (g.T_i - g.T_a) * rib(g).heat_loss,
            {"That is still divided by k (T_i - T_a).": lambda g: rib(g).heat_loss},
            slip("The wall was left out.", L_b=0.0) | THICKNESS | ONE_TERM,
            scaled(HALF, T_i=0.5, T_a=0.5),
        ),
    ),
    "ridge": Design(
        "M 0.1:0.5:0.01; eps_min 1.6:2.4:0.05",
        {"L_ridge": "L", "L_h_ridge": "L_h"},
        _thick,
        Q_min=("", lambda g: 1.65 / g.eps_min),
        V_max=("", lambda g: 3.5 / (g.M**2 * g.eps_min**3)),
    ),
}

SETS: dict[str, dict] = {
    "hw1_uniform_fins": HW1,
    "hw2_finned_surfaces": HW2,
    "hw3_tapered_and_annular": HW3,
    "hw4_numerics_and_radiation": HW4,
    "hw5_optimum_fins": HW5,
    "hw6_two_dimensions": HW6,
}
PROBLEMS: dict[str, Problem] = {n: p for problems in SETS.values() for n, p in problems.items()}
