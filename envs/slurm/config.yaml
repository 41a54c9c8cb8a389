# Snakemake on a Slurm cluster:  heatmain run STUDY --out DIR -- --profile envs/slurm
# DIR and the Python environment must be on a file system that the nodes share.
__use_yte__: true # lets the next lines ask the cluster
__definitions__:
  - import subprocess
  - keeps_accounts = subprocess.run("sacct --noheader", shell=True, capture_output=True).returncode == 0

executor: slurm
jobs: 50
latency-wait: 60
# squeue forgets a job some minutes after its end. sacct does not, but not every cluster keeps accounts.
slurm-status-command: ?"sacct" if keeps_accounts else "squeue"
slurm-init-seconds-before-status-checks: 10
# Slurm starts a dead node's jobs again. Otherwise Snakemake would spend a case's second attempt on it.
slurm-requeue: true
slurm-pass-command-as-script: true # so that paths may hold spaces

default-resources:
  mem_mb: 3000
  disk_mb: 1000 # or Snakemake works it out from the inputs of every job
  runtime: 10 # minutes, for rules of your own
  # slurm_account: your_project
  # slurm_partition: your_partition

# Short jobs are packed, so many to a Slurm job, and run there one after another.
group-components:
  meshes: 100
  cases: 30
resources:
  turns: 1
set-resource-scopes:
  turns: local

# set-threads:
#   solve_large: 4 # MPI ranks

# `solve` and `solve_large` work out memory and time from the size of their case. To overrule any rule's:
# set-resources:
#   solve:
#     mem_mb: 4000
#     runtime: 20
