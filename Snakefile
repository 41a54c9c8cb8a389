"""snakemake --cores N [--configfile STUDY] [--config out=DIR]. Results go to results/<the study's name>/."""

from pathlib import Path

from heatmain.workflow.invocation import SNAKEFILE, enter_study

DEFAULT_STUDY = Path(workflow.basedir, "studies", "default.yaml")


workdir: enter_study(workflow, config, DEFAULT_STUDY)


include: SNAKEFILE


rule all:
    default_target: True
    input:
        rules.heatmain_all.input,


# Another name for the same target, which stays for those who ask for it.
use rule all as results
