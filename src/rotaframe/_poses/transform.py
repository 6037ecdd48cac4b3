"""A rigid transform: a rotation, then a translation."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, ClassVar, Generic, overload

import attrs
import numpy as np
from typing_extensions import Self

from rotaframe._errors import ConversionError
from rotaframe._formulas import axis_angle, quaternion, scalar, tangent, vector
from rotaframe._formulas.numbers import Triple, Wxyz
from rotaframe._input import arrays, faults, meanings, reals, results, validity
from rotaframe._input.aliases import FloatArray, NestedNumbers, NumberRows, Numbers, Real
from rotaframe._input.foreign import is_from_scipy
from rotaframe._input.meanings import Kind, Typed
from rotaframe._input.unwrapping import holds_numbers
from rotaframe._input.validity import DEFAULT_TOLERANCE
from rotaframe._poses.twist import Twist
from rotaframe._publishing import published
from rotaframe._rotations.base import AnyRotation, wxyz_of
from rotaframe._rotations.quaternion import Quaternion, new_quaternion
from rotaframe._rotations.rotation import Rotation
from rotaframe._values.building import unchecked
from rotaframe._values.frame import A, B, C
from rotaframe._vectors.vector import Point, Vector, free_vector, new_point, new_vector


@published
@attrs.frozen(init=False)
class Transform(Typed, Generic[A, B]):
    """The pose of frame B in frame A. It takes a point p to ``rotation @ p + translation``.

    The rotation may be given in any form. The translation is B's origin in A coordinates.

    Examples
    --------
    >>> world_body = Transform[World, Body](Quaternion(w=0, x=0, y=0, z=1), (1, 0, 0))
    >>> world_body @ Point[Body](0, 2, 0)
    Point(x=1.0, y=-2.0, z=0.0)
    >>> world_body @ Vector[Body](0, 2, 0)
    Vector(x=0.0, y=-2.0, z=0.0)
    """

    rotation: Quaternion[A, B]
    translation: Vector[A]

    _kind: ClassVar[Kind] = Kind.POSE

    def __init__(
        self, rotation: AnyRotation[A, B], translation: Vector[A] | Point[A] | Numbers
    ) -> None:
        q = wxyz_of(rotation, "the rotation")
        offset = reals.triple(translation, "the translation", meanings.TRANSLATION)
        _new_transform((new_quaternion(q), new_vector(offset)), self)

    def __attrs_post_init__(self) -> None:
        Transform.__init__(self, self.rotation, self.translation)

    @classmethod
    def identity(cls) -> Self:
        """No turn and no shift."""
        return cls(Quaternion.identity(), vector.ZERO)

    @classmethod
    def from_matrix(cls, m: NumberRows | Numbers, *, tolerance: Real = DEFAULT_TOLERANCE) -> Self:
        """From a 4x4 or 3x4 matrix, or from the 12 numbers of a 3x4 one, row by row.

        The rotation block is checked and projected as by ``Rotation.from_matrix``.

        Examples
        --------
        >>> Transform.from_matrix([[1, 0, 0, 4], [0, 1, 0, 5], [0, 0, 1, 6]]).translation
        Vector(x=4.0, y=5.0, z=6.0)
        """
        pose = validity.pose_matrix(m)
        return cls(Rotation.from_matrix(pose[:, :3], tolerance=tolerance), pose[:, 3])

    @classmethod
    def exp(cls, *, angular: Vector[A] | Numbers, linear: Vector[A] | Numbers) -> Self:
        """The screw motion made by these velocities in unit time. It undoes ``log``.

        Examples
        --------
        >>> half_circle = Transform.exp(angular=(0, 0, math.pi), linear=(math.pi, 0, 0))
        >>> np.allclose(half_circle.translation, (0, 2, 0))
        True
        """
        turn = validity.rotation_vector(free_vector(angular, "angular", meanings.ANGULAR))
        # The left Jacobian of a turn is the right Jacobian of its inverse.
        offset = tangent.jacobian_times(
            scalar, vector.negate(turn), free_vector(linear, "linear", meanings.LINEAR)
        )
        rotation = new_quaternion(axis_angle.exp(scalar, turn))
        return cls(rotation, results.finite_result(offset, "the translation"))

    def log(self) -> Twist[A]:
        """The velocities that reach this pose in unit time, turning by at most pi."""
        turn = axis_angle.log(scalar, self.rotation._wxyz())
        linear = tangent.inverse_jacobian_times(
            scalar, vector.negate(turn), self.translation._xyz()
        )
        return Twist(new_vector(turn), new_vector(results.finite_result(linear, "the velocity")))

    @property
    def matrix(self) -> FloatArray:
        """The homogeneous 4x4 matrix, as a new array."""
        pose = np.eye(4)
        pose[:3, :3], pose[:3, 3] = self.rotation._rows(), self.translation._xyz()
        return pose

    def _move(self, point: Triple) -> Triple:
        moved = vector.add(self.rotation._rotate(point), self.translation._xyz())
        return results.finite_result(moved, "the moved point")

    @overload
    def __matmul__(self, other: Transform[B, C]) -> Transform[A, C]: ...
    @overload
    def __matmul__(self, other: AnyRotation[B, C]) -> Transform[A, C]: ...
    @overload
    def __matmul__(self, other: Point[B]) -> Point[A]: ...
    @overload
    def __matmul__(self, other: Vector[B]) -> Vector[A]: ...
    def __matmul__(self, other: object) -> object:
        """Compose with a transform or rotation, move a point, or rotate a vector."""
        if isinstance(other, Transform):
            q = quaternion.multiply(self.rotation._wxyz(), other.rotation._wxyz())
            return _transform(q, self._move(other.translation._xyz()))
        if isinstance(other, AnyRotation):
            return _new_transform((self.rotation @ other, self.translation))
        if isinstance(other, Point):
            return new_point(self._move(other._xyz()))
        if isinstance(other, Vector):
            return self.rotation @ other
        if is_from_scipy(other):
            raise faults.wrong_type("the operand of @", "one of rotaframe's values", other)
        if holds_numbers(other):
            raise ConversionError(
                "bare numbers could be a point or a vector, and only a point is translated. "
                "Wrap them in Point or Vector, or use apply(points)."
            )
        return NotImplemented

    def __rmatmul__(self, other: AnyRotation[C, A]) -> Transform[C, B]:
        if not isinstance(other, AnyRotation):
            return NotImplemented
        return _transform(other._wxyz(), vector.ZERO) @ self

    def inverse(self) -> Transform[B, A]:
        """The pose of A in B.

        Examples
        --------
        >>> Transform(Quaternion.identity(), (1, 2, 3)).inverse().translation
        Vector(x=-1.0, y=-2.0, z=-3.0)
        """
        back = self.rotation.inverse()
        return _new_transform((back, -(back @ self.translation)))

    def apply(self, points: Point[B] | Sequence[Point[B]] | NestedNumbers) -> FloatArray:
        """Move an array of points, of shape (..., 3), from B coordinates to A coordinates.

        Examples
        --------
        >>> Transform(Quaternion.identity(), (1, 0, 0)).apply([[0, 0, 0], [1, 1, 1]]).tolist()
        [[1.0, 0.0, 0.0], [2.0, 1.0, 1.0]]
        """
        array = arrays.vector_array(points, "the point array", meanings.POINT)
        moved = self.rotation.apply(array)
        with np.errstate(over="ignore"):
            moved += self.translation._xyz()
        return results.finite_vectors(moved, array, "a point")

    def interpolate(self, other: Transform[A, B], t: Real) -> Transform[A, B]:
        """From here (t = 0) to ``other`` (t = 1): the origin in a straight line, with slerp.

        Examples
        --------
        >>> goal = Transform(Quaternion.about_z(1), (4, 0, 0))
        >>> Transform.identity().interpolate(goal, 0.25).translation
        Vector(x=1.0, y=0.0, z=0.0)
        """
        end, fraction = _checked(other), reals.real(t, "t", meanings.NUMBER)
        origin = vector.blend(
            self.translation._xyz(), 1.0 - fraction, end.translation._xyz(), fraction
        )
        rotation = self.rotation.slerp(end.rotation, fraction)
        return _transform(rotation._wxyz(), results.finite_result(origin, "the translation"))

    def is_close(self, other: Transform[A, B], tolerance: Real = 1e-9) -> bool:
        """Whether the angle in radians and the distance between origins are both in tolerance.

        Examples
        --------
        >>> pose = Transform(Quaternion.about_z(1), (4, 0, 0))
        >>> (pose @ pose.inverse()).is_close(Transform.identity())
        True
        """
        gap = vector.subtract(self.translation._xyz(), _checked(other).translation._xyz())
        limit = reals.tolerance(tolerance, meanings.ANGLE)
        return self.rotation.is_close(other.rotation, limit) and scalar.norm(*gap) <= limit


_new_transform = unchecked(Transform)


def _transform(q: Wxyz, origin: Triple) -> Transform[Any, Any]:
    return _new_transform((new_quaternion(q), new_vector(origin)))


def _checked(other: Transform[A, B]) -> Transform[A, B]:
    if not isinstance(other, Transform):
        raise faults.wrong_type("the other value", "a Transform", other)
    return other
