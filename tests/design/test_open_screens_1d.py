"""Openings and frost in the resistance network, on seeded random channels."""

from dataclasses import replace
from itertools import islice
from pathlib import Path
from random import Random

import numpy as np
import pytest

from heatmain.design import InputError, channel_from, estimate_many
from heatmain.design.channel.case import SIDES, Openings
from heatmain.design.channel.channel_arrays import Channels
from heatmain.design.channel.resistances.link_table import link_rows
from heatmain.design.collector.sizing import collector_options
from heatmain.design.core.coefficients import shipped

RELEASE = Path(__file__).parents[1] / "release"
STORED = [one for one in sorted(RELEASE.glob("stored*/coefficients/*.json")) if "shell" not in one.name]
PLACES = ["wall", "frame", "pipe"]


def random_keys(seed, count, tubes=False):
    """Of channels that can be built."""

    def endless():
        dice = Random(seed)
        while True:
            place = dice.choice(PLACES)
            openings = {
                side: dice.choice([2, 10, 40, "all"]) for side in dice.sample(SIDES, dice.randint(1, 3))
            }
            keys = {
                "pipes": {"dn": dice.choice([32, 100, 200, 500, 1000]), "count": dice.choice([1, 2, 2])},
                "water": {"supply_c": dice.uniform(60, 150), "return_c": dice.uniform(35, 60)},
                "soil": {"temperature_c": dice.uniform(0, 18)},
                "duct": {"axis_depth_m": 2.2},
                "screen": {"place": place, "gap_mm": dice.choice([8, 20, 60]), "openings_mm": openings},
            }
            keys["pipes"]["condition_factor"] = dice.choice([1, 4])
            if tubes and dice.random() < 0.6:
                keys["collector"] = {
                    "temperature_c": dice.uniform(-15, 0),
                    "frost_mm": dice.choice([0, 3, 10]),
                }
            try:
                channel_from(keys)
            except InputError:
                continue
            yield keys

    return list(islice(endless(), count))


def opened(keys, openings):
    return channel_from(keys | {"screen": keys["screen"] | {"openings_mm": openings}})


def losses(cases):
    return Channels.of(cases).flows().q_pipes_w_m


def test_it_settles_and_every_node_balances():
    for keys in random_keys(1, 40, tubes=True):
        gained = {}
        for row in link_rows(channel_from(keys), shipped("channel")):
            gained[row["to"]] = gained.get(row["to"], 0) + row["q_w_m"]
            gained[row["from"]] = gained.get(row["from"], 0) - row["q_w_m"]
        held = [gained.pop(node, 0) for node in ("supply", "return", "soil", "tubes")]
        assert max(map(abs, [sum(held), *gained.values()])) < 1e-3 * abs(held[0]), keys


@pytest.mark.parametrize("side", SIDES)
def test_one_shrinking_opening_tends_to_the_sealed_loss(side):
    channels = random_keys(2, 60, tubes=True)
    cases = [opened(keys, {}) for keys in channels]
    # A study can't have less than 2 mm, but the network must have no step at 0.
    for mm, within in (2, 0.02), (0.002, 0.001):
        slit = [replace(one, screen=replace(one.screen, openings_mm=Openings(**{side: mm}))) for one in cases]
        assert losses(slit) == pytest.approx(losses(cases), rel=within)


def test_an_open_screen_loses_between_a_sealed_one_and_none():
    channels = random_keys(3, 150)
    cases = [channel_from(keys) for keys in channels]
    found = Channels.of(cases).flows(errors=True)
    sealed, bare = losses([opened(keys, {}) for keys in channels]), losses([one.bare() for one in cases])
    beyond = np.maximum(sealed - found.q_pipes_w_m, found.q_pipes_w_m - bare)
    assert [
        keys for keys, out in zip(channels, beyond > found.q_pipes_w_m_model_error, strict=True) if out
    ] == []


def test_many_at_once_are_as_one_by_one():
    cases = [channel_from(keys) for keys in random_keys(4, 30, tubes=True)]
    for case, together in zip(cases, estimate_many(cases), strict=True):
        (alone,) = estimate_many([case])
        for name in "q_pipes_w_m", "q_collector_w_m", "q_pipes_w_m_model_error", "t_wall_min_c":
            assert getattr(together, name) == pytest.approx(getattr(alone, name), rel=1e-3, abs=2e-3)


@pytest.mark.parametrize("workmanship", [None, "good", "ordinary", "bad"])
@pytest.mark.parametrize("place", PLACES)
@pytest.mark.parametrize(
    "before",
    [
        {},
        {"screen": {"place": "wall", "gap_mm": 60}},
        {"screen": {"place": "wall", "gap_mm": 60, "openings_mm": {"left": 30, "top": 50}}},
        {"screen": {"place": "frame", "gap_mm": 20, "workmanship": "bad"}},
        {"screen": {"place": "pipe", "gap_mm": 20}},
        {"screen": {"gap_mm": 60, "workmanship": "bad"}, "inner_screen": {"workmanship": "good"}},
        {"screen": {"gap_mm": 60, "workmanship": "good"}, "collector": {"temperature_c": -8, "frost_mm": 5}},
    ],
)
def test_a_screen_put_on_arrays_is_that_of_the_study_keys(before, place, workmanship):
    before = before | {"duct": {"height_mm": 700}, "pipes": {"axis_height_mm": 330}}
    gap_mm = 60 if place == "wall" else 15
    screens = [before[part] for part in ("screen", "inner_screen") if part in before]
    screens += [{"place": place, "gap_mm": gap_mm, "workmanship": workmanship}]
    by_place = {
        one.get("place", "frame" if one is before.get("inner_screen") else "wall") != "wall": one
        for one in screens
    }
    after = before | dict(
        zip(("screen", "inner_screen"), (by_place[key] for key in sorted(by_place)), strict=False)
    )
    many = Channels.of([channel_from(before)]).with_screen(place, gap_mm, workmanship=workmanship)
    found, (typed,) = many.flows(errors=True), estimate_many([channel_from(after)])
    for name in "q_pipes_w_m", "q_collector_w_m", "q_pipes_w_m_model_error":
        assert getattr(found, name)[0] == pytest.approx(getattr(typed, name), rel=1e-3, abs=1e-3)


@pytest.mark.parametrize("stored", STORED, ids=lambda path: path.stem)
@pytest.mark.parametrize(
    ("keys", "word"),
    [
        *(({"screen": {"place": place, "workmanship": "bad"}}, "open") for place in PLACES),
        ({"screen": {}, "collector": {"temperature_c": -8, "frost_mm": 10}}, "frost"),
    ],
)
def test_a_stored_file_gives_a_figure_and_a_warning(stored, keys, word):
    (own,), (library,) = (estimate_many([channel_from(keys)], source) for source in (stored, None))
    assert abs(own.q_pipes_w_m - library.q_pipes_w_m) < own.q_pipes_w_m_model_error
    assert any(word in text and "calibrated" in text for text in own.warnings)


@pytest.mark.parametrize(
    ("screen", "expected"),
    [
        ({"workmanship": "good"}, Openings(bottom=20)),
        ({"workmanship": "ordinary"}, Openings(bottom=20, top=5)),
        ({"workmanship": "bad"}, Openings(bottom="all", top=20)),
        ({"workmanship": "bad", "openings_mm": {"bottom": 50, "left": 4}}, Openings(20, 50, left=4)),
        ({"workmanship": "ordinary", "openings_mm": {"top": 0, "bottom": None}}, Openings(bottom=20)),
        ({"workmanship": "good", "openings_mm": {"bottom": 0}}, None),
    ],
)
def test_workmanship_gives_openings_that_typed_ones_overrule(screen, expected):
    case = channel_from({"screen": screen, "inner_screen": screen})
    assert case.screen.openings_mm == case.inner_screen.openings_mm == expected


def test_sizing_keeps_the_openings_and_the_frost_of_tubes_below_freezing():
    case = channel_from({"screen": {"workmanship": "ordinary"}, "collector": {"frost_mm": 10}})
    sizes = collector_options(case, -15)
    assert {(size.t_collector_c < 0, size.frost_mm) for size in sizes} == {(True, 10), (False, 0)}
    assert {size.case.screen for size in sizes} == {case.screen}
    (found,) = estimate_many([sizes[3].case])
    assert found.q_collector_w_m == pytest.approx(sizes[3].q_collector_w_m, rel=1e-3)
    assert sizes[3].frost_mm and not sizes[3].kept_above(1.5).frost_mm


def test_a_lone_pipe_has_no_left_or_right(channel):
    left, right = estimate_many(
        [
            channel(pipes={"count": 1}, screen={"openings_mm": {side: 100}}, collector={})
            for side in ("left", "right")
        ]
    )
    assert left.q_collector_w_m == pytest.approx(right.q_collector_w_m)


def test_frost_that_would_melt_draws_a_warning(channel):
    warm, cold = estimate_many([channel(collector={"frost_mm": 5, "temperature_c": t_c}) for t_c in (3, -15)])
    assert [any("melt" in text for text in one.warnings) for one in (warm, cold)] == [True, False]


def test_openings_are_not_paid_for(channel):
    hood = Channels.of([channel(duct={"width_mm": 1200, "height_mm": 600})]).with_screen(
        "wall", 10, workmanship="bad"
    )
    assert hood.screen_area_m2_m == pytest.approx(1.18 - 0.02 + 2 * 0.58)
