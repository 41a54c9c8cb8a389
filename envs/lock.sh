#!/usr/bin/env bash
# Rewrites the lock files in envs/. Needs uv. Pins stay unless you pass --upgrade.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
options=(--universal --python-version 3.12 --generate-hashes --no-annotate --quiet
    --custom-compile-command envs/lock.sh "$@")
uv pip compile pyproject.toml --extra test --extra docs --group solver --output-file envs/requirements.txt "${options[@]}"
# The programs that we export to and that need older libraries than ours.
printf '%s\n' pandapipes==0.16.0 dhnx==0.0.4 | uv pip compile - --output-file envs/pandapipes.txt "${options[@]}"
