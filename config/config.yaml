# What `snakemake --snakefile workflow/Snakefile` solves. README.md beside this file has the other keys.
study: studies/default.yaml
