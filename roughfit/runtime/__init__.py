"""How roughfit uses the process that it runs in. The pool of other processes is in `workers`."""

import atexit
import gc
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from threadpoolctl import ThreadpoolController

_CHANGING_LIMITS = threading.Lock()


@contextmanager
def one_thread() -> Iterator[None]:
    """Limit BLAS to one thread, since on matrices as small as ours its threads only get in each other's way.

    The limit may belong to the whole process, so a call undoes only what it changed itself. Where calls
    overlap in threads, the later one finds the limit set and leaves it for the earlier one to lift.
    """
    with _CHANGING_LIMITS:
        libraries = ThreadpoolController()
        threaded = [each["filepath"] for each in libraries.info() if each["num_threads"] != 1]
        limit = libraries.select(filepath=threaded).limit(limits=1) if threaded else None
    try:
        yield
    finally:
        if limit is not None:
            with _CHANGING_LIMITS:
                limit.restore_original_limits()


def collect_garbage_seldom() -> None:
    """Spare the searches for garbage that take about a fifth of a fit from the command line.

    Importing the libraries makes a great many objects and next to no garbage. This is only for a process
    that is all roughfit's: the command, and its workers.
    """
    gc.set_threshold(200_000, 20, 20)
    atexit.register(gc.freeze)


def postpone_garbage_collection() -> None:
    """Spare a short command even the first search, which would go through all that the libraries have loaded.

    A long one would pay for this in memory.
    """
    gc.set_threshold(1_000_000)
