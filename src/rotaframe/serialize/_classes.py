"""The classes that documents hold, and their fields."""

from typing import get_type_hints

import attrs

from rotaframe._errors import ConversionError
from rotaframe._poses.twist import Twist
from rotaframe._registry.signatures import plain_class
from rotaframe._rotations.axis_angle import AxisAngle
from rotaframe._rotations.base import AnyRotation
from rotaframe._rotations.euler_angles import EulerAngles
from rotaframe._rotations.quaternion import Quaternion
from rotaframe._rotations.rotation import Rotation
from rotaframe._rotations.rotation_vector import RotationVector
from rotaframe._values.storable import Storable
from rotaframe.serialize._document import Document

VERSION = 2

# The keys by which a mapping without a type shows which form it is in.
FORMS: dict[type, set[str]] = {
    Quaternion: {"w", "wxyz", "xyzw", "qw"},
    Rotation: {"rows", "matrix"},
    AxisAngle: {"axis", "angle"},
    EulerAngles: {"convention", "first", "angles", "degrees", "roll", "pitch", "yaw", "rpy"},
    RotationVector: set(),  # x, y and z alone could be a quaternion that lost its w
}


def stored_class(annotation: object) -> type[Storable] | None:
    cls = plain_class(annotation)
    return cls if cls is not None and issubclass(cls, Storable) else None


def field_names(cls: type) -> list[str]:
    if attrs.has(cls):
        return [field.name for field in attrs.fields(cls)]
    return list(Twist._fields) if cls is Twist else []


def field_classes(cls: type) -> dict[str, type | None]:
    if not attrs.has(cls) and cls is not Twist:
        raise ConversionError(f"{cls.__name__} has no fields to store. Make it an attrs class.")
    hints = get_type_hints(cls)
    names = field_names(cls)
    return {name: plain_class(getattr(hints[name], "__bound__", hints[name])) for name in names}


def stated_class(document: Document, expected: type) -> type:
    choices = list(FORMS) if expected is AnyRotation else [expected]
    if "type" in document:
        stated = document.text("type")
        for cls in choices:
            if "".join(filter(str.isalnum, stated)).lower() == cls.__name__.lower():
                return cls
        names = " or ".join(cls.__name__ for cls in choices)
        raise document.fault(
            "type",
            f"is {stated!r}, but {names} is expected. Expect the class that was stored, or "
            "AnyRotation for any of the five forms, and then convert with to().",
        )
    if expected is not AnyRotation:
        return expected
    for cls, keys in FORMS.items():
        if any(key in document for key in keys):
            return cls
    raise document.fault(
        "type",
        "is missing, and no other key shows the form. A quaternion needs its w, angles are named "
        "roll, pitch and yaw, and a rotation vector needs type: RotationVector.",
    )
