import subprocess
import sys

import pytest

LIST_MODULES = """
import sys
from roughfit.cli import app
app(sys.argv[1:], standalone_mode=False)
print(*sys.modules)
"""
OF_OTHER_JOBS = (
    "loky",
    "dask",
    "distributed",
    "openpyxl",
    "roughfit.lots",
    "roughfit.runtime.workers",
    "roughfit.surface.solver",
    "roughfit.surface.stochastic",
    "roughfit.reports.exports",
    "roughfit.reports.lot",
    "roughfit.reports.surface",
)


@pytest.mark.slow
def test_a_fit_imports_nothing_of_the_other_jobs(coupon_file, tmp_path):
    command = [sys.executable, "-c", LIST_MODULES, "fit", coupon_file, "-o", tmp_path / "out"]
    modules = subprocess.run(command, capture_output=True, text=True, check=True).stdout.splitlines()[-1].split()
    assert "roughfit.workflows.fit" in modules
    assert [name for name in modules if name.startswith(OF_OTHER_JOBS)] == []
