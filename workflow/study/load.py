"""Reading a study file."""

import warnings
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from heatmain.design.core.errors import InputError
from heatmain.design.core.insulation import MATERIALS, NEW_FOAM
from heatmain.design.core.key_schema import keys_of, unknown_key
from heatmain.design.core.yaml_document import Document, LineError, as_mapping, parse
from heatmain.design.tables.encoding import decode
from heatmain.postprocess.kinds import KINDS
from heatmain.postprocess.records import StudyCase
from heatmain.workflow.study.block import StudyBlock, read_block, under
from heatmain.workflow.study.expand import expand

FORMAT = 1
MAX_FILE_BYTES = 1_000_000
MAX_CASES = 20_000


@dataclass(frozen=True)
class Study:
    name: str
    file: str
    text: str
    rows: tuple[StudyCase, ...]

    @property
    def kinds(self) -> list[str]:
        return list(dict.fromkeys(row.kind for row in self.rows))

    def cases(self, kind: str) -> list[StudyCase]:
        return [row for row in self.rows if row.kind == kind]


def load_study(path: Path | str) -> Study:
    """Read, check and resolve a study. An InputError names the file, the line, the key and the mend."""
    path, document = Path(path), Document()
    try:
        text = _read_text(path)
        document = parse(text)
        rows = []
        for block in _blocks(document):
            with under(block.kind.name):
                rows += expand(block)
    except InputError as error:
        line = error.line if isinstance(error, LineError) else document.line_of(error.key)
        raise error.within(file=f"{path}, line {line}" if line else str(path)) from None
    _warn_of_blanks(document, path)
    _warn_of_old_foam(rows, path)
    return Study(path.stem, str(path), text, tuple(rows))


def _read_text(path: Path) -> str:
    try:
        with path.open("rb") as file:
            data = file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        mend = "Give the path of a study file; `heatmain init` writes one."
        raise InputError(f"It can't be read: {error.strerror}.", mend=mend) from None
    if len(data) > MAX_FILE_BYTES:
        problem = f"A study file may be {MAX_FILE_BYTES / 1e6:g} MB at most."
        raise InputError(problem, mend="Use a sweep or a sample instead of listing each case.")
    try:
        return decode(data)[0]
    except InputError as error:
        raise LineError(int(error.key.split()[-1]), error.problem, "Save the study as UTF-8 text.") from None


def _blocks(document: Document) -> list[StudyBlock]:
    content = dict(as_mapping(document.content))
    _check_format(content.pop("format", FORMAT))
    for name in content:
        if name not in KINDS:
            raise unknown_key(name, ["format", *KINDS])
    if not content:
        mend = "The shortest study is `channel: {base: {pipes: {dn: 200}}}`."
        raise InputError(f"It has no {' or '.join(KINDS)} section.", mend=mend)
    blocks = []
    for name, given in content.items():
        with under(name):
            blocks.append(read_block(KINDS[name], given))
            _check_commas(blocks[-1], document)
    size = sum(block.size for block in blocks)
    if size > MAX_CASES:
        problem = f"It asks for {size:,} cases, and the limit is {MAX_CASES:,}."
        raise InputError(problem, mend="Shorten the sweep, draw a sample instead, or split the study.")
    return blocks


def _warn_of_blanks(document: Document, path: Path) -> None:
    """A blank means null, as it always did, but is more often a value that was forgotten."""
    for blank in document.blanks:
        kind, *inner = blank
        name = ".".join(inner[2:] if inner[:1] == ["variants"] else inner[1:])
        if key := keys_of(KINDS[kind].keys).get(name) if kind in KINDS else None:
            default = " ".join((key.field.description or "").split())
            taken = (
                f"there is no {name}. Write {{}} for the usual one."
                if key.is_optional_part
                else f"its default is used. {default}"
            )
            line = document.line_of(".".join(blank))
            warnings.warn(f"{path}, line {line}: {name} has no value, so {taken}", stacklevel=3)


def _warn_of_old_foam(rows: list[StudyCase], path: Path) -> None:
    """Who writes ППУ or polyurethane today mostly means a pre-insulated pipe."""
    channels = (row.case for row in rows if row.kind == "channel")
    pipes = (pipe for one in channels for pipe in (one.pipes, one.return_pipe, *(one.extra_pipes or ())))
    if any(pipe and pipe.insulation == "polyurethane" for pipe in pipes):
        old_w_mk = MATERIALS["polyurethane"].k0_w_mk
        warnings.warn(
            f"{path}: polyurethane (ППУ) is taken as Method 278's old foam of {old_w_mk:g} W/(m K). For a "
            f"pre-insulated pipe of today write polyurethane_new, which has {NEW_FOAM.k0_w_mk:g}. If the old "
            f"foam is meant, give insulation_conductivity_w_mk: {old_w_mk:g} instead of the name.",
            stacklevel=3,
        )


def _check_format(given: Any) -> None:
    if type(given) is int and given > FORMAT:
        problem = f"The study is in format {given}, and this heatmain reads up to {FORMAT}."
        raise InputError(problem, key="format", mend="Install a newer heatmain.")
    if isinstance(given, bool) or given != FORMAT:
        raise InputError(f"{given!r} is not a format.", key="format", mend=f"Write format: {FORMAT}.")


def _check_commas(block: StudyBlock, document: Document) -> None:
    keys = keys_of(block.kind.keys)
    places = {f"variants.{name}.sweep": variant.sweep for name, variant in block.variants.items()}
    for place, lists in {"sweep": block.sweep, "sample.keys": block.sample, **places}.items():
        for key in lists:
            pair = document.doubtful_commas.get(f"{block.kind.name}.{place}.{key}")
            if pair and float in keys[key].types:
                mend = f"Write {pair.replace(',', '.')} for one number, or {pair.replace(',', ', ')} for two."
                raise InputError(f"{pair} can be read in two ways.", key=f"{place}.{key}", mend=mend)
