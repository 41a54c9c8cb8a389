"""The list of commands, and the way from arguments to an exit status."""

import atexit
import gc
from collections.abc import Sequence
from contextlib import suppress
from importlib.metadata import version
from typing import Any, get_args

from cyclopts import App, ArgumentCollection, CycloptsError

from heatmain.design.core.errors import InputError
from heatmain.workflow.exits import exit_status

# Each module holds a function of its own name, and is imported only when that command is called.
COMMANDS = {
    "runs.run": "Solve a study, and write its tables, coefficients and report.",
    "runs.init": "Write a commented starter study.",
    "runs.check": "Validate a study and list its cases. Solves nothing.",
    "runs.estimate": "The cases of a study by the calibrated 1-D methods, in a second.",
    "channel.links": "The resistance network behind a channel's estimate, link by link.",
    "runs.compare": "Runs side by side: what differs in the input, and what it did.",
    "runs.report": "Write the report of a run again, with pictures of any case. Solves nothing.",
    "runs.calibrate": "Fit the 1-D methods afresh to runs and tables of solved cases. Solves nothing.",
    "runs.validate": "Run the benchmark suite against known answers.",
    "channel.season": "What the channels of a study lose over a heating season, or a whole year.",
    "channel.network": "Losses, norms and recovery for an inventory of any laying, with its exports.",
    "channel.plan": "Which sections to improve and how, for your prices and budget.",
    "channel.collector": "Size a collector: tubes, area and length, and its season.",
    "channel.payback": "Whether a screen or a collector pays, for your prices.",
    "plant.curve": "Supply, mixed and return temperatures along a curve.",
    "plant.substation": "Hot-water schemes, flows and heater areas for a table of buildings.",
    "plant.exchanger": "A heating exchanger's area against the network's approaches.",
    "plant.tradeoff": "What a cooler network saves in the channel and costs in exchangers.",
    "plant.boiler_house": "Fuel saved by an engine or a Rankine cycle in a boiler house.",
    "coil.coil": "The three-circuit exchanger: loads, sizing, dynamics and identification.",
}


def command_name(module: str) -> str:
    return module.rpartition(".")[2].replace("_", "-")


def _refuse_fractions(_app: Any, _commands: Any, arguments: ArgumentCollection) -> None:
    """cyclopts would round a fraction that is given for a count."""
    for argument in arguments:
        kinds = _kinds(argument.hint)
        for token in argument.tokens if int in kinds and float not in kinds else ():
            has_fraction = False
            with suppress(ValueError):  # cyclopts itself refuses what is no number
                has_fraction = not float(token.value).is_integer()
            if has_fraction:
                key = token.keyword or argument.name
                raise InputError(f"{token.value} is not a whole number.", key=key, mend="Give a count.")


def _kinds(hint: Any) -> list[Any]:
    return [hint, *(kind for part in get_args(hint) for kind in _kinds(part))]


def build_app() -> App:
    app = App(
        name="heatmain",
        help="Heat loss, screens and heat recovery in district heating, by FEM and calibrated 1-D methods.",
        version=lambda: version("heatmain"),
        result_action="return_value",
        config=_refuse_fractions,
    )
    for module, summary in COMMANDS.items():
        function = module.rpartition(".")[2]
        app.command(f"heatmain.workflow.cli.{module}:{function}", name=command_name(module), help=summary)
    return app


def main(arguments: Sequence[str] | None = None) -> int:
    """Run one command and give its exit status."""
    gc.set_threshold(100_000)  # the imports make many objects, and no garbage
    atexit.register(gc.freeze)  # or Python looks through them all once more as it ends
    try:
        return exit_status(lambda: build_app()(arguments, exit_on_error=False))
    except CycloptsError:  # cyclopts has said what is wrong
        return 2
