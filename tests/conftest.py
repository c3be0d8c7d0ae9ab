import os
import shutil
import subprocess
from typing import NamedTuple

import pytest
from hypothesis import HealthCheck, settings

from lifebatch.cli.main import main

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=int(os.environ.get("EXAMPLES", 100)),
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


class Said(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def cli(capsys, tmp_path, monkeypatch):
    """The lifebatch command, in this process and in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def call(*words):
        try:
            status = main([str(word) for word in words])
        except SystemExit as stop:
            status = stop.code
        return Said(status, *capsys.readouterr())

    return call


@pytest.fixture
def gfortran(tmp_path):
    """Compile a program's statements, run them on some input, and give the lines that they print."""
    if not shutil.which("gfortran"):
        pytest.skip("gfortran is not installed")

    def call(statements, stdin=""):
        (tmp_path / "witness.f90").write_text(
            f"program witness\nimplicit none\n{statements}\nend program\n", encoding="utf-8"
        )
        subprocess.run(
            ["gfortran", "-ffree-line-length-none", "witness.f90", "-o", "witness"], cwd=tmp_path, check=True
        )
        done = subprocess.run([tmp_path / "witness"], input=stdin.encode(), capture_output=True, check=True, timeout=20)
        return done.stdout.decode().splitlines()

    return call
