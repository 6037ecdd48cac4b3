"""The NumPy engine: a kernel runs on one block of rows at a time."""

import numpy as np

from rotaframe._engines import numpy_math
from rotaframe._engines.trees import Kernel, Tree, block_of, columns, row_count

# Small enough that a formula's temporaries stay in cache, large enough to hide NumPy's overhead.
BLOCK_ROWS = 4096


def _store(out: Tree, rows: slice, values: Tree) -> None:
    if isinstance(out, tuple):
        for branch, value in zip(out, values, strict=True):
            _store(branch, rows, value)
    else:
        out[rows] = values


def run(kernel: Kernel, arguments: Tree, out: Tree) -> None:
    arguments, out = columns(arguments), columns(out)
    with np.errstate(all="ignore"):
        for start in range(0, row_count(out), BLOCK_ROWS):
            rows = slice(start, start + BLOCK_ROWS)
            _store(out, rows, kernel(numpy_math, *block_of(arguments, rows)))
