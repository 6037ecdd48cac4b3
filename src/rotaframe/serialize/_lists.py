"""What counts as a list in a document, and why a bare one may not do."""

from collections.abc import Collection, Sequence
from typing import Any

import numpy as np

from rotaframe._input.meanings import LibraryValue

# Other kinds of array carry a mask or a unit, which would be lost.
_PLAIN_ARRAYS = (np.ndarray, np.matrix, np.memmap)
_NOT_LISTS = (str, bytes, bytearray, memoryview, range, LibraryValue)

_REMEDIES = {
    3: "Unnamed numbers are ambiguous: put them under a key such as rpy, xyz or matrix.",
    4: "Four unnamed numbers are ambiguous: put them under the key xyzw or wxyz.",
    6: "Six unnamed numbers are ambiguous: name them, as in {xyz: [x, y, z], rpy: [r, p, y]}.",
    7: "Seven unnamed numbers are ambiguous: name them x, y, z, qx, qy, qz and qw.",
    **{
        count: f"A flat list of {count} numbers is ambiguous, since it could run along the rows "
        "or down the columns. Write each row of the matrix as a list of its own."
        for count in (9, 12, 16)
    },
}


def as_list(value: object) -> Collection[Any] | None:
    """The items of a list, of a parser's own kind of list or of an array. Otherwise None."""
    if type(value) is list:
        return value
    if isinstance(value, np.ndarray):
        return np.asarray(value) if type(value) in _PLAIN_ARRAYS and value.ndim else None
    return value if isinstance(value, Sequence) and not isinstance(value, _NOT_LISTS) else None


def is_table(value: object) -> bool:
    """Whether it is a list of lists."""
    items = as_list(value)
    return items is not None and as_list(next(iter(items), None)) is not None


def flat_vector(value: object) -> object:
    """A column or a row of three, as OpenCV has its vectors, as a plain list."""
    items = as_list(value)
    if items is not None and len(items) in (1, 3):
        rows = [row for row in map(as_list, items) if row is not None]
        if [len(row) for row in rows] in ([3], [1, 1, 1]) and len(rows) == len(items):
            return [number for row in rows for number in row]
    return value


def ambiguity(value: object) -> str:
    """The remedy for a rotation or a pose that was written as a bare list."""
    items = as_list(value)
    if items is None:
        return ""
    if is_table(items):
        return "Put the rows under a key that says what they are, such as matrix, xyz or wxyz."
    return _REMEDIES.get(len(items), "")
