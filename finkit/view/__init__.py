"""Plots, sketches, worked solutions and sliders."""

from finkit.view.explaining import explain
from finkit.view.explorer import Explorer, Slider
from finkit.view.exploring import explore
from finkit.view.plots import plot
from finkit.view.sketches import dimension, sketch
from finkit.view.style import use_style

__all__ = ["Explorer", "Slider", "dimension", "explain", "explore", "plot", "sketch", "use_style"]
