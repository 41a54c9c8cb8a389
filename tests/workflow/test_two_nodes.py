"""A real study on two real Slurm nodes, one of which loses its power. It is too slow for CI."""

import os
import re

import pytest

pytestmark = [
    pytest.mark.solver,
    pytest.mark.skipif(
        not os.environ.get("HEATMAIN_TEST_NODES"), reason="needs HEATMAIN_TEST_NODES=1, as root"
    ),
]

STUDY = """
channel:
  base: {numerics: {mesh_refinement: 0.5}}
  sweep: {soil.temperature_c: [1, 2, 3, 4, 5, 6]}
"""
# The power goes when a job on node2 has solved one case and is at the next.
WITH_POWER_CUT = """
    is_at_second_case() {
        log=$(squeue --noheader --nodelist=node2 --format=%i).log
        case=$(grep -rhs --include="$log" '^    output: ' . | sed -n 2p | cut -d/ -f3)
        [ -n "$case" ] && [ -d */.work/solving/"$case"* ]
    }
    (until is_at_second_case; do sleep 0.3; done; sh /etc/slurm/cut-power node2; date '+Cut at %T') &
    "$@"
    status=$?
    cp /etc/slurm/slurmctld.log .
    exit $status
"""


def losses(bench):
    return [float(row["q_pipes_w_m"]) for row in bench.summary()]


def test_a_study_survives_the_loss_of_a_node(module_bench, real_bench, checkout, through_slurm):
    command = through_slurm(real_bench.heatmain("--", "--group-components", "cases=3", "--until", "summary"))
    real_bench.study(STUDY)
    cluster = ["bash", checkout / "envs/slurm/nodes.sh", "2", "sh", "-c", WITH_POWER_CUT, "sh"]
    output = real_bench.finish(real_bench.start([*cluster, *command]))
    controller = (real_bench.folder / "slurmctld.log").read_text()
    print(output, controller)
    assert re.search(r"requeue job JobId=\d+ due to failure of node node2", controller)
    assert output.count("submitted with SLURM jobid") == 4  # the check, the mesh and two groups, each once
    assert list(real_bench.out.glob(".work/solving/*"))  # the cut came in the middle of a case
    assert (real_bench.out / ".work" / "progress").stat().st_size == 6  # no case was finished twice

    module_bench.study(STUDY)
    module_bench.run("--", "--until", "summary")
    print(losses(real_bench), losses(module_bench))
    assert losses(real_bench) == pytest.approx(losses(module_bench), rel=1e-6)
