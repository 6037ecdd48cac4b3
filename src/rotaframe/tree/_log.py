"""Timed poses that come in any order, and are read in order of time."""

import struct
from bisect import bisect_left
from collections.abc import Sequence
from typing import cast

import numpy as np

from rotaframe._formulas.pose import Pose
from rotaframe._input.aliases import FloatArray
from rotaframe._time.clock import Clock
from rotaframe._time.instants import Instant, Instants

_POSE = struct.Struct("7d")
_NEAR_THE_END = 64  # rows; moving this many to make room for one costs next to nothing


class Log:
    """The rows from ``first`` up to ``end`` of arrays that have room to grow.

    A sample from far back would move all later rows. So it waits, and goes in with all others
    that wait when ``settle`` is called. Call that before reading the rows.
    """

    __slots__ = ("_times", "end", "first", "leftovers", "nearests", "poses", "waiting")

    def __init__(self) -> None:
        self.waiting: dict[tuple[float, float], Pose] = {}
        self._store(np.empty((2, 0)), np.empty((0, 7)), 0)

    def _store(self, times: FloatArray, poses: FloatArray, room: int) -> None:
        """Start new arrays from these rows."""
        self.first, self.end = 0, len(poses)
        self._times, self.poses = np.empty((2, room)), np.empty((room, 7))
        self._times[:, : self.end], self.poses[: self.end] = times, poses
        # These take and give Python floats, far quicker than an array does.
        self.nearests, self.leftovers = (cast("list[float]", row.data) for row in self._times)

    def _make_room(self, count: int) -> None:
        """Forgotten rows are left behind, so forgetting one takes constant time on average."""
        if self.end + count > len(self.poses):
            held = slice(self.first, self.end)
            self._store(self._times[:, held], self.poses[held], (len(self) + count) * 3 // 2 + 8)

    def __len__(self) -> int:
        return self.end - self.first

    def time(self, row: int) -> tuple[float, float]:
        return self.nearests[row], self.leftovers[row]

    def rows_before(self, time: Sequence[float]) -> int:
        return bisect_left(range(self.end), tuple(time), self.first, key=self.time)

    def view(self, clock: Clock) -> tuple[Instants, FloatArray]:
        """All the times and poses, which last until the next change."""
        nearest, leftover = self._times[:, self.first : self.end]
        return Instants(nearest, leftover, clock), self.poses[self.first : self.end]

    def add(self, time: Instant, pose: Pose) -> None:
        key = time[:2]
        if self.end == len(self.poses):
            self._make_room(1)
        row = self.end
        if row == self.first or key > self.time(row - 1):
            self.end += 1
        elif key > self.time(max(row - _NEAR_THE_END, self.first)):
            row = self.rows_before(key)
            if self.time(row) != key:
                self._shift(row, 1)
        else:
            self.waiting[key] = pose
            if len(self.waiting) > len(self) + _NEAR_THE_END:  # or they might never be forgotten
                self.settle()
            return
        self.nearests[row], self.leftovers[row] = key
        _POSE.pack_into(self.poses.data, _POSE.size * row, *pose)

    def _shift(self, row: int, count: int) -> None:
        """Move the rows from that one on, to open a space before them."""
        old, new = slice(row, self.end), slice(row + count, self.end + count)
        self._times[:, new], self.poses[new] = self._times[:, old], self.poses[old]
        self.end += count

    def settle(self) -> None:
        if self.waiting:
            waiting, self.waiting = self.waiting, {}
            self._merge(np.array(list(waiting)).T, np.array(list(waiting.values())))

    def extend(self, times: Instants, poses: FloatArray) -> None:
        self.settle()
        self._merge(np.array([times.nearest, times.leftover]), poses)

    def _merge(self, times: FloatArray, poses: FloatArray) -> None:
        """Only the rows that the new ones overlap are sorted again."""
        self._make_room(len(poses))
        nearests = self._times[0, self.first : self.end]
        start = self.first + int(np.searchsorted(nearests, times[0].min()))
        stop = self.first + int(np.searchsorted(nearests, times[0].max(), side="right"))
        times = np.concatenate([self._times[:, start:stop], times], axis=1)
        order = np.lexsort(times[::-1])  # stable, so of equal times the new one comes last
        order = order[np.append(np.diff(times[:, order]).any(axis=0), True)]
        poses = np.concatenate([self.poses[start:stop], poses])[order]
        self._shift(stop, len(order) - (stop - start))
        merged = slice(start, start + len(order))
        self._times[:, merged], self.poses[merged] = times[:, order], poses

    def forget_before(self, horizon: float) -> None:
        """The last earlier sample stays, or a time just after the horizon would have no answer."""
        while self.first + 1 < self.end and self.nearests[self.first + 1] < horizon:
            self.first += 1
