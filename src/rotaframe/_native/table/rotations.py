"""The cases of the operations on rotations."""

from math import pi
from typing import Any

from rotaframe._formulas import (
    angle,
    axis_angle,
    euler_solutions,
    kernels,
    matrix,
    quaternion,
    vector,
)
from rotaframe._formulas.numbers import DEFAULT_TOLERANCE
from rotaframe._native.table.forms import (
    ABSENT,
    BOOL,
    FLOAT,
    NUMBER,
    Case,
    Form,
    Formula,
    array,
    literal,
    meaning,
    one_of,
    passed_on,
    same,
    tuple_of,
)
from rotaframe._native.table.values import (
    AXIS_ANGLE,
    CLOSENESS,
    EULER,
    FREE_OR_TURN,
    FREE_VECTOR,
    MATRIX,
    MISSING,
    OWN_CLASS,
    POSE,
    QUATERNION,
    ROTATION,
    ROTATION_AS_MATRIX,
    TO_QUATERNION,
    TURN,
    TWIST,
    UNCERTAIN,
    VECTOR,
    WRENCH,
    exported,
)


def _turning(takes: Form, formula: Formula) -> list[Case]:
    """A vector, or three numbers, which keep their shape."""
    return [Case((takes, form), form, formula) for form in FREE_VECTOR.parts]


def _turn_by_matrix(xp: Any, m: Any, v: Any) -> Any:
    return matrix.rotate(m, v)


_PASSED_ON = passed_on((QUATERNION, *TO_QUATERNION), (POSE, TWIST, WRENCH, UNCERTAIN))
_SHARE_OF_THIRD = one_of(
    meaning(ABSENT, 0.0),
    meaning(literal("zero_third"), 0.0),
    meaning(literal("zero_first"), 1.0),
    meaning(literal("split"), 0.5),
)

METHODS = {
    "Quaternion.__matmul__": [
        Case((QUATERNION, QUATERNION), QUATERNION, kernels.multiply),
        *_turning(QUATERNION, kernels.rotate),
        Case((QUATERNION, ROTATION), QUATERNION, kernels.multiply),
        _PASSED_ON,
    ],
    "AnyRotation.__matmul__": [
        Case((MATRIX, ROTATION_AS_MATRIX), MATRIX, lambda xp, a, b: matrix.multiply(a, b)),
        *_turning(MATRIX, _turn_by_matrix),
        Case((ROTATION, ROTATION), OWN_CLASS, kernels.multiply),
        *_turning(ROTATION, kernels.rotate),
        _PASSED_ON,
    ],
    "AnyRotation.apply": [
        Case(
            (ROTATION_AS_MATRIX, one_of(VECTOR, array(3)), MISSING),
            array(3),
            lambda xp, m, v: kernels.move_by_matrix(xp, m, vector.ZERO, v),
        )
    ],
    "AnyRotation.inverse": [Case((ROTATION,), OWN_CLASS, kernels.conjugate)],
    "AnyRotation.__pow__": [Case((ROTATION, NUMBER), OWN_CLASS, axis_angle.power)],
    "AnyRotation.slerp": [Case((ROTATION, ROTATION, NUMBER), OWN_CLASS, axis_angle.slerp)],
    "AnyRotation.plus": [Case((ROTATION, FREE_OR_TURN), OWN_CLASS, kernels.turned)],
    "AnyRotation.minus": [
        Case((ROTATION, ROTATION), VECTOR, lambda xp, a, b: kernels.turn_between(xp, b, a))
    ],
    "AnyRotation.magnitude": [Case((ROTATION,), FLOAT, quaternion.magnitude)],
    "AnyRotation.angle_to": [
        Case((form, form), FLOAT, quaternion.angle_between) for form in (QUATERNION, ROTATION)
    ],
    "AnyRotation.is_close": [Case((ROTATION, ROTATION, CLOSENESS), BOOL, kernels.is_close)],
    "AnyRotation.canonical": [Case((QUATERNION,), QUATERNION, quaternion.standard_sign)],
    "Quaternion.inverse": [Case((QUATERNION,), QUATERNION, kernels.conjugate)],
    "Quaternion.__neg__": [
        Case((QUATERNION,), QUATERNION, lambda xp, q: quaternion.with_sign(q, -1.0))
    ],
    "Rotation.matrix": [Case((MATRIX,), array(3, 3), same)],
    "Rotation.passive_matrix": [Case((MATRIX,), array(3, 3), lambda xp, m: matrix.transpose(m))],
    "Rotation.__array__": [exported(MATRIX)],
    "Rotation.inverse": [
        Case(
            (MATRIX,),
            MATRIX,
            lambda xp, m: matrix.project_within(xp, matrix.transpose(m), DEFAULT_TOLERANCE),
        )
    ],
    "AxisAngle.wrapped": [
        Case((AXIS_ANGLE,), AXIS_ANGLE, lambda xp, axis, t: (axis, angle.wrap(xp, t)))
    ],
    "AxisAngle.inverse": [
        Case((AXIS_ANGLE,), AXIS_ANGLE, lambda xp, axis, t: (vector.negate(axis), t))
    ],
    "AxisAngle.canonical": [Case((AXIS_ANGLE,), AXIS_ANGLE, axis_angle.standard_form)],
    "RotationVector.vector": [Case((TURN,), VECTOR, same)],
    "RotationVector.__array__": [exported(TURN)],
    "RotationVector.inverse": [Case((TURN,), TURN, lambda xp, v: vector.negate(v))],
    "RotationVector.canonical": [Case((TURN,), TURN, axis_angle.shortest_turn)],
    "EulerAngles.degrees": [
        Case((EULER,), tuple_of(3, FLOAT), lambda xp, v: vector.scale(v, 180 / pi))
    ],
    "EulerAngles.lock_distance": [
        Case((EULER,), FLOAT, lambda xp, v, layout: euler_solutions.lock_distance(xp, v[1], layout))
    ],
    "EulerAngles.alternate": [Case((EULER,), EULER, euler_solutions.alternate)],
    "EulerAngles.canonical": [
        Case(
            (EULER, _SHARE_OF_THIRD),
            EULER,
            lambda xp, v, share, layout: euler_solutions.standard_form(xp, v, layout, share),
        )
    ],
}
