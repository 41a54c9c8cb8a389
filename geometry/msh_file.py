"""gmsh's binary format 2.2, for meshes of ours. Importing meshio would add a tenth to a small case."""

import re
from pathlib import Path
from typing import NamedTuple

import numpy as np

from heatmain.design.core.units import Floats, Indices

# By dimension: gmsh's number for the second-order simplex, and its nodes by their place in VTK's order.
ELEMENT_TYPES = {1: 8, 2: 9, 3: 11}
NODE_ORDERS = {1: [0, 1, 2], 2: [0, 1, 2, 3, 4, 5], 3: [0, 1, 2, 3, 4, 5, 6, 7, 9, 8]}
NODE = np.dtype([("number", "i4"), ("point", "f8", 3)])
TAGS = 2  # of each element: its physical group and its entity


class Group(NamedTuple):
    name: str
    dimension: int
    elements: Indices  # the nodes of each, in VTK's order


def write_msh(path: Path, points_3d: Floats, groups: list[Group]) -> None:
    nodes = np.empty(len(points_3d), NODE)
    nodes["number"], nodes["point"] = np.arange(1, len(nodes) + 1), points_3d
    names, blocks, count = "", b"", 0
    for tag, (name, dimension, elements) in enumerate(groups, 1):
        numbers, tags = count + 1 + np.arange(len(elements)), np.full((len(elements), TAGS), tag)
        table = np.column_stack([numbers, tags, elements[:, NODE_ORDERS[dimension]] + 1])
        blocks += np.r_[ELEMENT_TYPES[dimension], len(table), TAGS, table.ravel()].astype("i4").tobytes()
        names += f'{dimension} {tag} "{name}"\n'
        count += len(table)
    path.write_bytes(
        b"$MeshFormat\n2.2 1 8\n%b\n$EndMeshFormat\n" % np.int32(1).tobytes()
        + b"$PhysicalNames\n%d\n%b$EndPhysicalNames\n" % (len(groups), names.encode())
        + b"$Nodes\n%d\n%b\n$EndNodes\n" % (len(nodes), nodes.tobytes())
        + b"$Elements\n%d\n%b\n$EndElements\n" % (count, blocks)
    )


def read_msh(path: Path) -> tuple[Floats, list[Group]]:
    """What `write_msh` was given. Each group is one block of elements, in the order of their tags."""
    head, _, rest = path.read_bytes().partition(b"$Nodes\n")
    count, _, rest = rest.partition(b"\n")
    nodes = np.frombuffer(rest, NODE, int(count))
    rest = rest[nodes.nbytes :].partition(b"$Elements\n")[2].partition(b"\n")[2]
    numbers, groups = np.frombuffer(rest, "i4", len(rest) // 4), []
    named = re.findall(rb'^(\d) (\d+) "(.*)"$', head, re.M)
    for dimension, _, name in sorted(named, key=lambda line: int(line[1])):
        order = NODE_ORDERS[int(dimension)]
        width = 1 + TAGS + len(order)
        _, table, numbers = np.split(numbers, [3, 3 + numbers[1] * width])
        elements = table.reshape(-1, width)[:, 1 + TAGS :][:, order]
        groups.append(Group(name.decode(), int(dimension), np.ascontiguousarray(elements, np.int64) - 1))
    return nodes["point"], groups
