"""MkDocs hooks that make the reference pages from the code, so that they can't fall behind it.

A line `<!-- generated: NAME -->` in a page becomes the text that `GENERATORS[NAME]` gives.
The tables of columns.md are committed, so that the page reads as a plain file.
`python docs/generate.py` renews them.
"""

import inspect
import logging
import os
import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path
from pkgutil import resolve_name
from typing import Any

from cyclopts import App
from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import File, Files
from mkdocs.structure.pages import Page

from heatmain.design.climate.stations import stations
from heatmain.design.core.coefficients import shipped
from heatmain.design.core.columns import ResultColumn, result_columns
from heatmain.workflow.cli.app import build_app
from heatmain.workflow.study.reference import price_reference

DOCS = Path(__file__).resolve().parent
CHECKOUT = DOCS.parent
PAGES_OUTSIDE_DOCS = {
    "workflow-module.md": CHECKOUT / "config/README.md",
    "contributing.md": CHECKOUT / "CONTRIBUTING.md",
}
MARKER = re.compile(r"^<!-- generated: (\w+) -->$", re.MULTILINE)
COLUMN_TABLE = re.compile(r"^(<!-- columns: (.+) -->\n)(?:\n(?:\|.*\n)+)?", re.MULTILINE)
RELATIVE_LINK = re.compile(r"\[([^\]]+)\]\((?!https?:|#)([^)#]+)(#[^)]*)?\)")
PYTHON_NAME = re.compile(r"^- `(heatmain\.[\w.]+)`: (.*)$", re.MULTILINE)

log = logging.getLogger("mkdocs.hooks.generate")


def on_files(files: Files, config: MkDocsConfig) -> Files:
    for name, path in PAGES_OUTSIDE_DOCS.items():
        files.append(File.generated(config, name, abs_src_path=str(path)))
    return files


def on_page_markdown(markdown: str, page: Page, **_: Any) -> str:
    name = page.file.src_uri
    markdown = links_for_the_site(markdown, PAGES_OUTSIDE_DOCS.get(name, DOCS / name))
    if name == "python.md":
        markdown = PYTHON_NAME.sub(lambda line: python_entries(line[1], line[2]), markdown)
    return MARKER.sub(lambda marker: GENERATORS[marker[1]](), markdown)


def links_for_the_site(markdown: str, source: Path) -> str:
    """Pages link to files as they lie in the checkout. A file that is not in the site is only named."""
    site_names = {path: name for name, path in PAGES_OUTSIDE_DOCS.items()}

    def rewritten(link: re.Match[str]) -> str:
        text, anchor = link[1], link[3] or ""
        target = Path(os.path.normpath(source.parent / link[2]))
        if target in site_names:
            return f"[{text}]({site_names[target]}{anchor})"
        if target.is_relative_to(DOCS):
            return f"[{text}]({target.relative_to(DOCS).as_posix()}{anchor})"
        if not target.exists():
            log.warning("%s links to %s, which does not exist.", source.name, link[2])
            return text
        path = target.relative_to(CHECKOUT).as_posix()
        return f"`{path}`" if path.endswith(text.strip("`")) else f"{text} (`{path}`)"

    return RELATIVE_LINK.sub(rewritten, markdown)


def python_entries(module: str, names: str) -> str:
    """A mkdocstrings entry for each name, read where it is defined and headed as it is imported."""
    entries = []
    for name in re.findall(r"`(\w+)`", names):
        thing = inspect.unwrap(resolve_name(f"{module}:{name}"))
        is_defined = inspect.isclass(thing) or inspect.isfunction(thing)
        place = f"{thing.__module__}.{thing.__qualname__}" if is_defined else f"{module}.{name}"
        heading = f"{module.removeprefix('heatmain.')}.{name}"
        entries.append(f"::: {place}\n    options: {{heading: {heading}, toc_label: {name}}}\n")
    return "\n".join(entries)


def commands() -> str:
    return "\n".join(["## Every command\n", *_commands(build_app(), "heatmain")])


def _commands(app: App, prefix: str) -> Iterator[str]:
    for name in (name for name in app if not name.startswith("-")):
        command, call = app[name], f"{prefix} {name}"
        if command.default_command is None:
            yield from _commands(command, call)
            continue
        yield f"### {call}\n"
        yield (inspect.getdoc(command.default_command) or command.help).partition("\nParameters\n")[0] + "\n"
        arguments = command.assemble_argument_collection(parse_docstring=True)
        yield _table(("Argument", "Default", "Meaning"), [_option(one) for one in arguments if one.show])


def _option(argument: Any) -> tuple[str, str, str]:
    default = argument.field_info.default
    if argument.required:
        shown = "Required"
    elif default is None or default is inspect.Parameter.empty or default is False or default == ():
        shown = ""
    else:
        values = default if isinstance(default, tuple | list) else [default]
        shown = "`{}`".format(" ".join(f"{one:g}" if isinstance(one, float) else str(one) for one in values))
    meaning = argument.parameter.help or ""
    if choices := argument.get_choices():
        meaning += f" One of {', '.join(f'`{choice}`' for choice in choices)}."
    return f"`{argument.name}`", shown, meaning


def calibrated_range() -> str:
    spans = shipped("channel").range
    rows = [
        (name if " " in name else f"`{name}`", f"{low + 0:.4g}", f"{high + 0:.4g}")
        for name, (low, high) in spans.items()
    ]
    return _table(("Input", "From", "To"), rows)


def coefficients() -> str:
    rows = [
        (
            f"`{name}`",
            f"{one.used:#.3g}",
            "{:#.3g} to {:#.3g}".format(*one.interval or ()),
            one.meaning,
        )
        for name, one in shipped("channel").coefficients.items()
    ]
    return _table(("Name", "Value", "95 % interval", "Meaning"), rows)


def half_widths() -> str:
    rows = [
        (f"`{quantity}`", kind, str(error.cases), f"{error.half_width:.3f}")
        for quantity, kinds in shipped("channel").model_errors.items()
        for kind, error in kinds.items()
    ]
    return _table(("Figure", "Kind", "Cases", "Half-width"), rows)


def station_names() -> str:
    return ", ".join(sorted(station.name for station in stations())) + "."


def with_column_tables(markdown: str) -> str:
    """Under each line `<!-- columns: TABLE -->` stands that table of columns.csv, in place of the old one."""
    return COLUMN_TABLE.sub(lambda found: f"{found[1]}\n{_column_table(found[2])}", markdown)


def _column_table(table: str) -> str:
    """Columns of one meaning share a row."""
    by_meaning: dict[str, list[ResultColumn]] = defaultdict(list)
    for column in result_columns():
        if column.table == table:
            by_meaning[column.meaning].append(column)
    rows = [
        (
            ", ".join(f"`{one.name}`" for one in columns),
            "" if meaning.startswith("As ") else ", ".join({one.unit: None for one in columns if one.unit}),
            meaning,
        )
        for meaning, columns in by_meaning.items()
    ]
    return _table(("Column", "Unit", "Meaning"), rows)


def _table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [headings, ["---"] * len(headings), *rows]
    cells = ([" ".join(cell.split()).replace("|", "\\|") for cell in line] for line in lines)
    return "".join(f"| {' | '.join(line)} |\n" for line in cells)


GENERATORS: dict[str, Callable[[], str]] = {
    "commands": commands,
    "price_keys": price_reference,
    "calibrated_range": calibrated_range,
    "coefficients": coefficients,
    "half_widths": half_widths,
    "stations": station_names,
}


if __name__ == "__main__":
    columns_page = DOCS / "columns.md"
    columns_page.write_text(with_column_tables(columns_page.read_text("utf-8")), "utf-8")
