"""Starting gmsh, and taking its mesh."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager

import gmsh
import numpy as np

from heatmain.design.core.errors import SolveError
from heatmain.design.core.units import Floats, Indices

NODES_PER_SIMPLEX = {1: 3, 2: 6, 3: 10}


@contextmanager
def gmsh_session() -> Iterator[None]:
    gmsh.initialize([], readConfigFiles=False, interruptible=False)
    try:
        gmsh.option.setNumber("General.Terminal", 0)
        gmsh.option.setNumber("General.NumThreads", 1)
        yield
    finally:
        gmsh.finalize()


def generate(dimension: int) -> Floats:
    """Mesh the model with second-order cells. Returns the nodes' positions, indexed by their tags."""
    try:
        gmsh.model.mesh.generate(dimension)
        gmsh.model.mesh.setOrder(2)
    except Exception as error:  # gmsh raises nothing more specific
        raise SolveError(f"gmsh could not mesh this geometry: {error}") from error
    tags, coordinates, _ = gmsh.model.mesh.getNodes(returnParametricCoord=False)
    points = np.zeros((int(np.max(tags)) + 1, dimension))
    points[tags] = np.reshape(coordinates, (-1, 3))[:, :dimension]
    return points


def elements(dimension: int, entities: Sequence[int]) -> Indices:
    """The node tags of each simplex on these entities."""
    blocks = [block for entity in entities for block in gmsh.model.mesh.getElements(dimension, entity)[2]]
    if not blocks:
        raise SolveError("gmsh left a part of the geometry without cells.")
    return np.concatenate(blocks).astype(np.int64).reshape(-1, NODES_PER_SIMPLEX[dimension])


def named_elements(dimension: int, groups: Mapping[str, Sequence[int]]) -> dict[str, Indices]:
    return {name: elements(dimension, entities) for name, entities in groups.items()}
