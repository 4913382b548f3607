"""What it takes for a computed number or a derived equation to agree with a printed one."""

from __future__ import annotations

import math
import random
import re
from typing import Any

import sympy

from finkit.inputs import InputError, scalar

_LONGEST_SHOWN = 130


def compare_value(printed: str, computed: float) -> tuple[bool, str]:
    """Whether `computed` rounds to the printed digits, and it as text with two digits more."""
    if not (isinstance(printed, str) and re.fullmatch(r"-?\d+(\.\d+)?", printed)):
        raise InputError(
            f"printed must be a number as text, such as '0.8310', so that its last zero counts; "
            f"got {printed!r}."
        )
    computed, decimals = scalar("computed", computed), len(printed.partition(".")[2])
    # An exact half rounds either way, whichever side of it round-off has put the float.
    agrees = abs(computed - float(printed)) <= 0.500000001 * 10.0**-decimals
    return agrees, f"{computed:z.{decimals + 2}f}"


def compare_equation(printed: Any, derived: Any) -> tuple[bool, str, str]:
    """Whether two sympy expressions or equations are the same, and each as text.

    They are evaluated to 30 digits at six points, with each symbol between 0.2 and 0.9. Unlike
    `simplify`, this always answers. An equation may have its sides either way round.
    """
    if not all(isinstance(side, sympy.Expr | sympy.Eq) for side in (printed, derived)):
        raise InputError(f"Give two sympy expressions or equations; got {printed!r}, {derived!r}.")
    signs = (1, -1) if isinstance(printed, sympy.Eq) or isinstance(derived, sympy.Eq) else (1,)
    pair = [e.lhs - e.rhs if isinstance(e, sympy.Eq) else e for e in (printed, derived)]
    symbols = sorted(printed.free_symbols | derived.free_symbols, key=str)
    draw = random.Random(0).random
    draws = [[sympy.Float(f"{0.2 + 0.7 * draw():.3f}", 40) for _ in symbols] for _ in range(6)]
    draws[0].sort()  # this point may be shown, and reads better with L_b below L_e
    points = [dict(zip(symbols, numbers, strict=True)) for numbers in draws]
    try:
        values = [[complex(e.doit().xreplace(point).evalf(30)) for e in pair] for point in points]
    except TypeError:
        raise InputError("An equation holds an unknown function: substitute one for it.") from None
    if not all(math.isfinite(abs(a) + abs(b)) for a, b in values):
        raise InputError("An equation has no finite value where its symbols lie in 0.2 to 0.9.")
    agrees = any(
        all(abs(a - sign * b) <= 1e-12 * (abs(a) + abs(b)) + 1e-25 for a, b in values)
        for sign in signs
    )
    texts = [
        f"{e.lhs} = {e.rhs}" if isinstance(e, sympy.Eq) else str(e) for e in (printed, derived)
    ]
    if max(map(len, texts)) > _LONGEST_SHOWN:
        where = ", ".join(f"{symbol} = {float(value):g}" for symbol, value in points[0].items())
        a, b = (f"{value.real:.6g}" for value in values[0])
        texts = [f"{a} at {where}", f"{b} at the same point"]
    return agrees, texts[0], texts[1]
