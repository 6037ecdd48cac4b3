"""Steps between exact times, and where a time lies among them."""

from decimal import Decimal

import numpy as np
from numpy.typing import NDArray

from rotaframe._errors import InvalidRotationError
from rotaframe._input import arrays, faults
from rotaframe._input.aliases import FloatArray
from rotaframe._input.clocks import Exact
from rotaframe._input.timestamps import Stamps


def elapsed(earlier: Exact, later: Exact) -> FloatArray:
    with np.errstate(over="ignore"):
        gap = later - earlier
    return gap.real + gap.imag


def shown(time: complex) -> str:
    """With every digit, where a float's repr would hide some."""
    if 2**53 <= abs(time.real) < 1e25:
        return str(int(time.real) + int(time.imag))
    if time.imag:
        return f"{Decimal(time.real) + Decimal(time.imag):.9f}".rstrip("0")
    return repr(float(time.real))


def steps_of(times: Exact, *, repeats: bool) -> FloatArray:
    """The time from each row to the next, which must be positive, or zero if ``repeats``."""
    steps = elapsed(times[:-1], times[1:])
    if not arrays.all_finite(steps):
        raise faults.overflowed("a step in time")
    bad = np.concatenate([[False], steps < 0.0 if repeats else steps <= 0.0])
    if bad.any():
        row = np.argmax(bad)
        fault = (
            f"the time {shown(times[row])} is repeated. Drop one of the two rows."
            if steps[row - 1] == 0.0
            else f"the time {shown(times[row])} comes after {shown(times[row - 1])}, but times "
            "must increase. Sort the rows by time."
        )
        raise faults.in_rows(InvalidRotationError(fault), bad)
    return steps


def snapped(stamps: Stamps, first: complex, last: complex) -> Exact:
    """The times, with each float that is within rounding of an end moved onto that end."""
    times = stamps.exact
    if stamps.rounded is False:
        return times
    ends = np.array([first, last])
    to_first, to_last = elapsed(ends[:1], times), elapsed(times, ends[1:])
    slack_first, slack_last = np.spacing(np.abs(ends.real))
    at_first = (times.real == first.real) | ((to_first < 0.0) & (to_first >= -slack_first))
    at_last = (times.real == last.real) | ((to_last < 0.0) & (to_last >= -slack_last))
    nearer_end = np.where(np.abs(to_first) <= np.abs(to_last), first, last)
    return np.where((at_first | at_last) & stamps.rounded, nearer_end, times)


def locate(knots: Exact, stamps: Stamps, *, hold: bool) -> tuple[NDArray[np.intp], FloatArray]:
    """Each time's interval, and how far along it lies: beyond [0, 1] only if outside them all."""
    times = snapped(stamps, knots[0], knots[-1])
    outside = (times < knots[0]) | (times > knots[-1])
    if not hold and outside.any():
        fault = InvalidRotationError(
            f"the time {shown(times[outside][0])} is outside the range {shown(knots[0])} to "
            f'{shown(knots[-1])}. Check its unit, or pass outside="hold" to keep the end rotations.'
        )
        raise faults.in_rows(fault, outside) if len(times) > 1 else fault
    interval = np.searchsorted(knots[1:-1], times, side="right")
    start = knots[interval]
    with np.errstate(over="ignore"):
        return interval, elapsed(start, times) / elapsed(start, knots[interval + 1])
