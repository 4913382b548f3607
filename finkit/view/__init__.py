"""Plots, sketches, worked solutions and sliders."""

from finkit.view.style import use_style

__all__ = ["use_style"]
