"""Every check on numeric input. Each returns clean floats, or raises with cause and remedy."""

import math
import numbers
from math import isfinite
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from rotaframe._errors import ConversionError, InvalidRotationError
from rotaframe._formulas import matrix, quaternion, scalar, shortcuts, vector
from rotaframe._formulas.numbers import Rows, Triple, Wxyz
from rotaframe._input.aliases import FloatArray

# Admits numbers typed to two decimals.
DEFAULT_TOLERANCE = 0.02

RealArray: TypeAlias = NDArray[Any]

_FLOAT64 = np.dtype(np.float64)
_PLAIN_CLASSES = frozenset({float, int, list, tuple, np.ndarray, np.float64})


def wrong_type(name: str, wanted: str, got: object, remedy: str = "") -> ConversionError:
    found = f"the text {got!r}" if isinstance(got, str) else type(got).__name__
    if got is None or isinstance(got, type):
        found = "None" if got is None else f"the class {got.__name__}"
    return ConversionError(f"{name} must be {wanted}, not {found}. {remedy}".rstrip())


def wrong_shape(name: str, got: tuple[int, ...], wanted: str, remedy: str = "") -> Exception:
    return InvalidRotationError(
        f"{name} has shape {got}, but shape {wanted} is wanted. {remedy}".rstrip()
    )


def not_finite(name: str, value: object) -> InvalidRotationError:
    return InvalidRotationError(
        f"{name} is not finite: {value}. Look for a gap in the data, or an earlier division "
        "by zero."
    )


def overflowed(name: str) -> InvalidRotationError:
    return InvalidRotationError(
        f"{name} is not finite: it overflows float64, whose limit is 1.8e308. Use smaller "
        "numbers, or a larger unit."
    )


def in_rows(fault: Exception, bad: NDArray[np.bool_]) -> Exception:
    """The fault of a batch's first bad row, with its place and the count."""
    count = np.count_nonzero(bad)
    tally = f"{count} of {bad.size} rows {'is' if count == 1 else 'are'} bad"
    return type(fault)(f"row {np.argmax(bad)} ({tally}): {fault}")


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
    if array.dtype is _FLOAT64:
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


def _any_real(value: object, name: str) -> float:
    if isinstance(value, float):
        return float(value)
    if type(value) is int and abs(value) < 1e308:
        return float(value)
    array = real_array(value, name)
    if array.ndim:
        raise wrong_shape(name, array.shape, "()", "Pass a single number.")
    return float(as_float64(array))


def real(value: object, name: str) -> float:
    """One finite float."""
    number = value if type(value) is float else _any_real(value, name)
    if not isfinite(number):
        raise not_finite(name, number)
    return number


def three_reals(a: object, b: object, c: object, name: str) -> Triple:
    if type(a) is float and type(b) is float and type(c) is float and isfinite(a + b + c):
        return a, b, c
    return real(a, name), real(b, name), real(c, name)


def count(value: object, name: str) -> int:
    if not isinstance(value, int | np.integer):
        raise wrong_type(name, "an integer", value)
    if value < 0:
        raise InvalidRotationError(f"{name} is {value}, but it counts rows. Pass 0 or more.")
    return int(value)


def tolerance(value: object) -> float:
    """A float from 0 to infinity."""
    number = value if type(value) is float else _any_real(value, "tolerance")
    if not number >= 0.0:
        raise InvalidRotationError(f"tolerance is {number}. Pass 0 or more, or math.inf.")
    return number


def flag(value: object, name: str) -> bool:
    if not isinstance(value, bool | np.bool_):
        raise wrong_type(name, "True or False", value)
    return bool(value)


def option(value: object, choices: tuple[str, ...], name: str) -> str:
    if not isinstance(value, str) or value not in choices:
        raise InvalidRotationError(f"{name} is {value!r}. Choose one of {choices}.")
    return value


def generator(rng: object) -> "np.random.Generator":
    if rng is None or isinstance(rng, np.random.Generator):
        return np.random.default_rng(rng)
    if not isinstance(rng, int | np.integer) or rng < 0:
        raise wrong_type("rng", "a NumPy Generator, a seed of 0 or more, or None", rng)
    return np.random.default_rng(rng)


def components(value: object, size: int, name: str) -> list[float]:
    """The floats of a flat or column vector. They may not be finite."""
    if type(value) is np.ndarray and value.dtype is _FLOAT64 and value.shape == (size,):
        flat = value
    else:
        array = real_array(value, name)
        if array.shape not in ((size,), (size, 1)):
            raise wrong_shape(name, array.shape, f"({size},)")
        flat = as_float64(array).ravel()
    floats: list[float] = flat.tolist()
    return floats


def triple(value: object, name: str) -> Triple:
    x, y, z = components(value, 3, name)
    return three_reals(x, y, z, name)


def finite_result(v: Triple, name: str) -> Triple:
    """A vector computed from finite input, which only overflow can have spoilt."""
    x, y, z = v
    if isfinite(x + y + z) or all(map(isfinite, v)):
        return v
    raise overflowed(name)


def finite_quotient(rows: FloatArray, divisors: FloatArray, name: str) -> FloatArray:
    """Each finite row over its own non-zero divisor."""
    with np.errstate(over="ignore"):
        quotient = rows / divisors[:, None]
    if not all_finite(quotient):
        raise overflowed(name)
    return quotient


def exponent(value: object, name: str) -> float:
    """A factor that any angle up to pi can be multiplied by."""
    number = real(value, name)
    if not isfinite(number * math.pi):
        raise overflowed(f"the angle times {name}")
    return number


def exponents(value: object, rows: int, name: str) -> float | RealArray:
    """One such factor, or one for each row."""
    array = real_array(value, name)
    if array.ndim == 0:
        return exponent(array, name)
    same_length(name, len(row_array(array, (), name)), "the batch", rows)
    if array.size:
        if not (isfinite(array.min()) and isfinite(array.max())):
            finite_rows(array, name)
        exponent(array.min(), name)
        exponent(array.max(), name)
    return array


def weights(value: object, rows: int, *, infinite: bool) -> FloatArray:
    """One weight for each of some rows, scaled so that the largest finite one is 1."""
    if value is None:
        return np.ones(rows)
    given = as_float64(row_array(value, (), "the weight array"))
    same_length("weights", len(given), "the data", rows)
    finite = np.where(given == math.inf, 0.0, given) if infinite else given
    finite_rows(finite, "a weight")
    if (negative := given < 0.0).any():
        fault = InvalidRotationError(f"a weight is negative: {given[negative][0]}. Use 0 or more.")
        raise in_rows(fault, negative)
    if not given.any():
        raise InvalidRotationError("all weights are zero, so nothing counts. Make one positive.")
    if np.count_nonzero(exact := given == math.inf) > 1:
        fault = InvalidRotationError("only one weight may be infinite. Make the others finite.")
        raise in_rows(fault, exact)
    return given / (float(finite.max()) or 1.0)


def selection(index: object) -> RealArray:
    """A one-dimensional mask or array of indices."""
    array = np.asarray(index)
    if isinstance(index, tuple) or array.ndim != 1:
        raise IndexError(
            "a batch has one dimension. Index it with an integer, a slice, or a flat list or "
            "array of indices or booleans."
        )
    return array if array.size else array.astype(np.intp)


def in_degrees(radians: float) -> float:
    degrees = math.degrees(radians)
    if not isfinite(degrees):
        raise overflowed("the angle in degrees")
    return degrees


def unwrappable(angles: Triple) -> None:
    """Angles with so many turns have too few digits left to hold another rotation."""
    if (size := scalar.peak(angles)) > 1e9:
        raise InvalidRotationError(
            f"the previous angles reach {size:.3g} rad, where a float is too coarse to hold a "
            "nearby rotation. Start again from previous.canonical()."
        )


def rotation_vector(v: Triple) -> Triple:
    if not isfinite(math.hypot(*v)):
        raise overflowed("the rotation vector's length")
    return v


def unit_vector(v: Triple, name: str) -> Triple:
    """The direction of a non-zero vector. One that is unit to rounding keeps its bits."""
    if abs(vector.dot(v, v) - 1.0) <= quaternion.UNIT_SLACK:
        return v
    if v == vector.ZERO:
        raise InvalidRotationError(
            f"{name} is a zero vector, which has no direction. Pass one of any non-zero length."
        )
    return vector.direction(scalar, v)


def axis_of_turn(axis: Triple, angle: float) -> Triple:
    if axis != vector.ZERO:
        return unit_vector(axis, "the axis")
    if angle != 0.0:
        raise InvalidRotationError(
            f"a zero axis has no direction to turn {angle:.3g} rad about. Pass an axis of any "
            "non-zero length, or an angle of 0."
        )
    return vector.X_AXIS


def unit_quaternion(q: Wxyz, within: object) -> Wxyz:
    limit = within if within is DEFAULT_TOLERANCE else tolerance(within)
    unit = quaternion.normalize_within(scalar, q, limit)
    if isfinite(unit[0]):
        return unit
    if not all(map(isfinite, q)):
        raise not_finite("the quaternion", "w={}, x={}, y={}, z={}".format(*q))
    if not any(q):
        raise InvalidRotationError(
            "a zero quaternion is no rotation. It often comes from an unfilled ROS message; "
            "the identity has w=1."
        )
    length = quaternion.length(scalar, q)
    raise InvalidRotationError(
        f"the quaternion has length {length:.6g}, which is {abs(length - 1):.3g} from 1, above "
        f"the tolerance of {limit:.3g}. If only its direction matters, from_wxyz and from_xyzw "
        "normalise it when given tolerance=math.inf."
    )


def matrix_rows(value: object) -> Rows:
    """The floats of a 3x3 matrix. They may not be finite."""
    if type(value) is not np.ndarray or value.dtype is not _FLOAT64 or value.shape != (3, 3):
        array = real_array(value, "the matrix")
        if array.shape != (3, 3):
            pose = array.shape in ((3, 4), (4, 4))
            remedy = "Transform.from_matrix reads a pose." if pose else ""
            raise wrong_shape("the matrix", array.shape, "(3, 3)", remedy)
        value = as_float64(array)
    (a, b, c), (d, e, f), (g, h, i) = value.tolist()
    return (a, b, c), (d, e, f), (g, h, i)


def rotation_matrix(m: Rows, within: object) -> Rows:
    limit = within if within is DEFAULT_TOLERANCE else tolerance(within)
    if shortcuts.is_plainly_a_rotation(m):
        return m
    rows = matrix.project_within(scalar, m, limit)
    if isfinite(rows[0][0]):
        return rows
    if not all(isfinite(entry) for row in m for entry in row):
        raise not_finite("the matrix", m)
    handedness = matrix.handedness(scalar, m)
    if handedness == 0.0:
        raise InvalidRotationError(
            "the matrix is singular (its determinant is 0 to rounding), so no one rotation is "
            "nearest. Look for a row or column that is unfilled or repeated."
        )
    if handedness < 0.0:
        raise InvalidRotationError(
            f"the matrix is a reflection (its determinant is {matrix.determinant(m):.3g}), which "
            "no rotation equals. Look for a negated axis, two swapped axes or a left-handed frame."
        )
    raise InvalidRotationError(
        f"the matrix is {matrix.orthogonality_error(scalar, m):.3g} from orthogonal (largest "
        f"entry of |M^T M - I|), above the tolerance of {limit:.3g}. If it is only a rough "
        "estimate, from_matrix(m, tolerance=math.inf) takes the nearest rotation."
    )


def pose_matrix(value: object) -> FloatArray:
    """The top three rows of a homogeneous matrix."""
    pose = as_float64(real_array(value, "the matrix"))
    if pose.shape not in ((4, 4), (3, 4), (12,)):
        raise wrong_shape("the matrix", pose.shape, "(4, 4), (3, 4) or (12,)")
    if not all_finite(pose):
        raise not_finite("the matrix", pose.tolist())
    # The slack admits the rounding in a numerically inverted matrix.
    if pose.shape == (4, 4) and np.abs(pose[3] - (0, 0, 0, 1)).max() > 1e-9:
        raise InvalidRotationError(
            f"the matrix's last row is {pose[3].tolist()}, but a rigid transform's is "
            "[0, 0, 0, 1]. If the translation is in that row, the matrix is transposed: pass m.T."
        )
    return pose.reshape(-1, 4)[:3]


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


def finite_vectors(result: FloatArray, source: RealArray, name: str) -> FloatArray:
    """Vectors computed from ``source``, which is only searched for faults if they show one."""
    if not all_finite(result):
        finite_rows(source.reshape(-1, 3), name)
        raise overflowed("the result")
    return result
