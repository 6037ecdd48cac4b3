"""The arguments and results of a kernel, over a whole batch.

They are *operands*: nested tuples shaped like the formula's own, whose leaves are arrays with an
entry for each row, or constants shared by all rows. An (n, 3, 3) array stands for three rows of
three.
"""

from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Operand: TypeAlias = Any


Kernel: TypeAlias = Callable[..., Any]

# A compiled loop gets input of another dtype converted, this many rows at a time.
CONVERTED_ROWS = 16_384


def columns(operand: Operand) -> Operand:
    """The same operand with one-dimensional views as its only arrays."""
    if isinstance(operand, tuple):
        return tuple([columns(branch) for branch in operand])
    if not isinstance(operand, np.ndarray) or operand.ndim == 1:
        return operand
    return tuple(operand.T) if operand.ndim == 2 else columns(tuple(operand.swapaxes(0, 1)))


def select(operand: Operand, rows: slice | NDArray[Any]) -> Operand:
    """Some rows of an operand."""
    if isinstance(operand, tuple):
        return tuple([select(branch, rows) for branch in operand])
    return operand[rows] if isinstance(operand, np.ndarray) else operand


def block_of(operand: Operand, rows: slice | NDArray[Any]) -> Operand:
    """Some rows as float64. Converting here spares a copy of a whole float32 or mapped array."""
    if isinstance(operand, tuple):
        return tuple([block_of(branch, rows) for branch in operand])
    return (
        np.asarray(operand[rows], dtype=np.float64) if isinstance(operand, np.ndarray) else operand
    )


def row_count(out: Operand) -> int:
    return row_count(out[0]) if isinstance(out, tuple) else len(out)
