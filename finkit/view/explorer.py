"""Sliders that redraw a figure."""

from __future__ import annotations

import base64
import io
import math
import re
import textwrap
import warnings
from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass
from typing import Any

import ipywidgets as widgets
import matplotlib.pyplot as plt
import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg, RendererAgg
from matplotlib.figure import Figure
from matplotlib.text import Text
from PIL import Image

from finkit.inputs import ConvergenceError, InputError, ModelWarning, NoOptimumError, choice, scalar
from finkit.one_d.display import text

_DPI = 150  # shown at 100, so that the picture stays sharp on a fine screen or zoomed in
_GLUE = "\N{NO-BREAK SPACE}"


@dataclass(frozen=True)
class Slider:
    """A number for an `Explorer`, from `low` to `high`. It is an int if these and `step` are.

    Without `step` it takes any value. `log` spaces the positions by ratio, and `label` is shown
    in place of the argument's name.
    """

    value: float
    low: float
    high: float
    _: KW_ONLY
    unit: str = ""
    log: bool = False
    step: float | None = None
    label: str = ""

    def __post_init__(self) -> None:
        scalar("low", self.low, 0 if self.log else -math.inf, above=True)
        scalar("high", self.high, self.low, above=True)
        scalar("value", self.value, self.low, self.high)
        if self.step is None:
            return
        if self.log:
            raise InputError(f"step cannot go with log=True; got step={self.step!r}.")
        steps = (self.value - self.low) / scalar("step", self.step, 0, above=True)
        if abs(steps - round(steps)) > 1e-9:
            raise InputError(f"value must be a whole number of steps from low; got {self!r}.")

    def _widget(self) -> Any:
        value, low, high = self.value, self.low, self.high
        if all(isinstance(number, int | np.integer) for number in (value, low, high, self.step)):
            return widgets.IntSlider(value, low, high, self.step)
        if self.log:
            slider = widgets.FloatLogSlider(value, min=math.log10(low), max=math.log10(high))
        else:
            slider = widgets.FloatSlider(value, min=low, max=high)
        # The browser moves any value, even the first or a typed one, to the nearest step, so there
        # is none by default. A click on the readout enters what it shows, so it shows four digits.
        slider.step, slider.readout_format = self.step, ".4"
        return slider

    def _tidy(self, value: float) -> float:
        """A slider's arithmetic leaves 0.30000000000000004 or 2e-16, or lands just past an end."""
        if isinstance(value, int):
            return value
        zero = not self.log and abs(value) < 1e-12 * (self.high - self.low)
        return float(np.clip(0 if zero else float(f"{value:.12g}"), self.low, self.high))


def _control(name: str, spec: Any) -> tuple[Any, Any]:
    """A widget, and the row that holds it beside its label."""
    if isinstance(spec, Slider):
        control = spec._widget()
    elif isinstance(spec, bool):
        control = widgets.Checkbox(spec, indent=False)
    elif isinstance(spec, list) and spec:
        control = widgets.Dropdown(options=spec)
    else:
        raise InputError(f"{name} must be a Slider, a list of choices or a bool; got {spec!r}.")
    control.layout = {"width": "250px", "flex": "none"}
    label, unit = getattr(spec, "label", "") or name, getattr(spec, "unit", "")
    beside = {"min_width": "115px", "display": "flex", "justify_content": "flex-end"}
    row = [widgets.Label(label, layout=beside), control]
    return control, widgets.HBox([*row, widgets.Label(unit, layout={"min_width": "70px"})])


def _chosen_limits(ax: Any) -> dict[str, Any]:
    x = {} if ax.get_autoscalex_on() else {"xlim": ax.get_xlim()}
    return x if ax.get_autoscaley_on() else x | {"ylim": ax.get_ylim()}


class Explorer:
    """Controls above a figure, which `draw(axes, **values)` redraws whenever one of them moves.

    `axes` is the figure's one Axes, or a flat array of them. `draw` adds curves and returns a line
    of key numbers. What it added is removed before the next call; the limits, and whatever was on
    the figure at the start, stay. Each control is a `Slider`, a list of choices or a bool.
    finkit's errors and warnings are written under the picture.

    `controls` maps names to widgets, `numbers` is the line that `draw` returned, and `message` is
    the error or warning on show.

    >>> fig, ax = plt.subplots()
    >>> def draw(ax, mL):
    ...     x = np.linspace(0, 1)
    ...     ax.plot(x, np.cosh(mL * (1 - x)) / np.cosh(mL))
    ...     return f"efficiency {np.tanh(mL) / mL:.3f}"
    >>> Explorer(fig, draw, mL=Slider(1, 0.1, 10, log=True))
    mL = 1
    efficiency 0.762
    """

    def __init__(self, fig: Figure, draw: Callable[..., str | None], /, **controls: Any) -> None:
        if not (isinstance(fig, Figure) and fig.axes and callable(draw)):
            raise InputError(f"Give a Figure with Axes, then a function; got {fig!r}, {draw!r}.")
        plt.close(fig)
        made = {name: _control(name, spec) for name, spec in controls.items()}
        self.controls = {name: control for name, (control, _) in made.items()}
        self._figure, self._draw, self._specs, self._setting = fig, draw, controls, False
        self._canvas, self._cycle = FigureCanvasAgg(fig), plt.rcParams["axes.prop_cycle"]
        self._axes = [ax for ax in fig.axes if ax.get_label() != "<colorbar>"]
        self._containers = [list(ax.containers) for ax in self._axes]
        self._fixed = set(self._artists())
        fig.set_dpi(_DPI)

        # The first drawing settles the layout and any limits that were left open.
        chosen = [_chosen_limits(ax) for ax in self._axes]
        self._run()
        for ax, limits in zip(self._axes, chosen, strict=True):
            ax.set(**limits)
        fig.draw_without_rendering()
        if len(fig.axes) > len(self._fixed.intersection(fig.axes)):
            raise InputError("draw must not add Axes: make colour bars and twin axes beforehand.")
        fig.set_layout_engine("none")
        self._limits = [ax.axis() for ax in self._axes]
        self._titles = [ax.title for ax in self._axes]
        for artist in self._moving():
            artist.set_animated(True)
        self._canvas.draw()
        self._background = self._canvas.copy_from_bbox(fig.bbox)

        self._width = round(100 * fig.get_figwidth())
        self._image = widgets.Image(layout={"width": f"{self._width}px", "max_width": "100%"})
        panel = widgets.Box([row for _, row in made.values()], layout={"flex_flow": "row wrap"})
        self._box = widgets.VBox([panel, self._image])
        self._paint()
        for control in self.controls.values():
            control.observe(self._moved, "value")

    def set(self, **values: Any) -> None:
        """Move controls, and draw once. An exception in `draw` that is not finkit's is raised."""
        for name, value in values.items():
            spec = self._specs[choice("control", name, self._specs)]
            if isinstance(spec, Slider):
                slack = 1e-12 * (spec.high - spec.low)  # 10 ** log10(high) may exceed high
                scalar(name, value, spec.low - slack * bool(spec.low), spec.high + slack)
            elif value not in (options := spec if isinstance(spec, list) else [False, True]):
                raise InputError(f"{name} must be one of {options}; got {value!r}.")
        self._setting = True
        try:
            for name, value in values.items():
                self.controls[choice("control", name, self._specs)].value = value
        finally:
            self._setting = False
        self._run()
        self._paint()

    def _moved(self, change: Any) -> None:
        if not self._setting and self._values() != self._drawn:
            try:
                self.set()
            except Exception as error:  # JupyterLab would hide it, and leave a stale picture
                self._clear()
                self.numbers, self.message = "", f"{type(error).__name__}: {error}"
                self._paint()

    def _values(self) -> dict[str, Any]:
        return {
            name: spec._tidy(control.value) if isinstance(spec, Slider) else control.value
            for (name, spec), control in zip(
                self._specs.items(), self.controls.values(), strict=True
            )
        }

    def _artists(self) -> list[Any]:
        return [child for parent in (*self._axes, self._figure) for child in parent.get_children()]

    def _added(self) -> list[Any]:
        return [artist for artist in self._artists() if artist not in self._fixed]

    def _moving(self) -> list[Any]:
        return sorted(self._added() + self._titles, key=lambda artist: artist.zorder)

    def _clear(self) -> None:
        for artist in self._added():
            artist.remove()
        for ax, containers in zip(self._axes, self._containers, strict=True):
            ax.containers[:] = containers
            ax.set_prop_cycle(self._cycle)

    def _run(self) -> None:
        self._clear()
        self._drawn = self._values()
        axes = np.array(self._axes) if len(self._axes) > 1 else self._axes[0]
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", ModelWarning)
            try:
                self.numbers, notes = str(self._draw(axes, **self._drawn) or ""), []
            except (InputError, NoOptimumError, ConvergenceError) as error:
                self.numbers, notes = "", [str(error)]
        for warning in caught:
            if issubclass(warning.category, ModelWarning):
                notes.append(str(warning.message))
            else:
                warnings.warn(warning.message, stacklevel=3)
        self.message = notes[0] if notes else ""

    def _paint(self) -> None:
        self._canvas.restore_region(self._background)
        for ax, limits in zip(self._axes, self._limits, strict=True):
            ax.axis(limits)
        for artist in self._moving():
            self._figure.draw_artist(artist)
        self._image.value = self._png(parameters="", compress_level=1)

    def _caption(self, words: str, size: float, colour: str) -> Any:
        """The pixels of some text, wrapped to the figure's width."""
        unbroken = r"\$[^$]*\$| = |(?<=[a-z]) (?=[a-z]+ = )|(?<=\d) (?=°C|%|K\b|W\b)"
        words = re.sub(unbroken, lambda match: match[0].replace(" ", _GLUE), words)
        columns = int(self._figure.get_figwidth() * 125 / size)
        lines = [part for line in words.splitlines() for part in textwrap.wrap(line, columns)]
        height = round((1.35 * len(lines) + 0.5) * size * _DPI / 72)
        renderer = RendererAgg(self._canvas.get_width_height()[0], height, _DPI)
        np.asarray(renderer.buffer_rgba())[:] = 255
        words = "\n".join(lines).replace(_GLUE, " ")
        caption = Text(12, height / 2, words, color=colour, va="center", size=size)
        caption.set_figure(self._figure)
        caption.draw(renderer)
        return np.asarray(renderer.buffer_rgba())

    def _png(self, parameters: str, compress_level: int) -> bytes:
        lines = (self.numbers, 11, "black"), (self.message, 10, "#B03000"), (parameters, 9, "0.35")
        strips = [self._canvas.buffer_rgba(), *(self._caption(*line) for line in lines if line[0])]
        file, picture = io.BytesIO(), Image.fromarray(np.vstack(strips)).convert("RGB")
        picture.save(file, "png", compress_level=compress_level)
        return file.getvalue()

    def _parameters(self, space: str = " ") -> str:
        def shown(name: str, value: Any) -> str:
            spec = self._specs[name]
            if isinstance(spec, Slider):
                name, value = spec.label or name, text(value, spec.unit)
            return f"{name} = {value}".replace(" ", space)

        return ", ".join(shown(*pair) for pair in self._values().items())

    def __repr__(self) -> str:
        return "\n".join(filter(None, [self._parameters(), self.numbers, self.message]))

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        """The live view, and for readers without a kernel a picture that names its parameters."""
        picture = base64.b64encode(self._png(self._parameters(_GLUE), 9)).decode()
        bundle = self._box._repr_mimebundle_() | {"image/png": picture, "text/plain": repr(self)}
        return bundle, {"image/png": {"width": self._width}}
