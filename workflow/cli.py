"""The `heatmain` command."""

from collections.abc import Sequence
from importlib.metadata import version

from cyclopts import App, CycloptsError

from heatmain.workflow.exits import exit_status

# The function `name` of the module commands/`name`.py, which is imported only when it is called.
COMMANDS = {
    "run": "Solve a study, and write its tables, coefficients and report.",
    "init": "Write a commented starter study.",
    "check": "Validate a study and list its cases. Solves nothing.",
    "estimate": "The cases of a study by the calibrated 1-D methods, in a second.",
    "links": "The resistance network behind a channel's estimate, link by link.",
    "compare": "Runs side by side: what differs in the input, and what it did.",
    "report": "Write the report of a run again, with pictures of any case. Solves nothing.",
    "validate": "Run the benchmark suite against known answers.",
    "season": "What the channels of a study lose over a heating season.",
    "network": "Losses and recovery for a pipe inventory, with an export for pandapipes.",
    "collector": "Size a collector: tubes, area and length, and its season.",
    "payback": "The cheapest collector and its payback, for your prices.",
    "curve": "Supply, mixed and return temperatures along a curve.",
    "substation": "Hot-water schemes, flows and heater areas for a table of buildings.",
    "exchanger": "A heating exchanger's area against the network's approaches.",
    "tradeoff": "What a cooler network saves in the channel and costs in exchangers.",
    "boiler-house": "Fuel saved by an engine or a Rankine cycle in a boiler house.",
    "coil": "The three-circuit exchanger: loads, sizing, dynamics and identification.",
}


def build_app() -> App:
    app = App(
        name="heatmain",
        help="Heat loss, screens and heat recovery in district heating, by FEM and calibrated 1-D methods.",
        version=lambda: version("heatmain"),
        result_action="return_value",
    )
    for name, summary in COMMANDS.items():
        module = name.replace("-", "_")
        app.command(f"heatmain.workflow.commands.{module}:{module}", name=name, help=summary)
    return app


def main(arguments: Sequence[str] | None = None) -> int:
    """Run one command and give its exit status."""
    try:
        return exit_status(lambda: build_app()(arguments, exit_on_error=False))
    except CycloptsError:  # cyclopts has said what is wrong
        return 2
