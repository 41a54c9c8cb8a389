"""What a job is told about its case. Jobs read this and never the study, which may change under them."""

import json
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from heatmain.design.core.files import write_text
from heatmain.workflow.jobs.code_guard import Code

WORK_FOLDER = Path(".work")  # paths are relative to the run's folder, in which every job starts
ORDERS_FOLDER = WORK_FOLDER / "orders"
SCRATCH_FOLDER = WORK_FOLDER / "solving"
RECENT_FOLDER = WORK_FOLDER / "solved"
PROGRESS_FILE = WORK_FOLDER / "progress"  # a byte for each case of the study that is done
STAGED_MANIFEST = WORK_FOLDER / "manifest.json"
ATTEMPTS = 2


@dataclass(frozen=True)
class Order:
    kind: str
    id: str
    label: str
    input: Any  # the resolved case; once saved and loaded, its fields
    bare_id: str | None  # the unscreened case whose loss it must be given
    mesh_store: str
    meshes: Sequence[str]  # the files in the store that it is solved on
    seconds: float  # estimated, on one core
    memory_mb: int
    solved_before: bool  # whether it had a result from today's solver when the run was planned
    cases_in_study: int

    @classmethod
    def load(cls, name: str, run_folder: Path = Path()) -> "Order":
        """By the name of a case, or of a mesh that the case needs."""
        return cls(**_load(run_folder, name))

    @property
    def code(self) -> Code:
        """The solver that the run was planned with."""
        return Code(**_load(Path(), self.kind))


def save_for_jobs(run_folder: Path, name: str, content: Order | Code) -> None:
    """An order by the name of its case or mesh, or the code by the name of its kind."""
    write_text(run_folder / ORDERS_FOLDER / f"{name}.json", json.dumps(asdict(content)))


def _load(run_folder: Path, name: str) -> dict[str, Any]:
    return json.loads((run_folder / ORDERS_FOLDER / f"{name}.json").read_text(encoding="utf-8"))
