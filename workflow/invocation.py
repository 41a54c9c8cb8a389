"""One call of the workflow: all that the rules need to know, so that they hold no logic."""

import atexit
import gc
import json
import math
import shlex
import sys
import uuid
from collections.abc import Mapping, Sequence
from contextlib import suppress
from contextvars import ContextVar
from functools import cached_property
from pathlib import Path
from typing import Any

from snakemake.io import ancient

from heatmain.design.core.errors import InputError
from heatmain.design.core.files import write_text
from heatmain.postprocess.stored import (
    KIND_NAMES,
    MANIFEST_FILE,
    MESH_FILE,
    REPORT_FILE,
    RESULT_FILE,
    SUMMARY_FILE,
    case_folder,
)
from heatmain.workflow import hooks, run_folder, slurm
from heatmain.workflow.exits import or_exit
from heatmain.workflow.jobs.order import ATTEMPTS, WORK_FOLDER, Order
from heatmain.workflow.settings import Settings, refuse_unknown
from heatmain.workflow.study import load_study
from heatmain.workflow.worklist import Worklist, make_worklist

SNAKEFILE = Path(__file__).parent / "Snakefile"
SNAKEMAKE_REPORT = "snakemake-report.html"
TIME_MARGIN = 4  # on a case's estimated time, for slow nodes and hard cases
MACHINE_CHECKED = f"{WORK_FOLDER}/checked/{{call}}"
MACHINE_LOG = f"{MACHINE_CHECKED}.log"
_CALLS = WORK_FOLDER / "calls.json"
_DEFAULT_RATE_LIMIT = (100, 1)  # Snakemake's: jobs, and seconds
_OUTDATED = f"{WORK_FOLDER}/outdated"

# What `heatmain run` or the checkout's Snakefile has planned before it moved into the run's folder.
WORKLIST: ContextVar[Worklist | None] = ContextVar("worklist", default=None)


def enter_study(workflow: Any, config: dict[str, Any], default: Path) -> Path:
    """For the checkout's Snakefile: plan the study, and give the folder to work in."""

    def enter() -> Path:
        refuse_unknown(workflow.config_settings.config)
        settings = Settings.of_command(workflow.config_settings.configfiles, config, default)
        if workflow.is_main_process:
            WORKLIST.set(_plan(settings))
        config.update(study=settings.study, out=".")
        return settings.out

    return or_exit(enter)


class Invocation:
    """Paths given to Snakemake start with the run's folder. Those inside the class are relative to it."""

    def __init__(self, workflow: Any, config: Mapping[str, Any]) -> None:
        self._workflow, self._worklist = workflow, WORKLIST.get()
        is_main = Path(workflow.main_snakefile).resolve() == SNAKEFILE.resolve()
        # Inside another workflow, the hooks and the rule `all` are that workflow's.
        self.stands_alone = is_main or self._worklist is not None
        self.default_rule = "all" if is_main or not workflow.modifier.is_main_snakefile() else "heatmain_all"
        settings = or_exit(lambda: self._read(config, is_main))
        if workflow.modifier.path_modifier.prefix:
            _refuse(
                "A module's `prefix` can't move the results.", "Choose their folder with `out` in its config."
            )
        self._planned_in = Path.cwd()
        self.folder, self.ranks = settings.out, settings.ranks
        self.call = uuid.uuid4().hex[:12] if workflow.is_main_process else r"\w+"  # as a wildcard's pattern
        # A cluster's job reads the Snakefile again. It plans nothing, and takes its orders as they are.
        if workflow.is_main_process and not self._worklist:
            self._worklist = or_exit(lambda: _plan(settings))
        # Nor does it try again itself: the memory would be the same.
        self.retries = ATTEMPTS - 1 if self._worklist else 0
        _spare_report(workflow, self.folder / REPORT_FILE)
        _drop_default_rate_limit(workflow.scheduling_settings)
        gc.set_threshold(100_000)  # a graph of thousands of jobs has no rubbish worth looking for so often

    @property
    def manifest(self) -> str:
        return self._worklist.manifest if self._worklist else ""

    def path(self, name: str | Path) -> str:
        return str(self.folder / name)

    def step(self, _wildcards: Any, threads: int) -> str:
        """The start of a job's command.

        Snakemake does not record a parameter that takes `threads`, so another Python outdates nothing.
        """
        return shlex.join([sys.executable, "-P", "-m", "heatmain.workflow.jobs", str(self.folder)])

    def manifest_inputs(self, _wildcards: Any) -> list[str]:
        if not self._worklist:
            return []
        return [ancient(name) for name in self._outdated] if self._is_current else self._outdated

    def mesh_inputs(self, wildcards: Any) -> list[str]:
        return self._inputs(
            f"{wildcards.kind}/meshes/{wildcards.solver}/{wildcards.geometry}/{MESH_FILE}", []
        )

    def case_inputs(self, wildcards: Any) -> list[str]:
        order = self._order(wildcards.case)
        needed = [*order.meshes, *([_result_file(order.kind, order.bare_id)] if order.bare_id else [])]
        if not self._worklist and order.solved_before:
            needed = list(filter(self._exists, needed))
        return self._inputs(_result_file(order.kind, order.id), needed)

    def results(self, wildcards: Any) -> list[str]:
        orders = [order for order in self._orders.values() if order.kind == wildcards.kind]
        if not orders:
            _refuse(f"The study has no {wildcards.kind} case.", "Ask for the table of a kind that it has.")
        results = (self.path(_result_file(order.kind, order.id)) for order in orders)
        return [self.path(MANIFEST_FILE), *self._outdated, *results]

    def summaries(self, _wildcards: Any) -> list[str]:
        if not self._worklist:
            return [str(path) for kind in KIND_NAMES for path in (self.folder / kind).glob(SUMMARY_FILE)]
        return [self.path(f"{kind}/{SUMMARY_FILE}") for kind in self._worklist.study.kinds]

    @property
    def large_cases(self) -> str:
        """A pattern for the names of the cases that take several ranks. A cluster's job is told its rule."""
        if self.ranks > 1 or not self._worklist:
            return "[^/]+"
        return "|".join(self._worklist.large_ids()) or "none"

    def memory_mb(self, wildcards: Any, attempt: int) -> int:
        return self._order(wildcards.case).memory_mb * attempt

    def minutes(self, wildcards: Any, attempt: int) -> int:
        return (2 + math.ceil(TIME_MARGIN * self._order(wildcards.case).seconds / 60)) * attempt

    def largest_case_mb(self, _wildcards: Any) -> int:
        """0 in a cluster's job, since there each case asks for its own memory."""
        return max((order.memory_mb for order in self._unsolved), default=0)

    def _read(self, config: Mapping[str, Any], is_main: bool) -> Settings:
        given = self._workflow.config_settings
        if is_main:
            refuse_unknown(given.config)
        if is_main and given.configfiles and "study" not in config:
            settings = Settings.of_command(given.configfiles, config, Path())
        else:
            settings = Settings.read(config)
        settings.check_pattern()
        return settings

    def _inputs(self, output: str, needed: Sequence[str]) -> list[str]:
        """What is to be made waits for this call's check of the machine, which also outdates a failed result.

        What stands keeps the inputs that it was made with, since by default Snakemake repeats a job whose
        inputs differ. Their age does not count, and one that is being made again is left out.
        """
        if not self._worklist:
            return list(map(self.path, needed))
        check = MACHINE_CHECKED.format(call=self._checked_by.get(output))
        if output in self._to_be_made:
            return list(map(self.path, [*needed, check]))
        kept = [name for name in needed if name not in self._to_be_made]
        return [ancient(self.path(name)) for name in (*kept, *filter(self._exists, [check]))]

    def _exists(self, name: str | Path) -> bool:
        return (self.folder / name).exists()

    def _order(self, case_id: str) -> Order:
        if not self._worklist:
            return Order.load(case_id, self.folder)
        if case_id not in self._orders:
            _refuse(
                f"The study has no case {case_id!r}.", "`heatmain check STUDY` lists the names of its cases."
            )
        return self._orders[case_id]

    @property
    def _executes(self) -> bool:
        """False for a dry run, a graph or a report. Snakemake knows it only once it asks for the inputs."""
        workflow = self._workflow
        return workflow.executor_plugin is not None and not workflow.dryrun and not workflow.touch

    @cached_property
    def _orders(self) -> dict[str, Order]:
        """A call that will run jobs takes the folder first, so that what it finds there stays true."""

        def prepare(worklist: Worklist) -> dict[str, Order]:
            if not self._executes:
                return worklist.orders(self.folder)
            hooks.HELD.callback(run_folder.claim(self.folder).release)
            hooks.CLAIMED.set()
            slurm.wait_for_earlier_jobs(self.folder)
            slurm.name_jobs(self._workflow.executor_settings, self.folder)
            hooks.HELD.callback(slurm.drop_tag_if_over, self.folder.resolve())
            atexit.register(hooks.HELD.close)  # under plain Snakemake, nothing else does
            orders = worklist.orders(self.folder)
            run_folder.leave_orders(self.folder, worklist, orders)
            return orders

        if Path.cwd() != self._planned_in:
            _refuse(
                "The working directory changed after the study was read.", "Put `workdir:` before heatmain."
            )
        worklist = self._worklist
        return or_exit(lambda: prepare(worklist)) if worklist else {}

    @cached_property
    def _unsolved(self) -> list[Order]:
        return [order for order in self._orders.values() if not order.solved_before]

    @cached_property
    def _to_be_made(self) -> set[str]:
        meshes = {mesh for order in self._unsolved for mesh in order.meshes}
        results = {_result_file(order.kind, order.id) for order in self._unsolved}
        return results | {mesh for mesh in meshes if not self._exists(mesh)}

    @cached_property
    def _checked_by(self) -> dict[str, str]:
        """For each mesh and result, the call that made it or is to make it."""
        calls = dict.fromkeys(self._to_be_made, self.call)
        with suppress(OSError, ValueError):
            calls = json.loads((self.folder / _CALLS).read_bytes()) | calls
        if self._executes:
            write_text(self.folder / _CALLS, json.dumps(calls))
        return calls

    @cached_property
    def _outdated(self) -> list[str]:
        """The file that tells Snakemake of outdated tables, if there is one. Its content is new too, since
        Snakemake forgives a small file whose checksum is unchanged.
        """
        if not self._is_current and (self._executes or self._exists(MANIFEST_FILE)):
            or_exit(lambda: write_text(self.folder / _OUTDATED, self.call))
        return [self.path(_OUTDATED)] if self._exists(_OUTDATED) else []

    @cached_property
    def _is_current(self) -> bool:
        assert self._worklist
        changing, manifest = {order.kind for order in self._unsolved}, self._worklist.manifest
        return or_exit(lambda: run_folder.is_current(self.folder, manifest, changing))


def _plan(settings: Settings) -> Worklist:
    worklist = make_worklist(load_study(settings.study))
    run_folder.check_usable(settings.out)
    return worklist


def _spare_report(workflow: Any, ours: Path) -> None:
    """Snakemake's own report is called report.html too, and it has no setting for another default."""
    create_report = workflow.create_report

    def create_beside_ours(*, report_settings: Any, **others: Any) -> None:
        if Path(getattr(report_settings, "path", None) or "").resolve() == ours.resolve():
            report_settings.path = ours.with_name(SNAKEMAKE_REPORT)
        create_report(report_settings=report_settings, **others)

    workflow.create_report = create_beside_ours


def _drop_default_rate_limit(settings: Any) -> None:
    """With a limit, each job that ends leaves a timer that wakes the scheduler every second for good.

    After a few hundred jobs that takes a whole core. No flag turns the limit off.
    """
    limit = getattr(settings, "max_jobs_per_timespan", None)
    if limit and (limit.max_jobs, limit.timespan) == _DEFAULT_RATE_LIMIT:
        settings.max_jobs_per_timespan = None


def _result_file(kind: str, case_id: str) -> str:
    return str(case_folder(Path(), kind, case_id) / RESULT_FILE)


def _refuse(problem: str, mend: str) -> None:
    def fail() -> None:
        raise InputError(problem, mend=mend)

    or_exit(fail)
