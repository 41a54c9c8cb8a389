"""A released import path."""

from heatmain.design.climate.curve import Curve as Curve
