#!/usr/bin/env bash
# Linter, layer contracts, type checker and tests (which build the manual), in a .venv that is set up. Options go to pytest.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
python=$PWD/.venv/bin/python

failed=()
check() {
    "${@:2}" || failed+=("$1")
}

check lint "$python" -m ruff check --output-format concise .
check format "$python" -m ruff format --check .
check layers "$python" .venv/bin/lint-imports --no-cache
check types "$python" -m mypy -p heatmain

check tests "$python" -m pytest --numprocesses auto --maxprocesses 4 --dist loadfile "$@"

if ((${#failed[@]})); then
    echo "Failed: ${failed[*]}" >&2
    exit 1
fi
