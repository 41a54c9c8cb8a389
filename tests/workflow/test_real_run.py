"""The whole product with its real solver: installed, interrupted, on two ranks and through Slurm."""

import json
import os
import shutil
import signal
import site
import subprocess
import sys
from pathlib import Path

import pytest

pytestmark = pytest.mark.solver

CHANNEL = "channel: {base: {screen: {}, numerics: {mesh_refinement: 0.5}}}\n"
COIL = "coil: {base: {heating: {turns: 2}, hot_water: {turns: 3}}}"
FLOWS = {"channel": ["q_pipes_w_m", "q_bare_w_m"], "coil": ["q_heating_w", "q_hot_water_w", "q_tank_w"]}
LAYERS = ("design", "geometry", "solvers", "postprocess", "workflow")


def flows(bench, kinds=FLOWS):
    return [float(row[name]) for kind in kinds for row in bench.summary(kind) for name in FLOWS[kind]]


def results(bench):
    return [json.loads(path.read_text()) for path in bench.out.glob("*/cases/*/result.json")]


@pytest.fixture(scope="module")
def local(module_bench):
    """An undisturbed run on one rank."""
    module_bench.study(CHANNEL + COIL)
    module_bench.run()
    return module_bench


def test_a_run_gives_tables_coefficients_and_a_report_with_pictures(local):
    [row] = local.summary()
    assert 0.05 < float(row["screen_efficiency"]) < 0.2
    assert "format" in json.loads((local.out / "coefficients.json").read_text(encoding="utf-8"))
    assert not (local.out / "pictures" / "failure.txt").exists()
    assert "data:image/" in (local.out / "report.html").read_text(encoding="utf-8")
    files = {path.name for path in (local.out / "channel" / "cases" / row["case"]).iterdir()}
    assert files == {"input.yaml", "result.json", "log.txt", "mesh.msh", "fields.vtu", "surfaces.csv"}


def test_a_damaged_mesh_or_view_factor_file_is_made_again(local, real_bench):
    shutil.copytree(local.out, real_bench.out)
    first, second = real_bench.out.glob("channel/meshes/*/*")
    for path in (first / "mesh.msh", second / "view-factors.npz"):
        path.write_bytes(path.read_bytes()[: path.stat().st_size // 2])
    shutil.rmtree(real_bench.out / "channel" / "cases")
    real_bench.study(CHANNEL)
    real_bench.run("--", "--until", "summary")
    assert flows(real_bench, ["channel"]) == pytest.approx(flows(local, ["channel"]), rel=1e-6)


def test_a_run_killed_while_forms_compile_is_finished_with_the_same_numbers(local, real_bench, wait_until):
    cache = real_bench.folder / "cache"
    real_bench.environment["HEATMAIN_CACHE"] = str(cache)
    real_bench.study(CHANNEL)
    process = real_bench.start(real_bench.heatmain())
    wait_until(lambda: any(path.stat().st_size for path in cache.rglob("*.c")))
    os.killpg(process.pid, signal.SIGKILL)
    process.wait()
    assert any(not path.with_suffix(".c.cached").exists() for path in cache.rglob("*.c"))
    real_bench.run("--", "--until", "summary")
    assert flows(real_bench, ["channel"]) == pytest.approx(flows(local, ["channel"]), rel=1e-6)


@pytest.mark.skipif(not os.environ.get("HEATMAIN_TEST_SLURM"), reason="needs HEATMAIN_TEST_SLURM=1, as root")
@pytest.mark.parametrize(("kinds", "ranks"), [(["channel"], "1"), (["coil"], "2")])
def test_slurm_gives_the_local_numbers(local, real_bench, checkout, through_slurm, kinds, ranks):
    real_bench.study(CHANNEL if kinds == ["channel"] else COIL)
    command = through_slurm(real_bench.heatmain("--ranks", ranks, "--", "--until", "summary"))
    output = real_bench.finish(real_bench.start(["bash", checkout / "envs/slurm/one-node.sh", *command]))
    assert output.count("submitted with SLURM jobid") == 3  # the check, the meshes and the cases
    assert {result["versions"]["mpi_ranks"] for result in results(real_bench)} == {ranks}
    assert flows(real_bench, kinds) == pytest.approx(flows(local, kinds), rel=1e-3)


def install_wheel(checkout, folder):
    """A new environment that holds the wheel alone, and borrows this one's libraries."""
    for layer in LAYERS:
        shutil.copytree(checkout / layer, folder / "source" / layer)
    for name in ("pyproject.toml", "setup.py", "README.md"):
        shutil.copy(checkout / name, folder / "source")
    python, pip = folder / "env" / "bin" / "python", [sys.executable, "-m", "pip", "--quiet"]
    offline = ["--no-deps", "--no-index"]
    subprocess.run(
        [*pip, "wheel", *offline, "--no-build-isolation", "-w", folder, folder / "source"], check=True
    )
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", folder / "env"], check=True)
    subprocess.run([*pip, "--python", python, "install", *offline, *folder.glob("*.whl")], check=True)
    [packages] = folder.glob("env/lib/python*/site-packages")
    (packages / "libraries.pth").write_text(site.getsitepackages()[0], encoding="utf-8")
    for library in Path(sys.prefix).glob("lib/*"):
        if not library.name.startswith("python"):
            (folder / "env" / "lib" / library.name).symlink_to(library)
    return python.with_name("heatmain"), packages / "heatmain"


def files_in(root):
    found = (path for layer in LAYERS for path in (root / layer).rglob("*") if path.is_file())
    return {path.relative_to(root) for path in found if path.suffix != ".pyc"}


def test_the_wheel_does_the_job_and_a_change_to_its_solver_solves_again(local, real_bench, checkout):
    heatmain, package = install_wheel(checkout, real_bench.folder)
    assert files_in(package) == files_in(checkout)
    real_bench.study(CHANNEL)
    command = [heatmain, "run", "study.yaml", "--out", real_bench.out]
    (package / "postprocess" / "pictures" / "render.py").write_text("import os; os.abort()")
    real_bench.finish(real_bench.start(command))
    assert flows(real_bench, ["channel"]) == pytest.approx(flows(local, ["channel"]), rel=1e-6)
    assert (real_bench.out / "report.html").exists()
    assert (real_bench.out / "pictures" / "failure.txt").exists()

    for changed, line, solves in (
        ("solvers/numerics/linear.py", "# A comment.", False),
        ("solvers/numerics/linear.py", "CHANGED = True", True),
    ):
        with (package / changed).open("a") as source:
            source.write(f"\n{line}\n")
        planned = real_bench.finish(real_bench.start([*command, "--", "--dry-run"]))
        assert ("rule solve:" in planned, "rule summary:" in planned) == (solves, True)
