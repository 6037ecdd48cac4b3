"""One short recording, and ways to spell it."""

import io

import numpy as np
import pytest

from rotaframe import InvalidRotationError, RotationArray, TransformArray, files
from rotaframe.interpolate import Trajectory

NAMES = ["timestamp", "tx", "ty", "tz", "qx", "qy", "qz", "qw"]
_NUMBERS = np.hstack(
    [np.random.default_rng(0).uniform(-9, 9, (8, 3)), RotationArray.random(8, 0).as_xyzw()]
)
ROWS = [
    [f"{1305031098.6659 + row / 100:.4f}", *(f"{number:.6f}" for number in numbers)]
    for row, numbers in enumerate(_NUMBERS)
]


def trajectory_of(rows):
    numbers = np.array([list(map(float, row)) for row in rows])
    turns = RotationArray.from_xyzw(numbers[:, 4:])
    return Trajectory(numbers[:, 0], TransformArray.from_parts(turns, numbers[:, 1:4]))


CLEAN = trajectory_of(ROWS)
MATRICES = [[f"{n:e}" for n in matrix[:3].flat] for matrix in CLEAN.poses.as_matrices()]


def joined(rows, delimiter=" "):
    return "".join(delimiter.join(row) + "\n" for row in rows)


TUM, CSV, KITTI = joined(ROWS), joined([NAMES, *ROWS], ","), joined(MATRICES)


def changed(rows, row, place, field):
    copy = [list(fields) for fields in rows]
    copy[row][place] = field
    return copy


def read(reader, text, *frames, **options):
    return reader(io.StringIO(text), *frames, **options)


def refusal(reader, text, **options):
    with pytest.raises(InvalidRotationError) as caught:
        read(reader, text, **options)
    return str(caught.value)


def with_times(times, name="time", **options):
    """The times that come back from a table with these."""
    rows = [[str(time), *row[1:]] for time, row in zip(times, ROWS, strict=False)]
    return read(files.read_csv, joined([[name, *NAMES[1:]], *rows], ","), **options).times
