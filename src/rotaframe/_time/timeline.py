"""Steps between exact times, and where a time lies among them."""

from bisect import bisect_right
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Literal, NamedTuple, TypeAlias, cast, get_args

import numpy as np
from numpy.typing import NDArray

from rotaframe._errors import ConversionError, InvalidRotationError, TimeRangeError
from rotaframe._input import arrays, faults, options
from rotaframe._input.aliases import FloatArray
from rotaframe._input.dates import Exact
from rotaframe._time.reading import Stamps, instant, one_as_given, read_time

Outside: TypeAlias = Literal["raise", "hold", "extrapolate"]
Intervals: TypeAlias = NDArray[np.intp]

_RULES = get_args(Outside)


def elapsed(earlier: Exact, later: Exact) -> FloatArray:
    with np.errstate(over="ignore"):
        gap = later - earlier
    return gap.real + gap.imag


def shown(time: complex, kind: str = "f") -> str:
    """In the form that it came in. A float gets every digit, where its repr would hide some."""
    if kind != "f" and not isinstance(given := one_as_given(time, kind), Fraction):
        return str(given)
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


def locate(knots: Exact, times: Exact) -> tuple[Intervals, FloatArray]:
    """Each time's interval, and how far along it lies: beyond [0, 1] only if outside them all."""
    interval = np.searchsorted(knots[1:-1], times, side="right")
    start = knots[interval]
    with np.errstate(over="ignore"):
        return interval, elapsed(start, times) / elapsed(start, knots[interval + 1])


def locate_inside(
    nearests: Sequence[float],
    leftovers: Sequence[float],
    start: int,
    nearest: float,
    leftover: float,
) -> tuple[int, float] | None:
    """The same for one time, among the knots from ``start`` on, or None if it is at or near one."""
    row = bisect_right(nearests, nearest, start) - 1
    if start <= row < len(nearests) - 1 and (before := nearests[row]) < nearest:
        rest = leftovers[row]
        span = (nearests[row + 1] - before) + (leftovers[row + 1] - rest)
        return row, ((nearest - before) + (leftover - rest)) / span
    return None


class Located(NamedTuple):
    interval: Intervals
    along: FloatArray  # the fraction of the interval; beyond [0, 1] only to extrapolate
    outside: NDArray[np.bool_]


class Timeline:
    """At least two increasing times, and the rule for a time outside their range."""

    __slots__ = ("_leftovers", "_nearest", "clock", "rule", "steps", "times")

    def __init__(self, times: Exact, clock: str, rule: object) -> None:
        self.clock = clock  # how the times came, as in Stamps.kind
        self.times, self.steps = times, elapsed(times[:-1], times[1:])
        self.rule = options.option(rule, _RULES, "outside")
        # These give Python floats, and bisect searches them far quicker than NumPy finds one time.
        self._nearest, self._leftovers = (
            cast("Sequence[float]", column.data) for column in (times.real, times.imag)
        )

    def state(self) -> dict[str, object]:
        """Its part of a path's pickle."""
        return {
            "times": self.times.astype("<c16").tobytes(),
            "clock": self.clock,
            "outside": self.rule,
        }

    def locate(self, stamps: Stamps, rule: object) -> Located:
        rule = self.rule if rule is None else options.option(rule, _RULES, "outside")
        if {self.clock, stamps.kind} == {"i", "M"}:
            raise ConversionError(
                "dates count in seconds, and the unit of integer times is unknown. Use one kind "
                'for both: stamps.view("datetime64[ns]") makes dates of nanoseconds.'
            )
        first, last = self.times[0], self.times[-1]
        times = snapped(stamps, first, last)
        outside = (times < first) | (times > last)
        if rule == "raise" and outside.any():
            kind = "M" if stamps.kind == "M" else "f"
            asked, start, end = (shown(time, kind) for time in (times[outside][0], first, last))
            fault = TimeRangeError(
                f"the time {asked} is outside the range {start} to {end}. Check its unit, or pass "
                'outside="hold" or outside="extrapolate".'
            )
            raise faults.in_rows(fault, outside) if len(times) > 1 else fault
        interval, along = locate(self.times, times)
        if rule != "extrapolate":
            return Located(interval, along.clip(0.0, 1.0), outside)
        if (too_far := np.abs(along) > 1e300).any():
            raise faults.in_rows(faults.overflowed("the extrapolated turn"), too_far)
        return Located(interval, along, outside)

    def locate_one(self, time: object, rule: object) -> tuple[int, float]:
        """The interval and the fraction of one time."""
        nearest, leftover, clock, _ = instant(time)
        usual = rule is None and (clock == self.clock or clock == "f" or self.clock == "f")
        if usual and (found := locate_inside(self._nearest, self._leftovers, 0, nearest, leftover)):
            return found
        interval, along, _ = self.locate(read_time(time), rule)
        return int(interval[0]), float(along[0])


def last_of_each_time(times: Exact, *, repeats: bool) -> NDArray[np.bool_]:
    """Which rows are knots. There must be two."""
    advances = steps_of(times, repeats=repeats) > 0.0
    if not advances.any():
        raise InvalidRotationError(
            f"{'all rows have one time' if len(times) else 'there are no rows'}, but "
            "interpolation needs at least 2 different times. Add a row."
        )
    return np.append(advances, True)
