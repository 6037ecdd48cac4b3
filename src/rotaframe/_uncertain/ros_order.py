"""How ROS lays out a covariance: the linear part first, and a pose's along its parent's axes."""

from typing import Any

import numpy as np

from rotaframe._input.aliases import FloatArray
from rotaframe._poses.transform import Transform
from rotaframe._rotations.quaternion import Quaternion
from rotaframe._uncertain.spaces import Space


def axes(space: Space) -> tuple[str, ...]:
    return space.axes[3:] + space.axes[:3]


def with_parts_swapped(covariance: FloatArray) -> FloatArray:
    """From either order to the other. Rolling a 3x3 matrix by three only copies it."""
    return np.roll(covariance, 3, axis=(0, 1))


def in_parent_axes(errors: FloatArray, mean: Any) -> FloatArray:
    return _each_part_times(errors, _matrix_of(mean).T)


def in_child_axes(errors: FloatArray, mean: Any) -> FloatArray:
    return _each_part_times(errors, _matrix_of(mean))


def _matrix_of(mean: Transform | Quaternion) -> FloatArray:
    return mean.matrix[:3, :3]


def _each_part_times(errors: FloatArray, matrix: FloatArray) -> FloatArray:
    return (errors.reshape(-1, 3) @ matrix).reshape(errors.shape)
