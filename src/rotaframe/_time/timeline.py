"""The times of a path: they increase, and have rules for a time outside them or in a gap."""

import math
from collections.abc import Mapping, Sequence
from typing import Any, Literal, TypeAlias, cast, get_args

import attrs
import numpy as np
from numpy.typing import NDArray

from rotaframe._errors import InvalidRotationError, TimeRangeError
from rotaframe._input import arrays, faults, options
from rotaframe._input.aliases import FloatArray
from rotaframe._time.clock import Clock, check_lookup, check_mixing
from rotaframe._time.instants import Instants
from rotaframe._time.locating import Located, Mask, exceeds, gap_error, locate, locate_inside
from rotaframe._time.reading import instant, read_span

Outside: TypeAlias = Literal["raise", "hold", "extrapolate"]

_RULES = get_args(Outside)
_FLOATS = Clock.FLOATS  # an enum is slow to give its members


def steps_of(times: Instants, *, repeats: bool) -> FloatArray:
    """The time from each row to the next, which must be positive, or zero if ``repeats``."""
    steps = times.steps()
    if not arrays.all_finite(steps):
        raise faults.overflowed("a step in time")
    bad = np.concatenate([[False], steps < 0.0 if repeats else steps <= 0.0])
    if bad.any():
        row = np.argmax(bad)
        fault = (
            f"the time {times.one(row)} is repeated. Drop one of the two rows."
            if steps[row - 1] == 0.0
            else f"the time {times.one(row)} comes after {times.one(row - 1)}, but times must "
            "increase. Sort the rows by time."
        )
        raise faults.in_rows(InvalidRotationError(fault), bad)
    return steps


def last_of_each_time(times: Instants, *, repeats: bool) -> Mask:
    """Which rows are knots. There must be two."""
    advances = steps_of(times, repeats=repeats) > 0.0
    if not advances.any():
        raise InvalidRotationError(
            f"{'all rows have one time' if len(times) else 'there are no rows'}, but "
            "interpolation needs at least 2 different times. Add a row."
        )
    return np.append(advances, True)


class Timeline:
    """At least two increasing times."""

    __slots__ = ("_leftovers", "_nearests", "max_gap", "outside", "times")

    def __init__(self, times: Instants, outside: object, max_gap: object) -> None:
        self.times = Instants(times.nearest, times.leftover, times.clock.once_stored)
        self.outside = cast("Outside", options.option(outside, _RULES, "outside"))
        self.max_gap = self._read_span(max_gap, "max_gap")
        # These give Python floats, and bisect searches them far quicker than NumPy finds one time.
        self._nearests, self._leftovers = (
            cast("Sequence[float]", column.data) for column in (times.nearest, times.leftover)
        )

    def state(self) -> dict[str, object]:
        """Its part of a path's pickle."""
        return {
            "times": self.times.to_bytes(),
            "clock": self.times.clock.value,
            "outside": self.outside,
            "max_gap": self.max_gap,
        }

    @staticmethod
    def from_state(state: Mapping[str, Any]) -> "Timeline":
        times = Instants.from_bytes(state["times"], state.get("clock", Clock.FLOATS.value))
        return Timeline(times, state["outside"], state.get("max_gap"))

    def rule(self, outside: object) -> str:
        """What a call asks for beyond the ends, or else what the path does."""
        return self.outside if outside is None else options.option(outside, _RULES, "outside")

    def _check_clock(self, asked: Clock) -> None:
        check_lookup([self.times.clock], asked, may_be_seconds=self.times.may_be_seconds())

    def _read_span(self, value: object, name: str) -> float:
        span, clock = read_span(value, name)
        are_close = clock is not Clock.INTEGERS and self.times.may_be_seconds()
        check_mixing([self.times.clock], clock, may_be_seconds=are_close)
        return span

    def locate(self, times: Instants, outside: object) -> Located:
        rule = self.rule(outside)
        self._check_clock(times.clock)
        found = locate(self.times, times, self.max_gap)
        if found.in_gap.any():
            raise self._in_gap(times, found)
        if rule == "raise" and found.outside.any():
            raise self._out_of_range(times, found.outside)
        if rule != "extrapolate":
            return found._replace(along=found.along.clip(0.0, 1.0))
        if (too_far := np.abs(found.along) > 1e300).any():
            raise faults.in_rows(faults.overflowed("the extrapolated turn"), too_far)
        return found

    def covers(self, times: Instants) -> Mask:
        self._check_clock(times.clock)
        found = locate(self.times, times, self.max_gap)
        return ~(found.outside | found.in_gap)

    def rows_between(self, start: object, end: object) -> NDArray[np.intp]:
        """There must be two. A float stands for any time that rounds to it."""
        inside = np.ones(len(self.times), np.bool_)
        for given, side in ((start, 1.0), (end, -1.0)):
            if isinstance(given, float | np.floating) and given == -side * math.inf:
                continue
            limit = instant(given)
            self._check_clock(limit.clock)
            inward = side * self.times.since(Instants.of(limit))
            inside &= inward >= -0.5 * math.ulp(limit.nearest) * limit.coarseness
        if len(rows := np.flatnonzero(inside)) < 2:
            raise TimeRangeError(
                f"{len(rows)} of the samples, which run from {self.times.one(0)} to "
                f"{self.times.one(-1)}, lie between {start} and {end}, but a path needs 2. Check "
                "the unit and the order of the two times, or widen the range."
            )
        return rows

    def steps_in_units_of(self, per: object) -> FloatArray:
        if per is None:  # which would stand for infinity
            raise faults.wrong_type("per", "a span of time", per, "Leave it out, or pass 1.")
        unit = self._read_span(per, "per")
        with np.errstate(all="ignore"):
            steps = self.times.steps() / unit
        if not (arrays.all_finite(steps) and steps.all()):
            raise InvalidRotationError(
                f"per is {unit}, but it must be a positive span of time, such as 1 or 10**9."
            )
        return steps

    def gaps(self) -> Mask:
        """Which intervals are too long."""
        times = self.times
        too_long: Mask = exceeds(times.steps(), self.max_gap, times.nearest[:-1], times.clock)
        return too_long

    def _in_gap(self, times: Instants, found: Located) -> Exception:
        reason = f"which is longer than max_gap={self.max_gap:.9g}. Keep the times that the path"
        return gap_error(self.times, times, found, f"{reason} covers(), or raise max_gap.")

    def _out_of_range(self, times: Instants, outside: Mask) -> Exception:
        clock = Clock.DATES if times.clock is Clock.DATES else Clock.FLOATS
        ends, asked = attrs.evolve(self.times, clock=clock), attrs.evolve(times, clock=clock)
        fault = TimeRangeError(
            f"the time {asked.one(np.argmax(outside))} is outside the range {ends.one(0)} to "
            f'{ends.one(-1)}. Check its unit, or pass outside="hold" or outside="extrapolate".'
        )
        return faults.in_rows_if_many(fault, outside)

    def locate_one(self, given: object, outside: object) -> tuple[int, float]:
        """The interval and the fraction of one time."""
        nearests = self._nearests
        if outside is not None:
            self.rule(outside)
        # Building an Instant would add a tenth to a lookup.
        time = (given, 0.0, _FLOATS, 1.0) if type(given) is float else instant(given)
        if (clock := time[2]) is not _FLOATS and clock is not self.times.clock:
            self._check_clock(clock)
        if inside := locate_inside(nearests, self._leftovers, 0, len(nearests), time, self.max_gap):
            return inside
        if time[:2] == (nearests[-1], self._leftovers[-1]):
            return len(nearests) - 2, 1.0
        found = self.locate(Instants.of(instant(given)), outside)
        return int(found.interval[0]), float(found.along[0])
