rule summary:
    """A row for each case that the study asked for."""
    localrule: True
    input:
        invocation.results,
    output:
        report(invocation.path("{kind}/summary.csv"), category="Tables"),
    log:
        invocation.path("logs/summary_{kind}.log"),
    wildcard_constraints:
        kind="channel|coil",
    params:
        step=invocation.step,
    shell:
        "{params.step} summary {wildcards.kind} 2>&1 | tee {log:q}"


rule calibrate:
    """Fit the 1-D methods to the solved cases."""
    input:
        invocation.summaries,
    output:
        report(invocation.path("coefficients.json"), category="Calibration"),
    log:
        invocation.path("logs/calibrate.log"),
    resources:
        runtime=60,
    params:
        step=invocation.step,
    shell:
        "{params.step} calibrate 2>&1 | tee {log:q}"


rule pictures:
    """The fields of the cases that the report shows. If they can't be drawn, the report says why."""
    input:
        invocation.summaries,
    output:
        touch(invocation.path("pictures/.drawn")),
    log:
        invocation.path("logs/pictures.log"),
    resources:
        runtime=30,
    params:
        step=invocation.step,
    shell:
        "{params.step} pictures 2>&1 | tee {log:q}"


rule report:
    input:
        rules.calibrate.output,
        rules.pictures.output,
    output:
        report(invocation.path("report.html"), category="Report"),
    log:
        invocation.path("logs/report.log"),
    resources:
        runtime=60,
    params:
        step=invocation.step,
    shell:
        "{params.step} report 2>&1 | tee {log:q}"
