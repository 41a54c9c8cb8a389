import json

import pytest

from heatmain.design.channel.estimate import estimate_many
from heatmain.design.core.coefficients import CoefficientFile, read_coefficients, shipped, write_coefficients
from heatmain.design.core.errors import InputError


@pytest.fixture
def edited(tmp_path):
    def write(edit):
        stored = CoefficientFile(channel=shipped("channel")).model_dump(mode="json")
        edit(stored)
        (tmp_path / "own.json").write_text(json.dumps(stored))
        return tmp_path / "own.json"

    return write


def radius(stored):
    return stored["channel"]["coefficients"]["duct_radius"]


def test_a_file_reads_back_as_written(tmp_path):
    file = CoefficientFile(channel=shipped("channel"), notes=['a "note", по-українськи'])
    write_coefficients(tmp_path / "c.json", file)
    assert read_coefficients(tmp_path / "c.json") == file


def test_one_argument_replaces_the_shipped_coefficients(channel, edited):
    own = edited(lambda stored: radius(stored).update(value=0.5))
    assert estimate_many([channel()], own)[0].q_pipes_w_m > 1.02 * estimate_many([channel()])[0].q_pipes_w_m


@pytest.mark.parametrize(
    ("edit", "complaint"),
    [
        (lambda stored: stored.update(format=2), "format 2.*Upgrade"),
        (lambda stored: stored.pop("format"), "format"),
        (lambda stored: stored.update(channel=None), "no such section"),
        (lambda stored: stored["channel"].update(method="other"), "'other'"),
        (lambda stored: stored["channel"]["coefficients"].pop("duct_radius"), "duct_radius: It is missing"),
        (lambda stored: radius(stored).update(value=-1), "duct_radius.value"),
        (lambda stored: radius(stored).update(value=float("nan")), "duct_radius.value"),
        (lambda stored: radius(stored).update(value=None, fallback=None), "neither"),
    ],
)
def test_a_faulty_file_is_refused_by_name(channel, edited, edit, complaint):
    with pytest.raises(InputError, match=f"own.json.*{complaint}"):
        estimate_many([channel()], edited(edit))


def test_a_missing_or_broken_file_is_refused(tmp_path):
    (tmp_path / "broken.json").write_text("{")
    for name in ("broken.json", "absent.json"):
        with pytest.raises(InputError, match=name):
            read_coefficients(tmp_path / name)
