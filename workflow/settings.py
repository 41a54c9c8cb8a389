"""What the workflow is asked through Snakemake's `config`. schemas/config.schema.yaml describes it."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from heatmain.design.core.errors import InputError

OPTIONS = ("study", "out", "ranks")


@dataclass(frozen=True)
class Settings:
    """Both paths are absolute, or relative to Snakemake's working directory."""

    study: Path
    out: Path
    ranks: int

    @classmethod
    def read(cls, config: Mapping[str, Any]) -> "Settings":
        """Other keys are left alone, since a workflow that includes ours shares its `config` with it."""
        study = _path(config, "study", None)
        ranks = config.get("ranks", 1)
        if type(ranks) is not int or ranks < 1:
            raise InputError(f"{ranks!r} is not a number of MPI ranks.", key="ranks", mend="Give 1 or more.")
        return cls(study, _path(config, "out", Path("results", study.stem)), ranks)

    @classmethod
    def of_command(cls, configfiles: Sequence[Path], config: Mapping[str, Any], default: Path) -> "Settings":
        """Here --configfile may name the study itself."""
        if "study" in config or not configfiles:
            return cls.read({"study": default, **config})
        if len(configfiles) > 1:
            raise InputError("Only one study can run at a time.", key="--configfile", mend="Name one file.")
        return cls.read({**config, "study": configfiles[0]})

    def check_pattern(self) -> None:
        """The folder goes into the rules' patterns."""
        if {"{", "}"} & set(str(self.out)):
            problem = f"Snakemake would take the braces in {str(self.out)!r} for a wildcard."
            raise InputError(problem, key="out", mend="Choose a folder without them, or use `heatmain run`.")


def refuse_unknown(options: Mapping[str, Any]) -> None:
    for name in options.keys() - OPTIONS:
        mend = f"Put the study's values in its file; --config takes only {', '.join(OPTIONS)}."
        raise InputError("There is no such option.", key=f"--config {name}", mend=mend)


def _path(config: Mapping[str, Any], key: str, default: Path | None) -> Path:
    value = config.get(key, default)
    if type(value) is int:  # as --config reads out=2027
        value = str(value)
    if not value or not isinstance(value, str | os.PathLike):
        problem = "The workflow's config does not give it." if value is None else f"{value!r} is not a path."
        example = '{"study": "street.yaml", "out": "results/street"}'
        raise InputError(problem, key=key, mend=f"Give one study and its folder, as in {example}.")
    return Path(value).expanduser()
