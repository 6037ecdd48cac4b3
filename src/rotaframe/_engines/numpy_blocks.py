"""The NumPy engine: a kernel runs on one block of rows at a time."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from rotaframe._engines import numpy_math
from rotaframe._engines.operands import Kernel, Operand, block_of, columns, row_count

# Small enough that a formula's temporaries stay in cache, large enough to hide NumPy's overhead.
BLOCK_ROWS = 4096


def _store(out: Operand, rows: slice | NDArray[np.intp], values: Operand) -> None:
    if isinstance(out, tuple):
        for branch, value in zip(out, values, strict=True):
            _store(branch, rows, value)
    else:
        out[rows] = values


def run_rows(
    kernel: Kernel, arguments: Operand, out: Operand, blocks: Iterable[slice | NDArray[np.intp]]
) -> None:
    arguments, out = columns(arguments), columns(out)
    with np.errstate(all="ignore"):
        for rows in blocks:
            _store(out, rows, kernel(numpy_math, *block_of(arguments, rows)))


def run(kernel: Kernel, arguments: Operand, out: Operand) -> bool:
    starts = range(0, row_count(out), BLOCK_ROWS)
    run_rows(kernel, arguments, out, (slice(start, start + BLOCK_ROWS) for start in starts))
    return False
