from dataclasses import replace

import numpy as np
import pytest

from heatmain.design.coil.identification import SCALES, identify
from heatmain.design.coil.layered.conductances import Network
from heatmain.design.coil.layered.static import settle
from heatmain.design.coil.operation import operated
from heatmain.design.coil.rating import calibrated_model
from heatmain.design.coil.readings import OUTLETS, Reading, read_readings
from heatmain.design.core.errors import InputError

RANGES = {
    "primary_in_c": (90, 150),
    "primary_flow_kg_s": (0.08, 0.4),
    "heating_in_c": (40, 70),
    "heating_flow_kg_s": (0.1, 0.5),
    "hot_water_in_c": (5, 15),
    "hot_water_flow_kg_s": (0.03, 0.1),
}


@pytest.fixture
def measure(make_unit):
    """Readings of a unit with 0.4 and 0.2 mm of scale, every instrument with its noise."""
    scaled = make_unit(heating={"scale_mm": 0.4}, hot_water={"scale_mm": 0.2})

    def readings(count, outer_factor=1.0, states=None):
        random, model = np.random.default_rng(1), replace(calibrated_model(), outer_factor=outer_factor)
        points = [
            {name: random.uniform(*span) for name, span in RANGES.items()} for _ in range(states or count)
        ]
        found = []
        for number in range(count):
            true = points[number % len(points)]
            outlets = settle(Network(operated(scaled, **true), model)).outlets_c + random.normal(0, 0.2, 3)
            inputs = {k: random.normal(v, 0.2 if k.endswith("_c") else 0.01 * v) for k, v in true.items()}
            found.append(Reading(inputs, dict(zip(OUTLETS, outlets, strict=True))))
        return found

    return readings


def test_known_scale_is_recovered_from_noisy_readings(make_unit, measure):
    found = identify(make_unit(), measure(8))
    for estimate, true_mm in zip(found.estimates, (0.4, 0.2), strict=True):
        assert estimate.determined
        assert true_mm - 0.06 < estimate.low < true_mm < estimate.high < true_mm + 0.06
    assert found.messages == ()


def test_a_known_film_factor_is_recovered(make_unit, measure):
    unit = make_unit(heating={"scale_mm": 0.4}, hot_water={"scale_mm": 0.2})
    (estimate,) = identify(unit, measure(4, outer_factor=0.7), ["outer_film_factor"]).estimates
    assert 0.65 < estimate.low < 0.7 < estimate.high < 0.75


def test_one_operating_point_cannot_tell_scale_from_film(make_unit, measure):
    found = identify(make_unit(), measure(2, states=1), [*SCALES, "inner_film_factor"])
    assert not any(estimate.determined for estimate in found.estimates)
    assert "can't tell" in found.messages[0]
    assert "inner_film_factor" in found.messages[0]


def test_a_mistyped_reading_is_named(make_unit, measure):
    readings = measure(6)
    outlets = readings[2].outlets
    readings[2] = replace(readings[2], outlets=outlets | {"primary_out_c": outlets["primary_out_c"] + 10})
    messages = " ".join(identify(make_unit(), readings).messages)
    assert "reading 3 fits far worse" in messages
    assert "intervals are widened" in messages


def test_what_cannot_be_identified_is_refused(make_unit):
    one = [Reading({}, {"heating_out_c": 80})]
    with pytest.raises(InputError, match="can't fix 2"):
        identify(make_unit(), one)
    with pytest.raises(InputError, match="tube_coefficient"):
        identify(make_unit(heating={"tube_coefficient_w_m2k": 4500}), one * 3)


def test_a_table_is_read_in_its_own_units_without_stopped_circuits(tmp_path):
    path = tmp_path / "log.csv"
    path.write_text(
        "Network inlet;Network flow, t/h;Network outlet;heating_in_c;heating_flow_kg_s;heating_out_c;"
        "hot_water_in_c;hot_water_flow_kg_s;hot_water_out_c\n130;0,72;90,5;60;0,3;;8;0;35\n"
    )
    (reading,), _ = read_readings(path)
    assert reading.inputs["primary_flow_kg_s"] == pytest.approx(0.2)
    assert reading.outlets == {"primary_out_c": 90.5}
