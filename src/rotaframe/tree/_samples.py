"""The timed poses of one moving link."""

import math
from array import array
from bisect import bisect_left
from collections.abc import Iterable

import numpy as np

from rotaframe._errors import TimeRangeError
from rotaframe._formulas.numbers import EPS
from rotaframe._formulas.pose import Pose
from rotaframe._input import faults
from rotaframe._input.aliases import FloatArray
from rotaframe._input.dates import Exact
from rotaframe._poses.transform import Transform, new_transform
from rotaframe._poses.transform_array import TransformArray
from rotaframe._time.reading import Instant, Stamps
from rotaframe._time.timeline import elapsed, locate, locate_inside, shown, snapped
from rotaframe._values.storage import copied, repeated

_WIDTH = 7  # of a pose


class Samples:
    """In order of time, in flat arrays that grow at the end. The tree's lock guards them.

    Rows before ``_start`` are forgotten. They are only deleted once they are half of all, so that
    forgetting one takes constant time on average.
    """

    __slots__ = ("_history", "_leftovers", "_nearests", "_poses", "_start", "clock", "name")

    def __init__(self, name: str, history: float) -> None:
        self.name, self._history, self._start = name, history, 0
        self.clock = ""  # how the times came, as in Stamps.kind
        self._nearests, self._leftovers, self._poses = array("d"), array("d"), array("d")

    def __len__(self) -> int:
        return len(self._nearests) - self._start

    def _time(self, row: int) -> tuple[float, float]:
        return self._nearests[row], self._leftovers[row]

    @property
    def oldest(self) -> tuple[float, float]:
        return self._time(self._start)

    @property
    def newest(self) -> tuple[float, float]:
        return self._nearests[-1], self._leftovers[-1]

    def _rows_before(self, time: tuple[float, float]) -> int:
        rows = range(len(self._nearests))
        return bisect_left(rows, time, self._start, key=self._time)

    def add(self, time: Instant, pose: Pose) -> None:
        nearest, leftover, clock, _ = time
        if not self._nearests or (nearest, leftover) > self.newest:
            self._nearests.append(nearest)
            self._leftovers.append(leftover)
            self._poses.extend(pose)
        else:
            row = self._rows_before((nearest, leftover))
            end = row + (self._time(row) == (nearest, leftover))
            self._splice(row, end, [nearest], [leftover], pose)
        self._settle(clock)

    def extend(self, times: Exact, clock: str, poses: FloatArray) -> None:
        """Merge in samples whose times increase. Only the rows that they overlap are rewritten."""
        first, end, held_times, held_poses = self._around(times[0], times[-1])
        # Of equal times np.unique takes the first, so the new ones go in front.
        merged, picks = np.unique(np.concatenate([times, held_times]), return_index=True)
        rows = np.concatenate([poses, held_poses])[picks]
        self._splice(first, end, merged.real.tobytes(), merged.imag.tobytes(), rows.tobytes())
        self._settle(clock)

    def _splice(self, first: int, end: int, *columns: bytes | Iterable[float]) -> None:
        nearests, leftovers, poses = (array("d", column) for column in columns)
        self._nearests[first:end], self._leftovers[first:end] = nearests, leftovers
        self._poses[_WIDTH * first : _WIDTH * end] = poses

    def _settle(self, clock: str) -> None:
        """Note how the new times came, and forget all that the history no longer needs."""
        self.clock = clock if self.clock in ("", clock) else "f"
        newest = self._nearests[-1]
        horizon = newest - self._history - 4 * EPS * (abs(newest) + self._history)
        # The last sample before the horizon stays, or a time just inside it would have no answer.
        while len(self) > 1 and self._nearests[self._start + 1] < horizon:
            self._start += 1
        if self._start > len(self):
            self._splice(0, self._start, (), (), ())
            self._start = 0

    def _around(self, earliest: complex, latest: complex) -> tuple[int, int, Exact, FloatArray]:
        """The range of rows that brackets those times, with copies of their times and poses."""
        first = max(self._rows_before((earliest.real, earliest.imag)) - 1, self._start)
        end = min(self._rows_before((latest.real, latest.imag)) + 1, len(self._nearests))
        times = np.frombuffer(self._nearests[first:end]).astype(np.complex128)
        times.imag = np.frombuffer(self._leftovers[first:end])
        poses = np.frombuffer(self._poses[_WIDTH * first : _WIDTH * end])
        return first, end, times, poses.reshape(-1, _WIDTH)

    def whole(self) -> tuple[Exact, TransformArray]:
        _, _, times, poses = self._around(complex(*self.oldest), complex(*self.newest))
        return times, TransformArray._from_valid_rows(copied(poses))

    def at(self, time: Instant) -> Transform:
        nearest, leftover, clock, rounded = time
        found = locate_inside(self._nearests, self._leftovers, self._start, nearest, leftover)
        if found:
            first = _WIDTH * found[0]
            return Transform._between_stored(
                self._poses[first : first + 2 * _WIDTH].tolist(), found[1]
            )
        row = min(self._rows_before((nearest, leftover)), len(self._nearests) - 1)
        if self._time(row) == (nearest, leftover):
            return new_transform(self._poses[_WIDTH * row : _WIDTH * (row + 1)])
        return self.sample(Stamps(np.array([complex(nearest, leftover)]), rounded, clock, True))[0]

    def sample(self, stamps: Stamps) -> TransformArray:
        if not len(stamps.exact):
            return TransformArray.identity(0)
        times = self._within_range(stamps)
        _, _, knots, rows = self._around(times.min(), times.max())
        if len(knots) == 1:
            return TransformArray._from_valid_rows(repeated(tuple(rows[0]), len(times)))
        return TransformArray._from_valid_rows(copied(rows))._between_rows(*locate(knots, times))

    def _within_range(self, stamps: Stamps) -> Exact:
        ends = np.array([complex(*self.oldest), complex(*self.newest)])
        times = snapped(stamps, *ends)
        if not (outside := (times < ends[0]) | (times > ends[1])).any():
            return times
        time = times[outside][:1]
        late = int(time[0] > ends[1])
        miss = abs(elapsed(ends[late], time)[0])
        side, remedy = "after the newest", "Wait for more samples, or ask for an earlier time"
        if not late:
            side, remedy = (
                "before the oldest",
                "Ask for a later time, once every link has reached it",
            )
            if self._history < math.inf:
                remedy += f", or keep a longer history than {self._history:g}"
        fault = TimeRangeError(
            f"the time {shown(time[0], stamps.kind)} is {miss:.9g} {side} sample of the link "
            f"{self.name}, which covers {self.described()}. {remedy}. "
            "If it is far off, check its unit."
        )
        raise faults.in_rows(fault, outside) if len(times) > 1 else fault

    def described(self) -> str:
        return " to ".join(shown(complex(*time), self.clock) for time in (self.oldest, self.newest))
