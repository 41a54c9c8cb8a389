"""What each release offered and answered.

With a release on the path, `python record.py COMMIT CHECKOUT` writes its `recorded` folder. The tests ask
today's code the same questions, with the same functions. Never record with today's code.
"""

import csv
import inspect
import io
import json
import math
import re
import shlex
import sys
import typing
from contextlib import chdir, redirect_stderr, redirect_stdout
from pathlib import Path
from pkgutil import resolve_name
from tempfile import TemporaryDirectory

from heatmain.workflow.cli import main
from heatmain.workflow.study import load_study

STORED = Path(__file__).with_name("stored")

DOCUMENTED = {
    "design": "channel_from estimate estimate_many normative_loss Curve Climate KRYVYI_RIH read_weather "
    "season read_inventory Inventory survey Measures pandapipes_pipes size_collector recover HeatPump "
    "appraise Prices cheapest read_coefficients InputError SolveError RangeWarning",
    "design.curve": "Curve",
    "design.tables": "read_table write_csv Text Number Time Table Row",
    "design.plant.substation": "size_substation SubstationRules",
    "design.plant.buildings": "Building read_buildings",
    "design.plant.heating": "HeatingExchanger",
    "design.plant.plates": "Plates",
    "design.plant.exchanger": "log_mean mean_difference_k effectiveness sokolov_effectiveness rate",
    "design.plant.tradeoff": "District",
    "design.plant.boiler_house": "screen_boiler_house cogeneration BoilerHouse",
    "design.plant.rankine": "Rankine HeatSource",
    "design.plant.heat_pump": "HeatPump",
    "design.coil.resolve": "unit_from",
    "design.coil.rating": "rate rate_by_paper",
    "design.coil.loads": "building_loads tank_volume_l",
    "design.coil.programme": "Programme Flows",
    "design.coil.sizing": "size",
    "design.coil.lightest": "least_metal Limits",
    "design.coil.tube_in_tube_sizing": "size_heater",
    "design.coil.tube_in_tube": "rate_heater Heater Tubes",
    "design.coil.transients": "step_response day_of_draw",
    "design.coil.storage": "Storage",
    "design.coil.identification": "identify",
    "design.coil.readings": "Reading read_readings",
    "postprocess.records": "load_run",
    "workflow.study": "load_study",
}
DOCUMENTED_AT_3F993FA = DOCUMENTED | {
    "design": DOCUMENTED["design"]
    + " station Year read_norms fit_condition tespy_pipes dhnx_pipes Brine make_plan PriceList"
}

CHANNEL = "--coefficients coefficients/channel-network-2.json"
COIL = "--coefficients coefficients/layered-shell-2.json"
FIRST = "--coefficients coefficients/first-methods.json"
OWN = "--coefficients run/coefficients.json"
PRICES = "--heat-per-mwh 90 --electricity-per-mwh 120 --tube-per-m 3 --screen-per-m2 5 --heat-pump-per-kw 400"

SAME_FIGURES = {
    "channel-network-1": f"estimate studies/channel-kinds.yaml {FIRST}",
    "channel-network-2": f"estimate studies/channel-kinds.yaml {CHANNEL}",
    "channel-own-fit": f"estimate studies/channel-kinds.yaml {OWN}",
    "layered-shell-1": f"estimate studies/coil-kinds.yaml {FIRST}",
    "layered-shell-2": f"estimate studies/coil-kinds.yaml {COIL}",
    "coil-own-fit": f"estimate studies/coil-kinds.yaml {OWN}",
    "links": f"links studies/channel-reference.yaml {CHANNEL}",
    "season": f"season studies/recovery.yaml {CHANNEL}",
    "season-by-period": f"season studies/recovery.yaml --weather studies/weather.csv --by-period {FIRST}",
    "network": f"network studies/network.csv {CHANNEL}",
    "network-first-method": f"network studies/network.csv --supports --rank-by screen {FIRST}",
    "collector": f"collector studies/recovery.yaml --design-c -8 {CHANNEL}",
    "curve": "curve 150/70 --floor 70 --mu 0.75",
    "substation": "substation studies/buildings.csv",
    "exchanger": "exchanger --mu 0.6",
    "tradeoff": f"tradeoff studies/network.csv studies/buildings.csv {CHANNEL}",
    "boiler-house": "boiler-house --heat-kw 10000",
    "coil-loads": "coil loads --volume-m3 5000 --residents 100",
    "coil-rate-tubes": "coil rate-tubes --lengths-m 25 16 --flows-kg-s 0.45 0.95 0.17",
    "compare": "compare run run",
}
# What these recommend may be improved on, so only their columns are promised.
SAME_COLUMNS = {
    "check": "check studies/default.yaml",
    "collector-by-period": "collector studies/recovery.yaml --design-c -8 --by-period",
    "payback": f"payback studies/recovery.yaml {PRICES}",
    "coil-size": "coil size studies/coil-reference.yaml --heating-kw 25 --hot-water-kw 15",
    "coil-size-tubes": "coil size-tubes --heating-kw 105 --hot-water-kw 46 --primary 150/75 --elements 2",
    "coil-step": "coil step studies/coil-service.yaml primary_in_c=90 --shell mixed",
}

THIRD = "--coefficients coefficients/channel-network-3.json"
YEAR = "--year --summer 70/40 --floor-c 70"
LAYINGS = f"network studies/layings.csv {THIRD}"
SAME_FIGURES_AS_3F993FA = {
    "channel-network-3": f"estimate studies/old-channel.yaml {THIRD}",
    "four-pipes": f"links studies/four-pipes.yaml {THIRD}",
    "own-fit": f"estimate studies/run.yaml {OWN}",
    "season-by-month": f"season studies/foil.yaml --climate Lviv {YEAR} --by-month {THIRD}",
    "collector": f"collector studies/recovery.yaml --design-c -8 {THIRD}",
    "network": f"{LAYINGS} --supports --rank-by norm --screen frame",
    "network-year": f"{LAYINGS} --climate Odesa {YEAR} --measured-gj 4200",
    "network-by-month": f"{LAYINGS} {YEAR} --by-month --soil-conductivity-w-mk 1.2",
    "network-of-its-geojson": f"network written/town.geojson {THIRD}",
    "tradeoff": f"tradeoff studies/layings.csv studies/buildings.csv {THIRD}",
}
SAME_COLUMNS_AS_3F993FA = {
    "plan": "plan studies/layings.csv --prices prices.yaml --out {scratch}",
    "payback": SAME_COLUMNS["payback"],
    "collector-by-period": SAME_COLUMNS["collector-by-period"],
    "coil-size": SAME_COLUMNS["coil-size"],
    "coil-curve": "coil curve studies/default.yaml --heating-kw 6 --hot-water-kw 3 --heating 85/60",
    "coil-day": "coil day studies/coil-service.yaml",
}


class Release(typing.NamedTuple):
    folder: Path  # of what it wrote
    documented: dict
    same_figures: dict
    same_columns: dict

    @property
    def names(self):
        return [f"heatmain.{at}:{name}" for at, names in self.documented.items() for name in names.split()]


RELEASES = {
    "b8af882": Release(STORED, DOCUMENTED, SAME_FIGURES, SAME_COLUMNS),
    "3f993fa": Release(
        STORED.with_name("stored-3f993fa"),
        DOCUMENTED_AT_3F993FA,
        SAME_FIGURES_AS_3F993FA,
        SAME_COLUMNS_AS_3F993FA,
    ),
}


def answer(command, folder=STORED):
    """What a command writes with `--csv -`."""
    out, err = io.StringIO(), io.StringIO()
    with TemporaryDirectory() as scratch, chdir(folder), redirect_stdout(out), redirect_stderr(err):
        status = main([*shlex.split(command.format(scratch=scratch)), "--csv", "-"])
    assert status == 0, err.getvalue()
    return out.getvalue()


def rows_of(text):
    return list(csv.DictReader(io.StringIO(text.lstrip("\ufeff"))))


def python_interface(name):
    """The signature or the members of a documented name, and the members of what it returns."""
    thing = resolve_name(name)
    if inspect.isfunction(thing):
        return _function(thing)
    if not inspect.isclass(thing):
        return {"members": _members(type(thing))}
    own = {member: getattr(thing, member, None) for member in _members(thing)}
    methods = {member: _function(value) for member, value in own.items() if _is_ours(value, callable)}
    takes = parameters(thing) if _is_ours(thing.__init__, inspect.isfunction) else []
    return {"parameters": takes, "members": list(own), "methods": methods}


def _function(function):
    return {"parameters": parameters(function), "returns": _returned(function)}


def parameters(function):
    """Each as [name, kind, default]. A default that is no plain value is "..."; no default is left out."""
    found = []
    for one in inspect.signature(function).parameters.values():
        is_plain = isinstance(one.default, int | float | str | None) and one.default not in (
            math.inf,
            -math.inf,
        )
        default = [] if one.default is one.empty else [one.default if is_plain else "..."]
        found.append([one.name, one.kind.name.lower(), *default])
    return found


def _returned(function):
    hint = inspect.signature(function).return_annotation
    hint = function.__globals__.get(hint) if isinstance(hint, str) else hint
    classes = [one for one in (hint, *typing.get_args(hint)) if _is_ours(one, inspect.isclass)]
    return sorted({member for one in classes for member in _members(one)})


def _members(cls):
    ours = [base for base in cls.__mro__ if _is_ours(base, inspect.isclass)]
    names = {name for base in ours for name in (*vars(base), *inspect.get_annotations(base))}
    return sorted(name for name in names if not name.startswith(("_", "model_")))


def _is_ours(thing, is_kind):
    return is_kind(thing) and (getattr(thing, "__module__", None) or "").startswith("heatmain.")


def commands(app, prefix=()):
    """Each command's arguments by position, its flags with their choices, and which of them it requires."""
    found = {}
    for name in (name for name in app if not name.startswith("-")):
        if app[name].default_command is None:
            found |= commands(app[name], (*prefix, name))
            continue
        arguments = [
            one for one in app[name].assemble_argument_collection() if one.parse and not one.children
        ]
        found[" ".join((*prefix, name))] = {
            "positions": sum(one.index is not None for one in arguments),
            "required": [one.name for one in arguments if one.required],
            "flags": {
                flag: list(one.get_choices() or ())
                for one in arguments
                for flag in one.names
                if flag.startswith("-")
            },
        }
    return found


def study_keys(reference):
    """The dotted keys in the text of docs/study-keys.md."""
    keys, group = [], ""
    for line in reference.splitlines():
        if heading := re.match(r"#{2,3} (.*)", line):
            group = heading[1].replace(": ", ".")
        elif row := re.match(r"\| `(\w+)`", line):
            keys.append(f"{group}.{row[1]}")
    return keys


def case_names(study):
    return " ".join(row.id for row in load_study(study).rows)


def _write(path, entries):
    lines = [f"{json.dumps(key)}: {json.dumps(value, ensure_ascii=False)}" for key, value in entries.items()]
    path.write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")


if __name__ == "__main__":
    release = RELEASES[sys.argv[1]]
    folder, recorded = release.folder, release.folder / "recorded"
    recorded.mkdir(exist_ok=True)
    keys = study_keys(Path(sys.argv[2], "docs/study-keys.md").read_text(encoding="utf-8"))
    studies = sorted(folder.glob("studies/*.yaml"))
    columns = {name: list(rows_of(answer(line, folder))[0]) for name, line in release.same_columns.items()}
    _write(recorded / "python.json", {name: python_interface(name) for name in release.names})
    _write(recorded / "commands.json", commands(resolve_name("heatmain.workflow.cli.app:build_app")()))
    _write(recorded / "study-keys.json", {"keys": keys})
    _write(recorded / "case-names.json", {path.name: case_names(path) for path in studies})
    _write(recorded / "columns.json", columns)
    for name, line in release.same_figures.items():
        (recorded / f"{name}.csv").write_text(answer(line, folder).replace("\r\n", "\n"), encoding="utf-8")
