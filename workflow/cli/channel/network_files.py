"""The files that `heatmain network` writes beside its table."""

import io
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from cyclopts import Parameter
from ruamel.yaml import YAML

from heatmain.design.core.errors import InputError
from heatmain.design.heating_network import Network
from heatmain.design.network.losses import NetworkLosses
from heatmain.design.network.measure_columns import Measures
from heatmain.design.network.study import MOST_CHANNELS, spanning_study
from heatmain.design.tables.write import write_csv, writing
from heatmain.workflow.cli.output import refuse_overwriting

_TOOLS = {"pandapipes": "pandapipes", "dhnx": "DHNx", "tespy": "TESPy"}
_STUDY_HEADING = """\
# Channels that span an inventory, written by `heatmain network --study`.
# Solve them with `heatmain run`, and give its coefficients.json to `heatmain network --coefficients`.
"""


@Parameter(name="*")
@dataclass(frozen=True)
class NetworkFiles:
    xlsx: Path | None = None
    """Also write a workbook: the sections, the months, the defaults and the notes."""
    geojson: Path | None = None
    """Also write the lines of a GeoJSON inventory, with their results, for QGIS."""
    study: Path | None = None
    """Also write a small study that spans the channels, for `heatmain run` to calibrate on."""
    study_channels: int = MOST_CHANNELS
    """The most channels in that study. Each gives four cases."""
    pandapipes: Path | None = None
    """Also write the pipes for pandapipes to this CSV file."""
    dhnx: Path | None = None
    """The same for DHNx."""
    tespy: Path | None = None
    """The same for TESPy."""
    outdoor_c: float | None = None
    """The operating point of those three exports. The design point by default."""

    def check(self, csv: Path | None, inputs: Sequence[Path | None]) -> None:
        """Before any work, so that a refusal leaves no file half done."""
        if self.outdoor_c is not None and not (self.pandapipes or self.dhnx or self.tespy):
            mend = "Add --pandapipes, --dhnx or --tespy FILE."
            raise InputError("It sets an export's operating point.", key="--outdoor-c", mend=mend)
        if self.study_channels < 1:
            raise InputError("A study needs a channel.", key="--study-channels", mend="Give 1 or more.")
        if csv and csv.suffix.lower() in (".xlsx", ".geojson"):
            raise InputError(
                "It writes text with commas.", key="--csv", mend=f"Use --{csv.suffix.lower()[1:]}."
            )
        options: dict[Path, str] = {}
        for name, target in {"csv": csv, **vars(self)}.items():
            if isinstance(target, Path):
                if (earlier := options.setdefault(target.resolve(), name)) != name:
                    raise InputError(
                        f"--{earlier} names the same file.", key=f"--{name}", mend="Name another."
                    )
                refuse_overwriting(target, inputs)

    def write(self, town: Network, found: NetworkLosses, measures: Measures) -> list[str]:
        """Gives a remark for each file. All that may be refused comes before the first one is written."""
        study = self.study and spanning_study(
            found.inventory, town.conditions.curve, measures, self.study_channels
        )
        targets: dict[Any, Path] = {tool: target for tool in _TOOLS if (target := getattr(self, tool))}
        exports, remarks = {tool: town.pipes_for(tool, self.outdoor_c).rows for tool in targets}, []
        if self.geojson:
            found.write_geojson(self.geojson)
            remarks.append(f"The lines with their results are in {self.geojson}.")
        for tool, pipes in exports.items():
            write_csv(targets[tool], pipes)
            remarks.append(f"The pipes for {_TOOLS[tool]} are in {targets[tool]}.")
        if self.xlsx:
            found.write_xlsx(self.xlsx)
            remarks.append(f"The workbook is {self.xlsx}.")
        if self.study and study:
            _write_study(self.study, study)
            remarks.append(f"The study is {self.study}. Solve it with `heatmain run`.")
        return remarks


def _write_study(target: Path, study: dict[str, Any]) -> None:
    yaml, text = YAML(typ="safe", pure=True), io.StringIO()
    yaml.default_flow_style, yaml.width, yaml.allow_unicode = None, 200, True
    yaml.representer.sort_base_mapping_type_on_output = False
    yaml.dump(study, text)
    with writing(target) as scratch:
        scratch.write_text(_STUDY_HEADING + text.getvalue(), encoding="utf-8")
