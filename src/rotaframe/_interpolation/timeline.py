"""Timestamps that lose no digits.

A float cannot hold a Unix time in nanoseconds. So a time is kept as a complex number: the
nearest float, plus i times what is left over. NumPy orders complex numbers by real part and then
by imaginary part, which is the order of the times.
"""

from decimal import Decimal
from fractions import Fraction
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from rotaframe._errors import InvalidRotationError
from rotaframe._input import arrays, faults
from rotaframe._input.aliases import FloatArray

Times: TypeAlias = NDArray[np.complex128]


def exact_times(value: object) -> Times:
    given = arrays.row_array(value, (), "the time array")
    times = arrays.finite_rows(given, "a time").astype(np.complex128)
    if given.dtype.kind in "iu" and given.dtype.itemsize == 8:
        low = given & given.dtype.type(0xFFFFFFFF)  # both halves are exact as floats
        times.imag = ((given - low) - times.real) + low
    elif given.dtype.itemsize > 8:
        times.imag = given - times.real
    elif _may_hold_long_numbers(value):
        # NumPy has rounded any long integers that came among other kinds of number.
        items = np.asarray(value, dtype=object).tolist()
        times.imag = [
            _left_over(item, nearest)
            for item, nearest in zip(items, times.real.tolist(), strict=True)
        ]
    return times


def _may_hold_long_numbers(value: object) -> bool:
    if isinstance(value, (list, tuple)):
        return not all(issubclass(cls, float) for cls in arrays.classes_in(value))
    return bool(getattr(value, "dtype", None) == np.dtype(object))


def _left_over(time: object, nearest: float) -> float:
    if isinstance(time, int | np.integer):
        return float(int(time) - int(nearest))
    if isinstance(time, Fraction | Decimal):
        return float(Fraction(time) - Fraction(nearest))
    return 0.0


def elapsed(earlier: Times, later: Times) -> FloatArray:
    with np.errstate(over="ignore"):
        gap = later - earlier
    return gap.real + gap.imag


def shown(time: complex) -> str:
    whole = time.imag and abs(time.real) >= 2**53
    return str(int(time.real) + int(time.imag)) if whole else repr(float(time.real))


def steps_of(times: Times, *, repeats: bool) -> FloatArray:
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


def locate(knots: Times, times: Times, *, hold: bool) -> tuple[NDArray[np.intp], FloatArray]:
    """Each time's interval, and how far along it lies: beyond [0, 1] only if outside them all."""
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
