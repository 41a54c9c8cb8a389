usage:
  mandatory-flags:
    desc: Install heatmain into Snakemake's own environment first, as config/README.md tells. Every job runs there.
  software-stack-deployment:
    conda: false
    apptainer: false
    apptainer+conda: false
  report: true
