#!/usr/bin/env bash
# Runs a command beside a private one-node Slurm. See nodes.sh.
exec bash "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")/nodes.sh" 1 "$@"
