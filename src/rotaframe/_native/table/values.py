"""The forms of the library's values, and of the arguments that many methods share."""

from math import pi

from rotaframe._formulas import axis_angle, euler, kernels, matrix
from rotaframe._formulas.numbers import DEFAULT_TOLERANCE
from rotaframe._native.table.forms import (
    ABSENT,
    CONVENTION,
    FLOAT,
    LIMIT,
    NUMBER,
    Case,
    Form,
    Formula,
    array,
    built_from,
    constant,
    literal,
    meaning,
    numbers,
    one_of,
    optional,
    read_as,
    record,
    same,
    tuple_of,
)


def euler_angles(convention: Form) -> Form:
    angles = dict.fromkeys(("first", "second", "third"), FLOAT)
    return record("EulerAngles", (3,), convention=convention, **angles)


def exported(form: Form) -> Case:
    """The case of ``__array__``, with its ``dtype`` and ``copy``."""
    dtype = one_of(ABSENT, literal(None), constant("float64"))
    copy = one_of(ABSENT, literal(None), literal(True))
    return Case((form, dtype, copy), array(*form.shapes[0]), same)


_SLOTS = dict.fromkeys("xyz", FLOAT)

VECTOR = record("Vector", (3,), **_SLOTS)
POINT = record("Point", (3,), **_SLOTS)
TURN = record("RotationVector", (3,), **_SLOTS)
QUATERNION = record("Quaternion", (4,), w=FLOAT, **_SLOTS)
MATRIX = record("Rotation", (3, 3), rows=tuple_of(3, tuple_of(3, FLOAT)))
AXIS_ANGLE = record("AxisAngle", (3,), (), axis=VECTOR, angle=FLOAT)
EULER = euler_angles(CONVENTION)
POSE = record("Transform", (7,), rotation=QUATERNION, translation=VECTOR)
TWIST = tuple_of(2, VECTOR, "Twist")._replace(shapes=((6,),))
WRENCH = record("Wrench", (6,), torque=VECTOR, force=VECTOR)
UNCERTAIN = record("Uncertain")  # only ever passed on

XYZ = (NUMBER,) * 3
FREE_VECTOR = one_of(VECTOR, numbers(3))
FREE_OR_TURN = one_of(FREE_VECTOR, TURN)  # where a rotation vector can stand for its numbers
MISSING = one_of(ABSENT, literal("raise"), literal("keep"))
TOLERANCE = optional(LIMIT, DEFAULT_TOLERANCE)
CLOSENESS = optional(LIMIT, 1e-9)

# The flag ``degrees``, as the factor that gives radians.
UNIT = one_of(meaning(ABSENT, 1.0), meaning(literal(True), pi / 180), meaning(literal(False), 1.0))

# As in Python, an operation on any of the five classes goes through the quaternion.
TO_QUATERNION: dict[Form, Formula] = {
    MATRIX: matrix.to_quaternion,
    AXIS_ANGLE: kernels.from_axis_angle,
    TURN: kernels.from_rotation_vector,
    EULER: euler.to_quaternion,
}
FROM_QUATERNION: dict[Form, Formula] = {
    MATRIX: kernels.to_matrix,
    AXIS_ANGLE: axis_angle.from_quaternion,
    TURN: axis_angle.log,
    EULER: euler.from_quaternion,
}


def as_quaternion(form: Form) -> Form:
    return read_as(QUATERNION, form, TO_QUATERNION[form], converts=True)


# Any rotation, read as a quaternion; and a quaternion, built in the class that it had.
ROTATION = one_of(QUATERNION, *map(as_quaternion, TO_QUATERNION))
OWN_CLASS = one_of(
    QUATERNION,
    *(built_from(QUATERNION, form, FROM_QUATERNION[form], converts=True) for form in TO_QUATERNION),
)
ROTATION_AS_MATRIX = one_of(MATRIX, read_as(MATRIX, ROTATION, kernels.to_matrix))
