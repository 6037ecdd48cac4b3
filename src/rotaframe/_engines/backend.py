"""Running a kernel over every row of a batch.

Arguments and results are *trees*: nested tuples shaped like the formula's own, whose leaves are
one-dimensional arrays (one entry per row) or constants shared by all rows.
"""

import importlib
from collections.abc import Callable
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

from rotaframe._engines import numpy_math
from rotaframe._errors import missing_extra
from rotaframe._input import options
from rotaframe._input.aliases import FloatArray

Tree: TypeAlias = Any
Kernel: TypeAlias = Callable[..., Any]

# Small enough that a formula's temporaries stay in cache, large enough to hide NumPy's overhead.
BLOCK_ROWS = 4096


def columns(array: NDArray[Any]) -> Tree:
    """Views of an (n, ...) array as a tree: an (n, 3, 3) array gives three rows of three."""
    if array.ndim == 1:
        return array
    return tuple(columns(array[:, index]) for index in range(array.shape[1]))


def select(tree: Tree, rows: slice | NDArray[Any]) -> Tree:
    """Some rows of a tree."""
    if isinstance(tree, tuple):
        return tuple([select(branch, rows) for branch in tree])
    return tree[rows] if isinstance(tree, np.ndarray) else tree


def block_of(tree: Tree, rows: slice) -> Tree:
    """Some rows as float64. Converting here spares a copy of a whole float32 or mapped array."""
    if isinstance(tree, tuple):
        return tuple([block_of(branch, rows) for branch in tree])
    return np.asarray(tree[rows], dtype=np.float64) if isinstance(tree, np.ndarray) else tree


def row_count(out: Tree) -> int:
    return row_count(out[0]) if isinstance(out, tuple) else len(out)


def _store(out: Tree, rows: slice, values: Tree) -> None:
    if isinstance(out, tuple):
        for branch, value in zip(out, values, strict=True):
            _store(branch, rows, value)
    else:
        out[rows] = values


def _run_with_numpy(kernel: Kernel, arguments: Tree, out: Tree) -> None:
    with np.errstate(all="ignore"):
        for start in range(0, row_count(out), BLOCK_ROWS):
            rows = slice(start, start + BLOCK_ROWS)
            _store(out, rows, kernel(numpy_math, *block_of(arguments, rows)))


_run: Callable[[Kernel, Tree, Tree], None] = _run_with_numpy


def map_rows(kernel: Kernel, *arguments: Tree, out: Tree) -> None:
    """Store ``kernel(xp, *arguments)`` in ``out``. A row may overwrite its own input."""
    _run(kernel, arguments, out)


def computed(shape: tuple[int, ...], kernel: Kernel, *arguments: Tree) -> FloatArray:
    """A new array of that shape, with one result of the kernel in each row."""
    result = np.empty(shape)
    map_rows(kernel, *arguments, out=columns(result))
    return result


def set_backend(name: Literal["numpy", "numba"]) -> None:
    """Choose what runs batch operations, for the whole process.

    ``"numpy"``, the default, needs no compiler and no warm-up. ``"numba"`` compiles the same
    formulas on first use, caches them on disk, and spreads large batches over every core.

    Raises
    ------
    ImportError
        If Numba is asked for and the ``fast`` extra is not installed.

    Examples
    --------
    >>> set_backend("numpy")
    """
    global _run
    if options.option(name, ("numpy", "numba"), "the back end") == "numpy":
        _run = _run_with_numpy
        return
    try:
        importlib.import_module("numba")
    except ImportError as error:
        raise missing_extra("The 'numba' back end", "Numba", "fast") from error
    _run = importlib.import_module("rotaframe._engines.numba_loops").run
