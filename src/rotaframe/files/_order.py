"""The order of a file's times."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from rotaframe.files._table import Table
from rotaframe.files._text import Text

_FULL_FLOAT = 20  # characters of one with an exponent, if it has all of its digits


def check_order(text: Text, table: Table, times: NDArray[Any]) -> None:
    if (back := times[1:] < times[:-1]).any():
        row = np.argmax(back)
        earlier, later = (time.decode("latin-1") for time in table.time_texts[row : row + 2])
        raise text.fault(
            table.lines[row + 1],
            f"the time goes back from {earlier} to {later}. Pass sort=True if the rows are only "
            "out of order, or split the file here if its clock was set back.",
        )
    _refuse_rounded_times(text, table, np.flatnonzero(times[1:] == times[:-1]))


def _refuse_rounded_times(text: Text, table: Table, repeated: NDArray[np.intp]) -> None:
    """A trajectory keeps one pose for each time, so times without enough digits would lose rows."""
    lost = repeated[(table.numbers[repeated] != table.numbers[repeated + 1]).any(axis=1)]
    if not len(lost):
        return
    time = table.time_texts[lost[0]].decode()
    scientific = "e" in time.lower() and len(time) <= _FULL_FLOAT
    if scientific or len(lost) >= max(len(table.lines) / 3, 3):
        raise text.fault(
            table.lines[lost[0] + 1],
            f"the time {time} is repeated with another pose ({len(lost)} of {len(table.lines)} "
            "rows), so the times have lost digits. Spreadsheets and C++ streams round long "
            "numbers. Use the original file, or export the times in full.",
        )
