import os

import pytest

from roughfit.runtime.workers import Failure, run_tasks


@pytest.mark.parametrize("cores", [1, 2])
def test_a_task_that_raises_stops_no_other(cores):
    results = dict(run_tasks(int, enumerate(["7", "seven", "8"]), cores))
    assert isinstance(results.pop(1).error, ValueError)
    assert results == {0: 7, 2: 8}


def test_a_crash_is_blamed_on_the_one_task_that_caused_it():
    def double(number):
        return os._exit(1) if number == 2 else 2 * number

    assert dict(run_tasks(double, enumerate(range(6)), 2)) == {0: 0, 1: 2, 2: Failure(), 3: 6, 4: 8, 5: 10}
