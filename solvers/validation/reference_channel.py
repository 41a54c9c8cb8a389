"""studies/channel-reference.yaml and studies/four-pipes.yaml, against OpenFOAM's solutions of them."""

from functools import partial
from typing import Any

from heatmain.design.channel.keys import ChannelInput
from heatmain.design.channel.layout import lay_out
from heatmain.design.channel.resolve import resolve
from heatmain.design.channel.result import ChannelResult
from heatmain.geometry.channel import mesh_channel
from heatmain.solvers.channel.model import HeatFlows, channel_problem, channel_view_factors
from heatmain.solvers.channel.output import channel_result
from heatmain.solvers.solve import solve
from heatmain.solvers.validation.check import Check

BARE: dict[str, Any] = {
    "pipes": {"dn": 200, "spacing_mm": 520, "axis_height_mm": 270},
    "duct": {"width_mm": 1200, "height_mm": 600},
    "air": {
        "conductivity_w_mk": 0.0263,
        "viscosity_m2_s": 1.57e-5,
        "prandtl": 0.71,
        "expansion_per_k": 0.003333,
    },
    "water": {"supply_c": 149.85, "return_c": 69.85},
}
SCREENED = BARE | {"screen": {"gap_mm": 8}}
NO_BOTTOM = BARE | {"screen": {"gap_mm": 8, "openings_mm": {"bottom": "all"}}}
CHIMNEY = BARE | {"screen": {"gap_mm": 8, "openings_mm": {"top": 20, "bottom": 20}}}
OPENFOAM_W_M = {"bare": 99.56, "screen": 87.84}
SOURCE = "computed for this project with OpenFOAM v1912, laminar; the closure was fitted on this case"
FOUR_PIPES: dict[str, Any] = {
    "pipes": {
        "dn": 200,
        "insulation_conductivity_w_mk": 0.07,
        "spacing_mm": 520,
        "axis_height_mm": 270,
        "offset_mm": -520,
    },
    "extra_pipes": [
        {"dn": 150, "insulation_conductivity_w_mk": 0.09, "water_c": 59.85, "position_mm": (260, -30)},
        {
            "dn": 100,
            "insulation_od_mm": 220,
            "insulation_conductivity_w_mk": 0.09,
            "water_c": 44.85,
            "position_mm": (780, -30),
        },
    ],
    "duct": {"width_mm": 2240, "height_mm": 600},
    "air": BARE["air"],
    "water": {"supply_c": 104.85, "return_c": 54.85},
}
UNFITTED_SOURCE = "computed for this project with OpenFOAM v1912; nothing was fitted to it"


def four_pipes() -> list[Check]:
    found = _solve(FOUR_PIPES)
    losses_w_m = {
        "pipes'": (161.90, found.q_pipes_w_m),
        "supply's": (82.56, found.q_supply_w_m),
        "return's": (29.36, found.q_return_w_m),
        "extra pipes'": (49.98, found.q_extra_w_m),
    }
    means_c = {"air": (27.6, found.t_air_c), "wall": (22.9, found.t_wall_c)}
    return [
        *_losses("four pipes", losses_w_m),
        *(
            Check("four pipes", f"{part}, °C", *pair, 1.0, UNFITTED_SOURCE, relative=False)
            for part, pair in means_c.items()
        ),
    ]


def screen_with_no_bottom() -> list[Check]:
    found = _solve(NO_BOTTOM)
    losses_w_m = {
        "pipes'": (93.44, found.q_pipes_w_m),
        "supply's": (69.08, found.q_supply_w_m),
        "return's": (24.36, found.q_return_w_m),
    }
    return _losses("reference channel, screen with no bottom", losses_w_m)


def screen_with_a_chimney() -> list[Check]:
    losses_w_m = {"pipes'": (89.22, _solve(CHIMNEY).q_pipes_w_m)}
    return _losses("reference channel, screen open at top and bottom", losses_w_m)


def _losses(case: str, losses_w_m: dict[str, tuple[float, float]]) -> list[Check]:
    return [
        Check(case, f"{whose} loss, W/m", *pair, 0.01, UNFITTED_SOURCE) for whose, pair in losses_w_m.items()
    ]


def reference_channel() -> list[Check]:
    bare, screened = _solve(BARE), _solve(SCREENED)
    efficiency = 1 - screened.q_pipes_w_m / bare.q_pipes_w_m
    return [
        Check(
            "reference channel, bare",
            "pipes' loss, W/m",
            OPENFOAM_W_M["bare"],
            bare.q_pipes_w_m,
            0.005,
            SOURCE,
        ),
        Check(
            "reference channel, bare",
            "radiative share",
            0.70,
            bare.radiative_share or 0,
            0.05,
            SOURCE,
            relative=False,
        ),
        Check(
            "reference channel, screen",
            "pipes' loss, W/m",
            OPENFOAM_W_M["screen"],
            screened.q_pipes_w_m,
            0.01,
            SOURCE,
        ),
        Check(
            "reference channel, screen",
            "radiative share",
            0.45,
            screened.radiative_share or 0,
            0.05,
            SOURCE,
            relative=False,
        ),
        Check(
            "reference channel, screen", "screen efficiency", 0.118, efficiency, 0.008, SOURCE, relative=False
        ),
    ]


def _solve(keys: dict[str, Any]) -> ChannelResult:
    case = resolve(ChannelInput.model_validate(keys))
    mesh = mesh_channel(lay_out(case))
    problem = channel_problem(case, mesh, channel_view_factors(mesh))
    return channel_result(problem, solve(problem, partial(HeatFlows.of, mesh)), cpu_s=0.0)
