"""Move every control of an explorer to both ends."""

import re

import ipywidgets as widgets


def ends(control):
    """Both ends of a slider, or every choice."""
    if isinstance(control, widgets.FloatLogSlider):
        return [control.base**control.min, control.base**control.max]
    if isinstance(control, widgets.Checkbox):
        return [False, True]
    return list(control.options) if hasattr(control, "options") else [control.min, control.max]


def drive(explorer):
    """Try each control alone, then all at once. Return the messages that were shown.

    An exception in `draw`, a NaN among the key numbers and a control that does nothing all fail.
    """
    start = {name: control.value for name, control in explorer.controls.items()}
    messages = set()

    def move(**values):
        explorer.set(**start | values)
        assert explorer.numbers or explorer.message, f"nothing is reported at {values}"
        assert not re.search(r"\bnan\b", explorer.numbers), f"{explorer.numbers} at {values}"
        messages.add(explorer.message)
        return bytes(explorer._image.value)

    limits = {name: ends(control) for name, control in explorer.controls.items()}
    first = move()
    corners = [{name: both[side] for name, both in limits.items()} for side in (0, -1)]
    for name, values in limits.items():
        if {move(**{name: value}) for value in values} == {first} and len(values) > 1:
            # It may matter only at other settings, as T_tip does only with a fixed tip.
            others = [{n: v} for n in limits if n != name for v in limits[n]]
            changes = (
                move(**o, **{name: values[0]}) != move(**o, **{name: values[-1]}) for o in others
            )
            assert any(changes), f"{name} changes nothing"
    for corner in corners:
        move(**corner)
    assert move() == first, "the picture does not come back"
    return messages - {""}
