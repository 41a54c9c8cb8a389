"""Fields for ParaView, in VTK's XML format. Importing meshio would add a tenth to a small case."""

import base64
import zlib
from collections.abc import Mapping
from pathlib import Path

import numpy as np

from heatmain.design.core.files import write_text
from heatmain.geometry.tagged_mesh import TaggedMesh
from heatmain.solvers.problem import Fields

CELL_TYPES = {2: 22, 3: 24}  # VTK's numbers for the quadratic triangle and tetrahedron


def write_fields(path: Path, mesh: TaggedMesh, fields: Fields, region_number: Mapping[str, int]) -> None:
    count, nodes_per_cell = mesh.cells.shape
    region = np.zeros(count, np.int32)
    for name, rows in mesh.regions.items():
        region[rows] = region_number[name]
    sections = {
        "Points": {"Points": mesh.points_3d},
        "Cells": {
            "connectivity": mesh.cells.ravel().astype(np.int32),
            "offsets": nodes_per_cell * np.arange(1, count + 1, dtype=np.int32),
            "types": np.full(count, CELL_TYPES[mesh.dimension], np.int32),
        },
        "PointData": {
            "temperature_c": fields.t_c,
            "velocity_m_s": np.pad(fields.velocity_m_s, ((0, 0), (0, 3 - mesh.dimension))),
        },
        "CellData": {"region": region},
    }
    lines = [
        '<?xml version="1.0"?>',
        '<VTKFile type="UnstructuredGrid" version="0.1" byte_order="LittleEndian"'
        ' compressor="vtkZLibDataCompressor">',
        f'<UnstructuredGrid><Piece NumberOfPoints="{len(mesh.points)}" NumberOfCells="{count}">',
    ]
    for section, arrays in sections.items():
        lines += [f"<{section}>", *(_data_array(*each) for each in arrays.items()), f"</{section}>"]
    write_text(path, "\n".join([*lines, "</Piece></UnstructuredGrid></VTKFile>\n"]))


def _data_array(name: str, values: np.ndarray) -> str:
    """As one compressed block, after a header with the count of blocks and their sizes."""
    packed = zlib.compress(values.tobytes(), zlib.Z_BEST_SPEED)
    header = np.array([1, values.nbytes, values.nbytes, len(packed)], np.uint32).tobytes()
    components = f' NumberOfComponents="{values.shape[1]}"' if values.ndim > 1 else ""
    return (
        f'<DataArray type="{values.dtype.name.capitalize()}" Name="{name}"{components} format="binary">'
        f"{(base64.b64encode(header) + base64.b64encode(packed)).decode()}</DataArray>"
    )
