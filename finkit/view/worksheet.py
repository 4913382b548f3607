"""A worked solution. A formula is written once, in Python, and that one text is typeset, has its
numbers put in and is evaluated, so that the three cannot disagree.
"""

from __future__ import annotations

import ast
import operator
import re
from typing import Any

from mpmath import MPContext

# Extra digits and unlimited exponents let a textbook's formula stand where floats would overflow.
mp = MPContext()
mp.dps = 40

_BESSEL = {"0": (0, 1), "1": (1, 1), "2": (2, 1), "13": (1, 3), "23": (2, 3)}
_BESSEL |= {"m13": (-1, 3), "m23": (-2, 3)}
_SYMBOLS = {
    "T_inf": r"T_\infty",
    "Q_inf": r"Q_\infty",
    "flux": "q''",
    "R_c": "R''_c",
    "Bi": r"\mathrm{Bi}",
    "T_x": "T(x)",
}
_GREEK = r"^(beta|eta|theta|xi|varepsilon|Delta|pi|lambda)(?![a-z])"
_SUM, _PRODUCT, _ATOM = range(3)
# The arithmetic, its LaTeX, how tightly each side must bind to go unbracketed, and its own binding.
_OPERATORS = {
    ast.Add: (operator.add, "%s + %s", _SUM, _SUM, _SUM),
    ast.Sub: (operator.sub, "%s - %s", _SUM, _PRODUCT, _SUM),
    ast.Mult: (operator.mul, r"%s \cdot %s", _PRODUCT, _PRODUCT, _PRODUCT),
    ast.Div: (operator.truediv, r"\frac{%s}{%s}", _SUM, _SUM, _PRODUCT),
    ast.Pow: (operator.pow, "{%s}^{%s}", _ATOM, _SUM, _PRODUCT),
}
_FUNCTIONS = {"sqrt": r"\sqrt{%s}", "gamma": r"\Gamma\left(%s\right)"}


def symbol(name: str) -> str:
    if name in _SYMBOLS:
        return _SYMBOLS[name]
    return re.sub(_GREEK, r"\\\1", re.sub(r"_(\w\w+)", r"_\\mathrm{\1}", name))


def figures(value: Any, digits: int = 4) -> str:
    """A rounded number, as LaTeX."""
    # Rounding twice keeps the last bit of a float from deciding a tie such as 0.12345.
    shown = mp.nstr(mp.mpf(mp.nstr(mp.mpf(value), 11)), digits, min_fixed=-4, max_fixed=6)
    shown = re.sub(r"\.0(?=e|$)", "", shown).replace("+inf", r"\infty")
    return re.sub(r"e\+?(.*)", r" \\times 10^{\1}", shown)


class Worksheet:
    """Paragraphs and steps, typeset in a notebook. `values` maps each symbol to its number."""

    def __init__(self) -> None:
        self.values: dict[str, Any] = {"pi": +mp.pi}
        self._shown = {"pi": r"\pi"}
        self._blocks: list[Any] = []  # a paragraph, or a list of rows
        self._lines: list[str] = []

    def _say(self, words: str) -> None:
        self._blocks.append(words)
        self._lines.append(re.sub(r"\*\*|\$", "", words))

    def _row(self, name: str, *sides: str) -> None:
        if not isinstance(self._blocks[-1], list):
            self._blocks.append([])
        width = len(re.sub(r"\\[a-zA-Z]+|[{}_^ ]", "", "".join(sides)))
        equals = r" \\ &= " if width > 75 else " = "
        self._blocks[-1] += [f"{name} &= {equals.join(sides)}"]

    def _keep(self, name: str, value: Any, unit: str, digits: int = 4) -> str:
        self.values[name], self._shown[name] = mp.mpf(value), figures(value, digits)
        for plain, typeset in (("1/m", "m^{-1}"), ("²", "^2"), ("°", r"{}^\circ{}"), (" ", r"\,")):
            unit = unit.replace(plain, typeset)
        return self._shown[name] + (rf"\ \mathrm{{{unit}}}" if unit else "")

    def _given(self, lead: str, digits: int = 6, /, **given: tuple[Any, str]) -> None:
        """State numbers that are not worked out here."""
        pairs = (f"${{{symbol(n)} = {self._keep(n, *pair, digits)}}}$" for n, pair in given.items())
        self._blocks.append(f"{lead} {', '.join(pairs)}.")
        plain = (f"{n} = {value:.{digits}g} {unit}".strip() for n, (value, unit) in given.items())
        self._lines.append(f"{lead.replace('**', '')} {', '.join(plain)}.")

    def _step(self, equation: str, unit: str = "", solver: Any = None, scale: float = 0) -> None:
        """Work out "name = formula", and hold it against the solver's value if there is one."""
        name, formula = equation.split(" = ")
        value, letters, numbers, _ = self._walk(ast.parse(formula, mode="eval").body)
        answer = self._keep(name, value, unit)
        repeated = (self._shown[name], r"\,".join(name))  # as in mL = m L
        self._row(
            symbol(name), *(side for side in (letters, numbers) if side not in repeated), answer
        )
        self._lines.append(
            f"  {equation} = {mp.nstr(mp.mpf(mp.nstr(value, 11)), 4)} {unit}".rstrip()
        )
        if solver is not None and abs(value - solver) > 1e-7 * max(abs(solver), scale, 1e-200):
            self._say(f"**This disagrees with the solver**, which gives ${figures(solver, 9)}$.")

    def _walk(self, node: Any, inside: int = _SUM) -> tuple[Any, str, str, int]:
        """The value, the LaTeX in letters and in numbers, and how tightly that LaTeX binds."""
        if isinstance(node, ast.Constant):
            return mp.mpf(node.value), str(node.value), str(node.value), _ATOM
        if isinstance(node, ast.Name):
            shown = self._shown[node.id]
            bracket = shown[0] == "-" or (inside == _ATOM and "times" in shown)
            return self.values[node.id], symbol(node.id), f"({shown})" if bracket else shown, _ATOM
        if isinstance(node, ast.Call):
            value, letters, numbers, rank = self._call(ast.unparse(node.func), node.args[0])
        elif isinstance(node, ast.UnaryOp):
            value, letters, numbers, _ = self._walk(node.operand, _PRODUCT)
            value, letters, numbers, rank = -value, f"-{letters}", f"-{numbers}", _SUM
        else:
            function, form, left, right, rank = _OPERATORS[type(node.op)]
            a, b = self._walk(node.left, left), self._walk(node.right, right)
            value, letters, numbers = function(a[0], b[0]), form % (a[1], b[1]), form % (a[2], b[2])
            if isinstance(node.op, ast.Mult):
                letters = rf"{a[1]}\,{b[1]}"
        if rank < inside:
            return value, rf"\left({letters}\right)", rf"\left({numbers}\right)", _ATOM
        return value, letters, numbers, rank

    def _call(self, name: str, node: ast.expr) -> tuple[Any, str, str, int]:
        argument, letters, numbers, _ = self._walk(node)
        if name[0] not in "IK":
            form = _FUNCTIONS.get(name, rf"\{name}\left(%s\right)")
            return getattr(mp, name)(argument), form % letters, form % numbers, _PRODUCT
        # A Bessel function gets a line of its own, as it would if read from a table.
        top, bottom = _BESSEL[name[1:]]
        head = f"{name[0]}_{{{top}{f'/{bottom}' * (bottom > 1)}}}"
        key = rf"{head}\left({letters}\right)"
        if key not in self.values:
            value = (mp.besseli if name[0] == "I" else mp.besselk)(mp.mpf(top) / bottom, argument)
            self._row(key, rf"{head}\left({numbers}\right)", self._keep(key, value, ""))
        return self.values[key], key, self._shown[key], _PRODUCT

    def __repr__(self) -> str:
        return "\n".join(self._lines)

    def _repr_markdown_(self) -> str:
        aligned = "$$\\begin{{aligned}}\n{}\n\\end{{aligned}}$$".format
        blocks = (
            b if isinstance(b, str) else aligned(" \\\\[1ex]\n".join(b)) for b in self._blocks
        )
        return "\n\n".join(blocks)
