"""A network of thermal conductances. Each conductance is an array, so one solve serves many sections."""

from collections import defaultdict
from collections.abc import Callable, Collection, Mapping
from functools import reduce
from itertools import combinations
from operator import add

from heatmain.design.core.units import Floats

type Temperatures = Mapping[str, Floats]


class Circuit:
    def __init__(self) -> None:
        self.links: dict[str, dict[str, Floats]] = defaultdict(dict)
        self.radiant: list[tuple[str, str, Floats]] = []

    def join(self, one: str, other: str, conductance_w_mk: Floats, *, radiant: bool = False) -> None:
        """Add a link, in parallel with any that joins these nodes already."""
        if radiant:
            self.radiant.append((one, other, conductance_w_mk))
        if other in self.links[one]:
            conductance_w_mk = conductance_w_mk + self.links[one][other]
        self.links[one][other] = self.links[other][one] = conductance_w_mk

    def flow(self, t: Temperatures, source: str, sink: str) -> Floats:
        return self.links[source][sink] * (t[source] - t[sink])

    def outflow(self, t: Temperatures, node: str) -> Floats:
        return reduce(add, (self.flow(t, node, neighbour) for neighbour in self.links[node]))

    def solver(self, held: Collection[str]) -> Callable[[Temperatures], Temperatures]:
        """A function from the held nodes' temperatures to all of them, by star-mesh transforms."""
        rest = Circuit()
        rest.links.update({node: dict(links) for node, links in self.links.items()})
        removed = []
        while free := [node for node in rest.links if node not in held]:
            node = min(free, key=lambda name: len(rest.links[name]))
            removed.append((node, rest._remove(node, held)))

        def solve(given: Temperatures) -> Temperatures:
            t = dict(given)
            for node, weights in reversed(removed):
                t[node] = reduce(add, (weight * t[neighbour] for neighbour, weight in weights.items()))
            return t

        return solve

    def _remove(self, node: str, held: Collection[str]) -> dict[str, Floats]:
        """Replace a node by links between its neighbours, whose weighted mean is its temperature."""
        star = self.links.pop(node)
        total = reduce(add, star.values())
        weights = {neighbour: conductance / total for neighbour, conductance in star.items()}
        for neighbour in star:
            del self.links[neighbour][node]
        for one, other in combinations(star, 2):
            if one not in held or other not in held:
                self.join(one, other, star[one] * weights[other])
        return weights
