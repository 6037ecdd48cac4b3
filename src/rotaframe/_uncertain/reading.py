"""Reading a covariance or some standard deviations, with errors that name the entry or axis."""

from collections.abc import Sequence

import numpy as np

from rotaframe._errors import InvalidRotationError
from rotaframe._input import arrays, faults, meanings, reals
from rotaframe._input.aliases import FloatArray
from rotaframe._input.meanings import Meaning
from rotaframe._uncertain.square_roots import correlations, mirrored

# How far printing with six digits can move a correlation: a little for each of its three numbers.
_PRINTED = 1.1e-5


def read_covariance(
    value: object, axes: Sequence[str], meaning: Meaning = meanings.FACTOR, *, flat: bool = False
) -> FloatArray:
    """A new, exactly symmetric matrix. ``flat`` admits its rows one after another too."""
    array, size = arrays.real_array(value, "the covariance", meaning), len(axes)
    if array.shape != (size, size) and not (flat and array.shape == (size * size,)):
        raise faults.wrong_shape(
            "the covariance", array.shape, f"({size}, {size})", _shape_remedy(array.shape, axes)
        )
    matrix = arrays.as_float64(array).reshape(size, size)
    _check_entries(matrix, axes)
    # Halfway between twins, which leaves equal ones as they are.
    symmetric = mirrored(matrix + (0.5 * matrix.T - 0.5 * matrix))
    _check_definite(symmetric, axes)
    return symmetric


def _shape_remedy(shape: tuple[int, ...], axes: Sequence[str]) -> str:
    if shape in ((), (len(axes),)):
        return "For standard deviations, use Uncertain.from_deviations."
    if shape == (len(axes) ** 2,):
        return "A flat list from a ROS message goes to Uncertain.from_ros. Reshape any other."
    return f"Give a row and a column for each of {', '.join(axes)}."


def _check_entries(matrix: FloatArray, axes: Sequence[str]) -> None:
    def entry(row: int, column: int) -> str:
        about = axes[row] if row == column else f"{axes[row]} with {axes[column]}"
        return f"the covariance's entry [{row}, {column}] ({about})"

    if not arrays.all_finite(matrix):
        row, column = np.argwhere(~np.isfinite(matrix))[0]
        raise faults.not_finite(entry(row, column), matrix[row, column])
    if matrix[(row := int(matrix.diagonal().argmin())), row] < 0.0:
        raise InvalidRotationError(
            f"{entry(row, row)} is {matrix[row, row]:.6g}, but a variance cannot be negative. "
            "Write 0 for an axis that is exact, and a large number for one that is unknown."
        )
    scaled = correlations(matrix)
    row, column = _largest(scaled)
    if abs(scaled[row, column]) > 1.0 + _PRINTED:
        raise InvalidRotationError(
            f"{entry(row, column)} is {matrix[row, column]:.6g}, more than the variances of those "
            f"axes, {matrix[row, row]:.6g} and {matrix[column, column]:.6g}, allow: the matrix is "
            "not positive semi-definite. Check that it holds variances, and the order of its axes."
        )
    row, column = _largest(scaled - scaled.T)
    if abs(scaled[row, column] - scaled[column, row]) > _PRINTED:
        raise InvalidRotationError(
            f"{entry(row, column)} is {matrix[row, column]:.7g}, but [{column}, {row}] is "
            f"{matrix[column, row]:.7g}: the matrix is not symmetric. Fill in both triangles."
        )


def _largest(matrix: FloatArray) -> tuple[int, int]:
    return divmod(int(np.abs(matrix).argmax()), len(matrix))


def _check_definite(matrix: FloatArray, axes: Sequence[str]) -> None:
    variances, directions = np.linalg.eigh(correlations(matrix))
    if variances[0] < -_PRINTED * (len(axes) - 1):
        shares = np.abs(directions[:, 0])
        involved = [axis for axis, share in zip(axes, shares, strict=True) if share > 0.1]
        raise InvalidRotationError(
            f"the covariance is not positive semi-definite: a mix of {', '.join(involved)} would "
            f"have a negative variance, {variances[0]:.3g} of those axes' own. Check their "
            "correlations, and keep six digits or more."
        )


def read_deviations(value: object, name: str, meaning: Meaning) -> list[float]:
    """Three standard deviations, from one number or three."""
    array = arrays.real_array(value, name, meaning)
    deviations = reals.triple(array if array.ndim else np.repeat(array, 3), name, meanings.FACTOR)
    for axis, deviation in zip("xyz", deviations, strict=True):
        if deviation < 0.0:
            raise InvalidRotationError(
                f"{name} is {deviation:.6g} on the {axis} axis, but a standard deviation cannot "
                "be negative. Pass 0 or more."
            )
        if deviation > 1e154:
            raise faults.overflowed(f"the square of {name} on the {axis} axis")
    return [*deviations]
