import os
import re
import subprocess
import time
from pathlib import Path

import pytest

import krylovd

ROOT = Path(__file__).parents[3]


@pytest.fixture(scope="session")
def url(tmp_path_factory):
    """A real server, from the checkout's build, on a free loopback port."""
    folder = tmp_path_factory.mktemp("server")
    log = folder / "log"
    env = {name: value for name, value in os.environ.items() if not name.startswith("KRYLOVD_")}
    env |= {"HOST": "127.0.0.1", "PORT": "0", "KRYLOVD_DATA_DIR": str(folder / "data")}
    with log.open("w") as output:
        server = subprocess.Popen(
            ["node", ROOT / "dist/src/server/main.js"],
            env=env | {"KRYLOVD_API_KEYS": "a-key-for-the-tests"},
            stdout=output,
            stderr=output,
        )
    try:
        while not (found := re.search(r"listening at (http://[\d.]+:\d+)", log.read_text())):
            assert server.poll() is None, log.read_text()
            time.sleep(0.05)
        yield found[1]
    finally:
        server.kill()
        server.wait()


@pytest.fixture(autouse=True)
def settings(url, monkeypatch):
    monkeypatch.setenv("KRYLOVD_URL", url)
    monkeypatch.setenv("KRYLOVD_API_KEY", "a-key-for-the-tests")


@pytest.fixture
def client(settings):
    with krylovd.Client() as client:
        yield client
