"""The arguments and results of a kernel, over a whole batch.

They are *trees*: nested tuples shaped like the formula's own, whose leaves are arrays with an
entry for each row, or constants shared by all rows. An (n, 3, 3) array stands for three rows of
three.
"""

from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Tree: TypeAlias = Any


Kernel: TypeAlias = Callable[..., Any]

# A compiled loop gets input of another dtype converted, this many rows at a time.
CONVERTED_ROWS = 16_384


def columns(tree: Tree) -> Tree:
    """The same tree with one-dimensional views as its only arrays."""
    if isinstance(tree, tuple):
        return tuple([columns(branch) for branch in tree])
    if not isinstance(tree, np.ndarray) or tree.ndim == 1:
        return tree
    return tuple(tree.T) if tree.ndim == 2 else columns(tuple(tree.swapaxes(0, 1)))


def select(tree: Tree, rows: slice | NDArray[Any]) -> Tree:
    """Some rows of a tree."""
    if isinstance(tree, tuple):
        return tuple([select(branch, rows) for branch in tree])
    return tree[rows] if isinstance(tree, np.ndarray) else tree


def block_of(tree: Tree, rows: slice | NDArray[Any]) -> Tree:
    """Some rows as float64. Converting here spares a copy of a whole float32 or mapped array."""
    if isinstance(tree, tuple):
        return tuple([block_of(branch, rows) for branch in tree])
    return np.asarray(tree[rows], dtype=np.float64) if isinstance(tree, np.ndarray) else tree


def row_count(out: Tree) -> int:
    return row_count(out[0]) if isinstance(out, tuple) else len(out)
