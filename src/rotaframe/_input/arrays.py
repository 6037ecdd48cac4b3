"""Reading arrays of real numbers."""

import numbers
from math import isfinite
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from rotaframe._errors import ConversionError, InvalidRotationError
from rotaframe._input.aliases import FloatArray
from rotaframe._input.faults import in_rows, not_finite, overflowed, wrong_shape, wrong_type

RealArray: TypeAlias = NDArray[Any]


FLOAT64 = np.dtype(np.float64)


_PLAIN_CLASSES = frozenset({float, int, list, tuple, np.ndarray, np.float64})


def classes_in(value: object) -> set[type]:
    """The classes of a list's or tuple's items, or else that of the value itself."""
    return set(map(type, value)) if isinstance(value, (list, tuple)) else {type(value)}


def _is_masked(value: Any) -> bool:
    if not classes_in(value) - _PLAIN_CLASSES:
        return False
    return any(map(np.ma.is_masked, value if isinstance(value, (list, tuple)) else [value]))


def real_array(value: object, name: str) -> RealArray:
    """An array of real numbers in whatever dtype they came, so that nothing large is copied."""
    if type(value) is not np.ndarray and _is_masked(value):
        raise InvalidRotationError(f"{name} has masked entries. Fill them in or drop their rows.")
    try:
        array = np.asarray(value)
    except ValueError:
        raise InvalidRotationError(
            f"{name} has no regular shape: its rows differ in length. Give each the same count."
        ) from None
    if array.dtype.kind in "fiub":
        return array
    if array.dtype.kind in "US":
        raise ConversionError(f"{name} must be numeric, not text. Parse it with float() first.")
    if array.dtype.kind != "O":
        raise ConversionError(f"{name} must be real numbers, not {array.dtype}.")
    for item in array.flat:
        # Decimal is a Number but neither Real nor Complex.
        if not isinstance(item, numbers.Real) and (
            isinstance(item, numbers.Complex) or not isinstance(item, numbers.Number)
        ):
            raise wrong_type(name, "made of real numbers", item)
    try:
        return array.astype(np.float64)
    except OverflowError:
        raise overflowed(name) from None


def as_float64(array: RealArray) -> FloatArray:
    if array.dtype is FLOAT64:
        return array
    with np.errstate(over="ignore"):  # a long double may become inf, which is then refused
        return array.astype(np.float64)


def all_finite(array: FloatArray) -> bool:
    """Needs no temporary array, unlike ``np.isfinite(array).all()``."""
    return array.size == 0 or (isfinite(array.min()) and isfinite(array.max()))


def finite_rows(array: RealArray, name: str) -> FloatArray:
    """A finite float64 array, whose first axis counts rows."""
    rows = as_float64(array)
    if not all_finite(rows):
        bad = np.logical_not(np.isfinite(rows).reshape(len(rows), -1).all(axis=1))
        raise in_rows(not_finite(name, rows[np.argmax(bad)].tolist()), bad)
    return rows


def row_array(value: object, row_shape: tuple[int, ...], name: str) -> RealArray:
    """An array of shape (n, *row_shape). An empty list has no rows, so it fits any shape."""
    array = real_array(value, name)
    if array.shape == (0,):
        return array.reshape(0, *row_shape)
    if array.ndim == 0 or array.shape[1:] != row_shape:
        wanted = str(("n", *row_shape)).replace("'", "")
        remedy = "Wrap a single row in a list." if array.shape == row_shape else ""
        raise wrong_shape(name, array.shape, wanted, remedy)
    return array


def same_length(name: str, got: int, other_name: str, wanted: int) -> None:
    if got != wanted:
        raise InvalidRotationError(
            f"the length of {name} is {got}, but that of {other_name} is {wanted}. They are "
            "paired row by row, so give as many of each."
        )


def vector_array(value: object, name: str) -> RealArray:
    """An array of shape (..., 3), or one vector as a column."""
    if hasattr(value, "angle_to"):  # a Rotation would pass for three points
        raise wrong_type(name, "an array of shape (..., 3)", value, "Compose rotations with @.")
    array = real_array(value, name)
    if array.shape in ((3, 1), (0,)):
        return array.reshape(3) if array.size else array.reshape(0, 3)
    if array.shape[-1:] != (3,):
        remedy = "Transpose it if the vectors are columns." if array.shape[:1] == (3,) else ""
        raise wrong_shape(name, array.shape, "(..., 3)", remedy)
    return array
