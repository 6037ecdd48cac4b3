"""A covariance as its square root: rows of independent errors, each of one standard deviation.

Operations move the rows, and the covariance is the sum of their outer products. So it is positive
semi-definite whatever the rounding, where J S J^T is not once a lever arm of kilometres cancels.
"""

import numpy as np

from rotaframe._errors import InvalidRotationError
from rotaframe._formulas.numbers import EPS
from rotaframe._input.aliases import FloatArray

# Turning the errors keeps the sum of the variances, so below this it needs no check.
_LARGEST_TOTAL_VARIANCE = 1e308
# Products add rows. Reducing them costs as much as several products, so it waits until here.
MOST_ROWS = 96
# An eigenvalue of a correlation matrix that is this small is the rounding of zero.
_NO_VARIANCE = 128 * EPS
# A matrix keeps fewer than 8 digits of a direction that is this thin beside its axes' deviations.
_THIN = 1e-4
_SMALLEST_DEVIATION = 1.5e-154  # whose square is a normal float

# For each size, where each entry's twin in the upper triangle is, in a flat matrix.
_UPPER = {
    n: np.array([[n * min(i, j) + max(i, j) for j in range(n)] for i in range(n)]) for n in (3, 6)
}


def mirrored(matrix: FloatArray) -> FloatArray:
    """Exactly symmetric, from the upper triangle."""
    symmetric: FloatArray = matrix.ravel()[_UPPER[len(matrix)]]
    return symmetric


def covariance_of(errors: FloatArray) -> FloatArray:
    return mirrored(errors.T @ errors)


def deviations_of(errors: FloatArray) -> FloatArray:
    deviations: FloatArray = np.sqrt((errors * errors).sum(axis=0))
    return deviations


def correlations(covariance: FloatArray) -> FloatArray:
    """Each entry in units of its two axes' own deviations. It may be infinite."""
    deviations = np.maximum(np.sqrt(covariance.diagonal()), _SMALLEST_DEVIATION)
    with np.errstate(over="ignore"):
        scaled: FloatArray = covariance / deviations / deviations[:, None]
    return scaled


def errors_of(covariance: FloatArray) -> FloatArray:
    """For a covariance that has been checked."""
    variances, directions = np.linalg.eigh(correlations(covariance))
    # Printing gives a flat direction a tiny variance of either sign. Taken as positive, it covers
    # the tilt that printing gave that direction too.
    sizes = np.sqrt(np.where(np.abs(variances) > _NO_VARIANCE, np.abs(variances), 0.0))
    errors: FloatArray = sizes[:, None] * directions.T * np.sqrt(covariance.diagonal())
    return errors


def with_fewest_rows(errors: FloatArray) -> FloatArray:
    """The same covariance, in no more rows than it has axes."""
    if len(errors) <= errors.shape[1]:
        return errors
    return np.asarray(np.linalg.qr(errors, mode="r"))


def hold_more_than(errors: FloatArray, covariance: FloatArray) -> bool:
    """Whether the errors have a direction of which their covariance has lost the digits."""
    if np.array_equal(errors, errors_of(covariance)):
        return False
    units = np.maximum(deviations_of(errors), _SMALLEST_DEVIATION)
    sizes = np.linalg.svd(errors / units, compute_uv=False)
    return bool(((sizes > 64 * EPS) & (sizes < _THIN)).any())


def bounded_with_size(errors: FloatArray) -> tuple[FloatArray, float]:
    """The errors in not too many rows, and the root of the sum of their variances."""
    if not (total := float(np.vdot(errors, errors))) <= _LARGEST_TOTAL_VARIANCE:
        raise InvalidRotationError(
            "the covariance is not finite: its variances add up to more than 1e308. Use a larger "
            "unit, or a variance such as 1e12 for an axis that is unknown."
        )
    return errors if len(errors) <= MOST_ROWS else with_fewest_rows(errors), total**0.5


def gap_between(first: FloatArray, second: FloatArray) -> float:
    """The largest difference of two covariances' entries, in units of their axes' deviations."""
    deviations = np.sqrt(np.maximum(first.diagonal(), second.diagonal()))
    # An axis whose only variance is the others' rounding has no scale of its own.
    floor = max(1e-3 * min(deviations.max(), 1.0), _SMALLEST_DEVIATION)
    scales = np.outer(units := np.maximum(deviations, floor), units)
    return float(np.abs(first / scales - second / scales).max())
