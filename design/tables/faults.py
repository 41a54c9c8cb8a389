"""Many faults, or many notes, within one screen."""

import re
from collections.abc import Sequence

from heatmain.design.core.errors import InputError

MOST_LINES = 20
_MOST_NAMED = 12


def all_in_one(faults: Sequence[InputError], file: str = "") -> InputError:
    """One error with a line for each fault, in the order of the rows. Like faults share a line."""
    rows: dict[tuple[str, str], list[InputError]] = {}
    for fault in sorted(faults, key=_row):
        rows.setdefault((fault.key.partition(",")[2], fault.problem), []).append(fault)
    said, lines = set(), []
    for first, *others in list(rows.values())[:MOST_LINES]:
        again = f"The same in {some_rows([_row(other) for other in others])}." if others else ""
        mend = " ".join(filter(None, [first.mend if first.mend not in said else "", again]))
        said.add(first.mend)
        lines.append(InputError(first.problem, key=first.key, mend=mend))
    rest = list(map(str, lines[1:]))
    if unsaid := sum(map(len, list(rows.values())[MOST_LINES:])):
        rest.append(f"And {unsaid} more faults.")
    return InputError(lines[0].problem, key=lines[0].key, mend="\n  ".join([lines[0].mend, *rest]), file=file)


def some_rows(numbers: Sequence[int]) -> str:
    """As in "rows 3, 5 and 20 more"."""
    more = f" and {len(numbers) - _MOST_NAMED} more" if len(numbers) > _MOST_NAMED else ""
    return f"row{'s' * (len(numbers) > 1)} {', '.join(map(str, numbers[:_MOST_NAMED]))}{more}"


def _row(fault: InputError) -> int:
    number = re.match(r"row (\d+)", fault.key)
    return int(number[1]) if number else 0
