"""Every benchmark, by the name that `heatmain validate --only` takes."""

from collections.abc import Callable
from functools import partial

from heatmain.solvers.validation import (
    air_gaps,
    cavities,
    conduction,
    exchanger,
    manufactured,
    pipes,
    radiation,
    reference_channel,
    still_water,
)
from heatmain.solvers.validation.check import Check

type Benchmark = Callable[[], list[Check]]

SUITE: dict[str, list[Benchmark]] = {
    "manufactured": [partial(manufactured.manufactured, axisymmetric) for axisymmetric in (False, True)],
    "conduction": [conduction.shape_factor],
    "radiation": [radiation.channel_enclosure, radiation.shadowed_plates, radiation.grey_cylinders],
    "cavity": [partial(cavities.square_cavity, rayleigh) for rayleigh in cavities.SQUARE_NUSSELT],
    "grey-cavity": [partial(cavities.grey_cavity, emissivity) for emissivity in cavities.GREY_NUSSELT],
    "annulus": [partial(cavities.heated_annulus, rayleigh) for rayleigh in cavities.ANNULUS_CONDUCTIVITY],
    "measured": [
        *(partial(cavities.tall_cavity, ra) for ra in cavities.TALL_NUSSELT),
        cavities.turbulent_cavity,
    ],
    "air-gap": [partial(air_gaps.air_gap, gap) for gap in air_gaps.MEASURED],
    "channel": [
        reference_channel.reference_channel,
        reference_channel.four_pipes,
        reference_channel.screen_with_no_bottom,
        reference_channel.screen_with_a_chimney,
    ],
    "pipe": [
        pipes.straight_pipe,
        *(partial(pipes.straight_annulus, ratio) for ratio in pipes.ANNULUS_NUSSELT),
    ],
    "exchanger": [exchanger.counterflow_tank],
    "ring": [partial(still_water.ring, winding) for winding in still_water.RINGS],
    "coil": [partial(still_water.coil, winding) for winding in still_water.COILS],
    "curved-pipe": [partial(pipes.curved_pipe, gradient) for gradient in pipes.FRICTION_RATIO],
}
