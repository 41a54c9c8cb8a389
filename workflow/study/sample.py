"""A seeded, space-filling sample of a block's keys."""

import math
import random
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import count, islice
from typing import Any, Literal

from pydantic import Field

from heatmain.design.core.key_group import KeyGroup

SIGNIFICANT_DIGITS = 4


class SampleInput(KeyGroup):
    count: int = Field(ge=1)
    """How many points to draw. Raising it keeps the earlier points."""
    seed: int = Field(default=0, ge=0)
    """The same seed and keys give the same points."""
    keys: dict[str, Any] = Field(min_length=1)
    """Dotted keys, each with a list of choices or a range such as {from: 0.8, to: 2.7}."""
    together: dict[str, Any] | None = None
    """Named lists of sets of keys. One set of each list is drawn whole, and stands against `keys`."""


class RangeInput(KeyGroup):
    start: float = Field(alias="from")
    to: float
    scale: Literal["linear", "log"] = "linear"


@dataclass(frozen=True)
class Range:
    low: float
    high: float
    logarithmic: bool
    whole: bool

    def at(self, fraction: float) -> float:
        low, high = self.low, self.high + self.whole  # so that the top whole number gets its share
        value = low * (high / low) ** fraction if self.logarithmic else low + (high - low) * fraction
        rounded = math.floor(value) if self.whole else float(f"{value:.{SIGNIFICANT_DIGITS}g}")
        return min(max(rounded, self.low), self.high)


def draws(axes: Mapping[str, Range | Sequence[Any]], seed: int) -> Iterator[dict[str, Any]]:
    """An endless sequence of points, every beginning of which fills the space evenly."""
    for point in _halton(len(axes), seed):
        yield {
            key: axis.at(fraction) if isinstance(axis, Range) else axis[int(fraction * len(axis))]
            for (key, axis), fraction in zip(axes.items(), point, strict=True)
        }


def _halton(dimensions: int, seed: int) -> Iterator[list[float]]:
    # Halton's sequence with scrambled digits. SciPy's may change between its versions, which would rename
    # every stored case; Python promises the stream of random().
    stream = random.Random(seed)
    primes = (n for n in count(2) if all(n % divisor for divisor in range(2, n)))
    scrambles = [
        [sorted(range(base), key=lambda _: stream.random()) for _ in range(math.ceil(math.log(1e9, base)))]
        for base in islice(primes, dimensions)
    ]
    for index in count():
        yield [_radical_inverse(index, permutations) for permutations in scrambles]


def _radical_inverse(index: int, permutations: Sequence[Sequence[int]]) -> float:
    base = len(permutations[0])
    return sum(
        order[index // base**place % base] / base ** (place + 1) for place, order in enumerate(permutations)
    )
