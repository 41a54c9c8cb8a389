# Snakemake's defaults for this workflow. `heatmain run` passes the same.
scheduler: greedy # the other one needs a solver of its own, and is slow on thousands of jobs
scheduler-subsample: 200 # or it weighs every waiting job each time that one ends
keep-going: true
# A result records what made it, so Snakemake need not also compare code and parameters.
rerun-triggers: mtime
# Every output appears whole, by a rename, so a kill leaves none to distrust.
ignore-incomplete: true
keep-incomplete: true
# A run holds a lock of the operating system's instead, which ends with it and needs no --unlock.
nolock: true
