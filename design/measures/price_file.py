"""Reading a price file, by the same rules as a study."""

from os import PathLike
from pathlib import Path

from ruamel.yaml import YAML

from heatmain.design.core.errors import InputError
from heatmain.design.core.key_schema import validate
from heatmain.design.core.yaml_document import Document, LineError, as_mapping, parse
from heatmain.design.measures.prices import PriceList
from heatmain.design.tables.encoding import decode

_MOST_BYTES = 100_000
_START = "`heatmain init --prices` writes one to start from."


def read_prices(path: str | PathLike[str]) -> PriceList:
    """A price file, as `heatmain init --prices` writes it: in one currency, with units in the keys' names.

    An InputError names the file, the line, the key and the mend.
    """
    document = Document()
    try:
        text = _text(Path(path))
        document = parse(text)
        content = as_mapping(document.content)
        for key, pair in document.doubtful_commas.items():
            mend = "Write decimals with a point, and put a space after each comma of a list."
            raise InputError(f"{pair} can be read in two ways.", key=key, mend=mend)
        if isinstance(content.get("currency"), str):
            content["currency"] = _as_typed(text, "currency") or content["currency"]
        return validate(PriceList, content)
    except InputError as error:
        line = error.line if isinstance(error, LineError) else document.line_of(error.key)
        raise error.within(file=f"{path}, line {line}" if line else str(path)) from None


def _text(path: Path) -> str:
    try:
        with path.open("rb") as file:
            data = file.read(_MOST_BYTES + 1)
    except OSError as error:
        raise InputError(
            f"It can't be read: {error.strerror}.", mend=f"Give a price file; {_START}"
        ) from None
    if len(data) > _MOST_BYTES:
        raise InputError("It is too large for a price file.", mend=_START)
    try:
        return decode(data)[0].replace("\N{NO-BREAK SPACE}", " ")
    except InputError as error:
        raise InputError(error.problem, mend="Save the price file as UTF-8 text.") from None


def _as_typed(text: str, key: str) -> str | None:
    """A study's reader puts words in lower case, which a currency must be spared."""
    pairs = YAML(typ="safe", pure=True).compose(text).value
    return next((value.value.strip() for name, value in pairs if name.value.strip().lower() == key), None)
