from collections import Counter

import numpy as np
import pytest
from scipy.stats import qmc

from heatmain.design.core.errors import InputError
from heatmain.workflow.study import load_study
from heatmain.workflow.study.sample import Range, draws


@pytest.fixture
def load(tmp_path):
    def load(keys, count=40, seed=1, rest=""):
        path = tmp_path / "sample.yaml"
        path.write_text(f"channel: {{sample: {{count: {count}, seed: {seed}, keys: {{{keys}}}}}, {rest}}}")
        return load_study(path).rows

    return load


SOIL = "soil.conductivity_w_mk: {from: 0.8, to: 2.7}"


def test_a_seed_fixes_the_cases_and_a_larger_count_keeps_them(load):
    few, more, other = ([row.id for row in load(SOIL, n, seed)] for n, seed in ((5, 1), (9, 1), (5, 2)))
    assert more[:5] == few
    assert not set(other) & set(few)


def test_points_fill_space_better_than_random_ones():
    points = draws({str(axis): Range(0, 1, False, False) for axis in range(6)}, seed=3)
    ours = qmc.discrepancy([list(next(points).values()) for _ in range(200)])
    assert ours < min(qmc.discrepancy(np.random.default_rng(seed).random((200, 6))) for seed in range(10))


def test_ranges_and_choices_are_covered_evenly(load):
    keys = "screen.emissivity: {from: 0.01, to: 1, scale: log}, collector.tubes: {from: 2, to: 4}"
    rows = load(f"{keys}, pipes.count: [1, 2]", count=90)
    assert np.median([row.case.screen.emissivity for row in rows]) == pytest.approx(0.1, rel=0.1)
    assert Counter(len(row.case.collector.positions_mm) for row in rows) == {2: 30, 3: 30, 4: 30}
    assert Counter(row.case.pipes.count for row in rows) == pytest.approx({1: 45, 2: 45}, abs=2)


def test_a_point_that_any_variant_cannot_build_is_redrawn_for_all(load):
    rows = load("pipes.spacing_mm: {from: 200, to: 600}", rest="variants: {a: , b: {screen: {place: pipe}}}")
    bare, ringed = ([row.case.pipes.spacing_mm for row in rows if row.variant == name] for name in "ab")
    assert bare == ringed
    assert len(set(bare)) == 40
    assert min(bare) >= 315 + 2 * 8.5


def test_a_variants_own_value_stands_against_a_drawn_one(load):
    rows = load(SOIL, count=1, rest="variants: {a: , b: {soil: {conductivity_w_mk: 5}}}")
    assert rows[0].swept == {"soil.conductivity_w_mk": rows[0].case.soil.conductivity_w_mk}
    assert (rows[1].swept, rows[1].case.soil.conductivity_w_mk, rows[1].draw) == ({}, 5, 1)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ("pipes.spacing_mm: {from: 100, to: 200}", "None of 500 points"),
        ("screen.emissivity: {from: 0.1, to: 1.1}", "sample.keys.screen.emissivity: 1.1 is out of range"),
        ("soil.temperature_c: {from: 0, to: 5, scale: log}", "above 0"),
        ("screen.place: {from: 1, to: 2}", "no range"),
        ("screen.gap_mm: {min: 1, max: 2}", "not a range"),
    ],
)
def test_refusals(load, keys, words):
    with pytest.raises(InputError, match=words):
        load(keys)


def test_keys_drawn_together_stay_together_and_may_take_a_part_back(tmp_path):
    (path := tmp_path / "together.yaml").write_text("""
channel:
  sample:
    count: 24
    keys: {screen.gap_mm: {from: 8, to: 20}, duct.width_mm: [3000]}
    together:
      size: [{pipes.dn: 50, duct: {width_mm: 600}}, {pipes: {dn: 200}}]
      measure: [{screen: null}, {screen.place: frame}]
""")
    cases = [row.case for row in load_study(path).rows]
    assert {(case.pipes.steel_od_mm, case.duct.width_mm) for case in cases} == {(57, 600), (219, 3000)}
    assert {case.screen and case.screen.place for case in cases} == {None, "frame"}
    path.write_text(path.read_text().replace("screen.place", "screen.plaice"))
    with pytest.raises(InputError, match=r"sample\.together\.measure\.screen\.plaice"):
        load_study(path)
