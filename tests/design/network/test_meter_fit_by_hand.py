"""The meters' fit on lone buried pipes, whose loss is that of two resistances in series."""

from math import log, pi

import pytest

from heatmain.design import Climate, Curve, Inventory, fit_condition, survey

AT_90_50 = Curve(90, 50, design_outdoor_c=5), Climate.of(5, hours=1000)
PIPE = {"laying": "buried", "pipes": 1, "steel_od_mm": 108, "insulation_od_mm": 200, "axis_depth_m": 2}
PIPE |= {"insulation_conductivity_w_mk": 0.05, "soil_conductivity_w_mk": 1.5, "soil_c": 5}
SOUND_MK_W = log(200 / 108) / (2 * pi * 0.05)
SOIL_MK_W = log(2 * 2 / 0.1) / (2 * pi * 1.5)


def gj(length_m, resistance_mk_w):
    return (90 - 5) / resistance_mk_w * length_m * 1000 * 3600 / 1e9


def insulated_gj(length_m, factor):
    return gj(length_m, SOUND_MK_W / factor + SOIL_MK_W)


@pytest.mark.parametrize("assumed", [None, 0.8, 1.8])
def test_the_factor_is_on_sound_insulation_whatever_was_assumed(assumed):
    inventory = Inventory.of([PIPE | {"length_m": 100}], {"condition_factor": assumed})
    fit = fit_condition(inventory, insulated_gj(100, 2.5), *AT_90_50)
    assert fit.factor == pytest.approx(2.5, rel=1e-3)
    assert (fit.least_gj, fit.most_gj) == pytest.approx([insulated_gj(100, f) for f in (1, 5)], rel=1e-3)


def test_stated_and_bare_sections_keep_their_loss_and_all_have_their_supports():
    rows = [
        PIPE | {"length_m": 40, "condition_factor": 1.5},
        PIPE | {"length_m": 300},
        PIPE | {"length_m": 10, "insulation_od_mm": 108},
    ]
    bare_mk_w = log(2 * 2 / 0.054) / (2 * pi * 1.5)
    measured_gj = 1.15 * (insulated_gj(40, 1.5) + insulated_gj(300, 3) + gj(10, bare_mk_w))
    fit = fit_condition(Inventory.of(rows), measured_gj, *AT_90_50, supports=True)
    assert (fit.factor, fit.sections) == (pytest.approx(3, rel=1e-3), 1)

    gj_per_factor = 1.15 * insulated_gj(300, 3) * SOUND_MK_W / 3**2 / (SOUND_MK_W / 3 + SOIL_MK_W)
    assert fit.factor_per_percent == pytest.approx(0.01 * measured_gj / gj_per_factor, rel=0.01)


@pytest.mark.parametrize(
    ("end", "share", "fits"), [(1, 0.995, False), (1, 1.005, True), (5, 0.995, True), (5, 1.005, False)]
)
def test_the_span_of_the_factor_ends_at_1_and_5(end, share, fits):
    fit = fit_condition(Inventory.of([PIPE | {"length_m": 100}]), share * insulated_gj(100, end), *AT_90_50)
    assert (fit.factor is not None) == fits


@pytest.mark.parametrize("laying", ["buried", "channel", "air"])
@pytest.mark.parametrize(
    "own",
    [
        {"return_condition_factor": 1.2},
        {"return_insulation": "polyurethane"},
        {"return_dn": 100},
        {"insulation_thickness_mm": 0, "return_insulation_thickness_mm": 40},
    ],
)
def test_the_fit_finds_the_tables_factor_where_a_return_has_its_own_insulation(own, laying):
    plain = {"length_m": 100, "dn": 150, "insulation": "mineral wool", "laying": laying}
    rows = [plain | own, plain | {"length_m": 20}]
    table = survey(Inventory.of(rows, {"condition_factor": 2.5}), *AT_90_50)
    fit = fit_condition(Inventory.of(rows), sum(row["season_gj"] for row in table), *AT_90_50)
    assert fit.factor == pytest.approx(2.5, rel=1e-3)
