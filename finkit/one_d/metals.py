"""Common fin metals at 300 K.

The values are from Incropera et al., "Fundamentals of Heat and Mass Transfer", Table A.1, as a
third party reproduced it. docs/models.md says which alloy each name stands for.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from finkit.inputs import InputError, choice
from finkit.one_d.display import Table


class Metal(NamedTuple):
    """The conductivity `k` in W/(m K) and the `density` in kg/m³."""

    k: float
    density: float


_METALS = {
    "aluminium": Metal(237.0, 2702.0),
    "aluminium_alloy": Metal(177.0, 2770.0),
    "copper": Metal(401.0, 8933.0),
    "brass": Metal(110.0, 8530.0),
    "iron": Metal(80.2, 7870.0),
    "steel": Metal(60.5, 7854.0),
    "stainless_steel": Metal(14.9, 7900.0),
    "titanium": Metal(21.9, 4500.0),
}
_ALIASES = {"aluminum": "aluminium", "Al": "aluminium", "Cu": "copper"}
_ALIASES |= {"carbon steel": "steel", "stainless": "stainless_steel"}
_ALIASES |= {"aluminum alloy": "aluminium_alloy"}


class _UnknownMetal(InputError, KeyError):
    """Also a KeyError, so that `in` and `get` work as on a dict."""

    __str__ = InputError.__str__


class _Metals(Table, Mapping[str, Metal]):
    """Metals by name, forgiving case, spaces and American spelling.

    >>> METALS["Stainless steel"].density
    7900.0
    """

    def __getitem__(self, name: str) -> Metal:
        try:
            return _METALS[choice("metal", name, _METALS, _ALIASES)]
        except InputError as error:
            raise _UnknownMetal(*error.args) from None

    def __iter__(self) -> Iterator[str]:
        return iter(_METALS)

    def __len__(self) -> int:
        return len(_METALS)

    def _table(self) -> tuple[str, list[tuple[str, Any, str]], str]:
        line = "k = {:g} W/(m K), density = {:g} kg/m³".format
        return "Metals", [(name, line(*metal), "") for name, metal in self.items()], ""


METALS = _Metals()
