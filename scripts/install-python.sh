#!/usr/bin/env bash
# Makes .cache/venv, with the Python client and all that checks it.
set -euo pipefail
cd "$(dirname "$0")/.."
python3 -m venv .cache/venv
.cache/venv/bin/pip install --quiet --disable-pip-version-check --no-compile \
  --requirement test/clients/requirements.txt --editable clients/python
