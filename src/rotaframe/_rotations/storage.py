"""How a batch holds its quaternions, and how rows of input become them."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from rotaframe._engines.backend import map_rows
from rotaframe._engines.trees import Kernel, Tree
from rotaframe._errors import InvalidRotationError
from rotaframe._input import arrays, faults
from rotaframe._input.aliases import FloatArray


class Components(NamedTuple):
    """One contiguous, read-only row per component, so that formulas stream through memory."""

    w: FloatArray
    x: FloatArray
    y: FloatArray
    z: FloatArray


def sealed(table: FloatArray) -> Components:
    """From a (4, n) array that nobody else holds."""
    table.flags.writeable = False
    return Components(table[0], table[1], table[2], table[3])


def picked(q: Components, selection: NDArray[Any]) -> Components:
    """The rows that a mask or an index array selects."""
    rows = [row[selection] for row in q]
    for row in rows:
        row.flags.writeable = False
    return Components(*(row[:] for row in rows))  # a view cannot be made writeable again


def produce(count: int, kernel: Kernel, *arguments: Tree) -> Components:
    """The quaternions that a kernel gives."""
    table = np.empty((4, count))
    map_rows(kernel, *arguments, out=(table[0], table[1], table[2], table[3]))
    return sealed(table)


def accepted(q: Components, check_row: Callable[[int], object]) -> Components:
    """Refuse quaternions that a kernel marked with NaN, with the single value's reason."""
    if not np.isnan(q.w.sum()):
        return q
    bad = np.isnan(q.w)
    try:
        check_row(int(np.argmax(bad)))
    except InvalidRotationError as fault:
        raise faults.in_rows(fault, bad) from None
    raise faults.in_rows(faults.overflowed("the angle"), bad)


def read_selection(index: object) -> arrays.RealArray:
    """A one-dimensional mask or array of indices."""
    array = np.asarray(index)
    if isinstance(index, tuple) or array.ndim != 1:
        raise IndexError(
            "a batch has one dimension. Index it with an integer, a slice, or a flat list or "
            "array of indices or booleans."
        )
    return array if array.size else array.astype(np.intp)
