"""`heatmain run`: the Snakemake workflow, from anywhere."""

import json
import logging
import os
import sys
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Annotated

from cyclopts import Parameter, validators
from ruamel.yaml import YAML

from heatmain.design.core.errors import InputError
from heatmain.postprocess.stored import REPORT_FILE
from heatmain.workflow import hooks
from heatmain.workflow.invocation import SNAKEFILE, WORKLIST
from heatmain.workflow.run_folder import check_usable
from heatmain.workflow.study import load_study
from heatmain.workflow.system import memory_limit_mb
from heatmain.workflow.worklist import make_worklist

Count = Annotated[int | None, Parameter(validator=validators.Number(gte=1))]
PROFILE = SNAKEFILE.parent / "profiles" / "default" / "config.yaml"
TARGET_RULES = ("all", "manifest", "calibrate", "pictures", "report")  # those without wildcards


def run(
    study: Path,
    /,
    *snakemake_options: str,
    out: Path | None = None,
    cores: Count = None,
    ranks: Count = None,
) -> int:
    """Solve a study, and write its tables, coefficients and report. Cases that are solved already are kept.

    Parameters
    ----------
    study
        The study file.
    snakemake_options
        Passed to Snakemake. They follow a lone --, as in `-- --dry-run` or
        `-- channel/cases/NAME/result.json`.
    out
        The folder for the results. By default results/ and the study's name.
    cores
        How many to use. All by default.
    ranks
        Solve each case on so many MPI ranks. It pays only for a few large cases.
    """
    _check_first_option(snakemake_options)
    worklist = make_worklist(load_study(study))
    folder = (out or Path("results") / worklist.study.name).resolve()
    check_usable(folder)
    arguments = _profile_flags()
    if _runs_here(snakemake_options):
        _check_ranks(ranks or 1, cores or os.cpu_count() or 1)
        arguments += ["--resources", f"mem_mb={memory_limit_mb()}"]  # so that large cases take turns
    arguments += ["--snakefile", str(SNAKEFILE), "--directory", str(folder), "--cores", str(cores or "all")]
    folder.mkdir(parents=True, exist_ok=True)
    WORKLIST.set(worklist)
    hooks.CLAIMED.clear()
    hooks.STARTED.clear()
    config = {"study": str(study.resolve()), "out": "."} | ({"ranks": ranks} if ranks else {})
    status = _snakemake([*arguments, *_with_config(snakemake_options, config)], quiet=not snakemake_options)
    if status or hooks.STARTED.is_set() or not hooks.CLAIMED.is_set():
        return status
    if not snakemake_options:
        print("Nothing to be done: every case is solved already.", file=sys.stderr)
    return hooks.close(folder, worklist.manifest)


def _snakemake(arguments: list[str], *, quiet: bool = False) -> int:
    from snakemake.cli import main
    from snakemake.logging import logger

    try:
        with hooks.HELD:
            if quiet:
                logger.addFilter(_is_news)
                hooks.HELD.callback(logger.removeFilter, _is_news)
            main(arguments)
    except SystemExit as ending:
        return int(ending.code or 0)
    return 0


def _is_news(record: logging.LogRecord) -> bool:
    """The jobs tell of their own progress and errors, in fewer words than Snakemake."""
    repeats = (
        "Error in rule",
        "RuleException",
        "At least one job did not",
        "Exiting because",
        "--keep-incomplete",
    )
    return record.levelno >= logging.WARNING and not any(words in record.getMessage() for words in repeats)


def _profile_flags() -> list[str]:
    settings = YAML(typ="safe").load(PROFILE)
    flags = [f"--{name}" if value is True else f"--{name}={value}" for name, value in settings.items()]
    return [*flags, "--workflow-profile=none"]


def _with_config(options: Sequence[str], config: Mapping[str, object]) -> list[str]:
    """Snakemake heeds only the last --config, so ours joins the user's."""
    words = [*options] if {"--config", "-C"} & {*options} else [*options, "--config"]
    end = max(index for index, word in enumerate(words) if word in ("--config", "-C")) + 1
    for word in words[end:]:
        if word.startswith(("study=", "out=")):
            mend = "Give the study as the first argument, and the folder as --out DIR."
            raise InputError("It can't be set here.", key=f"--config {word}", mend=mend)
    ours = [f"{key}={json.dumps(value, ensure_ascii=False)}" for key, value in config.items()]
    return [*words[:end], *ours, *words[end:]]


def _check_first_option(options: Sequence[str]) -> None:
    first = options[0] if options else "-"
    is_target = first in (*TARGET_RULES, REPORT_FILE, "coefficients.json") or first.startswith(
        ("channel/", "coil/")
    )
    if not first.startswith("-") and not is_target:
        mend = "Give one study, and the folder for its results as --out DIR."
        raise InputError(f"{first!r} was not expected.", mend=mend)


def _runs_here(options: Sequence[str]) -> bool:
    elsewhere = any(
        option.startswith(("--profile", "--executor", "-e", "--workflow-p")) for option in options
    )
    return not elsewhere and "SNAKEMAKE_PROFILE" not in os.environ


def _check_ranks(ranks: int, cores: int) -> None:
    if ranks > cores:
        problem = f"{ranks} ranks need as many cores, and the run has {cores}."
        raise InputError(problem, key="ranks", mend="Lower it, or raise --cores.")
