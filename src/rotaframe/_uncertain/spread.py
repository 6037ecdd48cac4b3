"""All that an uncertain value holds beside its mean, and how it passes through ``@``."""

import math
from typing import Any, NamedTuple

import numpy as np

from rotaframe._input.aliases import FloatArray
from rotaframe._poses.transform import Transform
from rotaframe._uncertain.spaces import POINTS, POSES, ROTATIONS, SPACES, Space
from rotaframe._uncertain.square_roots import (
    MOST_ROWS,
    bounded_with_size,
    covariance_of,
    errors_of,
)

_SAFE_SIZE = 1e150


class Spread(NamedTuple):
    """A covariance that is valid. ``attrs.evolve`` hands it to the initialiser as it is."""

    space: Space
    errors: FloatArray  # as square_roots.py has them, and never changed
    size: float  # at least the root of the sum of the variances
    given: FloatArray | None  # the matrix that the errors came from, to hand back bit for bit

    def covariance(self) -> FloatArray:
        return covariance_of(self.errors) if self.given is None else self.given.copy()


def of_errors(space: Space, errors: FloatArray, given: FloatArray | None = None) -> Spread:
    """The end of any computation that may have overflowed, or added rows."""
    return Spread(space, *bounded_with_size(errors), given)


def of_covariance(space: Space, covariance: FloatArray) -> Spread:
    return of_errors(space, errors_of(covariance), covariance)


EXACT = {space: of_errors(space, np.empty((0, len(space.axes)))) for space in SPACES.values()}

new_tuple = tuple.__new__  # twice as quick as calling the class


def of_product(left: Any, left_spread: Spread, right: Any, right_spread: Spread) -> Spread:
    """That of ``left @ right``, to first order. The left one's errors are small motions."""
    left_space, motions, left_size, _ = left_spread
    space, errors, size, _ = right_spread
    if left_space is POSES and (space is POSES or space is POINTS):
        # NumPy's guards against overflow cost more than the product, so a bound stands in for them.
        lever = right.translation if space is POSES else right
        size += left_size * math.hypot(2.0, 2.0 * lever.x, 2.0 * lever.y, 2.0 * lever.z)
        if size < _SAFE_SIZE and len(motions) + len(errors) <= MOST_ROWS:
            errors = np.concatenate((motions.dot(space.response(right)), errors))
            return new_tuple(Spread, (space, space.carried(errors, left), size, None))
    if left_space is ROTATIONS:  # a motion without its last three parts
        left = Transform(left)
    elif space is ROTATIONS:
        right, space, errors = Transform(right), POSES, np.hstack((errors, np.zeros_like(errors)))
    with np.errstate(all="ignore"):
        caused = motions @ space.response(right)[: motions.shape[1]]
        return of_errors(space, space.carried(np.concatenate((caused, errors)), left))
