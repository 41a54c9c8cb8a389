"""The first promise: a program written against a release keeps working."""

from pathlib import Path

import pytest

from heatmain.workflow.cli.app import build_app

CHECKOUT = Path(__file__).parents[2]
BY_POSITION = ("positional_only", "positional_or_keyword")
ANY_NUMBER = ("var_positional", "var_keyword")
each_release = pytest.mark.parametrize("commit", ["b8af882", "3f993fa"])


def broken_calls(then, now):
    """The ways in which a call that the old parameters took would fail, or mean something else."""
    today = {name: (place, kind, default) for place, (name, kind, *default) in enumerate(now)}
    for place, (name, kind, *default) in enumerate(then):
        if name not in today:
            yield f"{name} is gone"
            continue
        new_place, new_kind, new_default = today.pop(name)
        if new_kind not in (kind, "positional_or_keyword") or (kind in BY_POSITION and new_place != place):
            yield f"{name} is passed in another way"
        # None may come to stand for the old value, which the recorded figures then hold.
        if default and new_default != [None] and new_default != default:
            yield f"the default of {name} has changed"
    for name, (_, kind, default) in today.items():
        if not default and kind not in ANY_NUMBER:
            yield f"{name} is new and has no default"


def breaks(then, now):
    if then.get("parameters"):
        yield from broken_calls(then["parameters"], now["parameters"])
    for part in ("members", "returns"):
        yield from (
            f"{name} is gone from its {part}" for name in set(then.get(part, ())) - set(now.get(part, ()))
        )
    for name, method in then.get("methods", {}).items():
        found = breaks(method, now["methods"][name]) if name in now["methods"] else ["it is no method"]
        yield from (f"{name}: {text}" for text in found)


def test_a_documented_name_keeps_its_path_arguments_and_fields(record, recorded, documented_name):
    then = recorded("recorded/python.json")[documented_name]
    assert list(breaks(then, record.python_interface(documented_name))) == []


def test_the_check_tells_a_break_from_an_addition(record):
    def found(today):
        return list(broken_calls(record.parameters(lambda a, b=1, *, c=2: 0), record.parameters(today)))

    assert found(lambda a, b=1, d=0, *, c=2, e=3: 0) == []
    assert found(lambda a, d=0, b=1, *, c=2: 0) == ["b is passed in another way"]
    assert found(lambda a, b=5, *, c=2: 0) == ["the default of b has changed"]
    assert found(lambda x, b=1, *, c=2: 0) == ["a is gone", "x is new and has no default"]


@each_release
def test_every_command_keeps_its_arguments_flags_and_choices(record, recorded):
    today, broken = record.commands(build_app()), []
    for command, then in recorded("recorded/commands.json").items():
        now = today[command]
        if now["positions"] < then["positions"] or len(now["required"]) > len(then["required"]):
            broken.append(f"{command}: its arguments")
        for flag, choices in then["flags"].items():
            if flag not in now["flags"] or not set(choices) <= set(now["flags"][flag] or choices):
                broken.append(f"{command} {flag}")
    assert broken == []


@each_release
def test_every_study_key_is_still_in_the_reference(record, recorded):
    today = record.study_keys((CHECKOUT / "docs/study-keys.md").read_text(encoding="utf-8"))
    assert set(recorded("recorded/study-keys.json")["keys"]) - set(today) == set()


def test_a_command_keeps_its_columns(record, recorded, release, columns):
    today = record.rows_of(record.answer(release.same_columns[columns], release.folder))[0]
    assert set(recorded("recorded/columns.json")[columns]) - set(today) == set()
