"""Where a time lies among increasing times, which are called knots."""

from bisect import bisect_right
from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from rotaframe._input.aliases import FloatArray
from rotaframe._time.instants import Instant, Instants

Intervals: TypeAlias = NDArray[np.intp]
Mask: TypeAlias = NDArray[np.bool_]


class Located(NamedTuple):
    interval: Intervals
    along: FloatArray  # the fraction of the interval; beyond [0, 1] only if outside
    outside: Mask  # of the knots' range


def locate(knots: Instants, times: Instants) -> Located:
    """A float within its own type's rounding of an end is that end. A lone knot is both ends."""
    last = max(len(knots) - 2, 0)
    interval = np.minimum(np.maximum(knots.count_up_to(times) - 1, 0), last)
    start, end = knots[interval], knots[interval + (len(knots) > 1)]
    gone, step = times.since(start), end.since(start)
    with np.errstate(over="ignore"):
        along = gone / step if len(knots) > 1 else np.zeros(len(times))
    outside = np.zeros(len(times), np.bool_)
    if len(rows := np.flatnonzero((interval == 0) | (interval == last))):
        edge, gone, step, to_go = times[rows], gone[rows], step[rows], end[rows].since(times[rows])
        nearer_start = np.abs(gone) <= np.abs(to_go)
        at_start = _is_at(start[rows], edge, gone, step) & nearer_start & (interval[rows] == 0)
        at_end = _is_at(end[rows], edge, to_go, step) & ~at_start & (interval[rows] == last)
        along[rows[at_start]], along[rows[at_end]] = 0.0, 1.0
        outside[rows] = ((gone < 0.0) | (to_go < 0.0)) & ~at_start & ~at_end
    return Located(interval, along, outside)


def _is_at(knots: Instants, times: Instants, inward: FloatArray, step: FloatArray) -> Mask:
    """Whether each time is a float that stands for its knot, from which it lies that far in."""
    last_bit = np.spacing(np.abs(knots.nearest))
    slack = last_bit * times.coarseness
    # A type that cannot tell the interval's ends apart, as float32 at a Unix time, gets no more.
    slack = np.where((step > 0.0) & (step < 2.0 * slack), np.minimum(slack, last_bit), slack)
    is_near: Mask = (-slack <= inward) & (inward <= 0.5 * slack)
    return is_near


def locate_inside(
    nearests: Sequence[float], leftovers: Sequence[float], first: int, end: int, time: Instant
) -> tuple[int, float] | None:
    """The interval and the fraction of one time, among the knots in those rows.

    It gives None for any time that needs care, such as one within rounding of a knot.
    """
    nearest, leftover, _, coarseness = time
    row = bisect_right(nearests, nearest, first, end) - 1
    if first <= row < end - 1 and coarseness <= 1.0:
        before, rest = nearests[row], leftovers[row]
        if before < nearest or rest == leftover:
            step = (nearests[row + 1] - before) + (leftovers[row + 1] - rest)
            return row, ((nearest - before) + (leftover - rest)) / step
    return None
