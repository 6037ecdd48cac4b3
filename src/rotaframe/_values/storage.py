"""How a batch holds its numbers.

Its rows are a read-only (n, width) view of a table that has each component contiguous, so that
formulas stream through memory.
"""

import collections
import itertools
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rotaframe._engines.backend import map_rows
from rotaframe._engines.operands import Kernel, Operand
from rotaframe._errors import InvalidRotationError
from rotaframe._input import arrays, faults
from rotaframe._input.aliases import FloatArray
from rotaframe._native.loading import core

CHUNK_ROWS = 16_384


def blank_rows(count: int, width: int) -> FloatArray:
    """Rows to fill, and then to make read-only."""
    return np.empty((width, count)).T


def read_only(rows: FloatArray) -> FloatArray:
    """For a view of a table that nobody else holds. It cannot be made writeable again."""
    view: Any = rows
    view.base.setflags(False)  # by keyword, it would take longer than ten rows' product
    view.setflags(False)
    return rows


if core is not None:  # in Python, these two take as long as the product of 500 rows
    blank_rows, read_only = core.blank_rows, core.read_only


def copied(numbers: NDArray[Any]) -> FloatArray:
    rows = blank_rows(*numbers.shape)
    with np.errstate(over="ignore"):  # a long double may become inf, which the caller refuses
        rows[...] = numbers
    return read_only(rows)


def repeated(row: tuple[float, ...], count: int) -> FloatArray:
    """All the rows share the memory of one."""
    return np.broadcast_to(copied(np.array([row])), (count, len(row)))


def gathered(rows: FloatArray, places: NDArray[np.intp]) -> FloatArray:
    """Those rows. ``take`` is the quickest, but first copies a whole table in any other order."""
    if rows.flags.f_contiguous:
        return rows.T.take(places, axis=1).T
    return rows.take(places, axis=0) if rows.flags.c_contiguous else rows[places]


def picked(rows: FloatArray, selection: NDArray[Any]) -> FloatArray:
    """The rows that a mask or an index array selects."""
    if selection.dtype.kind != "b":
        chosen = gathered(rows, selection)
        return read_only(chosen) if rows.flags.f_contiguous else copied(chosen)
    if len(selection) != len(rows):
        raise IndexError(f"the mask has {len(selection)} entries, but the batch {len(rows)} rows.")
    kept, filled = blank_rows(int(np.count_nonzero(selection)), rows.shape[1]), 0
    for start in range(0, len(rows), CHUNK_ROWS):  # NumPy would first list every index
        part = slice(start, start + CHUNK_ROWS)
        places = np.flatnonzero(selection[part])
        with np.errstate(over="ignore"):
            for source, target in zip(rows[part].T, kept.T, strict=True):
                target[filled : filled + len(places)] = source.take(places)
        filled += len(places)
    return read_only(kept)


def collected(items: Iterator[tuple[float, ...]], width: int) -> FloatArray:
    """Rows of unknown number, without ever holding them twice."""
    pieces: list[collections.deque[FloatArray]] = [collections.deque() for _ in range(width)]
    while len(chunk := np.fromiter(itertools.islice(items, CHUNK_ROWS), (np.float64, width))):
        if not pieces[0] and len(chunk) < CHUNK_ROWS:
            return copied(chunk)
        for component, column in zip(pieces, chunk.T, strict=True):
            component.append(column.copy())
    table = np.empty(0)
    for component in pieces:
        while component:  # each piece is freed as the table grows
            piece, filled = component.popleft(), len(table)
            table.resize(filled + len(piece), refcheck=False)
            table[filled:] = piece
    return read_only(table.reshape(width, -1).T)


def finite_or_refused(
    rows: FloatArray, name: str, check_row: Callable[[int], object] | None = None
) -> FloatArray:
    """Refuse rows that are not finite, which is how a kernel marks bad ones.

    The reason is the single value's, from ``check_row``, or else that ``name`` overflowed.
    """
    if arrays.all_finite(rows):
        return rows
    bad = arrays.bad_rows(rows)
    try:
        if check_row:
            check_row(int(np.argmax(bad)))
    except InvalidRotationError as fault:
        raise faults.in_rows(fault, bad) from None
    raise faults.in_rows(faults.overflowed(name), bad)


def computed_or_refused(
    shape: tuple[int, ...],
    name: str,
    kernel: Kernel,
    *arguments: Operand,
    check_row: Callable[[int], object] | None = None,
) -> FloatArray:
    """A new array with one finite result of the kernel in each row."""
    result = np.empty(shape)
    if map_rows(kernel, arguments, out=result):
        return result
    return finite_or_refused(result, name, check_row)
