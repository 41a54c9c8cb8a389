import math
from dataclasses import replace

import gmsh
import meshio
import numpy as np
import pytest
from hypothesis import HealthCheck, assume, given, settings
from hypothesis import strategies as st

from heatmain.design.channel.catalogue import CATALOGUE
from heatmain.design.channel.layout import lay_out
from heatmain.design.coil import layout as coil_layout
from heatmain.design.coil.keys import UnitInput
from heatmain.design.coil.resolve import resolve as resolve_unit
from heatmain.design.core.errors import InputError, SolveError
from heatmain.geometry.benchmarks import SIDES, graded, rectangle
from heatmain.geometry.channel import mesh_channel
from heatmain.geometry.coil import mesh_coil
from heatmain.geometry.helix import ShortCoil, mesh_short_coil
from heatmain.geometry.msh_file import Group, read_msh, write_msh
from heatmain.geometry.session import gmsh_session
from heatmain.geometry.tagged_mesh import TaggedMesh

pytestmark = pytest.mark.solver

SCREENS = st.none() | st.fixed_dictionaries(
    {
        "place": st.sampled_from(["wall", "pipe", "frame"]),
        "gap_mm": st.floats(2, 90),
        "thickness_mm": st.sampled_from([0.05, 0.5, 10]),
    }
)
COLLECTORS = st.none() | st.fixed_dictionaries({"tubes": st.integers(1, 12), "od_mm": st.floats(10, 50)})
OFTEN_IMPOSSIBLE = settings(max_examples=40, suppress_health_check=list(HealthCheck))


PIPES = st.fixed_dictionaries(
    {
        "dn": st.sampled_from(list(CATALOGUE)),
        "count": st.sampled_from([1, 2]),
        "insulation_thickness_mm": st.sampled_from([None, None, 0, 2, 100]),
        "wrap": st.sampled_from([None, None, {}, {"thickness_mm": 1}, {"thickness_mm": 40}]),
    }
)
EXTRA_PIPES = st.lists(st.sampled_from([{"dn": dn, "water_c": 60} for dn in (25, 150)]), max_size=4)
INNER_SCREENS = st.sampled_from([None, {"place": "pipe"}, {"place": "frame", "gap_mm": 20}])


@OFTEN_IMPOSSIBLE
@given(PIPES, EXTRA_PIPES, SCREENS, INNER_SCREENS, COLLECTORS, st.sampled_from([0.5, 1]))
def test_every_channel_that_fits_is_meshed_whole(
    channel, pipes, extras, screen, inner, collector, refinement
):
    try:
        case = channel(
            pipes=pipes,
            extra_pipes=extras,
            screen=screen,
            inner_screen=inner if screen and screen["place"] == "wall" else None,
            collector=collector,
            numerics={"mesh_refinement": refinement},
        )
    except InputError:
        assume(False)
    mesh = mesh_channel(lay_out(case))
    steels_mm = pipes["count"] * [CATALOGUE[pipes["dn"]].steel_od_mm]
    steels_mm += [CATALOGUE[extra["dn"]].steel_od_mm for extra in extras]
    tubes_mm = collector["tubes"] * [collector["od_mm"]] if collector else []
    holes_m2 = sum(math.pi / 4 * (od_mm / 1000) ** 2 for od_mm in steels_mm + tubes_mm)
    assert 16 * 10 - mesh.cell_sizes.sum() == pytest.approx(holes_m2, rel=1e-3)


@settings(OFTEN_IMPOSSIBLE, max_examples=12)
@given(
    st.sampled_from(["parallel", "series"]),
    st.sampled_from([0, 60]),
    st.floats(2, 30),
    st.floats(24, 50),
    st.sampled_from([0.5, 1]),
)
def test_every_coil_that_fits_is_meshed_whole(arrangement, core_mm, clearance_mm, pitch_mm, refinement):
    keys = {
        "arrangement": arrangement,
        "shell": {"core_diameter_mm": core_mm, "clearance_mm": clearance_mm},
        "heating": {"pitch_mm": pitch_mm, "turns": 3},
        "hot_water": {"turns": 4},
        "numerics": {"mesh_refinement": refinement},
    }
    unit = resolve_unit(UnitInput.model_validate(keys))
    mesh = mesh_coil(coil_layout.lay_out(unit))
    assert mesh.surface_areas("heating_2", axisymmetric=True).sum() == pytest.approx(
        unit.heating.ring_area_m2, rel=1e-3
    )


def test_the_helix_displaces_its_volume():
    coil = ShortCoil(0.011, 0.05, 0.033, turns=1, core_radius=0.025, shell_radius=0.075, length=0.09)
    mesh = mesh_short_coil(coil, helical=True, size=0.011)
    x, y, z = mesh.points[mesh.nodes_on("tube")].T
    assert np.hypot(x, y).max() == pytest.approx(0.061, abs=1e-5)
    assert np.ptp(z) == pytest.approx(0.033 + 0.022, rel=0.01)
    with pytest.raises(SolveError, match="the water measures"):
        mesh_short_coil(
            type("Wrong", (ShortCoil,), {"water_volume": lambda *_: 1.3e-3})(**vars(coil)), True, 0.011
        )


def test_a_stored_mesh_is_the_same_and_opens_in_gmsh(channel, tmp_path):
    mesh, path = mesh_channel(lay_out(channel(screen={}))), tmp_path / "mesh.msh"
    mesh.write(path)
    stored = TaggedMesh.read(path)
    assert np.array_equal(stored.points[stored.cells], mesh.points[mesh.cells])
    assert all(np.array_equal(stored.surfaces[name], edges) for name, edges in mesh.surfaces.items())
    with gmsh_session():
        gmsh.open(str(path))
        names = {gmsh.model.getPhysicalName(*group) for group in gmsh.model.getPhysicalGroups()}
    assert names == {*mesh.regions, *mesh.surfaces}


@pytest.mark.parametrize(
    ("dimension", "cell", "facet"), [(2, "triangle6", "line3"), (3, "tetra10", "triangle6")]
)
def test_a_mesh_file_is_read_alike_by_meshio(dimension, cell, facet, tmp_path):
    random, nodes = np.random.default_rng(0), {"line3": 3, "triangle6": 6, "tetra10": 10}
    points = random.random((30, 3))
    groups = [
        Group(name, size, random.integers(30, size=(4, nodes[kind])))
        for name, size, kind in [
            ("wall", dimension - 1, facet),
            ("air", dimension, cell),
            ("soil", dimension, cell),
        ]
    ]
    write_msh(tmp_path / "ours.msh", points, groups)
    file = meshio.gmsh.read(tmp_path / "ours.msh")
    assert np.array_equal(file.points, points)
    assert np.array_equal(file.get_cells_type(facet), groups[0].elements)
    soil = file.get_cell_data("gmsh:physical", cell) == file.field_data["soil"][0]
    assert np.array_equal(file.get_cells_type(cell)[soil], groups[2].elements)
    np.testing.assert_equal(read_msh(tmp_path / "ours.msh"), (points, groups))


def test_the_check_catches_a_spoilt_mesh():
    mesh = rectangle(1, 1, graded(4), graded(4))
    areas, lengths = {"fluid": 1.0}, dict.fromkeys(SIDES, 1.0)
    with pytest.raises(SolveError, match="soil measures 0"):
        mesh.check(areas | {"soil": 1.0}, lengths)
    inner = np.abs(mesh.points[mesh.cells] - 0.5).max(axis=(1, 2)).argmin()

    cells = mesh.cells.copy()
    cells[inner] = len(mesh.points) + np.arange(6)
    with pytest.raises(SolveError, match="not joined"):
        replace(mesh, points=np.r_[mesh.points, mesh.points[mesh.cells[inner]]], cells=cells).check(
            areas, lengths
        )

    points = mesh.points.copy()
    points[mesh.cells[inner, 3]] = points[mesh.cells[inner, 2]]
    with pytest.raises(SolveError, match="folded"):
        replace(mesh, points=points).check(areas, lengths)
