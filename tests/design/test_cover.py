"""The warning of shallow cover begins at 0.7 m of soil over the concrete, or over the largest casing."""

import pytest

from heatmain.design import Inventory, channel_from, estimate_many, survey

COVERS = pytest.mark.parametrize(("cover_m", "is_shallow"), [(0.69, True), (0.7, True), (0.71, False)])


@COVERS
@pytest.mark.parametrize("wall_mm", [80, 200])
def test_a_ducts_cover_is_over_its_roof_slab(wall_mm, cover_m, is_shallow):
    duct = {"height_mm": 700, "wall_mm": wall_mm, "axis_depth_m": cover_m + wall_mm / 1000 + 0.35}
    (found,) = estimate_many([channel_from({"duct": duct})])
    assert ("Shallow cover" in " ".join(found.warnings)) == is_shallow


@COVERS
@pytest.mark.parametrize(
    ("row", "top_over_axis_m"),
    [({"duct_height_mm": 700}, 0.35 + 0.1), ({"laying": "buried", "return_dn": 100}, 0.315 / 2)],
)
def test_a_sections_cover_is_over_its_highest_part(row, top_over_axis_m, cover_m, is_shallow):
    (found,) = survey(
        Inventory.of([row | {"length_m": 1, "dn": 200, "axis_depth_m": cover_m + top_over_axis_m}])
    )
    assert ("Shallow cover" in str(found["warnings"])) == is_shallow
