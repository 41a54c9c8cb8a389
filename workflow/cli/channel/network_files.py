"""The files that `heatmain network` writes beside its table."""

import io
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from cyclopts import Parameter
from ruamel.yaml import YAML

from heatmain.design.climate.curve import Curve
from heatmain.design.core.errors import InputError
from heatmain.design.network.export import dhnx_pipes, pandapipes_pipes, tespy_pipes
from heatmain.design.network.inventory import Inventory
from heatmain.design.network.study import MOST_CHANNELS, spanning_study
from heatmain.design.network.survey import DESCRIBING, Measures
from heatmain.design.tables.workbook import write_xlsx
from heatmain.design.tables.write import write_csv, writing
from heatmain.workflow.cli.output import refuse_overwriting

_EXPORTS = {"pandapipes": pandapipes_pipes, "DHNx": dhnx_pipes, "TESPy": tespy_pipes}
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

    def write(
        self,
        inventory: Inventory,
        rows: list[dict[str, Any]],
        sheets: dict[str, Any],
        curve: Curve,
        measures: Measures,
        **point: Any,
    ) -> list[str]:
        """`rows` are in the inventory's order. Gives a remark for each file."""
        if self.geojson and inventory.layer is None:
            raise InputError(
                "The inventory has no lines.", key="--geojson", mend="Give it as a GeoJSON file."
            )
        study = spanning_study(inventory, curve, measures, self.study_channels) if self.study else None
        exports = {
            tool: (target, pipes_of(inventory, curve, self.outdoor_c, **point))
            for tool, pipes_of in _EXPORTS.items()
            if (target := getattr(self, tool.lower()))
        }
        remarks = []
        for tool, (target, pipes) in exports.items():
            write_csv(target, pipes)
            remarks.append(f"The pipes for {tool} are in {target}.")
        if self.xlsx:
            write_xlsx(self.xlsx, {name: table for name, table in sheets.items() if table})
            remarks.append(f"The workbook is {self.xlsx}.")
        if self.geojson and inventory.layer:
            results = (
                {name: cell for name, cell in row.items() if name == "length_m" or name not in DESCRIBING}
                for row in rows
            )
            inventory.layer.write(self.geojson, dict(zip(inventory.features, results, strict=True)))
            remarks.append(f"The lines with their results are in {self.geojson}.")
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
