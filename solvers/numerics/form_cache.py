"""Compiled code, kept so that no killed job, damaged file or unlike cluster node can spoil a solve.

Loading a truncated library kills the process, so nothing is loaded before its checksum has been compared.
"""

import ctypes
import fcntl
import hashlib
import os
import platform
import shlex
import subprocess
import sysconfig
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import Any

from heatmain.design.core.errors import SolveError
from heatmain.design.core.files import atomic_path, write_text
from heatmain.solvers.backend import WORLD, dolfinx

# Fusing and reordering halves the assembly time. NaN and infinity keep their meaning.
FAST_FLAGS = [
    "-O3",
    "-g0",
    "-fno-math-errno",
    "-fno-trapping-math",
    "-fassociative-math",
    "-fno-signed-zeros",
]
LONGEST_COMPILE_S = 300
CHECKSUM_BYTES = hashlib.sha256().digest_size

_checked_forms: set[Path] = set()  # by this process, so that it reads each one only once


class BuildError(Exception):
    """C code of ours could not be compiled or loaded. The solver has a slower way that needs none."""


class Library:
    """C code of ours, by the compiler that builds the forms. Raises BuildError."""

    def __init__(self, name: str, source: str) -> None:
        folder, flags = _target()
        version = hashlib.sha256((source + " ".join(flags)).encode()).hexdigest()[:16]
        path = folder / f"{name}_{version}.so"
        try:
            if not _is_whole(path):
                with _locked(path.with_suffix(".lock")):
                    if not _is_whole(path):  # unless another job has built it meanwhile
                        _build(source, flags, path)
            self._functions = ctypes.CDLL(str(path))
        except OSError as error:
            raise BuildError(f"{name} could not be built: {error}") from error

    def call(self, name: str, *arguments: Any) -> int:
        """Each argument is an array, or an integer that is as wide as a pointer."""
        assert all(isinstance(each, int) or each.flags.c_contiguous for each in arguments)
        return getattr(self._functions, name)(
            *(ctypes.c_void_p(each if isinstance(each, int) else each.ctypes.data) for each in arguments)
        )


def compile_form(form: Any) -> Any:
    folder, flags = _target()
    options = {"cache_dir": folder, "cffi_extra_compile_args": flags, "timeout": LONGEST_COMPILE_S}
    with _sole_compiler(folder):
        compiled = dolfinx.fem.form(form, jit_options=options)
        stem = folder / compiled.module.__name__
        if WORLD.rank == 0 and not stem.with_suffix(".sha256").exists():
            write_text(stem.with_suffix(".sha256"), _form_checksum(stem))
    return compiled


def form_source(form: Any) -> str:
    """The C code that FFCx wrote for a compiled form."""
    return (_target()[0] / f"{form.module.__name__}.c").read_text(encoding="utf-8")


def _build(source: str, flags: list[str], library: Path) -> None:
    """The checksum goes at the end of the file, where the loader ignores it, so both arrive at once."""
    compiler = shlex.split(os.environ.get("CC") or sysconfig.get_config_var("CC") or "cc")
    with atomic_path(library) as scratch:
        command = [*compiler, *flags, "-shared", "-fPIC", "-x", "c", "-", "-o", str(scratch), "-lm"]
        ended = subprocess.run(command, input=source, capture_output=True, text=True)
        if ended.returncode:
            reason = next((line for line in ended.stderr.splitlines() if "error" in line), "no message")
            raise OSError(f"{compiler[0]} ended with status {ended.returncode} ({reason})")
        code = scratch.read_bytes()
        scratch.write_bytes(code + hashlib.sha256(code).digest())


def _is_whole(library: Path) -> bool:
    with suppress(FileNotFoundError):
        content = library.read_bytes()
        return hashlib.sha256(content[:-CHECKSUM_BYTES]).digest() == content[-CHECKSUM_BYTES:]
    return False


@cache
def _target() -> tuple[Path, list[str]]:
    """Native code goes in a folder for this kind of processor, and only if every rank has that kind."""
    home = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "heatmain"
    root = Path(os.environ.get("HEATMAIN_CACHE") or home) / "compiled"
    kinds = set(WORLD.allgather(_instruction_set()))
    if len(kinds) > 1 or kinds == {""}:
        return root / platform.machine(), FAST_FLAGS
    return root / kinds.pop(), [*FAST_FLAGS, "-march=native"]


def _instruction_set() -> str:
    try:
        with Path("/proc/cpuinfo").open() as lines:
            flags = next((line for line in lines if line.startswith("flags")), "")
    except OSError:
        return ""
    return flags and hashlib.sha256(flags.encode()).hexdigest()[:12]


@contextmanager
def _locked(path: Path) -> Iterator[bool]:
    """Gives False on a file system that has no locks, as some clusters' are."""
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        lock = path.open("w")
    except OSError as error:
        raise SolveError(
            f"Compiled forms can't be kept in {path.parent}: {error.strerror}. "
            "Set HEATMAIN_CACHE to a folder that you may write to."
        ) from error
    with lock:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX)
            held = True
        except OSError:
            held = False
        yield held


@contextmanager
def _sole_compiler(folder: Path) -> Iterator[None]:
    """Removes the forms that are damaged or unfinished, so that FFCx makes them again.

    The lock dies with its holder, so under it an unfinished form is a killed job's.
    Where there are no locks, the form's age must tell.
    """
    if WORLD.rank > 0:
        yield
        return
    with _locked(folder / "lock") as held:
        stems = {folder / path.name.partition(".")[0] for path in folder.glob("libffcx_*")}
        for stem in stems - _checked_forms:
            if _gets_finished(stem, 0 if held else LONGEST_COMPILE_S):
                _checked_forms.add(stem)
            else:
                for leftover in folder.glob(f"{stem.name}.*"):
                    leftover.unlink(missing_ok=True)
        yield


def _gets_finished(stem: Path, patience_s: float) -> bool:
    """Waits for a form's checksum until its source is this old, and compares it."""
    source, record = stem.with_suffix(".c"), stem.with_suffix(".sha256")
    with suppress(FileNotFoundError):
        while not record.exists() and patience_s and time.time() - source.stat().st_mtime < patience_s:
            time.sleep(0.2)
        return record.read_bytes() == _form_checksum(stem).encode()
    return False


def _form_checksum(stem: Path) -> str:
    """Of the source, FFCx's mark of a finished form, and the library."""
    files = [stem.with_suffix(".c"), stem.with_suffix(".c.cached"), *stem.parent.glob(f"{stem.name}.*so")]
    return hashlib.sha256(b"".join(file.read_bytes() for file in files)).hexdigest()
