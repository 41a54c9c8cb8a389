"""The linear algebra, the cache of forms and the start of MPI, on good days and bad."""

import errno
import fcntl
import hashlib
import json
import logging
import os
import subprocess
import sys
import threading
from dataclasses import asdict
from importlib import import_module
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from heatmain.design.core.errors import SolveError
from heatmain.design.core.files import write_text
from heatmain.geometry.benchmarks import graded, rectangle
from heatmain.solvers.mpi import on_one_machine
from heatmain.solvers.numerics import cell_kernel, form_cache, frontal
from heatmain.solvers.numerics.mumps import MumpsLU
from heatmain.solvers.numerics.system import System
from heatmain.solvers.physics.materials import Regime
from heatmain.solvers.problem import Fields, FluidProperties, Problem, constant_fluid
from heatmain.solvers.solve import solve
from heatmain.workflow.jobs.worker import case_for

pytestmark = pytest.mark.solver


def cavity(columns, rows):
    mesh = rectangle(1, 1, graded(columns), graded(rows))
    fluid = constant_fluid(FluidProperties(1.0, 0.71, 1.0, 0.5, (1e3, 0.0, 0.0)))
    return Problem(mesh, fluids={"fluid": fluid}, temperatures_c={"left": 1.0, "right": 0.0})


def slab():
    """It passes 3 W/m."""
    problem = cavity(2, 2)
    return Problem(problem.mesh, solids_w_mk={"fluid": 3.0}, temperatures_c=problem.temperatures_c)


def heat_through(problem):
    return solve(problem, lambda state: [0.0]).state.supplied_through(problem.mesh, "left")


def newton_step(columns, rows, seed):
    """From a random state of the cavity."""
    problem, random = cavity(columns, rows), np.random.default_rng(seed)
    shape = problem.mesh.points.shape
    system = System(problem, Fields(random.random(shape[0]), random.normal(size=shape)))
    system.begin_step(Regime(step_s=0.1))
    assert system.factorise()
    assert system.factorise()  # nothing of the first may be left over
    step = system.factors.solve(system.residual())
    system.factors.destroy()
    return step


def run_python(script, **environment):
    inherited = {name: value for name, value in os.environ.items() if name != "UCX_TLS"}
    command = [sys.executable, "-c", script]
    ended = subprocess.run(
        command,
        env=inherited | environment,
        cwd=Path(__file__).parent,
        capture_output=True,
        text=True,
        timeout=200,
    )
    assert ended.returncode == 0, ended.stderr
    return ended.stdout


@pytest.mark.parametrize("vectors", ["__AVX512F__", "__AVX__", "NEITHER"])
@settings(max_examples=12, deadline=None, derandomize=True)
@given(st.integers(1, 12), st.integers(3, 12), st.integers(0, 1000))
def test_our_code_gives_what_dolfinx_and_mumps_give_at_each_width_of_vector(vectors, columns, rows, seed):
    choice = f"#undef __AVX512F__\n#undef __AVX__\n#define {vectors} 1\n"
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(frontal, "SOURCE", choice + frontal.SOURCE)
        patch.setattr(cell_kernel, "DRIVER", choice + cell_kernel.DRIVER)
        patch.setattr(logging.Logger, "warning", lambda _, *words: pytest.fail(f"It fell back: {words}"))
        ours = newton_step(columns, rows, seed)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(cell_kernel, "form_source", lambda form: "")
        patch.setattr("heatmain.solvers.numerics.system.sparse_lu", MumpsLU)
        theirs = newton_step(columns, rows, seed)
    assert ours == pytest.approx(theirs, rel=1e-7, abs=1e-9 * np.abs(theirs).max())


@pytest.mark.parametrize(("share", "reason"), [(1e-13, "backward error"), (0.0, "pivot is zero")])
def test_a_matrix_that_needs_pivoting_goes_to_mumps(share, reason, caplog):
    problem = slab()
    system = System(problem, Fields.at_rest(problem.mesh, 0.0))
    system.begin_step(Regime())
    assert system.factorise()
    own = system.factors._lu._lu
    diagonal, first = np.zeros(system.unknowns), own._plan.unknowns[0]
    diagonal[first] = (share - 1) * own._pivots[first]  # leaves this share of the first pivot
    assert not caplog.text

    wanted, at_rest = np.random.default_rng(0).random(system.unknowns), system.residual()
    system.state = wanted
    right = system.residual() - at_rest + diagonal * wanted  # conduction is linear
    assert system.factors.refresh(diagonal, *np.zeros((2, 0, system.unknowns)))
    assert system.factors.solve(right) == pytest.approx(wanted, abs=1e-11)
    assert "MUMPS factorises from here on" in caplog.text
    assert reason in caplog.text


@pytest.mark.parametrize(("module", "name"), [(frontal, "SOURCE"), (cell_kernel, "DRIVER")])
def test_a_problem_is_solved_where_our_c_code_does_not_compile(module, name, monkeypatch, caplog):
    monkeypatch.setattr(module, name, "#error unfit compiler\n")
    assert heat_through(slab()) == pytest.approx(3)
    assert "MUMPS factorises, which is slower" in caplog.text
    assert "unfit compiler" in caplog.text


def test_each_library_is_built_from_its_own_source(tmp_path, monkeypatch):
    monkeypatch.setattr(form_cache, "_target", lambda: (tmp_path, []))
    for number in (1, 2, 1):
        assert form_cache.Library("one", f"int get(void) {{ return {number}; }}").call("get") == number


SOLVE_SLAB = """
import logging, sys
from test_numerics import heat_through, slab
logging.basicConfig(stream=sys.stdout)
print(round(heat_through(slab()), 6))
"""


def test_damaged_libraries_and_forms_are_built_again(tmp_path):
    def solved_without_falling_back():
        return run_python(SOLVE_SLAB, HEATMAIN_CACHE=str(tmp_path)) == "3.0\n"

    assert solved_without_falling_back()
    libraries = list(tmp_path.rglob("*.so"))
    assert {path.name.split("_")[0] for path in libraries} == {"frontal", "cell", "libffcx"}
    for path in libraries:
        os.truncate(path, path.stat().st_size // 2)
    assert solved_without_falling_back()
    for path in [*tmp_path.rglob("frontal_*.so"), *tmp_path.rglob("libffcx_*.c")]:
        whole = path.read_bytes()
        path.write_bytes(whole[:1000] + bytes(len(whole) - 1100) + whole[-100:])
    assert solved_without_falling_back()
    dates = [path.stat().st_mtime_ns for path in libraries]
    assert solved_without_falling_back()
    assert [path.stat().st_mtime_ns for path in libraries] == dates


def test_a_singular_matrix_is_not_taken_for_factorised():
    mesh = cavity(2, 2).mesh
    with pytest.raises(SolveError, match="no temperature field"):
        solve(Problem(mesh, solids_w_mk={"fluid": 0.0}, temperatures_c={"left": 1.0}), lambda state: [0.0])


SHORT_OF_MEMORY = """
import resource
import psutil
from heatmain.solvers.numerics import mumps, system
from heatmain.solvers.solve import solve
from test_numerics import cavity

def limited(action, spare_mb):
    def run(*arguments):
        most = psutil.Process().memory_info().vms + spare_mb * 10**6
        resource.setrlimit(resource.RLIMIT_AS, (most, resource.RLIM_INFINITY))
        return action(*arguments)
    return run

mumps.MumpsLU.factorise = limited(mumps.MumpsLU.factorise, 50)
for system.sparse_lu in limited(system.sparse_lu, 5), mumps.MumpsLU:
    try:
        solve(cavity(50, 50), lambda state: [0.0])
    except MemoryError as error:
        print(error, error.__cause__)
    resource.setrlimit(resource.RLIMIT_AS, (resource.RLIM_INFINITY,) * 2)
"""


def test_a_want_of_memory_is_not_taken_for_a_difficult_flow():
    frontal, mumps = run_python(SHORT_OF_MEMORY).splitlines()
    assert "not enough memory to solve on a mesh of" in frontal
    assert "lower numerics.mesh_refinement" in mumps
    assert "INFOG(1) = -13" in mumps


@pytest.fixture
def no_locks(monkeypatch):
    def refuse(*_):
        raise OSError(errno.ENOSYS, "Function not implemented")

    monkeypatch.setattr(fcntl, "flock", refuse)


def test_a_problem_is_solved_on_a_file_system_without_locks(no_locks):
    assert heat_through(slab()) == pytest.approx(3)


def test_without_locks_a_killed_jobs_form_is_removed_and_a_running_jobs_is_awaited(no_locks, tmp_path):
    running = {"libffcx_running.c", "libffcx_running.c.cached"}
    for name in ("libffcx_killed.c", "libffcx_killed.o", *running):
        (tmp_path / name).touch()
    os.utime(tmp_path / "libffcx_killed.c", (0, 0))
    record = tmp_path / "libffcx_running.sha256"
    threading.Timer(0.1, write_text, (record, hashlib.sha256().hexdigest())).start()
    with form_cache._sole_compiler(tmp_path):
        assert {path.name for path in tmp_path.iterdir()} == {"lock", record.name, *running}


def test_a_cache_that_cannot_be_written_is_named_with_the_mend(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setattr(form_cache, "_target", lambda: (tmp_path / "file" / "forms", []))
    with pytest.raises(SolveError, match=r"file/forms.*Set HEATMAIN_CACHE"):
        solve(cavity(2, 2), lambda state: [0.0])


@pytest.mark.parametrize(
    ("environment", "local"),
    [
        ({}, True),
        ({"PMI_SIZE": "1", "PMI_RANK": "0"}, True),
        ({"PMI_SIZE": "4", "MPI_LOCALNRANKS": "4"}, True),
        ({"PMI_SIZE": "4", "MPI_LOCALNRANKS": "2"}, False),
        ({"PMI_SIZE": "4"}, False),
        ({"PMIX_RANK": "0"}, False),
    ],
)
def test_ranks_that_may_span_machines_keep_the_fast_network(environment, local):
    assert on_one_machine(environment) == local


WATCH_MPI_START = """
import os, sys
class Watch:
    def find_spec(self, name, *_):
        if name == "mpi4py.MPI":
            print(os.environ.get("UCX_TLS"))
sys.meta_path.insert(0, Watch())
import heatmain.solvers.mpi
print(os.environ.get("UCX_TLS"))
"""


def test_mpi_starts_without_opening_network_cards_unless_the_user_chose():
    assert run_python(WATCH_MPI_START).split() == ["self,sm,tcp", "None"]
    assert run_python(WATCH_MPI_START, UCX_TLS="self,sm").split() == ["self,sm", "self,sm"]


def test_a_solve_does_not_import_what_only_other_jobs_need():
    script = "import sys, heatmain.workflow.jobs.channel; print(*sys.modules)"
    assert not {"gmsh", "meshio", "scipy", "pandas", "matplotlib", "pydantic", "snakemake"} & set(
        run_python(script).split()
    )


@pytest.mark.parametrize(
    ("study", "kind"),
    [("channel-reference", "channel"), ("four-pipes", "channel"), ("coil-reference", "coil")],
)
def test_a_job_rebuilds_the_case_that_was_planned(shipped_cases, study, kind):
    solve_case = import_module(f"heatmain.workflow.jobs.{kind}").solve_case
    for case in shipped_cases(study, kind).values():
        order = SimpleNamespace(input=json.loads(json.dumps(asdict(case))))
        assert case_for(solve_case, order) == case
