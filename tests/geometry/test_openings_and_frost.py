"""Meshes of open screens and frosted tubes, against areas and lengths by hand."""

import math

import pytest
from hypothesis import HealthCheck, assume, given, settings
from hypothesis import strategies as st

from heatmain.design.channel.layout import lay_out
from heatmain.design.core.errors import InputError
from heatmain.geometry.channel import mesh_channel

pytestmark = pytest.mark.solver

CHANNEL = {
    "pipes": {"dn": 200, "spacing_mm": 520, "axis_height_mm": 300},
    "duct": {"width_mm": 1200, "height_mm": 600},
    "numerics": {"mesh_refinement": 0.5},
}
SIDES = ("top", "bottom", "left", "right")
WIDTHS = st.sampled_from([0, 2, "all"]) | st.floats(2, 200)


def screens(*places):
    return st.fixed_dictionaries(
        {
            "place": st.sampled_from(places),
            "gap_mm": st.floats(3, 60),
            "thickness_mm": st.sampled_from([0.02, 0.5, 10]),
            "openings_mm": st.fixed_dictionaries(dict.fromkeys(SIDES, WIDTHS)),
        }
    )


def face_left_mm(screen):
    """The casings are 315 mm wide."""
    gap, inset = screen["gap_mm"], 2 * (screen["gap_mm"] + screen["thickness_mm"])
    across, up = {
        "wall": (1200 - inset, 600 - inset),
        "frame": (520 + 315 + 2 * gap, 315 + 2 * gap),
        "pipe": (math.pi / 4 * (315 + 2 * gap),) * 2,
    }[screen["place"]]
    widths = (screen["openings_mm"][side] for side in SIDES)
    sides = zip((across, across, up, up), widths, strict=True)
    return sum(length - width for length, width in sides if width != "all")


def length_mm(mesh, *surfaces):
    return 1000 * sum(mesh.surface_areas(name).sum() for name in surfaces)


def area_mm2(mesh, region):
    return 1e6 * mesh.cell_sizes[mesh.regions[region]].sum()


@settings(max_examples=30, suppress_health_check=list(HealthCheck))
@given(
    screens("wall", "frame", "pipe"),
    st.none() | screens("frame", "pipe"),
    st.sampled_from([None, 0, 0.01]) | st.floats(0.1, 15),
)
def test_any_openings_and_frost_that_fit_are_meshed_to_size(channel, screen, inner, frost_mm):
    parts = {"screen": screen, "inner_screen": inner if screen["place"] == "wall" else None}
    tubes = None if frost_mm is None else {"tubes": 3, "od_mm": 12, "frost_mm": frost_mm}
    try:
        case = channel(**CHANNEL, **parts, collector=tubes)
    except InputError:
        assume(False)
    mesh = mesh_channel(lay_out(case))
    for part in filter(parts.get, parts):
        assert length_mm(mesh, f"{part}_face") == pytest.approx(face_left_mm(parts[part]), rel=1e-3)
    if frost_mm:
        assert area_mm2(mesh, "frost") == pytest.approx(3 * math.pi * frost_mm * (12 + frost_mm), rel=2e-3)
        assert length_mm(mesh, "frost_2") == pytest.approx(math.pi * (12 + 2 * frost_mm), rel=1e-3)
    holes_m2 = math.pi / 4 * (2 * 0.219**2 + (3 * 0.012**2 if tubes else 0))
    assert 16 * 10 - mesh.cell_sizes.sum() == pytest.approx(holes_m2, rel=1e-3)


def test_each_opening_lies_in_its_own_side_and_a_missing_side_leaves_its_neighbours_whole(channel):
    screen = {"gap_mm": 40, "thickness_mm": 10, "openings_mm": {"bottom": "all", "left": 50}}
    mesh = mesh_channel(lay_out(channel(**CHANNEL, screen=screen)))
    x_mm, y_mm = 1000 * mesh.points[mesh.nodes_on("screen_face")].T
    assert (y_mm.min(), abs(y_mm[x_mm < 0]).min(), abs(x_mm[y_mm < 0]).min()) == pytest.approx(
        (-250, 25, 550)
    )
    # The face is 1100 by 500 mm, the back 1120 by 520, and a tenth of the left side is cut out.
    assert area_mm2(mesh, "screen") == pytest.approx(10 * (1110 + 1.9 * 510))
    assert length_mm(mesh, "screen_edge") == pytest.approx(20 * math.sqrt(2) + 20 * math.hypot(1, 0.1))
