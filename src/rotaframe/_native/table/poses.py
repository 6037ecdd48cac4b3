"""The cases of transforms, twists and wrenches, and of ``kinematics``."""

from rotaframe._formulas import jacobians, kernels, pose, quaternion, spatial, vector
from rotaframe._native.table.conversions import converted_to
from rotaframe._native.table.forms import (
    ABSENT,
    BOOL,
    FLOAT,
    LIMIT,
    NUMBER,
    Case,
    Form,
    array,
    init,
    instance_of,
    literal,
    maker,
    numbers,
    one_of,
    optional,
    passed_on,
    read_as,
    same,
    tuple_of,
)
from rotaframe._native.table.values import (
    CLOSENESS,
    FREE_OR_TURN,
    FREE_VECTOR,
    MISSING,
    POINT,
    POSE,
    QUATERNION,
    ROTATION,
    TOLERANCE,
    TURN,
    TWIST,
    UNCERTAIN,
    VECTOR,
    WRENCH,
)

_POSE_MATRIX = one_of(
    array(4, 4),
    read_as(array(4, 4), one_of(array(3, 4), array(12)), lambda xp, m: (*m, pose.LAST_ROW)),
)
_TRANSLATION = optional(one_of(VECTOR, POINT, numbers(3)), *vector.ZERO)

_SPATIAL = (TWIST, WRENCH)
_MOVES = {TWIST: spatial.move_twist, WRENCH: spatial.move_wrench}

_TRANSFORMS = {
    "Transform.__init__": [
        init(POSE, (optional(ROTATION, *quaternion.IDENTITY), _TRANSLATION), same)
    ],
    "Transform.identity": [maker(POSE, (), lambda xp: pose.IDENTITY)],
    "Transform.from_matrix": [
        maker(
            POSE,
            (_POSE_MATRIX, TOLERANCE),
            lambda xp, m, limit: pose.from_matrix(xp, m[:3], m[3], limit),
            converts=True,
        )
    ],
    "Transform.from_dual_wxyz": [
        maker(
            POSE,
            (numbers(8), TOLERANCE),
            lambda xp, v, limit: pose.from_dual(xp, v[:4], v[4:], limit),
        )
    ],
    "Transform.exp": [
        maker(POSE, (TWIST,), lambda xp, twist: pose.exp(xp, twist[:3], twist[3:])),
        maker(POSE, (ABSENT, FREE_OR_TURN, FREE_VECTOR), pose.exp),
    ],
    "Transform.log": [Case((POSE,), TWIST, spatial.log)],
    "Transform.plus": [Case((POSE, TWIST), POSE, spatial.plus)],
    "Transform.minus": [Case((POSE, POSE), TWIST, spatial.minus)],
    "Transform.adjoint": [Case((POSE,), array(6, 6), jacobians.adjoint)],
    "Transform.__pow__": [Case((POSE, NUMBER), POSE, pose.power)],
    "Transform.origin": [Case((POSE,), POINT, lambda xp, p: p[4:])],
    "Transform.matrix": [Case((POSE,), array(4, 4), pose.to_matrix)],
    "Transform.dual_wxyz": [Case((POSE,), tuple_of(8, FLOAT), pose.to_dual)],
    "Transform.__matmul__": [
        Case((POSE, POSE), POSE, pose.multiply),
        Case((POSE, POINT), POINT, pose.move),
        Case((POSE, VECTOR), VECTOR, lambda xp, p, v: kernels.rotate(xp, p[:4], v)),
        *(Case((POSE, form), form, move) for form, move in _MOVES.items()),
        Case((POSE, ROTATION), POSE, lambda xp, p, q: (quaternion.multiply(p[:4], q), p[4:])),
        passed_on((POSE,), (UNCERTAIN,)),
    ],
    "Transform.__rmatmul__": [
        Case((POSE, ROTATION), POSE, lambda xp, p, q: pose.multiply(xp, q + vector.ZERO, p))
    ],
    "Transform.inverse": [Case((POSE,), POSE, pose.inverse)],
    "Transform.apply": [
        Case(
            (POSE, one_of(POINT, array(3)), MISSING),
            array(3),
            lambda xp, p, v: kernels.move_by_matrix(xp, kernels.to_matrix(xp, p[:4]), p[4:], v),
        )
    ],
    "Transform.interpolate": [Case((POSE, POSE, NUMBER), POSE, pose.interpolate)],
    "Transform._between_stored": [
        Case(
            (array(2, 7), NUMBER),
            POSE,
            lambda xp, ends, t: pose.interpolate(xp, ends[0], ends[1], t),
        )
    ],
    "Transform.is_close": [
        Case(
            (POSE, POSE, CLOSENESS, one_of(ABSENT, literal(None))),
            BOOL,
            lambda xp, a, b, limit: pose.is_close(xp, a, b, limit, limit),
        ),
        Case((POSE, POSE, CLOSENESS, LIMIT), BOOL, pose.is_close),
    ],
}


def _turned(form: Form) -> list[Case]:
    return [Case((form, ROTATION), form, lambda xp, v, q: _MOVES[form](xp, q + vector.ZERO, v))]


_TWISTS_AND_WRENCHES = {
    "Twist.__new__": [maker(TWIST, (FREE_OR_TURN, FREE_VECTOR), same)],
    "Twist.__init__": [
        Case((instance_of(TWIST), FREE_OR_TURN, FREE_VECTOR), literal(None), lambda xp, *_: ())
    ],
    "Twist.__rmatmul__": _turned(TWIST),
    "Wrench.__init__": [init(WRENCH, (FREE_VECTOR, FREE_VECTOR), same)],
    "Wrench.from_force": [
        maker(WRENCH, (FREE_VECTOR, one_of(POINT, numbers(3))), spatial.force_at)
    ],
    "Wrench.power": [Case((WRENCH, TWIST), FLOAT, spatial.power)],
    "Wrench.__rmatmul__": _turned(WRENCH),
    "SpatialVector.from_array": [maker(form, (numbers(6),), same) for form in _SPATIAL],
    "SpatialVector.as_array": [Case((one_of(*_SPATIAL),), array(6), same)],
    "SpatialVector.is_close": [
        Case((form, form, CLOSENESS), BOOL, spatial.is_close) for form in _SPATIAL
    ],
    "SpatialVector.__add__": [Case((form, form), form, spatial.add) for form in _SPATIAL],
    "SpatialVector.__sub__": [Case((form, form), form, spatial.subtract) for form in _SPATIAL],
    "SpatialVector.__neg__": [
        Case((form,), form, lambda xp, v: spatial.subtract(xp, spatial.ZERO, v))
        for form in _SPATIAL
    ],
    "SpatialVector.__mul__": [Case((form, NUMBER), form, spatial.scale) for form in _SPATIAL],
    "SpatialVector.__rmul__": [Case((form, NUMBER), form, spatial.scale) for form in _SPATIAL],
    "SpatialVector.__truediv__": [Case((form, NUMBER), form, spatial.divide) for form in _SPATIAL],
}

# Three numbers are used as they are, and any other rotation is converted.
_ANY_TURN = one_of(
    FREE_OR_TURN,
    *(read_as(TURN, *route, converts=True) for route in converted_to(TURN).items()),
)

_KINEMATICS = {
    "step": [
        Case(
            (ROTATION, FREE_VECTOR, NUMBER),
            QUATERNION,
            lambda xp, q, rate, dt: kernels.turned(xp, q, vector.scale(rate, dt)),
        )
    ],
    "skew": [Case((FREE_OR_TURN,), array(3, 3), jacobians.skew)],
    "right_jacobian": [Case((_ANY_TURN,), array(3, 3), jacobians.right)],
    "right_jacobian_inverse": [Case((_ANY_TURN,), array(3, 3), jacobians.right_inverse)],
    "pose_jacobian": [Case((TWIST,), array(6, 6), jacobians.of_pose)],
    "pose_jacobian_inverse": [Case((TWIST,), array(6, 6), jacobians.of_pose_inverse)],
}

METHODS = _TRANSFORMS | _TWISTS_AND_WRENCHES | _KINEMATICS
