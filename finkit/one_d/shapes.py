"""The shapes of one-dimensional fins. Sizes are in metres, or are pint quantities."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, fields, replace
from typing import TYPE_CHECKING, Any, ClassVar, Self

import numpy as np

from finkit.inputs import InputError, choice
from finkit.one_d.arguments import Form, kept, read, require
from finkit.one_d.display import Table, text
from finkit.one_d.geometry import Drawn, Geometry, Taper

# The thickness, or the diameter, goes as (1 - x / length) to this power.
POWERS = {"rectangular": 0, "triangular": 1, "concave_parabolic": 2, "convex_parabolic": 0.5}
PIN_POWERS = {"cylindrical": 0, "conical": 1, "concave_parabolic": 2, "convex_parabolic": 0.5}
ALIASES = {
    "rectangle": "rectangular",
    "triangle": "triangular",
    "trapezoid": "trapezoidal",
    "concave": "concave_parabolic",
    "convex": "convex_parabolic",
    "cylinder": "cylindrical",
    "cone": "conical",
}


def locate(x: Any, length: Any, form: Form) -> tuple[Any, Form]:
    """Check that x lies on the fin, forgiving round-off at the ends."""
    plain, form = read({"x": x}, form)
    x = plain["x"]
    on_fin = abs(x / length - 0.5) <= 0.5 + 1e-9
    require(on_fin, "x must lie on the fin, from 0 to {} m; got {} m.", length, x)
    return np.clip(x, 0.0, length), form


class Fin(Table):
    """What every shape offers. `x` runs from 0 at the base to `length` at the tip."""

    _geometry: Geometry
    _form: Form
    _sizes: dict[str, Any]
    if TYPE_CHECKING:
        __dataclass_fields__: ClassVar[Any]

        @property
        def length(self) -> Any: ...

    def _read(self, **given: Any) -> Any:
        sizes, form = read(given)
        vars(self).update(kept(given, sizes) if form.quantity else sizes, _sizes=sizes, _form=form)
        return sizes.values()

    def _si(self) -> Self:
        """The same fin in plain SI numbers."""
        return replace(self, **self._sizes) if self._form.quantity else self

    def _section(self, x: Any) -> tuple[Any, Any, Form]:
        length = self._geometry.length
        x, form = locate(x, length, self._form)
        return *self._geometry.section(x / length, (length - x) / length), form

    def area_at(self, x: Any) -> Any:
        """The cross-section that conducts at x, in m²."""
        area, _, form = self._section(x)
        return form.give(area, "m**2")

    def perimeter_at(self, x: Any) -> Any:
        """The perimeter that convects at x, in m."""
        _, perimeter, form = self._section(x)
        return form.give(perimeter, "m")

    def half_thickness(self, x: Any) -> Any:
        """The outline at x, in m: a pin's radius, and area / perimeter for any other fin."""
        area, perimeter, form = self._section(x)
        mean = self._geometry.side_area / self._geometry.length
        half = area / np.where(perimeter > 0, perimeter, mean)
        return form.give(2 * half if isinstance(self, PinFin) else half, "m")

    @property
    def volume(self) -> Any:
        """The volume of metal, in m³."""
        return self._form.give(self._geometry.volume, "m**3")

    def _table(self) -> tuple[str, list[tuple[str, Any, str]], str]:
        values = {field.name: getattr(self, field.name) for field in fields(self)}
        rows = [(n, v, "m²" if n == "area" else "m") for n, v in values.items() if v is not None]
        return type(self).__name__, rows, ""

    def __repr__(self) -> str:
        name, rows, _ = self._table()
        parts = (f"{n}={v!r}" if isinstance(v, str) else f"{n}={text(v)}" for n, v, _ in rows)
        return f"{name}({', '.join(parts)})"


@dataclass(frozen=True, kw_only=True, repr=False)
class UniformFin(Fin):
    """A bar of any constant section. `perimeter` is the part of its outline that convects.

    >>> UniformFin.rectangle(length=0.035, width=0.2, thickness=0.0014)
    UniformFin(length=0.035, area=0.00028, perimeter=0.4028)
    """

    length: Any
    area: Any
    perimeter: Any

    def __post_init__(self) -> None:
        sizes = self._read(length=self.length, area=self.area, perimeter=self.perimeter)
        vars(self)["_geometry"] = Taper(*sizes)

    @classmethod
    def rectangle(cls, length: Any, width: Any, thickness: Any) -> Self:
        """A rectangular bar that convects from all four sides."""
        sizes, form = read({"width": width, "thickness": thickness})
        w, t = sizes.values()
        area, perimeter = form.give(w * t, "m**2"), form.give(2 * (w + t), "m")
        return cls(length=length, area=area, perimeter=perimeter)

    @classmethod
    def triangle(cls, length: Any, sides: Any) -> Self:
        """A bar whose cross-section is a triangle with these three sides."""
        try:
            first, second, third = sides
        except (TypeError, ValueError):
            raise InputError(f"sides must be three lengths; got {sides!r}.") from None
        sizes, form = read({"sides[0]": first, "sides[1]": second, "sides[2]": third})
        c, b, a = np.sort(np.broadcast_arrays(*sizes.values()), axis=0)
        message = "sides must form a triangle, each shorter than the other two together; "
        require(c - (a - b) > 1e-15 * a, message + "got {}, {} and {} m.", *sizes.values())
        # Heron's formula, bracketed so that a sliver keeps its digits.
        area = np.sqrt((a + (b + c)) * (c - (a - b)) * (c + (a - b)) * (a + (b - c))) / 4
        return cls(length=length, area=form.give(area, "m**2"), perimeter=form.give(a + b + c, "m"))


@dataclass(frozen=True, kw_only=True, repr=False)
class StraightFin(Fin):
    """A plate on a flat wall. Its two faces convect, and its narrow edges do not.

    `profile` is rectangular, triangular, trapezoidal (with `tip_thickness`, which may exceed
    `thickness`), concave_parabolic or convex_parabolic. The default width gives results per metre.

    >>> StraightFin(length=0.05, thickness=0.004, profile="triangular").area_at(0.025)
    0.002
    """

    length: Any
    thickness: Any
    width: Any = 1.0
    profile: str = "rectangular"
    tip_thickness: Any = None

    def __post_init__(self) -> None:
        profile = choice("profile", self.profile, (*POWERS, "trapezoidal"), ALIASES)
        if (profile == "trapezoidal") == (self.tip_thickness is None):
            raise InputError(
                "tip_thickness goes with profile='trapezoidal', and only with it; "
                f"got profile={profile!r} and tip_thickness={self.tip_thickness!r}."
            )
        trapezoid = {} if self.tip_thickness is None else {"tip_thickness": self.tip_thickness}
        length, t, width, *tip = self._read(
            length=self.length, thickness=self.thickness, width=self.width, **trapezoid
        )
        n = POWERS.get(profile, 1)
        ratio = tip[0] / t if tip else float(n == 0)
        vars(self).update(profile=profile, _geometry=Taper(length, width * t, 2 * width, ratio, n))


@dataclass(frozen=True, kw_only=True, repr=False)
class PinFin(Fin):
    """A round spine. `profile` is cylindrical, conical, concave_parabolic or convex_parabolic.

    >>> PinFin(length=0.12, diameter=0.02, profile="Conical").half_thickness(0.06)
    0.005
    """

    length: Any
    diameter: Any
    profile: str = "cylindrical"

    def __post_init__(self) -> None:
        profile = choice("profile", self.profile, PIN_POWERS, ALIASES)
        length, d = self._read(length=self.length, diameter=self.diameter)
        n = PIN_POWERS[profile]
        taper = Taper(length, math.pi * d * d / 4, math.pi * d, float(n == 0), 2 * n, n)
        vars(self).update(profile=profile, _geometry=taper)


@dataclass(frozen=True, kw_only=True, repr=False)
class AnnularFin(Fin):
    """A disc on a tube, with x = r - inner_radius.

    `profile` is rectangular, triangular or hyperbolic (thickness in proportion to 1 / r).

    >>> AnnularFin(inner_radius=0.25, outer_radius=0.75, thickness=0.002).length
    0.5
    """

    inner_radius: Any
    outer_radius: Any
    thickness: Any
    profile: str = "rectangular"

    def __post_init__(self) -> None:
        profiles = ("rectangular", "triangular", "hyperbolic")
        profile = choice("profile", self.profile, profiles, ALIASES)
        r1, r2, t = self._read(
            inner_radius=self.inner_radius, outer_radius=self.outer_radius, thickness=self.thickness
        )
        require(r2 > r1, "outer_radius must be greater than inner_radius, {} m; got {} m.", r1, r2)
        a, wedge = int(profile != "hyperbolic"), profile == "triangular"
        taper = Taper(r2 - r1, 2 * math.pi * r1 * t, 4 * math.pi * r1, r2 / r1, a, 1, wedge)
        vars(self).update(profile=profile, _geometry=taper)

    @property
    def length(self) -> Any:
        """The distance from the tube to the rim, in m."""
        return self._form.give(self._geometry.length, "m")


@dataclass(frozen=True, kw_only=True, repr=False)
class CustomFin(Fin):
    """Any shape: `area` and `perimeter` are functions of x, a plain number of metres.

    The area may fall to zero at the tip only. Steps and kinks are allowed.

    >>> fin = CustomFin(length=0.1, area=lambda x: 0.01 - 0.1 * x, perimeter=lambda x: 2.0)
    >>> round(fin.volume, 9)
    0.0005
    """

    length: Any
    area: Callable[..., Any]
    perimeter: Callable[..., Any]

    def __post_init__(self) -> None:
        for name, function in (("area", self.area), ("perimeter", self.perimeter)):
            if not callable(function):
                raise InputError(
                    f"{name} must be a function of x, as lambda x: ...; got {function!r}."
                )
        (length,) = self._read(length=self.length)
        vars(self)["_geometry"] = Drawn.measure(length, self.area, self.perimeter)
