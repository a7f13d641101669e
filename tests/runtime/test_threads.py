import subprocess
import sys

import pytest

# In a process of its own, since the suite holds BLAS to one thread from the start.
OVERLAP = """
import threading
import numpy
from threadpoolctl import threadpool_info
from roughfit.runtime import one_thread

def threads():
    return max(each["num_threads"] for each in threadpool_info())

def later_call():
    with one_thread():
        entered.set()
        may_leave.wait(30)

entered, may_leave = threading.Event(), threading.Event()
later = threading.Thread(target=later_call)
before = threads()
with one_thread():
    with one_thread():
        pass
    inside = threads()
    later.start()
    entered.wait(30)
may_leave.set()
later.join()
print(before, inside, threads())
"""


def test_overlapping_calls_leave_blas_as_they_found_it(monkeypatch):
    monkeypatch.setenv("OPENBLAS_NUM_THREADS", "2")
    printed = subprocess.run([sys.executable, "-c", OVERLAP], capture_output=True, text=True, check=True).stdout
    before, inside, after = map(int, printed.split())
    if before == 1:
        pytest.skip("BLAS has only one thread here")
    assert (inside, after) == (1, before)
