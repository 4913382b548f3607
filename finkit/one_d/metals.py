"""Common fin metals near room temperature.

The values are those of DIN EN 12524 (2000), as tabulated in ht/insulation.py of the ht library.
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
    "aluminium": Metal(160.0, 2800.0),
    "copper": Metal(380.0, 8900.0),
    "brass": Metal(120.0, 8400.0),
    "steel": Metal(50.0, 7800.0),
    "stainless_steel": Metal(17.0, 7900.0),
}
_ALIASES = {"aluminum": "aluminium", "Al": "aluminium", "Cu": "copper"}
_ALIASES |= {"carbon steel": "steel", "stainless": "stainless_steel"}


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
