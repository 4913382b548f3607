"""Print formulas in a textbook's order, with primes for derivatives."""

from typing import Any

import sympy as sp
from sympy.core.function import AppliedUndef
from sympy.printing.latex import LatexPrinter
from sympy.printing.str import StrPrinter

LEADING = ["C_1", "C_2", "theta_b", "g_4", "h", "k", "m", "M", "lambda", "lambda_1", "lambda_n"]


class Textbook(sp.printing.printer.Printer):
    """What the typeset and the plain form share."""

    def _as_ordered_terms(self, expr: sp.Expr, order: Any = None) -> list[sp.Expr]:
        def rank(term: sp.Expr) -> tuple[int, bool, bool]:
            highest = max((d.derivative_count for d in term.atoms(sp.Derivative)), default=0)
            return -highest, term.could_extract_minus_sign(), "dx" in str(term)

        return sorted(expr.as_ordered_terms(), key=rank)

    def _print_Derivative(self, expr: sp.Derivative, at: sp.Expr | None = None) -> str:
        if isinstance(expr.expr, AppliedUndef) and len(expr.expr.args) == 1:
            name = self._print(sp.Symbol(expr.expr.name)) + "'" * expr.derivative_count
            return f"{name}({self._print(expr.expr.args[0] if at is None else at)})"
        return super()._print_Derivative(expr)

    def _print_Subs(self, expr: sp.Subs) -> str:
        if isinstance(expr.expr, sp.Derivative) and len(expr.expr.expr.args) == 1:
            return self._print_Derivative(expr.expr, expr.point[0])
        return super()._print_Subs(expr)


class Plain(Textbook, StrPrinter):
    """Plain text."""


class Typeset(Textbook, LatexPrinter):
    """LaTeX. Made with order="none", it writes mL where sympy's alphabet gives Lm."""

    def _print_Mul(self, expr: sp.Expr) -> str:
        def rank(factor: sp.Expr) -> int:
            name = str(factor.as_base_exp()[0])
            if name == "dx":
                return len(LEADING) + 1
            return -1 if factor.is_number else [*LEADING, name].index(name)

        sign, rest = expr.as_coeff_Mul()
        factors = [sign] * (sign != 1) + sorted(rest.as_ordered_factors(), key=rank)
        return super()._print_Mul(sp.Mul(*factors, evaluate=False))
