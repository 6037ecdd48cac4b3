"""The kernels that the extension runs over the rows of a batch."""

from rotaframe._formulas import (
    axis_angle,
    euler,
    jacobians,
    kernels,
    pose,
    quaternion,
    spatial,
    tangent,
)
from rotaframe._native.table.forms import Formula, Kernel, Shape


def _rows(formula: Formula, *shapes: int | Shape) -> Kernel:
    """With the shape of each argument in one row."""
    return Kernel(formula, tuple((shape,) if isinstance(shape, int) else shape for shape in shapes))


LOOPS = [
    # Rotations.
    _rows(quaternion.normalize_within, 4, ()),
    _rows(kernels.from_matrix, (3, 3), ()),
    _rows(kernels.from_euler, 3, ()),
    _rows(kernels.from_rotation_vector, 3),
    _rows(kernels.from_axis_angle, 3, ()),
    _rows(axis_angle.to_quaternion, 3, ()),
    _rows(kernels.from_normal_variates, 4),
    _rows(kernels.copy, 4),
    _rows(kernels.to_matrix, 4),
    _rows(euler.from_quaternion, 4),
    _rows(axis_angle.log, 4),
    _rows(axis_angle.from_quaternion, 4),
    _rows(kernels.multiply, 4, 4),
    _rows(kernels.conjugate, 4),
    _rows(kernels.relative, 4, 4),
    _rows(kernels.rotate, 4, 3),
    _rows(kernels.turned, 4, 3),
    _rows(kernels.turn_between, 4, 4),
    _rows(kernels.held_rate, 3, ()),
    _rows(axis_angle.power, 4, ()),
    _rows(axis_angle.slerp, 4, 4, ()),
    _rows(quaternion.magnitude, 4),
    _rows(quaternion.angle_between, 4, 4),
    _rows(kernels.is_close, 4, 4, ()),
    _rows(quaternion.standard_sign, 4),
    _rows(kernels.agreement, 4, 4),
    _rows(kernels.with_sign, 4, ()),
    # Vectors and points.
    _rows(kernels.move_by_matrix, (3, 3), 3, 3),
    _rows(kernels.add, 3, 3),
    _rows(kernels.subtract, 3, 3),
    _rows(kernels.dot, 3, 3),
    _rows(kernels.cross, 3, 3),
    _rows(kernels.scale, 3, ()),
    _rows(kernels.divide, 3, ()),
    _rows(kernels.norm, 3),
    _rows(kernels.normalized, 3),
    _rows(kernels.distance, 3, 3),
    _rows(kernels.is_within, 3, 3, ()),
    _rows(kernels.angle_between_vectors, 3, 3),
    # Poses.
    _rows(pose.from_matrix, (3, 4), 4, ()),
    _rows(pose.from_dual, 4, 4, ()),
    _rows(pose.exp, 3, 3),
    _rows(pose.to_matrix, 7),
    _rows(pose.to_dual, 7),
    _rows(pose.multiply, 7, 7),
    _rows(pose.inverse, 7),
    _rows(pose.move, 7, 3),
    _rows(pose.power, 7, ()),
    _rows(pose.interpolate, 7, 7, ()),
    _rows(pose.is_close, 7, 7, (), ()),
    # Twists and wrenches.
    _rows(spatial.log, 7),
    _rows(spatial.plus, 7, 6),
    _rows(spatial.minus, 7, 7),
    _rows(spatial.move_twist, 7, 6),
    _rows(spatial.move_wrench, 7, 6),
    _rows(spatial.add, 6, 6),
    _rows(spatial.subtract, 6, 6),
    _rows(spatial.scale, 6, ()),
    _rows(spatial.divide, 6, ()),
    _rows(spatial.is_close, 6, 6, ()),
    _rows(spatial.power, 6, 6),
    _rows(spatial.force_at, 3, 3),
    # Jacobians.
    _rows(jacobians.skew, 3),
    _rows(jacobians.right, 3),
    _rows(jacobians.right_inverse, 3),
    _rows(jacobians.adjoint, 7),
    _rows(jacobians.of_pose, 6),
    _rows(jacobians.of_pose_inverse, 6),
    _rows(tangent.jacobian_times, 3, 3),
    _rows(tangent.inverse_jacobian_times, 3, 3),
    _rows(tangent.drift_acceleration, 3, 3),
]
