rule manifest:
    """What the study asks for. The tables, coefficients and report that were there go first."""
    localrule: True
    input:
        invocation.manifest_inputs,
    output:
        invocation.path("run.json"),
    log:
        invocation.path("logs/manifest.log"),
    params:
        step=invocation.step,
    shell:
        "{params.step} manifest 2>&1 | tee {log:q}"


rule check_machine:
    """Name a missing compiler or library, or too little memory, once and where the cases will run."""
    input:
        rules.manifest.output,
    output:
        touch(invocation.path(MACHINE_CHECKED)),
    log:
        invocation.path(MACHINE_LOG),
    wildcard_constraints:
        call=invocation.call,
    resources:
        runtime=10,
    params:
        step=invocation.step,
        memory_mb=invocation.largest_case_mb,
    shell:
        "{params.step} check_machine {params.memory_mb} >{log:q} 2>&1"


rule mesh:
    """A geometry's mesh and view factors. If it fails, its cases try again and record why."""
    input:
        invocation.mesh_inputs,
    output:
        invocation.path("{kind}/meshes/{solver}/{geometry}/mesh.msh"),
    log:
        invocation.path("{kind}/meshes/{solver}/{geometry}/log.txt"),
    wildcard_constraints:
        kind="channel|coil",
    group:
        "meshes"
    retries: invocation.retries
    resources:
        runtime=2,
        turns=1,
    params:
        step=invocation.step,
    shell:
        "{params.step} mesh {wildcards.geometry} >{log:q} 2>&1 || touch {output:q}"


rule solve:
    """One case. A case that fails has a result that says why, and stops no other."""
    input:
        invocation.case_inputs,
    output:
        invocation.path("{kind}/cases/{case}/result.json"),
    log:
        invocation.path("{kind}/cases/{case}/log.txt"),
    benchmark:
        invocation.path("{kind}/benchmarks/{case}.tsv")
    wildcard_constraints:
        kind="channel|coil",
    group:
        "cases"
    retries: invocation.retries
    resources:
        mem_mb=invocation.memory_mb,
        runtime=invocation.minutes,
        attempt=lambda wildcards, attempt: attempt,
        turns=1,
    params:
        step=invocation.step,
        ranks=1,
        launcher="mpiexec",
    shell:
        "exec {params.step} solve {wildcards.case} {resources.attempt} {params.ranks} {params.launcher:q}"


use rule solve as solve_large with:
    wildcard_constraints:
        kind="channel|coil",
        case=invocation.large_cases,
    group:
        lambda wildcards: None  # a plain None would keep the group of `solve`
    priority: 1
    threads: invocation.ranks
    params:
        step=invocation.step,
        ranks=lambda wildcards, threads, resources: resources.get("tasks") or threads,
        launcher=lambda wildcards, resources: resources.get("mpi") or "mpiexec",


ruleorder: solve_large > solve
