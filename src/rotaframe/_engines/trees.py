"""The arguments and results of a kernel, over a whole batch.

They are *trees*: nested tuples shaped like the formula's own, whose leaves are one-dimensional
arrays (one entry per row) or constants shared by all rows.
"""

from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Tree: TypeAlias = Any


Kernel: TypeAlias = Callable[..., Any]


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
