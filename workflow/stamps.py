"""What each table, coefficient file and report is, and was made from. Dates can't be trusted to tell."""

import hashlib
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path

from heatmain.design.core.files import write_text
from heatmain.postprocess.stored import (
    DERIVED_FILES,
    KIND_NAMES,
    MANIFEST_FILE,
    RESULT_FILE,
    case_folder,
    read_manifest,
)
from heatmain.workflow.fingerprint import postprocess_code
from heatmain.workflow.jobs.order import WORK_FOLDER

STAMPS_FOLDER = WORK_FOLDER / "stamps"


@contextmanager
def stamping(folder: Path, name: str) -> Iterator[None]:
    """For the job that makes this file. It gets no stamp if the code is touched meanwhile."""
    (folder / STAMPS_FOLDER / name).unlink(missing_ok=True)
    code = postprocess_code()
    stamp = code.versions["source"] + _sources(folder, _kinds(name))
    yield
    if code.is_untouched:
        write_text(folder / STAMPS_FOLDER / name, stamp + _content(folder / name))


def all_stand(folder: Path, kinds_to_solve: Collection[str]) -> bool:
    """Whether each that exists was made by today's code, from results that are there and will stay."""
    code = postprocess_code().versions["source"]
    sources = cache(lambda kinds: _sources(folder, kinds))
    for name in DERIVED_FILES:
        stamp, kinds = folder / STAMPS_FOLDER / name, _kinds(name)
        if (folder / name).exists():
            if not kinds.isdisjoint(kinds_to_solve) or not stamp.exists():
                return False
            if stamp.read_bytes() != (code + sources(kinds) + _content(folder / name)).encode():
                return False
    return True


def _content(path: Path) -> str:
    """A file that Snakemake has yet to touch counts as empty."""
    return hashlib.sha256(path.read_bytes() if path.exists() else b"").hexdigest()


def _kinds(name: str) -> frozenset[str]:
    """Those whose results the file is made from."""
    return frozenset(KIND_NAMES).intersection(Path(name).parts) or frozenset(KIND_NAMES)


def _sources(folder: Path, kinds: Collection[str]) -> str:
    digest = hashlib.sha256((folder / MANIFEST_FILE).read_bytes())
    for case_id, case in read_manifest(folder)["cases"].items():
        result = case_folder(folder, case["kind"], case_id) / RESULT_FILE
        if case["kind"] in kinds and result.exists():
            digest.update(result.read_bytes())
    return digest.hexdigest()
