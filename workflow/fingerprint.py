"""Fingerprints of the code that makes a result, so that a result is redone when that code changes.

Comments, docstrings, layout and the places of files leave the solver's fingerprint as it is.
"""

import ast
import hashlib
import platform
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cache
from importlib import metadata
from pathlib import Path

from heatmain.postprocess.stored import KIND_NAMES
from heatmain.workflow.jobs.code_guard import ROOT, Code

_LAYERS = ("design", "geometry", "solvers", "postprocess", "workflow")
# Not every file, or an editor's backup would outdate the results. A test holds the list to what we ship.
SUFFIXES = {".py", ".c", ".h", ".json", ".csv", ".yaml", ".toml", ".html", ".css", ".js", ".po"}
_LIBRARIES = ("heatmain", "dolfinx-solver-real", "fenics-dolfinx", "fenics-ffcx", "gmsh", "numpy", "scipy")


@dataclass(frozen=True)
class _Source:
    code: str  # the digest of what it does, without its imports from heatmain; empty if that is nothing
    imports: tuple[tuple[str, str], ...] = ()  # from heatmain: the name that it binds, and the full name
    strings: frozenset[str] = frozenset()


def solver_code(kind: str) -> Code:
    """What makes a case of this kind. A stored result stands while its `solver_source` is the same."""
    installed = {name: one for name in _LIBRARIES for one in metadata.distributions(name=name)}
    found = {"python": platform.python_version()} | {name: one.version for name, one in installed.items()}
    numerical = [name for name in installed if name.startswith(("dolfinx", "fenics", "gmsh"))]
    files = solver_files(kind)
    # A library that is upgraded loses the folder that has its old version in the name.
    records = [
        Path(str(installed[name].locate_file(f"{name.replace('-', '_')}-{found[name]}.dist-info")))
        for name in numerical
    ]
    code = Code.of([*files, *records])  # before they are read, so that an edit in between shows
    source = fingerprint(files, [f"{name} {found[name]}" for name in numerical])
    return replace(code, versions=found | {"solver_source": source})


def solver_files(kind: str, root: Path = ROOT) -> set[Path]:
    """All that this kind's job imports or names, and whatever in geometry/ and solvers/ is no other's."""
    reached = {name: _reached_from(root / "workflow" / "jobs" / f"{name}.py", root) for name in KIND_NAMES}
    unclaimed = _files_under(root, "geometry", "solvers") - _files_under(root, "solvers/validation")
    worker = set(root.glob("workflow/jobs/worker.py"))  # it hands the case to the job
    return reached[kind] | worker | unclaimed.difference(*reached.values())


def postprocess_code(root: Path = ROOT) -> Code:
    """The code and the templates that make tables, coefficients and the report.

    Those are quick to make again, so here any change counts, and no file need be parsed.
    """
    files = sorted(_files_under(root, "design", "postprocess"))
    code = Code.of(files)
    source = hashlib.sha256(b"".join(path.read_bytes() for path in files)).hexdigest()[:12]
    return replace(code, versions={"source": source})


def fingerprint(files: Iterable[Path], words: Iterable[str] = (), root: Path = ROOT) -> str:
    """An import counts by the content of the file that it reaches, and not by that file's name."""
    parts = []
    for source in map(_read, files):
        reached = [(bound, name.rpartition(".")[2], _file_of(name, root)) for bound, name in source.imports]
        links = sorted(f"{bound}={name}:{_read(path).code if path else ''}" for bound, name, path in reached)
        if source.code:
            parts.append(" ".join([source.code, *links]))
    return hashlib.sha256("\n".join([*words, *sorted(parts)]).encode()).hexdigest()[:12]


def _files_under(root: Path, *folders: str) -> set[Path]:
    return {path for folder in folders for path in (root / folder).rglob("*") if path.suffix in SUFFIXES}


def _reached_from(start: Path, root: Path) -> set[Path]:
    reached, waiting = set(), [start]
    while waiting:
        if (path := waiting.pop()) not in reached:
            reached.add(path)
            waiting += filter(None, (_file_of(name, root) for _, name in _read(path).imports))
    named = {text.rpartition("/")[2] for path in reached for text in _read(path).strings}
    return reached | {path for path in _files_under(root, *_LAYERS) if path.name in named}


def _file_of(name: str, root: Path) -> Path | None:
    """The file of a module, or of the module that holds a name."""
    path = root.joinpath(*name.split(".")[1:])
    candidates = (one for base in (path, path.parent) for one in (Path(f"{base}.py"), base / "__init__.py"))
    return next((one for one in candidates if one.is_file()), None)


def _read(path: Path) -> _Source:
    content = path.read_bytes()
    return _parse(content) if path.suffix == ".py" else _Source(hashlib.sha256(content).hexdigest())


@cache
def _parse(content: bytes) -> _Source:
    imports: list[tuple[str, str]] = []
    strings: set[str] = set()

    def written(node: object) -> str:
        """Like ast.dump, whose text differs between versions of Python."""
        if isinstance(node, ast.Name):  # half of all nodes
            return node.id
        if isinstance(node, list):
            return ",".join(filter(None, map(written, node)))
        if not isinstance(node, ast.AST):
            return "" if node is None else repr(node)
        if isinstance(node, ast.Import | ast.ImportFrom) and (own := list(_own_imports(node))):
            imports.extend(own)
            return ""
        if isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant):  # a docstring
            return ""
        if isinstance(node, ast.Constant) and isinstance(node.value, str):
            strings.add(node.value)
        fields = [f"{name}({text})" for name in node._fields if (text := written(getattr(node, name)))]
        return f"{type(node).__name__}[{''.join(fields)}]"

    text = written(ast.parse(content).body)
    return _Source(text and hashlib.sha256(text.encode()).hexdigest(), tuple(imports), frozenset(strings))


def _own_imports(node: ast.Import | ast.ImportFrom) -> Iterator[tuple[str, str]]:
    prefix = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
    for alias in node.names:
        if (prefix + alias.name).startswith("heatmain."):
            yield alias.asname or alias.name, prefix + alias.name
