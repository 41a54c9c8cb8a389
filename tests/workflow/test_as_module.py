"""The workflow inside other workflows, and by its own Snakefile."""

import csv
import os
import shutil

import jsonschema
import pytest
from ruamel.yaml import YAML

from heatmain.workflow.invocation import SNAKEFILE
from heatmain.workflow.settings import OPTIONS


def sweep(*soil_c):
    return f"channel: {{sweep: {{soil.temperature_c: {list(soil_c)}}}}}"


def losses(table):
    with table.open(encoding="utf-8-sig") as file:
        return [row["q_pipes_w_m"] for row in csv.DictReader(file)]


def module(name, study, out):
    return f"""
module {name}:
    snakefile: {str(SNAKEFILE)!r}
    config: {{"study": "{study}", "out": "{out}"}}

use rule * from {name} as {name}_*
"""


COPY_RULE = """
rule all:
    default_target: True
    input: "results/my street/channel/summary.csv"
    output: "mine.csv"
    shell: "cp {input:q} {output}"
"""


@pytest.mark.solver
def test_a_callers_rule_follows_the_study_and_runs_no_more_than_it_must(bench):
    (bench.folder / "Snakefile").write_text(COPY_RULE + module("heatmain", "study.yaml", "results/my street"))
    bench.study(sweep(1, 2))
    bench.snakemake("--dry-run")
    assert not (bench.folder / "results").exists()
    bench.snakemake()
    assert (losses(bench.folder / "mine.csv"), len(bench.solves())) == (["149", "148"], 2)
    assert "Nothing to be done" in bench.snakemake()

    bench.study(sweep(2, 3, 11))
    bench.snakemake()
    assert (losses(bench.folder / "mine.csv"), len(bench.solves())) == (["148", "147", ""], 2)

    bench.study(sweep(3))
    bench.snakemake()
    assert (losses(bench.folder / "mine.csv"), bench.solves()) == (["147"], [])

    bench.out = bench.folder / "results" / "my street"
    result = bench.out / "channel" / "cases" / bench.summary()[0]["case"] / "result.json"
    before = result.stat()
    result.write_text(result.read_text().replace('"q_pipes_w_m": 147', '"q_pipes_w_m": 146'))
    os.utime(result, ns=(before.st_atime_ns, before.st_mtime_ns))
    bench.snakemake("results/my street/run.json")  # as if cut short once the old table was gone
    bench.snakemake()
    assert losses(bench.folder / "mine.csv") == ["146"]

    assert "Report:" in bench.run()
    assert bench.solves() == []


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda text: text.replace("    config:", '    prefix: "elsewhere"\n    config:'), "with `out`"),
        (lambda text: f'{text}\nworkdir: "elsewhere"', "Put `workdir:` before"),
    ],
)
def test_what_would_part_the_study_from_its_folder_is_refused(bench, change, words):
    (bench.folder / "Snakefile").write_text(change(module("heatmain", "study.yaml", "r")))
    bench.study(sweep(1))
    assert words in bench.snakemake("r/channel/summary.csv", status=2)


@pytest.mark.solver
def test_two_modules_keep_apart(bench):
    for name, soil_c in (("a", 1), ("b", 2)):
        (bench.folder / f"{name}.yaml").write_text(sweep(soil_c))
    (bench.folder / "Snakefile").write_text(module("a", "a.yaml", "a") + module("b", "b.yaml", "b"))
    bench.snakemake("a/report.html", "b/channel/summary.csv")
    assert [losses(bench.folder / name / "channel" / "summary.csv") for name in "ab"] == [["149"], ["148"]]
    assert [path.parent.name for path in bench.folder.glob("?/report.html")] == ["a"]


@pytest.mark.solver
def test_an_including_workflow_keeps_its_config_its_hooks_and_its_rule_all(bench):
    text = f"""
config.update(study="study.yaml", out="results/my street", mine=1)
onsuccess: print("My own hook")
{COPY_RULE}
include: {str(SNAKEFILE)!r}
"""
    (bench.folder / "Snakefile").write_text(text)
    bench.study(sweep(1))
    assert "My own hook" in bench.snakemake()
    assert losses(bench.folder / "mine.csv") == ["149"]


@pytest.mark.solver
def test_the_workflows_own_snakefile_reads_config_yaml(bench):
    assert "study: The workflow's config does not give it" in bench.snakemake("-s", SNAKEFILE, status=2)
    (bench.folder / "config").mkdir()
    (bench.folder / "config" / "config.yaml").write_text("study: study.yaml")
    bench.study(sweep(1, 11))
    assert "1 of 2 cases have no result" in bench.snakemake("-s", SNAKEFILE, status=1)
    assert losses(bench.folder / "results" / "study" / "channel" / "summary.csv") == ["149", ""]


@pytest.mark.solver
def test_the_example_feeds_a_runs_coefficients_to_a_rule_of_its_own(real_bench, checkout):
    shutil.copytree(checkout / "examples" / "own-rule", real_bench.folder, dirs_exist_ok=True)
    real_bench.snakemake()
    results = real_bench.folder / "results"
    by_fem, estimated = losses(results / "street" / "channel" / "summary.csv"), losses(results / "season.csv")
    assert len(estimated) == 12
    assert float(estimated[0]) == pytest.approx(float(by_fem[0]), rel=0.02)
    assert "street/coefficients.json" in (results / "season.log").read_text(encoding="utf-8")


def test_the_schema_describes_the_options_and_the_shipped_config(checkout):
    schema = YAML(typ="safe").load(SNAKEFILE.parent / "schemas" / "config.schema.yaml")
    config = YAML(typ="safe").load(checkout / "config" / "config.yaml")
    assert tuple(schema["properties"]) == OPTIONS
    jsonschema.validate(config, schema)
    assert (checkout / config["study"]).is_file()
