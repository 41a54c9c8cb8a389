"""A run's meshes, each in a folder named after its layout. A file that is damaged is made again."""

import hashlib
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from heatmain.design.core.digest import digest
from heatmain.design.core.files import atomic_path, write_text

MESH_FILE = "mesh.msh"


def mesh_levels(layout: Any, mesh_store: Path) -> dict[Path, Any]:
    """The layout of each mesh that a case is solved on, by its file. The last is the case's own.

    A fine mesh comes after the default one. That start is quicker, and keeps the flow's pattern.
    """
    levels = [replace(layout, refinement=1.0), layout] if layout.refinement > 1 else [layout]
    return {mesh_store / digest(level) / MESH_FILE: level for level in levels}


def ensure_file(path: Path, write: Callable[[Path], None]) -> None:
    """Write the file, unless it is there and still has the checksum that it was written with."""
    record = path.with_name(f"{path.name}.sha256")
    with suppress(FileNotFoundError):
        if record.read_bytes() == _checksum(path).encode():
            return
    with atomic_path(path) as scratch:
        write(scratch)
        write_text(record, _checksum(scratch))


def _checksum(path: Path) -> str:
    return hashlib.sha256(path.read_bytes()).hexdigest()
