import pytest

from heatmain.design.core.errors import InputError
from heatmain.workflow.study import load_study
from heatmain.workflow.worklist import make_worklist


@pytest.fixture
def worklist_of(tmp_path):
    def worklist_of(text):
        (tmp_path / "study.yaml").write_text(text)
        return make_worklist(load_study(tmp_path / "study.yaml"))

    return worklist_of


def test_screens_share_one_hidden_bare_partner(worklist_of):
    worklist = worklist_of("channel: {sweep: {screen.gap_mm: [8, 20]}}")
    [bare] = {worklist.bare_ids[row.id] for row in worklist.rows}
    assert len(worklist.cases) == 3
    assert worklist.cases[bare].case.screen is None


def test_an_error_estimate_adds_two_meshes_and_two_closures_with_their_partners(worklist_of):
    worklist = worklist_of(
        "channel: {base: {screen: {}, numerics: {error_estimate: yes, mesh_refinement: 2}}}"
    )
    for screened in (True, False):
        numerics = [one.case.numerics for one in worklist.cases.values() if bool(one.case.screen) == screened]
        assert sorted((one.mesh_refinement, one.closure) for one in numerics) == [
            (2, "less_mixing"),
            (2, "more_mixing"),
            (2, "standard"),
            (3, "standard"),
            (4.5, "standard"),
        ]
    assert len(worklist_of("channel: {base: {numerics: {error_estimate: no}}}").cases) == 1


def test_cases_share_a_mesh_unless_their_geometry_differs(worklist_of, tmp_path):
    sweep = "soil.temperature_c: [1, 2, 3], duct.axis_depth_m: [1, 2], numerics.mesh_refinement: [1, 2]"
    orders = worklist_of(f"channel: {{sweep: {{{sweep}}}}}").orders(tmp_path).values()
    assert (len(orders), len({mesh for order in orders for mesh in order.meshes})) == (12, 4)


def test_a_full_size_coil_is_a_large_job_and_a_short_one_is_not(worklist_of):
    worklist = worklist_of("coil: {sweep: {shell.length_mm: [320, 2200]}}")
    assert worklist.large_ids() == [worklist.rows[1].id]


def test_too_large_a_mesh_is_refused(worklist_of):
    with pytest.raises(InputError, match=r"mesh_refinement.*unknowns, and the limit is"):
        worklist_of("coil: {base: {shell: {length_mm: 4000}, numerics: {mesh_refinement: 5}}}")
