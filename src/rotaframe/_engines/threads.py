"""Sharing a large batch among threads.

These are plain threads, since the pools of OpenMP and Numba break on a fork or on nested use.
"""

import functools
import math
import os
import threading
from collections.abc import Callable
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from concurrent.futures import Future, ThreadPoolExecutor

# Waking a thread costs about as much as Numba's cheapest kernel takes on this many rows.
ROWS_PER_THREAD = 40_000


@functools.cache
def _pool_of(process: int, helpers: int) -> "ThreadPoolExecutor":
    """One pool for each process, since a forked child inherits no threads."""
    from concurrent.futures import ThreadPoolExecutor  # slow to import, and often never needed

    return ThreadPoolExecutor(helpers, "rotaframe")


def _ask_for_help(work: Callable[[], None], helpers: int, cores: int) -> "list[Future[None]]":
    """Whatever starts on the work has either finished on return, or is in the list."""
    pool = None
    try:
        pool = _pool_of(os.getpid(), cores - 1)
        return [pool.submit(work) for _ in range(helpers)]
    except RuntimeError:  # the system has no more threads, or the interpreter is exiting
        if pool is not None:
            # The work was queued before the thread failed, so it could yet run, or stay for ever.
            _pool_of.cache_clear()
            pool.shutdown(cancel_futures=True)
        return []


def _step_of(count: int, threads: int, rows_per_thread: int) -> int:
    """Equal slices, up to four for each thread, that start on a line of the cache."""
    slices = threads * min(4, count // (threads * rows_per_thread))
    return 8 * math.ceil(count / (8 * slices))


def share_out(
    run_rows: Callable[[slice], None],
    count: int,
    cores: int,
    most_rows: int | None = None,
    rows_per_thread: int = ROWS_PER_THREAD,
) -> None:
    """Run every row once, in slices of at most ``most_rows``."""
    threads = min(cores, count // rows_per_thread)
    step = most_rows or (_step_of(count, threads, rows_per_thread) if threads > 1 else count + 1)
    # All threads draw from this, so one that wakes late holds nobody up.
    starts, drawing = iter(range(0, count, step)), threading.Lock()
    failures: list[Exception] = []

    def draw() -> int | None:
        with drawing:  # an iterator is not atomic on free-threaded Python
            return next(starts, None)

    def work() -> None:
        try:
            while (start := draw()) is not None:
                run_rows(slice(start, min(start + step, count)))
        except Exception as failure:
            failures.append(failure)

    helpers = _ask_for_help(work, threads - 1, cores) if threads > 1 else []
    work()
    for helper in helpers:
        if not helper.cancel():
            helper.result()
    if failures:
        raise failures[0]
