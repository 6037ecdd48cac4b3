"""Reading times so that they lose no digits."""

import datetime
import math
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rotaframe._errors import ConversionError
from rotaframe._formulas.numbers import EPS
from rotaframe._input import dates, limits, meanings, reals, units
from rotaframe._input.aliases import FloatArray
from rotaframe._input.arrays import RealArray, as_rows, finite_rows, regular
from rotaframe._input.faults import not_finite, wrong_shape, wrong_type
from rotaframe._input.unwrapping import Unwrapper, is_plain
from rotaframe._time.clock import STEP_OF_TICKS, Clock, check_mixing
from rotaframe._time.instants import Instant, Instants

_NAME = "the time array"

# For the path of every lookup: an enum's members and a named tuple's own constructor are slow.
_FLOATS, _INTEGERS, _new_tuple = Clock.FLOATS, Clock.INTEGERS, tuple.__new__


class _TimeUnwrapper(Unwrapper):
    """Notes the clock of what has a unit.

    Exact seconds come out as complex numbers, the only pairs that NumPy nests among plain ones.
    """

    def __init__(self) -> None:
        super().__init__(_NAME, meanings.TIME)
        self.clock: Clock | None = None
        self.coarseness = 0.0  # of the coarsest quantity, whose type is gone once it is converted

    def _exact(self, seconds: tuple[FloatArray, FloatArray], clock: Clock) -> NDArray[Any]:
        if {self.clock, clock} == {Clock.DATES, Clock.DURATIONS}:
            raise ConversionError(f"{_NAME} mixes dates with durations. Use one or the other.")
        self.clock = clock
        return np.asarray(seconds[0] + 1j * seconds[1])

    def _of_array(self, array: NDArray[Any]) -> NDArray[Any]:
        if array.dtype.kind not in "mM":
            return super()._of_array(array)
        clock = Clock.DATES if array.dtype.kind == "M" else Clock.DURATIONS
        return self._exact(dates.exact_seconds(array, _NAME), clock)

    def _converted(self, bare: Any, factor: float) -> Any:
        array = np.asarray(bare)
        for ticks in dates.TICKS_A_SECOND.values():
            if array.dtype.kind == "i" and math.isclose(factor * ticks, 1.0):
                return self._exact(dates.seconds_of(array.astype(np.int64), ticks), Clock.DURATIONS)
        self.clock = self.clock or Clock.QUANTITIES
        self.coarseness = max(self.coarseness, _coarseness(array.dtype))
        return super()._converted(bare, factor)

    def _no_numbers(self, value: object) -> Exception:
        if hasattr(value, "nanoseconds") or hasattr(value, "to_nsec"):
            remedy = "Pass its .nanoseconds or .to_nsec(), or interop.ros.stamp_of(message)."
        elif any(hasattr(value, field) for field in ("nanosec", "nsecs", "stamp", "header")):
            remedy = "interop.ros.stamp_of(message) gives a message's time in nanoseconds."
        else:
            return super()._no_numbers(value)
        return wrong_type("a time", "a number, a date or a duration", value, remedy)


def read_times(value: object) -> Instants:
    """A row of times. Those that have a unit become seconds."""
    return _read(value, or_single=False)[0]


def read_time_or_times(value: object) -> tuple[Instants, bool]:
    """A row of times, and whether it was a single one."""
    return _read(value, or_single=True)


def instant(value: Any) -> Instant:
    """One time. Floats and integers get there without an array."""
    if isinstance(value, float):
        if math.isfinite(value):
            return _new_tuple(Instant, (float(value), 0.0, _FLOATS, 1.0))
    elif (type(value) is int and value.bit_length() < 1024) or type(value) is np.int64:
        nearest = float(ticks := int(value))
        return _new_tuple(Instant, (nearest, float(ticks - int(nearest)), _INTEGERS, 0.0))
    times, single = read_time_or_times(value)
    if not single:
        raise wrong_shape("the time", (len(times),), "()", "sample takes many times.")
    return times.one(0)


def read_span(value: object, name: str) -> tuple[float, Clock]:
    """A length of time from 0 to infinity, which None stands for, and its clock.

    A small integer fits any clock, as a float does. A large one counts ticks.
    """
    if value is None:
        return math.inf, Clock.FLOATS
    has_unit = isinstance(value, np.timedelta64 | datetime.timedelta) or units.measured(value)
    span = reals.tolerance(value, meanings.DURATION, name)
    if has_unit:
        return span, Clock.DURATIONS
    counts_ticks = isinstance(value, int | np.integer) and span >= STEP_OF_TICKS
    return span, Clock.INTEGERS if counts_ticks else Clock.FLOATS


def _read(value: object, *, or_single: bool) -> tuple[Instants, bool]:
    limits.check_size(value, _NAME, limits.MOST_LISTED)
    unwrapper = _TimeUnwrapper()
    bare = value if is_plain(value) else unwrapper.bare(value)
    given = regular(bare, _NAME)
    single = or_single and given.ndim == 0
    if single and not np.isfinite(given):
        raise not_finite("the time", given)
    given = as_rows(given.reshape(1) if single else given, (), _NAME)
    nearest = np.array(finite_rows(given.real, "a time"))
    if unwrapper.clock in (Clock.DATES, Clock.DURATIONS):
        times = Instants(nearest, given.imag.copy(), unwrapper.clock)
        if isinstance(bare, list) and any(isinstance(item, int | np.integer) for item in bare):
            check_mixing([times.clock], Clock.INTEGERS, may_be_seconds=times.may_be_seconds())
    elif given.dtype.kind in "iub" and not unwrapper.clock:
        times = Instants(nearest, _leftover_of_integers(given, nearest), Clock.INTEGERS)
    else:
        leftover, coarseness = _digits_of_floats(bare, given, nearest)
        clock = unwrapper.clock or Clock.FLOATS
        times = Instants(nearest, leftover, clock, unwrapper.coarseness or coarseness)
    return times, single


def _coarseness(dtype: np.dtype[Any]) -> float:
    return max(1.0, float(np.finfo(dtype).eps) / EPS) if dtype.kind == "f" else 0.0


def _leftover_of_integers(given: RealArray, nearest: FloatArray) -> FloatArray:
    if given.dtype.itemsize < 8:
        return np.zeros(len(given))
    low = given & given.dtype.type(0xFFFFFFFF)  # both halves are exact as floats
    leftover: FloatArray = ((given - low) - nearest) + low
    return leftover


def _digits_of_floats(
    bare: object, given: RealArray, nearest: FloatArray
) -> tuple[FloatArray, FloatArray | float]:
    """What is left over of each, and its coarseness."""
    if given.dtype.itemsize > 8:
        return (given - nearest).astype(np.float64), 1.0
    if not isinstance(bare, np.ndarray | np.generic):
        # NumPy has rounded any long numbers that came among floats, and widened any short floats.
        items = list(np.asarray(bare, dtype=object).flat)
        if not set(map(type, items)) <= {float, np.float64}:
            leftover = np.array(list(map(_leftover, items, nearest.tolist())))
            return leftover, np.array([_coarseness(np.asarray(item).dtype) for item in items])
    return np.zeros(len(given)), _coarseness(given.dtype)


def _leftover(time: object, nearest: float) -> float:
    if isinstance(time, np.ndarray | np.generic):
        time = time.item()
    if isinstance(time, int):
        return float(int(time) - int(nearest))
    if isinstance(time, Fraction | Decimal):
        return float(Fraction(time) - Fraction(nearest))
    return 0.0
