"""Holding an argument to its range, and a keyword to the known ones."""

import math
from collections.abc import Collection, Iterable
from difflib import get_close_matches

from heatmain.design.core.errors import InputError


def require(key: str, value: float, low: float, high: float = math.inf, *, above: bool = False) -> None:
    """Refuse a value outside low..high, NaN and infinity; with `above`, also `low` itself."""
    if not (low <= value <= high and math.isfinite(value)) or (above and value == low):
        lower = f"above {low:g}" if above else f"of at least {low:g}"
        upper = f" and at most {high:g}" if high < math.inf else ""
        raise InputError(f"{value:g} is out of range.", key=key, mend=f"Give a number {lower}{upper}.")


def require_known(keywords: Iterable[str], known: Collection[str], function: str) -> None:
    """Refuse a keyword that `function` would pass on, and that nothing takes."""
    for name in keywords:
        if name not in known:
            likely = get_close_matches(name, known, n=1)
            mend = f"Did you mean {likely[0]}?" if likely else f"See help({function})."
            raise InputError("There is no such option.", key=name, mend=mend)
