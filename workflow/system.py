"""What the solver needs of the system. Run as a module, it prints the Debian packages that are missing."""

import ctypes
import os
import platform
import shlex
import shutil
import sys
import sysconfig
from collections.abc import Iterator
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path

import psutil

from heatmain.design.core.errors import SolveError

# What gmsh's wheel loads even with no display, and the Debian or Ubuntu package of each.
MESHER_LIBRARIES = {
    "libGLU.so.1": "libglu1-mesa",
    "libGL.so.1": "libgl1",
    "libXrender.so.1": "libxrender1",
    "libXcursor.so.1": "libxcursor1",
    "libXft.so.2": "libxft2",
    "libXinerama.so.1": "libxinerama1",
    "libgomp.so.1": "libgomp1",
}
PICTURE_LIBRARIES = {"libEGL.so.1": "libegl1", "libEGL_mesa.so.0": "libegl-mesa0 libgl1-mesa-dri"}


def missing_for_solver() -> dict[str, str]:
    """Each thing that is missing, with the package that brings it."""
    missing = _missing_libraries(MESHER_LIBRARIES)
    compiler = shlex.split(os.environ.get("CC") or sysconfig.get_config_var("CC") or "cc")[0]
    if not shutil.which(compiler):
        missing[f"the C compiler {compiler}"] = "gcc libc6-dev"
    if not (Path(sysconfig.get_path("include")) / "Python.h").exists():
        missing["Python's header files"] = f"python{sysconfig.get_python_version()}-dev"
    return missing


def require_solver() -> None:
    """Raises SolveError, with the mend, unless this machine can mesh and solve."""
    if absent := [name for name in ("dolfinx", "gmsh") if not find_spec(name)]:
        system = " ".join([platform.system(), platform.machine(), *platform.libc_ver()]).strip()
        raise SolveError(
            f"Solving needs {' and '.join(absent)}, which pip installs only on Linux x86_64 with glibc 2.34 "
            f"or newer (Ubuntu 22.04, Debian 12, Rocky 9); this is {system}. On such a system, install "
            "heatmain with its dependencies. On any other, use the conda environment in envs/conda.yaml, or "
            "a container of a newer Linux. `heatmain estimate` and the design commands work without them."
        )
    if missing := missing_for_solver():
        raise SolveError(
            f"Solving needs {', '.join(missing)}. On Debian or Ubuntu:\n"
            f"  sudo apt-get install {' '.join(missing.values())}"
        )


def require_memory(need_mb: int) -> None:
    if need_mb > (have_mb := memory_limit_mb()):
        raise SolveError(
            f"The largest case needs about {need_mb / 1000:.1f} GB, and this run may use "
            f"{have_mb / 1000:.1f}. Lower numerics.mesh_refinement, or run it with more memory."
        )


def memory_limit_mb(root: Path = Path("/")) -> int:
    """The machine's memory, or less if a container or a Slurm allocation sets a limit."""
    limits_bytes = [psutil.virtual_memory().total, *_cgroup_limits_bytes(root)]
    per_node, per_cpu, cpus = (
        int(value) if (value := os.environ.get(f"SLURM_{name}", "")).isdigit() else 0
        for name in ("MEM_PER_NODE", "MEM_PER_CPU", "CPUS_ON_NODE")
    )
    if allocated_mib := per_node or per_cpu * cpus:
        limits_bytes.append(allocated_mib * 2**20)
    return min(limits_bytes) // 10**6


def _cgroup_limits_bytes(root: Path) -> Iterator[int]:
    """Of this process's control group and of each above it, in either version of cgroups."""
    own = root / "proc/self/cgroup"
    for line in own.read_text().splitlines() if own.exists() else []:
        _, controllers, group = line.split(":", 2)
        if controllers and "memory" not in controllers.split(","):
            continue
        tree, name = ("memory", "memory.limit_in_bytes") if controllers else ("", "memory.max")
        for level in (inner := Path(group.lstrip("/")), *inner.parents):
            with suppress(OSError, ValueError):  # no such file, or "max"
                yield int((root / "sys/fs/cgroup" / tree / level / name).read_text())


def _missing_libraries(libraries: dict[str, str]) -> dict[str, str]:
    if sys.platform != "linux" or (Path(sys.prefix) / "conda-meta").exists():  # conda brings its own
        return {}
    return {name: package for name, package in libraries.items() if not _loads(name)}


def _loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


if __name__ == "__main__":
    print(*(missing_for_solver() | _missing_libraries(PICTURE_LIBRARIES)).values())
