"""The native back end: the extension's loops, with NumPy for the rows that they leave."""

from typing import Any, NamedTuple

import numpy as np

from rotaframe._engines import numpy_blocks
from rotaframe._engines.cores import usable_cores
from rotaframe._engines.operands import CONVERTED_ROWS, Kernel, Operand, block_of, row_count, select
from rotaframe._engines.threads import share_out
from rotaframe._native.loading import core
from rotaframe._native.table import LAYOUTS, numbered

# Waking a thread takes about as long as this many of a loop's operations.
_OPERATIONS_PER_THREAD = 2_000_000
_MOST_THREADS = 8  # more would only wait for memory


def _loop(place: int) -> tuple[int, int]:
    """Its place, and how many rows are worth a thread."""
    return place, _OPERATIONS_PER_THREAD // core.cost_of(place)


_LOOPS: dict[Kernel, Any] = {
    entry.kernel: (
        {layout: _loop(place + code) for code, layout in enumerate(LAYOUTS)}
        if entry.by_layout
        else _loop(place)
    )
    for place, entry in (numbered(loops=True) if core else ())
}


def run(kernel: Kernel, arguments: Operand, out: Operand) -> bool:
    loop, numbers = _LOOPS.get(kernel), arguments
    if loop is None:
        return numpy_blocks.run(kernel, arguments, out)
    if type(loop) is dict:
        loop, numbers = loop[arguments[-1]], arguments[:-1]
    place, rows_per_thread = loop
    count = len(out) if type(out) is np.ndarray else row_count(out)
    if count < 2 * rows_per_thread:
        left = core.run(place, numbers, out, 0, count)
        return left is None or _finish(_Job(kernel, arguments, place, numbers, out), left, 0, count)
    return _run_on_threads(_Job(kernel, arguments, place, numbers, out), count, rows_per_thread)


class _Job(NamedTuple):
    kernel: Kernel
    arguments: Operand
    place: int
    numbers: Operand  # the arguments without a layout
    out: Operand


def _run_on_threads(job: _Job, count: int, rows_per_thread: int) -> bool:
    finite = []

    def run_rows(rows: slice) -> None:
        left = core.run(job.place, job.numbers, job.out, rows.start, rows.stop)
        finite.append(left is None or _finish(job, left, rows.start, rows.stop))

    cores = min(usable_cores(), _MOST_THREADS)
    share_out(run_rows, count, cores, rows_per_thread=rows_per_thread)
    return all(finite)


def _finish(job: _Job, left: Any, start: int, stop: int) -> bool:
    """Carry on where a loop stopped short: at input of another dtype, or with doubtful rows."""
    kernel, arguments, place, numbers, out = job
    if left is NotImplemented:
        finite = True
        for first in range(start, stop, CONVERTED_ROWS):
            rows = slice(first, min(first + CONVERTED_ROWS, stop))
            with np.errstate(over="ignore"):
                converted = block_of(arguments, rows)
            finite &= run(kernel, converted, select(out, rows))
        return finite
    while left is not None:
        reached, doubtful = left
        numpy_blocks.run_rows(kernel, arguments, out, [doubtful])
        left = core.run(place, numbers, out, reached, stop)
    return False
