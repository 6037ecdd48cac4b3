"""All that the extension accelerates. A new line here needs no C.

A method's line must give the bits of its Python, for every argument that fits its forms and trips
no guard. The tests hold each line to that.
"""

from collections.abc import Callable, Iterator
from math import pi
from typing import Any, NamedTuple, TypeAlias

from rotaframe._formulas import (
    axis_angle,
    euler,
    kernels,
    matrix,
    pose,
    quaternion,
    vector,
)
from rotaframe._formulas.numbers import DEFAULT_TOLERANCE
from rotaframe._native.forms import (
    ABSENT,
    AXIS_ANGLE,
    CONVENTION,
    EULER,
    FLOAT,
    MATRIX,
    NUMBER,
    POINT,
    POSE,
    QUATERNION,
    TURN,
    VECTOR,
    Form,
    array,
    blank,
    constant,
    euler_angles,
)

Kernel: TypeAlias = Callable[..., Any]

# By the conventions' codes.
LAYOUTS = [euler.layout_of(code // 8, code // 4 % 2, code // 2 % 2, code % 2) for code in range(24)]


class Entry(NamedTuple):
    name: str  # of the method or function, or empty for a loop over rows
    takes: tuple[Form, ...]
    gives: Form
    kernel: Kernel
    by_layout: bool = False  # the kernel ends in a layout, and is traced for each of the 24
    converts: bool = False  # Python would ask the registry, whose converters can be replaced


def _rows(kernel: Kernel, *shapes: int | tuple[int, ...], by_layout: bool = False) -> Entry:
    takes = (array(shape) if isinstance(shape, int) else array(*shape) for shape in shapes)
    return Entry("", tuple(takes), array(), kernel, by_layout)


def _init(gives: Form, takes: tuple[Form, ...], kernel: Kernel) -> Entry:
    return Entry(f"{gives.name}.__init__", (blank(gives), *takes), gives, kernel)


def _maker(gives: Form, name: str, takes: tuple[Form, ...], kernel: Kernel) -> Entry:
    return Entry(f"{gives.name}.{name}", (constant(gives.name), *takes), gives, kernel)


def _method(name: str, takes: tuple[Form, ...], gives: Form, kernel: Kernel) -> Entry:
    return Entry(f"{takes[0].name}.{name}", takes, gives, kernel)


def _to(source: Form, target: Form, kernel: Kernel) -> Entry:
    named = CONVENTION if target is EULER else constant(target.name)
    return Entry("AnyRotation.to", (source, named), target, kernel, EULER in (source, target), True)


def _same(xp: Any, *numbers: Any) -> Any:
    return numbers


def _unit(xp: Any, q: Any) -> Any:
    return quaternion.normalize_within(xp, q, DEFAULT_TOLERANCE)


def _proper(xp: Any, m: Any) -> Any:
    return matrix.project_within(xp, m, DEFAULT_TOLERANCE)


def _of_finite_length(xp: Any, v: Any) -> Any:
    xp.norm(*v)  # for its guard
    return v


def _about(axis: Any) -> Kernel:
    return lambda xp, angle: axis_angle.to_quaternion(xp, axis, angle)


Q, V, XYZ, THREE = QUATERNION, VECTOR, array(3), (NUMBER,) * 3
RPY = euler_angles(constant("Convention.XYZ_STATIC"))

TABLE = [
    # Making values.
    *(_init(form, THREE, _same) for form in (V, POINT, TURN)),
    *(_maker(form, "from_array", (XYZ,), _same) for form in (V, POINT, TURN)),
    Entry("RotationVector.from_vector", (V,), TURN, _of_finite_length),
    _init(Q, (NUMBER, *THREE), lambda xp, *q: _unit(xp, q)),
    _maker(Q, "from_wxyz", (array(4),), _unit),
    _maker(Q, "from_xyzw", (array(4),), lambda xp, q: _unit(xp, (q[3], *q[:3]))),
    _maker(Q, "about_x", (NUMBER,), _about(vector.X_AXIS)),
    _maker(Q, "about_y", (NUMBER,), _about(vector.Y_AXIS)),
    _maker(Q, "about_z", (NUMBER,), _about(vector.Z_AXIS)),
    _init(MATRIX, (array(3, 3),), _proper),
    _maker(MATRIX, "from_matrix", (array(3, 3),), _proper),
    *(
        _init(AXIS_ANGLE, (axis, NUMBER), lambda xp, v, t: (kernels.normalized(xp, v), t))
        for axis in (V, XYZ)
    ),
    _init(EULER, (CONVENTION, *THREE), _same),
    _maker(RPY, "from_rpy", THREE, _same),
    _maker(EULER, "from_degrees", (CONVENTION, *THREE), lambda xp, *v: vector.scale(v, pi / 180)),
    *(_init(POSE, (Q, shift), _same) for shift in (V, POINT, XYZ)),
    _init(POSE, (Q,), lambda xp, q: (q, vector.ZERO)),
    *(_init(POSE, (ABSENT, v), lambda xp, v: (quaternion.IDENTITY, v)) for v in (V, XYZ)),
    _maker(
        POSE,
        "from_matrix",
        (array(4, 4),),
        lambda xp, m: pose.from_matrix(xp, m[:3], m[3], DEFAULT_TOLERANCE),
    )._replace(converts=True),
    # Conversions.
    _to(Q, MATRIX, kernels.to_matrix),
    _to(Q, EULER, euler.from_quaternion),
    _to(Q, TURN, axis_angle.log),
    _to(Q, AXIS_ANGLE, axis_angle.from_quaternion),
    _to(EULER, Q, euler.to_quaternion),
    _to(EULER, MATRIX, euler.to_matrix),
    _to(MATRIX, Q, matrix.to_quaternion),
    _to(MATRIX, EULER, euler.from_matrix_by_givens),
    _to(TURN, Q, kernels.from_rotation_vector),
    _to(TURN, MATRIX, lambda xp, v: axis_angle.to_matrix(xp, *vector.direction_and_length(xp, v))),
    _to(AXIS_ANGLE, Q, lambda xp, a: kernels.from_axis_angle(xp, a[:3], a[3])),
    _method("matrix", (MATRIX,), array(3, 3), _same),
    _method("matrix", (POSE,), array(4, 4), pose.to_matrix),
    _method("origin", (POSE,), POINT, lambda xp, p: p[4:]),
    # Rotations.
    _method("__matmul__", (Q, Q), Q, kernels.multiply),
    *(_method("__matmul__", (Q, v), v, kernels.rotate) for v in (V, XYZ)),
    _method("__matmul__", (MATRIX, MATRIX), MATRIX, lambda xp, a, b: matrix.multiply(a, b)),
    _method("__matmul__", (MATRIX, V), V, lambda xp, m, v: matrix.rotate(m, v)),
    _method("inverse", (Q,), Q, kernels.conjugate),
    _method("inverse", (MATRIX,), MATRIX, lambda xp, m: _proper(xp, matrix.transpose(m))),
    _method("inverse", (TURN,), TURN, lambda xp, v: vector.negate(v)),
    *(_method("plus", (Q, v), Q, kernels.turned) for v in (V, XYZ)),
    _method("minus", (Q, Q), V, lambda xp, a, b: kernels.turn_between(xp, b, a)),
    _method("slerp", (Q, Q, NUMBER), Q, axis_angle.slerp),
    _method("angle_to", (Q, Q), FLOAT, quaternion.angle_between),
    _method("magnitude", (Q,), FLOAT, quaternion.magnitude),
    *(
        Entry(
            "step",
            (Q, v, NUMBER),
            Q,
            lambda xp, q, v, dt: kernels.turned(xp, q, vector.scale(v, dt)),
        )
        for v in (V, XYZ)
    ),
    # Poses.
    _method("__matmul__", (POSE, POSE), POSE, pose.multiply),
    _method("__matmul__", (POSE, POINT), POINT, pose.move),
    _method("__matmul__", (POSE, V), V, lambda xp, p, v: kernels.rotate(xp, p[:4], v)),
    _method("__matmul__", (POSE, Q), POSE, lambda xp, p, q: (quaternion.multiply(p[:4], q), p[4:])),
    _method("inverse", (POSE,), POSE, pose.inverse),
    _method("interpolate", (POSE, POSE, NUMBER), POSE, pose.interpolate),
    Entry(
        "Transform._between_stored",
        (array(2, 7), NUMBER),
        POSE,
        lambda xp, ends, t: pose.interpolate(xp, ends[0], ends[1], t),
    ),
    Entry(
        "Transform._between_stored",
        (array(14), NUMBER),
        POSE,
        lambda xp, ends, t: pose.interpolate(xp, ends[:7], ends[7:], t),
    ),
    # Vectors and points.
    *(_method("__add__", (form, V), form, kernels.add) for form in (V, POINT)),
    _method("__sub__", (V, V), V, lambda xp, a, b: vector.add(a, vector.negate(b))),
    _method("__sub__", (POINT, POINT), V, kernels.subtract),
    _method("__sub__", (POINT, V), POINT, kernels.subtract),
    _method("__neg__", (V,), V, lambda xp, v: vector.negate(v)),
    *(_method(name, (V, NUMBER), V, kernels.scale) for name in ("__mul__", "__rmul__")),
    _method("__truediv__", (V, NUMBER), V, kernels.divide),
    _method("dot", (V, V), FLOAT, kernels.dot),
    _method("cross", (V, V), V, kernels.cross),
    _method("norm", (V,), FLOAT, kernels.norm),
    _method("normalized", (V,), V, kernels.normalized),
    # Batches, with the shape of each argument in one row.
    _rows(quaternion.normalize_within, 4, ()),
    _rows(kernels.from_matrix, (3, 3), ()),
    _rows(kernels.from_euler, 3, (), by_layout=True),
    _rows(kernels.from_rotation_vector, 3),
    _rows(kernels.from_axis_angle, 3, ()),
    _rows(kernels.copy, 4),
    _rows(kernels.to_matrix, 4),
    _rows(euler.from_quaternion, 4, by_layout=True),
    _rows(axis_angle.log, 4),
    _rows(kernels.multiply, 4, 4),
    _rows(kernels.conjugate, 4),
    _rows(kernels.rotate, 4, 3),
    _rows(kernels.turned, 4, 3),
    _rows(kernels.turn_between, 4, 4),
    _rows(kernels.held_rate, 3, ()),
    _rows(axis_angle.slerp, 4, 4, ()),
    _rows(quaternion.magnitude, 4),
    _rows(quaternion.angle_between, 4, 4),
    _rows(kernels.move_by_matrix, (3, 3), 3, 3),
    *(
        _rows(kernel, 3, 3)
        for kernel in (kernels.add, kernels.subtract, kernels.dot, kernels.cross)
    ),
    _rows(kernels.scale, 3, ()),
    _rows(kernels.norm, 3),
    _rows(pose.from_matrix, (3, 4), 4, ()),
    _rows(pose.to_matrix, 7),
    _rows(pose.multiply, 7, 7),
    _rows(pose.inverse, 7),
    _rows(pose.move, 7, 3),
    _rows(pose.interpolate, 7, 7, ()),
]


def numbered(*, loops: bool) -> Iterator[tuple[int, Entry]]:
    """The loops or else the methods, each with the place of its first version in the extension."""
    place = 0
    for entry in TABLE:
        if loops != bool(entry.name):
            yield place, entry
            place += len(LAYOUTS) if entry.by_layout else 1
