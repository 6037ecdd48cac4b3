"""For each class of mean: what its errors are, and how they follow it from frame to frame.

An error is a row, so each matrix here is the transpose of the usual Jacobian. A small motion has
six parts, the turn first, and comes before the value: it takes x to exp(motion) @ x.
"""

import abc
from typing import Any, ClassVar

import numpy as np

from rotaframe._engines.operands import Kernel
from rotaframe._formulas import jacobians, matrix, scalar
from rotaframe._formulas.numbers import Triple
from rotaframe._input import faults, meanings
from rotaframe._input.aliases import FloatArray
from rotaframe._input.meanings import Meaning
from rotaframe._poses.transform import Transform
from rotaframe._poses.twist import Twist
from rotaframe._poses.twist_array import TwistArray
from rotaframe._poses.wrench import Wrench
from rotaframe._rotations.base import AnyRotation
from rotaframe._rotations.quaternion import Quaternion
from rotaframe._rotations.rotation_array import RotationArray
from rotaframe._rotations.rotation_vector import RotationVector
from rotaframe._values.storable import Storable
from rotaframe._vectors.vector import Point, Vector
from rotaframe._vectors.vector_array import PointArray, VectorArray

_ZERO = np.zeros((3, 3))


def _skew(v: Triple) -> FloatArray:
    return np.array(jacobians.skew(scalar, v))


def _transposed(jacobian: Kernel, at: FloatArray) -> FloatArray:
    return np.array(jacobian(scalar, tuple(at.tolist()))).T


def _named(*parts: str) -> tuple[str, ...]:
    return tuple(f"{part} {axis}" for part in parts for axis in "xyz")


def _reach(*parts: Vector | Point) -> list[float]:
    return [max(map(abs, part)) for part in parts for _ in "xyz"]


class Space(abc.ABC):
    """As it stands, it is flat: an error is a difference, and is added to the mean."""

    cls: ClassVar[type[Storable]]
    axes: ClassVar[tuple[str, ...]]
    parts: ClassVar[dict[str, Meaning]]  # the keywords of from_deviations
    meaning: ClassVar[Meaning] = meanings.FACTOR  # of a covariance's rows
    is_curved: ClassVar[bool] = False

    @abc.abstractmethod
    def error(self, value: Any, mean: Any) -> FloatArray:
        """The error that takes the mean to the value."""

    @abc.abstractmethod
    def with_errors(self, mean: Any, errors: FloatArray) -> Any:
        """A batch, with a row for each error."""

    @abc.abstractmethod
    def magnitudes(self, mean: Any) -> list[float]:
        """For each axis, the size of the numbers whose rounding shows along it."""

    @abc.abstractmethod
    def response(self, mean: Any) -> FloatArray:
        """The error that each of the six parts of a small motion causes."""

    def carried(self, errors: FloatArray, pose: Transform) -> FloatArray:
        """The errors of ``pose @ mean``. Those in a child frame of their own stay as they are."""
        return errors

    def rebased(self, errors: FloatArray, offset: FloatArray) -> FloatArray:
        """The errors as seen from another value, whose own error against the mean is ``offset``."""
        return errors

    def in_frame_of_start(self, errors: FloatArray, step: FloatArray) -> FloatArray:
        """The errors in the child frame of another value, which that step takes to the mean."""
        return errors


class _Coordinates(Space):
    axes = ("x", "y", "z")

    def error(self, value: Any, mean: Any) -> FloatArray:
        return np.array(value - mean)

    def magnitudes(self, mean: Any) -> list[float]:
        return _reach(mean)

    def carried(self, errors: FloatArray, pose: Transform) -> FloatArray:
        turned: FloatArray = errors.dot(pose.rotation.matrix.T)
        return turned


class _Points(_Coordinates):
    cls = Point
    parts: ClassVar = {"linear": meanings.TRANSLATION}

    def with_errors(self, mean: Point, errors: FloatArray) -> PointArray:
        return VectorArray(errors) + mean

    def response(self, mean: Point) -> FloatArray:
        return np.array(jacobians.skew(scalar, mean._xyz()) + matrix.IDENTITY)


class _Vectors(_Coordinates):
    cls = Vector
    parts: ClassVar = {"linear": meanings.VECTOR}

    def with_errors(self, mean: Vector, errors: FloatArray) -> VectorArray:
        return VectorArray(errors) + mean

    def response(self, mean: Vector) -> FloatArray:
        return np.concatenate((_skew(mean._xyz()), _ZERO))


class _SpatialVectors(Space):
    def error(self, value: Twist, mean: Twist) -> FloatArray:
        return (value - mean).as_array()

    def with_errors(self, mean: Any, errors: FloatArray) -> Any:
        return mean._batch_class.from_array(errors) + mean


class _Twists(_SpatialVectors):
    cls = Twist
    axes = _named("angular", "linear")
    parts: ClassVar = {"angular": meanings.ANGULAR, "linear": meanings.LINEAR}
    meaning = meanings.FACTOR._replace(order=meanings.TWIST.order)

    def magnitudes(self, mean: Twist) -> list[float]:
        return _reach(mean.angular, mean.linear)

    def response(self, mean: Twist) -> FloatArray:
        angular, linear = _skew(mean.angular._xyz()), _skew(mean.linear._xyz())
        return np.block([[angular, linear], [_ZERO, angular]])

    def carried(self, errors: FloatArray, pose: Transform) -> FloatArray:
        return errors @ pose.adjoint.T


class _Wrenches(_SpatialVectors):
    cls = Wrench
    axes = _named("torque", "force")
    parts: ClassVar = {"angular": meanings.TORQUE, "linear": meanings.FORCE}
    meaning = meanings.FACTOR._replace(order=meanings.WRENCH.order)

    def magnitudes(self, mean: Wrench) -> list[float]:
        return _reach(mean.torque, mean.force)

    def response(self, mean: Wrench) -> FloatArray:
        torque, force = _skew(mean.torque._xyz()), _skew(mean.force._xyz())
        return np.block([[torque, force], [force, _ZERO]])

    def carried(self, errors: FloatArray, pose: Transform) -> FloatArray:
        return errors @ pose.inverse().adjoint


class _Rotations(Space):
    cls = Quaternion
    axes = _named("angular")
    parts: ClassVar = {"angular": meanings.TURN}
    is_curved = True

    def error(self, value: AnyRotation, mean: Quaternion) -> FloatArray:
        return np.array(value.minus(mean))

    def with_errors(self, mean: Quaternion, errors: FloatArray) -> RotationArray:
        return mean @ RotationArray.from_rotation_vectors(errors)

    def magnitudes(self, mean: Quaternion) -> list[float]:
        return [1.0] * 3

    def response(self, mean: Quaternion) -> FloatArray:
        return np.concatenate((mean.matrix, _ZERO))

    def rebased(self, errors: FloatArray, offset: FloatArray) -> FloatArray:
        return errors @ _transposed(jacobians.right, offset)

    def in_frame_of_start(self, errors: FloatArray, step: FloatArray) -> FloatArray:
        return RotationVector.from_array(step).apply(errors)


class _Poses(Space):
    cls = Transform
    axes = _Twists.axes
    parts: ClassVar = {"angular": meanings.TURN, "linear": meanings.TRANSLATION}
    meaning = _Twists.meaning
    is_curved = True

    def error(self, value: Transform, mean: Transform) -> FloatArray:
        return value.minus(mean).as_array()

    def with_errors(self, mean: Transform, errors: FloatArray) -> Any:
        return mean @ mean._batch_class.exp(TwistArray.from_array(errors))

    def magnitudes(self, mean: Transform) -> list[float]:
        return [1.0] * 3 + _reach(mean.translation)

    def response(self, mean: Transform) -> FloatArray:
        return mean.inverse().adjoint.T

    def rebased(self, errors: FloatArray, offset: FloatArray) -> FloatArray:
        return errors @ _transposed(jacobians.of_pose, offset)

    def in_frame_of_start(self, errors: FloatArray, step: FloatArray) -> FloatArray:
        return errors @ Transform.exp(Twist.from_array(step)).adjoint.T


POINTS, VECTORS, ROTATIONS, POSES = _Points(), _Vectors(), _Rotations(), _Poses()
SPACES: dict[type, Space] = {
    space.cls: space for space in (POINTS, VECTORS, ROTATIONS, POSES, _Twists(), _Wrenches())
}


def as_mean(value: object, name: str) -> tuple[Any, Space]:
    """A value that can be uncertain, and its space. Any rotation becomes a quaternion."""
    if space := SPACES.get(type(value)):
        return value, space
    mean = value.to(Quaternion) if isinstance(value, AnyRotation) else value
    for cls, space in SPACES.items():
        if isinstance(mean, cls):
            return mean, space
    wanted = "a single Point, Vector, rotation, Transform, Twist or Wrench"
    raise faults.wrong_type(name, wanted, value, "Index a batch, and wrap bare numbers.")
