"""Jobs import the code as it is when they start, which may not be what the run was planned with."""

import hashlib
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

from heatmain.design.core.errors import SolveError

if TYPE_CHECKING:
    from heatmain.workflow.jobs.order import Order

ROOT = Path(__file__).resolve().parents[2]  # the layers lie side by side, in a checkout and when installed


@dataclass(frozen=True)
class Code:
    files: Sequence[str]
    state: str  # differs once a file has been written, even if its text and its date were put back
    versions: Mapping[str, str] = field(default_factory=dict)

    @classmethod
    def of(cls, files: Iterable[Path]) -> "Code":
        names = sorted(map(str, files))
        return cls(names, _state(names))

    @property
    def is_untouched(self) -> bool:
        return _state(self.files) == self.state


class CodeChanged(SolveError):
    def __init__(self, *, may_be_back: bool) -> None:
        super().__init__("heatmain's solver was changed during the run. Give the command again.")
        self.may_be_back = may_be_back


@contextmanager
def unchanged_solver(order: "Order") -> Iterator[None]:
    """Raises CodeChanged unless the solver is the planned one from the start of the block to its end."""
    code = order.code
    if not code.is_untouched:  # perhaps by a comment only, or by an edit that was undone
        planned, code = code, _read_solver(order.kind)
        if code.versions["solver_source"] != planned.versions["solver_source"]:
            raise CodeChanged(may_be_back=False)
    try:
        yield
    finally:
        if not code.is_untouched:
            for mesh in order.meshes:  # with no checksums, it is made again
                for checksum in Path(mesh).parent.glob("*.sha256"):
                    checksum.unlink(missing_ok=True)
            raise CodeChanged(may_be_back=True)


def _read_solver(kind: str) -> Code:
    try:
        from heatmain.workflow.fingerprint import solver_code

        return solver_code(kind)
    except (ImportError, OSError, SyntaxError) as error:  # it is half edited
        raise CodeChanged(may_be_back=True) from error


def _state(files: Iterable[str]) -> str:
    found = []
    for name in files:
        with suppress(FileNotFoundError):
            status = Path(name).stat()
            found.append((name, status.st_size, status.st_mtime_ns, status.st_ctime_ns))
    return hashlib.sha256(repr(found).encode()).hexdigest()
