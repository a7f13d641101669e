import os

# Before NumPy loads: these matrices are too small for threads to help.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import shutil
import sys
from dataclasses import dataclass
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from roughfit.cli import main
from tests.support import DATA

settings.register_profile(
    "quick",
    max_examples=40,
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=[HealthCheck.function_scoped_fixture, HealthCheck.too_slow],
)
settings.load_profile("quick")


@dataclass
class Outcome:
    status: int
    out: str
    err: str


@pytest.fixture
def run(monkeypatch, capsys, tmp_path):
    """Run the command line in a scratch folder."""
    monkeypatch.chdir(tmp_path)

    def command(*arguments):
        monkeypatch.setattr(sys, "argv", ["roughfit", *map(str, arguments)])
        with pytest.raises(SystemExit) as stop:
            main()
        return Outcome(stop.value.code, *capsys.readouterr())

    return command


@pytest.fixture
def coupon_file(tmp_path) -> Path:
    """A copy of the stripline example, free to edit."""
    return shutil.copytree(DATA / "stripline", tmp_path / "board") / "coupon.toml"
