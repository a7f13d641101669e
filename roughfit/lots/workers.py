"""Where jobs run: in this process, on this machine's cores, or on a Dask cluster."""

from collections.abc import Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Executor, Future, wait
from contextlib import contextmanager
from itertools import chain, islice
from typing import Any

from roughfit.errors import InputError
from roughfit.startup import tune_interpreter
from roughfit.workflows.jobs import Job, work

Outcome = dict[str, str | bytes] | str
ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
# Workers whose parent was killed leave after this many idle seconds.
IDLE_SECONDS = 30
CONNECT_SECONDS = 10
WAIT_FOR_WORKERS_SECONDS = 120
CRASHED = "its worker crashed, perhaps for lack of memory."


def run_jobs(
    jobs: Iterable[tuple[int, Job]], cores: int | None, scheduler: str | None
) -> Iterator[tuple[int, Outcome]]:
    """Outcomes as they finish. Only a few jobs are held at once, so memory does not grow with the lot."""
    waiting = iter(jobs)
    first = list(islice(waiting, 2))
    waiting = chain(first, waiting)
    if scheduler and first:
        with _cluster(scheduler) as (executor, threads):
            yield from _drain(executor, waiting, 2 * threads + 2, [])
        return
    import loky

    cores = cores or loky.cpu_count()
    if cores == 1 or len(first) < 2:
        yield from ((index, work(job)) for index, job in waiting)
        return
    while True:
        stranded: list[tuple[int, Job]] = []
        with _pool(cores) as executor:
            yield from _drain(executor, waiting, 2 * cores, stranded)
        if not stranded:
            return
        # A crash takes the whole pool down, so its jobs are tried alone to find the one at fault.
        for each in stranded:
            again: list[tuple[int, Job]] = []
            with _pool(1) as executor:
                yield from _drain(executor, iter([each]), 1, again)
            yield from ((index, CRASHED) for index, _ in again)


def _drain(
    executor: Executor, waiting: Iterator[tuple[int, Job]], window: int, stranded: list[tuple[int, Job]]
) -> Iterator[tuple[int, Outcome]]:
    running: dict[Future[Outcome], tuple[int, Job]] = {}
    while True:
        for each in () if stranded else islice(waiting, window - len(running)):
            try:
                running[executor.submit(work, each[1])] = each
            except BrokenExecutor:
                stranded.append(each)
                break
        if not running:
            return
        for future in wait(running, return_when=FIRST_COMPLETED).done:
            each = running.pop(future)
            try:
                outcome = future.result()
            except BrokenExecutor:
                stranded.append(each)
                continue
            except Exception as error:  # Such as a worker without roughfit, or one that died on it again and again.
                outcome = f"its worker failed: {type(error).__name__}: {error}"
            yield each[0], outcome


@contextmanager
def _pool(cores: int) -> Iterator[Executor]:
    import loky

    executor = loky.ProcessPoolExecutor(cores, timeout=IDLE_SECONDS, env=ONE_THREAD, initializer=tune_interpreter)
    try:
        yield executor
    finally:
        executor.shutdown(kill_workers=True)


@contextmanager
def _cluster(address: str) -> Iterator[tuple[Executor, int]]:
    try:
        from distributed import Client
    except ImportError:
        raise InputError("--scheduler needs Dask. Install roughfit with its 'dask' extra.") from None
    try:
        client: Any = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError):
        raise InputError(f"no Dask scheduler answers at {address}. Check the address, and that it runs.") from None
    with client:
        try:
            client.wait_for_workers(1, timeout=WAIT_FOR_WORKERS_SECONDS)
        except TimeoutError:
            raise InputError(f"the scheduler at {address} has no workers. Start some with 'dask worker'.") from None
        yield client.get_executor(pure=False), sum(client.nthreads().values())
