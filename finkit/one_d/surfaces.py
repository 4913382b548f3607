"""A wall that carries many equal fins."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from finkit.inputs import InputError
from finkit.one_d.arguments import anywhere, kept, read, require
from finkit.one_d.numeric import Solutions
from finkit.one_d.result import FinResult, Performance


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class FinnedSurface(Performance):
    """What `finned_surface` returns: the `result` of one fin, the inputs, and the answers."""

    result: FinResult
    count: Any
    base_area: Any
    contact_resistance: Any = 0.0

    _bare_flux = _ideal = _area = _wall = 0.0

    def __post_init__(self) -> None:
        if not isinstance(self.result, FinResult):
            raise InputError(f"result must be what solve() returns; got {self.result!r}.")
        given = {n: getattr(self, n) for n in ("count", "base_area", "contact_resistance")}
        si, form = read(given, self.result._form)
        (count, wall, contact), p = si.values(), self.result._problem
        require(count % 1 == 0, "count must be a whole number; got {}.", count)
        roots = count * p.fin.area
        message = (
            "The fins do not fit: count = {} needs {} m² for the roots, but base_area is {} m²."
        )
        require(roots <= wall * (1 + 1e-12), message, count, roots, wall)

        heat = self.result._heat
        if p.constant and p.tip != "fixed":
            heat = heat / (1 + heat * contact / p.fin.area)
        elif anywhere(contact > 0):
            # The heat is not in proportion to the root's excess temperature: solve again.
            heat = Solutions(p, form.shape, contact).gather(lambda one: one.heat)
        flux, exposed = p.flux(0.0, p.u_base), abs(wall - roots)
        vars(self).update(
            kept(given, si),
            count=count.astype(int) if hasattr(count, "shape") else int(count),
            _problem=p,
            _form=form,
            _heat=count * heat + exposed * flux,
            _ideal=count * self.result._ideal + exposed * flux,
            _area=count * self.result._area() + exposed,
            _bare_flux=flux,
            _wall=wall,
        )

    def _si(self) -> FinnedSurface:
        """The same surface in plain SI numbers."""
        si, _ = read({n: getattr(self, n) for n in ("count", "base_area", "contact_resistance")})
        return FinnedSurface(result=self.result._si(), **si)

    @property
    def bare_heat_rate(self) -> Any:
        """The heat that the wall would shed without fins, in W."""
        return self._form.give(self._wall * self._bare_flux * self._problem.span + 0.0, "W")

    @property
    def surface_area(self) -> Any:
        """The area of the fins and of the wall between them, in m²."""
        return self._form.give(self._area, "m**2")

    @property
    def efficiency(self) -> Any:
        """heat_rate over what fins and wall would shed if all were at T_base."""
        return self._efficiency(self._ideal)

    @property
    def effectiveness(self) -> Any:
        """heat_rate / bare_heat_rate."""
        bare = self._wall * self._bare_flux
        return self._form.give(self._ratio("effectiveness", bare, self._area / self._wall))

    def _table(self) -> tuple[str, list[tuple[str, Any, str]], str]:
        rows = self._rows(count="", base_area="m²", contact_resistance="m² K/W", heat_rate="W")
        rows += self._rows(bare_heat_rate="W", efficiency="", effectiveness="", resistance="K/W")
        note = "The wall is at T_base, and h is the same on it as on the fins."
        return f"A wall with {self.result.fin!r}", rows, note


def finned_surface(
    result: FinResult, *, count: Any, base_area: Any, contact_resistance: Any = 0.0
) -> FinnedSurface:
    """Put `count` copies of a solved fin on a wall at its T_base.

    `base_area` is the whole wall in m², fin roots included. `contact_resistance`, in m² K/W,
    lies between the wall and each root.

    >>> import finkit as fk
    >>> disc = fk.AnnularFin(inner_radius=0.015, outer_radius=0.03, thickness=0.002)
    >>> one = fk.solve(disc, k=180, h=60, T_base=120, T_ambient=25, tip="corrected")
    >>> tube = fk.finned_surface(one, count=200, base_area=0.09425)
    >>> round(tube.heat_rate), round(tube.bare_heat_rate)
    (5387, 537)
    """
    return FinnedSurface(
        result=result, count=count, base_area=base_area, contact_resistance=contact_resistance
    )
