"""How a fit uses threads."""

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import AbstractContextManager, contextmanager
from functools import cache
from importlib import import_module

from threadpoolctl import ThreadpoolController

_libraries = cache(ThreadpoolController)


def one_thread() -> AbstractContextManager[object]:
    """A fit's matrices are small enough that BLAS threads only get in each other's way."""
    return _libraries().limit(limits=1)


@contextmanager
def importing(name: str) -> Iterator[None]:
    """Import a large library beside work that lets go of the interpreter's lock, as the sparse solver does."""
    with ThreadPoolExecutor(1) as thread:
        thread.submit(import_module, name)
        yield
