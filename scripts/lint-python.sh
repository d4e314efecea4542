#!/usr/bin/env bash
# Lints the Python that ruff.toml covers, and type-checks what mypy.ini names. It needs install-python.sh.
set -euo pipefail
cd "$(dirname "$0")/.."
.cache/venv/bin/ruff check .
.cache/venv/bin/ruff format --check .
.cache/venv/bin/mypy
