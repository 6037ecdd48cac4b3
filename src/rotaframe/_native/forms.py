"""How values hold their numbers. The extension reads arguments and builds results by these."""

from __future__ import annotations

import enum
from typing import NamedTuple


class Tag(enum.IntEnum):
    FLOAT = enum.auto()  # one that a value holds
    NUMBER = enum.auto()  # a float or an integer that a caller passed
    TUPLE = enum.auto()
    ARRAY = enum.auto()  # of float64. As an argument, lists or tuples will do.
    RECORD = enum.auto()  # exactly that class, with a form for each slot
    BLANK = enum.auto()  # the instance that an initialiser fills
    CONSTANT = enum.auto()
    CONVENTION = enum.auto()  # any of the 24. The kernel may have a version for each.
    ABSENT = enum.auto()  # an argument that was left out


class Form(NamedTuple):
    tag: Tag
    shape: tuple[int, ...] | None = None  # as the kernel takes its numbers; None if it has none
    name: str = ""  # of the class or the constant, within the package
    parts: tuple[tuple[str, Form], ...] = ()  # each with its slot, in a record


def array(*shape: int) -> Form:
    return Form(Tag.ARRAY, shape)


def constant(name: str) -> Form:
    return Form(Tag.CONSTANT, name=name)


def blank(form: Form) -> Form:
    return Form(Tag.BLANK, name=form.name)


def _record(name: str, shape: tuple[int, ...], **slots: Form) -> Form:
    return Form(Tag.RECORD, shape, name, tuple(slots.items()))


def _three(part: Form) -> Form:
    return Form(Tag.TUPLE, parts=(("", part),) * 3)


def euler_angles(convention: Form) -> Form:
    angles = dict.fromkeys(("first", "second", "third"), FLOAT)
    return _record("EulerAngles", (3,), convention=convention, **angles)


FLOAT, NUMBER = Form(Tag.FLOAT, ()), Form(Tag.NUMBER, ())
CONVENTION, ABSENT = Form(Tag.CONVENTION), Form(Tag.ABSENT)

_XYZ = dict.fromkeys("xyz", FLOAT)

VECTOR = _record("Vector", (3,), **_XYZ)
POINT = _record("Point", (3,), **_XYZ)
TURN = _record("RotationVector", (3,), **_XYZ)
QUATERNION = _record("Quaternion", (4,), w=FLOAT, **_XYZ)
MATRIX = _record("Rotation", (3, 3), rows=_three(_three(FLOAT)))
AXIS_ANGLE = _record("AxisAngle", (4,), axis=VECTOR, angle=FLOAT)
EULER = euler_angles(CONVENTION)
POSE = _record("Transform", (7,), rotation=QUATERNION, translation=VECTOR)
