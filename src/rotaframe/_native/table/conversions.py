"""The cases that stand in for the built-in converters."""

from rotaframe._formulas import axis_angle, euler, vector
from rotaframe._native.table.forms import (
    CONVENTION,
    ITSELF,
    SAME_CONVENTION,
    Case,
    Form,
    Formula,
    array,
    class_of,
    instance_of,
    same,
)
from rotaframe._native.table.values import (
    AXIS_ANGLE,
    EULER,
    FROM_QUATERNION,
    MATRIX,
    QUATERNION,
    ROTATION,
    TURN,
)

# The converters that do not go through the quaternion, by their target and their source.
_DIRECT: dict[Form, dict[Form, Formula]] = {
    QUATERNION: {},
    MATRIX: {
        EULER: euler.to_matrix,
        AXIS_ANGLE: lambda xp, axis, t: axis_angle.to_matrix(xp, vector.direction(xp, axis), t),
        TURN: lambda xp, v: axis_angle.to_matrix(xp, *vector.direction_and_length(xp, v)),
    },
    AXIS_ANGLE: {
        TURN: lambda xp, v: axis_angle.standard_form(xp, *vector.direction_and_length(xp, v))
    },
    TURN: {
        AXIS_ANGLE: lambda xp, axis, t: axis_angle.to_rotation_vector(
            xp, *axis_angle.standard_form(xp, vector.direction(xp, axis), t)
        )
    },
    EULER: {MATRIX: euler.from_matrix_by_givens},
}


def converted_to(target: Form) -> dict[Form, Formula]:
    """The formula for each source, of which the last is any rotation, by way of its quaternion."""
    last_step = FROM_QUATERNION.get(target, same)
    return {QUATERNION: last_step} | _DIRECT[target] | {ROTATION: last_step}


def _converting(target: Form, *named: Form) -> list[Case]:
    """To that class, which a further argument may name. A value that has it comes back itself."""
    already = (EULER, SAME_CONVENTION) if target is EULER else (instance_of(target), *named)
    return [Case(already, ITSELF, lambda xp, *_: ())] + [
        Case((source, *named), target, formula, converts=True, model=int(target is EULER))
        for source, formula in converted_to(target).items()
    ]


_TO_ANY = [
    case
    for target in (QUATERNION, MATRIX, EULER, TURN, AXIS_ANGLE)
    for case in _converting(target, CONVENTION if target is EULER else class_of(target))
]

METHODS = {
    "convert": _TO_ANY,
    "AnyRotation.to": _TO_ANY,
    **{f"{form.name}.of": _converting(form) for form in (QUATERNION, MATRIX, AXIS_ANGLE, TURN)},
    **{
        f"{form.name}.matrix": [Case((form,), array(3, 3), formula, converts=True)]
        for form, formula in converted_to(MATRIX).items()
        if form is not ROTATION
    },
}
