"""The condition of old insulation in words, as a factor on its conductivity."""

import re
from difflib import get_close_matches
from functools import lru_cache
from typing import NamedTuple

from heatmain.design.core.errors import InputError

PLAUSIBLE_FACTORS = (1.0, 5.0)  # the span of Method 278


class Condition(NamedTuple):
    low: float
    high: float
    other_names: str

    @property
    def factor(self) -> float:
        return round((self.low + self.high) / 2, 2)


# The classes of Method 278, recalled. Damp, wet and soaked are 10 to 15, 20 to 30 and 40 to 60 % of moisture.
CONDITIONS = {
    "sound": Condition(
        1.0,
        1.0,
        "good, new, dry, intact, undamaged, справна, справний, добра, добрий, нова, суха, задовільна, "
        "задовільний, без пошкоджень, исправная, хорошее, хорошая, новая, сухая, удовлетворительное, "
        "без повреждений",
    ),
    "slight damage": Condition(
        1.3,
        1.5,
        "slightly damaged, незначні пошкодження, незначне пошкодження, незначне руйнування, "
        "незначительные повреждения, незначительное повреждение, незначительное разрушение",
    ),
    "sagging": Condition(
        1.6,
        1.8,
        "sagged, compacted, провисання, обвисання, ущільнення, провисла, провисание, обвисание, уплотнение",
    ),
    "partly destroyed": Condition(
        1.7,
        2.1,
        "partially destroyed, частково зруйнована, часткове руйнування, частично разрушена, "
        "частичное разрушение",
    ),
    "damp": Condition(
        1.4, 1.6, "moist, moisture 10-15, волога, зволожена, зволоження 10-15, влажная, увлажнение 10-15"
    ),
    "wet": Condition(1.9, 2.6, "moisture 20-30, мокра, зволоження 20-30, мокрая, увлажнение 20-30"),
    "soaked": Condition(
        3.0,
        4.5,
        "moisture 40-60, промокла, сильне зволоження, зволоження 40-60, сильное увлажнение, увлажнение 40-60",
    ),
    "flooded at times": Condition(
        3.0,
        5.0,
        "flooded, periodically flooded, періодичне затоплення, затоплення, затоплена, підтоплення, "
        "периодическое затопление, затопление",
    ),
}


def _plain(text: str) -> str:
    return re.sub(r"[\W_]+", "", re.sub(r"\b(of|to)\b", "", text.casefold()))


_CLASS_OF = {
    _plain(spelling): name
    for name, one in CONDITIONS.items()
    for spelling in (name, *one.other_names.split(","))
}


@lru_cache(maxsize=256)
def condition_factor(words: str) -> float:
    """The middle of the class's span, for its name in English, Ukrainian or Russian."""
    if name := _CLASS_OF.get(_plain(words)):
        return CONDITIONS[name].factor
    likely = get_close_matches(_plain(words), _CLASS_OF, n=1, cutoff=0.75)
    is_denied = _plain(words).startswith(("не", "un", "no"))  # the nearest word is then the opposite
    guess = f"Did you mean {_CLASS_OF[likely[0]]}? " if likely and not is_denied else ""
    raise InputError(
        f"{words[:60]!r} is not a class of condition.",
        key="condition",
        mend=f"{guess}Use {', '.join(CONDITIONS)}; or give a number under condition_factor.",
    )
