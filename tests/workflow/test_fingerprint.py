import pytest

from heatmain.workflow.fingerprint import ROOT, SUFFIXES, fingerprint, postprocess_code, solver_files

FLOW = """
from heatmain.design.air import density
from heatmain.geometry.sketch import circle

def mass(volume):
    return density() * volume
"""
SOURCES = {
    "workflow/jobs/channel.py": "from heatmain.solvers.flow import mass",
    "workflow/jobs/coil.py": "import heatmain.solvers.coil.model, heatmain.solvers.flow",
    "solvers/flow.py": FLOW,
    "solvers/coil/model.py": "TURNS = 1",
    "geometry/sketch.py": "circle = 1",
    "design/air.py": "def density():\n    return read('air.csv')",
    "design/air.csv": "1.2",
    "design/water.py": "def density():\n    return 1000",
}


def write(root, sources):
    for name, text in sources.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        if text is not None:
            (root / name).write_text(text)
    return root


def outdates(tmp_path, changes):
    old, new = write(tmp_path / "old", SOURCES), write(tmp_path / "new", SOURCES | changes)
    return len({fingerprint(solver_files("channel", root), root=root) for root in (old, new)}) == 2


@pytest.mark.parametrize(
    "changes",
    [
        {"solvers/flow.py": FLOW.replace("* volume", "* volume * 1.0001")},
        {"solvers/flow.py": FLOW.replace("design.air", "design.water")},
        {"design/air.py": SOURCES["design/water.py"], "design/water.py": SOURCES["design/air.py"]},
        {"design/air.csv": "1.3"},
        {"solvers/table.json": "[1]"},
        {"geometry/sketch.py": "circle = 1.0"},
        {"workflow/jobs/channel.py": SOURCES["workflow/jobs/channel.py"] + "\nmass = None"},
    ],
)
def test_a_change_to_the_physics_outdates_results(tmp_path, changes):
    assert outdates(tmp_path, changes)


@pytest.mark.parametrize(
    "changes",
    [
        {"solvers/flow.py": FLOW.replace("volume):", 'volume):  # why\n    """What."""\n\n')},
        {"solvers/flow.py": '"""A module."""\n' + FLOW.replace("density() * volume", "(density()*volume)")},
        {
            "geometry/sketch.py": None,
            "design/a/__init__.py": '"""A new folder."""',
            "design/a/shapes.py": SOURCES["geometry/sketch.py"],
            "solvers/flow.py": "from heatmain.design.a.shapes import circle\n"
            + FLOW.replace("from heatmain.geometry.sketch import circle", ""),
        },
        {"design/water.py": "unused = 1"},
        {"solvers/coil/model.py": "TURNS = 2"},
        {"solvers/validation/cavity.py": "RAYLEIGH = 1e6"},
        {"postprocess/report.py": "TITLE = 'new'"},
    ],
)
def test_comments_moved_files_and_other_code_do_not(tmp_path, changes):
    assert not outdates(tmp_path, changes)


def test_every_template_outdates_the_report(tmp_path):
    templates = [path.relative_to(ROOT) for path in (ROOT / "postprocess/report/templates").iterdir()]
    assert ".toml" in {path.suffix for path in templates}
    seen = {postprocess_code(write(tmp_path, {path: path.name})).versions["source"] for path in templates}
    assert len(seen) == len(templates)


def test_the_real_solver_depends_on_the_layout_and_on_no_report_or_fit():
    files = {str(path.relative_to(ROOT)) for path in solver_files("channel")}
    assert {"design/channel/layout.py", "geometry/channel.py", "solvers/physics/view_factors.py"} <= files
    assert "solvers/numerics/frontal.c" in files
    assert not [name for name in files if name.startswith("postprocess") or "coefficients" in name]


def test_no_kind_of_file_that_we_ship_escapes_the_fingerprints():
    layers = ("design", "geometry", "solvers", "postprocess")
    shipped = {path.suffix for layer in layers for path in (ROOT / layer).rglob("*.*") if path.is_file()}
    assert shipped - SUFFIXES <= {".pyc", ".typed"}
