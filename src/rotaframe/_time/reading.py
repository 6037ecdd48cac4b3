"""Reading times so that they lose no digits, in the exact form of ``clocks``."""

import sys
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from rotaframe._input import meanings
from rotaframe._input.arrays import RealArray, as_rows, finite_rows, regular
from rotaframe._input.dates import Exact, seconds_of
from rotaframe._input.faults import not_finite, wrong_shape
from rotaframe._input.unwrapping import Unwrapper, is_plain

_NAME = "the time array"
_LATEST = sys.float_info.max

# The nearest float, what is left over, and the kind and ``rounded`` of ``Stamps``.
Instant: TypeAlias = tuple[float, float, str, bool]


class Stamps(NamedTuple):
    exact: Exact
    rounded: NDArray[np.bool_] | bool  # which of them came as floats
    kind: str  # how they came, as in a dtype: "f", "i", "M" for dates or "m" for durations
    single: bool


def read_times(value: object, *, or_single: bool = False) -> Stamps:
    """A row of times. Those that have a unit become seconds."""
    unwrapper = Unwrapper(_NAME, meanings.TIME)
    bare = value if is_plain(value) else unwrapper.bare(value)
    given = regular(bare, _NAME)
    single = or_single and given.ndim == 0
    if single and not np.isfinite(given):
        raise not_finite("the time", given)
    given = as_rows(given.reshape(1) if single else given, (), _NAME)
    exact = finite_rows(given.real, "a time").astype(np.complex128)
    if unwrapper.clock:
        exact.imag = given.imag
        return Stamps(exact, False, unwrapper.clock, single)
    if given.dtype.kind in "iub":
        exact.imag = _left_over_of_integers(given, exact.real)
        return Stamps(exact, False, "i", single)
    if given.dtype.itemsize > 8:
        exact.imag = given - exact.real
    elif not isinstance(bare, np.ndarray):
        # NumPy has rounded any long numbers that came among floats.
        items = [_scalar(item) for item in np.asarray(bare, dtype=object).flat]
        if not set(map(type, items)) <= {float}:
            exact.imag = list(map(_left_over, items, exact.real.tolist()))
            return Stamps(exact, np.array([isinstance(t, float) for t in items]), "f", single)
    return Stamps(exact, True, "f", single)


def _left_over_of_integers(given: RealArray, nearest: NDArray[Any]) -> RealArray | float:
    if given.dtype.itemsize < 8:
        return 0.0
    low = given & given.dtype.type(0xFFFFFFFF)  # both halves are exact as floats
    left_over: RealArray = ((given - low) - nearest) + low
    return left_over


def _scalar(item: object) -> object:
    return item.item() if isinstance(item, np.ndarray | np.generic) else item


def _left_over(time: object, nearest: float) -> float:
    if isinstance(time, int):
        return float(int(time) - int(nearest))
    if isinstance(time, Fraction | Decimal):
        return float(Fraction(time) - Fraction(nearest))
    return 0.0


def as_given(exact: Exact, kind: str) -> NDArray[Any]:
    """Times in the dtype that they came in, or as fractions where that would lose digits."""
    if kind == "f" and not exact.imag.any():
        return exact.real.copy()
    if kind == "i" and (np.abs(exact.real) < 2.0**63).all():
        integers: NDArray[Any] = exact.real.astype(np.int64) + exact.imag.astype(np.int64)
        return integers
    for unit, a_second in (("ns", 10**9), ("us", 10**6)):
        if kind in "mM" and (np.abs(exact.real) * a_second < 9.2e18).all():
            whole = np.trunc(exact.real)
            rest = np.rint((exact.real - whole) * a_second + exact.imag * a_second)
            ticks = whole.astype(np.int64) * a_second + rest.astype(np.int64)
            if np.array_equal(seconds_of(ticks, a_second), exact):
                return ticks.view(f"{kind}8[{unit}]")
    return np.array([Fraction(t.real) + Fraction(t.imag) for t in exact.tolist()], dtype=object)


def read_time(value: object) -> Stamps:
    """One time, as a row of one."""
    stamps = read_times(value, or_single=True)
    if not stamps.single:
        raise wrong_shape("the time", stamps.exact.shape, "()", "sample takes many times.")
    return stamps


def instant(value: Any) -> Instant:
    """One time as plain numbers. Floats and integers get there without an array."""
    if isinstance(value, float):
        if -_LATEST < value < _LATEST:
            return float(value), 0.0, "f", True
    elif (type(value) is int or type(value) is np.int64) and -_LATEST < (
        ticks := int(value)
    ) < _LATEST:
        nearest = float(ticks)
        return nearest, float(ticks - int(nearest)), "i", False
    stamps = read_time(value)
    time = complex(stamps.exact[0])
    return time.real, time.imag, stamps.kind, bool(np.all(stamps.rounded))


def one_as_given(time: complex, kind: str) -> Any:
    given = as_given(np.array([time]), kind)
    return given[0] if given.dtype.kind in "mM" else given.item()
