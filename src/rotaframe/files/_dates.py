"""Reading a column of ISO dates. A file has few shapes of date, and each is read at once."""

import re

import numpy as np
from numpy.typing import NDArray

from rotaframe._input.faults import brief
from rotaframe.files._table import Table
from rotaframe.files._text import Text
from rotaframe.files._times import Characters, Integers, characters_of

# With every digit written as 0.
_SHAPE = re.compile(
    rb"(?P<local>0000[-/]00[-/]00([T ]00:00(:00([.,]0{1,9})?)?)?)"
    rb" ?(Z|UTC|(?P<sign>[-+])(?P<hours>00)(:?(?P<minutes>00))?)?",
    re.IGNORECASE,
)
_ISO_MARKS = {4: "-", 7: "-", 10: "T", 19: "."}


def read_dates(text: Text, table: Table) -> NDArray[np.datetime64]:
    """In UTC."""
    characters = characters_of(table.time_texts)
    zero = np.uint8(ord("0"))
    masked = np.where(characters - zero < 10, zero, characters)
    shapes = masked.view(f"S{masked.shape[1]}")[:, 0]
    years = _number_at(characters, 0, 4)
    # Nanoseconds reach from 1678 to 2262.
    dtype = "datetime64[ns]" if years.min() > 1678 and years.max() < 2262 else "datetime64[us]"
    dates, left = np.empty(len(shapes), dtype), np.arange(len(shapes))
    while len(left):
        shape = shapes[left[0]]
        rows, left = left[shapes[left] == shape], left[shapes[left] != shape]
        if (found := _dates_of_shape(characters[rows], shape, dtype)) is None:
            row = next(r for r in rows if _dates_of_shape(characters[[r]], shape, dtype) is None)
            raise text.fault(
                table.lines[row],
                f"{brief(table.time_texts[row].decode('latin-1'))} is no valid date. Write it as "
                "in 2024-03-01T12:30:00.25, with any zone as Z or +01:00.",
            )
        dates[rows] = found
    return dates


def _dates_of_shape(
    characters: Characters, shape: bytes, dtype: str
) -> NDArray[np.datetime64] | None:
    """None if any of them is invalid."""
    parts = _SHAPE.fullmatch(shape)
    if not parts or (dtype == "datetime64[us]" and b"0" * 7 in shape):
        return None
    local = characters[:, : parts.end("local")].copy()
    for place, mark in _ISO_MARKS.items():
        local[:, place : place + 1] = ord(mark)
    try:
        dates: NDArray[np.datetime64] = local.view(f"S{local.shape[1]}")[:, 0].astype(dtype)
    except ValueError:
        return None
    if parts["sign"]:
        minutes = 60 * _number_at(characters, *parts.span("hours"))
        minutes += _number_at(characters, *parts.span("minutes"))
        dates -= (minutes if parts["sign"] == b"+" else -minutes).view("timedelta64[m]")
    return dates


def _number_at(characters: Characters, start: int, end: int) -> Integers:
    """0 where there are no digits."""
    digits = characters[:, start:end].astype(np.int64) - ord("0")
    return digits @ 10 ** np.arange(digits.shape[1], dtype=np.int64)[::-1]
