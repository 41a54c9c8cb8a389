"""The film of the plume that sinks along a coil, against the FEM on units in which that term is strong.

The FEM's duties are from `heatmain run` on the default mesh. None of these units is in the calibration.
"""

import pytest

from heatmain.design.coil.rating import rate
from heatmain.design.coil.resolve import unit_from

PUBLISHED_ERROR = 0.067  # of the hot-water duty in series, in docs/coil-1d.md
TUBE_8 = {"tube_od_mm": 8, "pitch_mm": 16, "flow_kg_s": 0.05}
TUBE_10 = {"tube_od_mm": 10, "pitch_mm": 16.5, "flow_kg_s": 0.1}


def rated(shell_mm, clearance_mm, primary_kg_s, hot_water):
    """Four turns of thin tube, low in a shell whose water a long heating coil has cooled."""
    keys = {
        "arrangement": "series",
        "tank": None,
        "primary": {"inlet_c": 120, "flow_kg_s": primary_kg_s},
        "shell": {"inner_diameter_mm": shell_mm, "core_diameter_mm": 0, "clearance_mm": clearance_mm},
        "heating": {"tube_od_mm": 22, "pitch_mm": 33, "turns": 14, "inlet_c": 35, "flow_kg_s": 0.5},
        "hot_water": hot_water | {"turns": 4},
    }
    return rate(unit_from(keys))


@pytest.mark.parametrize(
    ("unit", "fem_w"),
    [((200, 20, 0.8, TUBE_8), 6243), ((260, 28, 0.9, TUBE_8), 7472), ((220, 28, 0.8, TUBE_10), 8943)],
)
def test_a_coil_in_the_plume_of_the_one_above_has_the_fems_duty(unit, fem_w):
    assert rated(*unit).q_hot_water_w == pytest.approx(fem_w, rel=PUBLISHED_ERROR)


@pytest.mark.xfail(strict=True, reason="The curtain term makes this duty 27 % high, with no warning.")
def test_a_narrow_coil_clear_of_that_plume_has_the_fems_duty_or_a_warning():
    found = rated(220, 28, 0.8, TUBE_10 | {"coil_diameter_mm": 70})
    assert found.warnings or found.q_hot_water_w == pytest.approx(4216, abs=found.q_hot_water_w_model_error)
