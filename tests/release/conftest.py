"""What each release wrote and offered is in a folder `stored*`. Nothing there is ever edited."""

import json
import runpy
from pathlib import Path
from types import SimpleNamespace

import pytest

RECORD = SimpleNamespace(**runpy.run_path(str(Path(__file__).with_name("record.py"))))
# A test that takes one of these arguments runs for each such thing of each release.
EACH = {
    "documented_name": lambda release: release.names,
    "figures": lambda release: release.same_figures,
    "columns": lambda release: release.same_columns,
    "study": lambda release: sorted(path.name for path in release.folder.glob("studies/*.yaml")),
    "coefficients": lambda release: sorted(
        str(path.relative_to(release.folder))
        for pattern in ("coefficients/*.json", "run/coefficients.json")
        for path in release.folder.glob(pattern)
    ),
}


def pytest_generate_tests(metafunc):
    for name in EACH.keys() & metafunc.fixturenames:
        pairs = [(commit, one) for commit, release in RECORD.RELEASES.items() for one in EACH[name](release)]
        metafunc.parametrize(("commit", name), pairs)


@pytest.fixture(scope="session")
def record():
    """The functions of record.py, which made the record."""
    return RECORD


@pytest.fixture
def release(commit):
    return RECORD.RELEASES[commit]


@pytest.fixture
def recorded(release):
    """recorded(name) is the content of a JSON file, or the rows of a table, that the release wrote."""

    def read(name):
        text = (release.folder / name).read_text(encoding="utf-8")
        return json.loads(text) if name.endswith("json") else RECORD.rows_of(text)

    return read


@pytest.fixture(scope="session")
def differences():
    """differences(then, now) names each cell of the old rows that today's rows lack or have changed.

    New columns are allowed. Warnings and notes are prose, which may be reworded. A model error is bounded by
    way of the shipped calibration, so it moves with that, but it must still be given.
    """

    def is_same(column, then, now):
        if column.endswith("_model_error"):
            return bool(then) == bool(now)
        try:
            return float(now) == pytest.approx(float(then), rel=1e-5, abs=1e-5)
        except (TypeError, ValueError):
            return then == now

    def compare(then, now, corrected=()):
        assert len(now) == len(then)
        return [
            f"row {number}, {column}: {cell!r} became {new.get(column)!r}"
            for number, (old, new) in enumerate(zip(then, now, strict=True), 1)
            for column, cell in old.items()
            if column not in new
            or (column not in ("warnings", "notes", *corrected) and not is_same(column, cell, new[column]))
        ]

    return compare
