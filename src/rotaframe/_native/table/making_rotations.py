"""The cases of the rotations' constructors."""

from math import pi
from typing import Any

from rotaframe._formulas import axis_angle, kernels, matrix, quaternion, scalar, vector
from rotaframe._formulas.numbers import DEFAULT_TOLERANCE
from rotaframe._native.table.forms import (
    CONVENTION,
    NUMBER,
    Case,
    Form,
    Formula,
    array,
    constant,
    init,
    maker,
    numbers,
    one_of,
    same,
)
from rotaframe._native.table.values import (
    AXIS_ANGLE,
    EULER,
    FREE_OR_TURN,
    MATRIX,
    QUATERNION,
    TOLERANCE,
    TURN,
    UNIT,
    XYZ,
    euler_angles,
)


def _unit(xp: Any, q: Any, tolerance: Any = DEFAULT_TOLERANCE) -> Any:
    return quaternion.normalize_within(xp, q, tolerance)


def _proper(xp: Any, m: Any, tolerance: Any = DEFAULT_TOLERANCE) -> Any:
    return matrix.project_within(xp, m, tolerance)


def _of_finite_length(xp: Any, v: Any) -> Any:
    xp.norm(*v)  # for its guard
    return v


def _axis_and_angle(xp: Any, axis: Any, angle: Any) -> Any:
    """A zero axis gives NaN, unless the angle is zero too."""
    no_turn = (xp.peak(axis) == 0.0) & (angle == 0.0)
    return kernels.normalized(xp, xp.where(no_turn, vector.X_AXIS, axis)), angle


def _turn_about(xp: Any, axis: Any, angle: Any) -> Any:
    return vector.add(vector.scale(axis, angle), vector.ZERO)


# The classes' ``_about``, from a unit axis and an angle.
_ABOUT: dict[Form, Formula] = {
    QUATERNION: axis_angle.to_quaternion,
    MATRIX: axis_angle.to_matrix,
    AXIS_ANGLE: same,
    TURN: _turn_about,
}


def _about(axis: Any) -> list[Case]:
    def case(form: Form) -> Case:
        return maker(form, (NUMBER, UNIT), lambda xp, t, unit: _ABOUT[form](xp, axis, t * unit))

    return list(map(case, _ABOUT))


def _identity(form: Form) -> Case:
    return maker(form, (), lambda xp: _ABOUT[form](scalar, vector.X_AXIS, 0.0))


_RPY = euler_angles(constant("Convention.XYZ_STATIC"))

METHODS = {
    "Elementary.identity": list(map(_identity, _ABOUT)),
    "Elementary.about_x": _about(vector.X_AXIS),
    "Elementary.about_y": _about(vector.Y_AXIS),
    "Elementary.about_z": _about(vector.Z_AXIS),
    "Quaternion.__init__": [init(QUATERNION, (NUMBER, *XYZ), lambda xp, *q: _unit(xp, q))],
    "Quaternion.from_wxyz": [maker(QUATERNION, (numbers(4), TOLERANCE), _unit)],
    "Quaternion.from_xyzw": [
        maker(
            QUATERNION,
            (numbers(4), TOLERANCE),
            lambda xp, q, limit: _unit(xp, (q[3], *q[:3]), limit),
        )
    ],
    "Rotation.__init__": [init(MATRIX, (one_of(array(3, 3), MATRIX),), _proper)],
    "Rotation.from_matrix": [maker(MATRIX, (one_of(array(3, 3), MATRIX), TOLERANCE), _proper)],
    "Rotation.from_passive": [
        maker(
            MATRIX,
            (array(3, 3), TOLERANCE),
            lambda xp, m, limit: _proper(xp, matrix.transpose(_proper(xp, m, limit))),
        )
    ],
    "AxisAngle.__init__": [init(AXIS_ANGLE, (FREE_OR_TURN, NUMBER), _axis_and_angle)],
    "AxisAngle.from_degrees": [
        maker(
            AXIS_ANGLE,
            (FREE_OR_TURN, NUMBER),
            lambda xp, axis, degrees: _axis_and_angle(xp, axis, degrees * (pi / 180)),
        )
    ],
    "RotationVector.__init__": [init(TURN, XYZ, same)],
    "RotationVector.from_array": [maker(TURN, (FREE_OR_TURN,), _of_finite_length)],
    "RotationVector.from_vector": [Case((FREE_OR_TURN,), TURN, _of_finite_length)],
    "EulerAngles.__init__": [init(EULER, (CONVENTION, *XYZ), same, model=1)],
    "EulerAngles.from_degrees": [
        maker(EULER, (CONVENTION, *XYZ), lambda xp, *v: vector.scale(v, pi / 180), model=1)
    ],
    "EulerAngles.from_rpy": [maker(_RPY, (*XYZ, UNIT), lambda xp, *v: vector.scale(v[:3], v[3]))],
}
