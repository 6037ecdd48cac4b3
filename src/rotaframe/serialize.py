"""Values as plain data for JSON and YAML, exact on the way back."""

from collections.abc import Mapping
from typing import Any, TypeVar, get_type_hints

import attrs

from rotaframe import (
    AnyRotation,
    AxisAngle,
    Convention,
    ConventionError,
    ConventionMatch,
    ConversionError,
    EulerAngles,
    Point,
    Quaternion,
    Rotation,
    RotationArray,
    RotationVector,
    Transform,
    Twist,
    Vector,
)
from rotaframe._documents.document import Document
from rotaframe._input import faults
from rotaframe._registry.signatures import demanded_conventions, plain_class

__all__ = ["from_dict", "to_dict"]

_VERSION = 1

_T = TypeVar("_T")

_VALUE_CLASSES = (AnyRotation, RotationArray, Vector, Point, Transform, Twist, ConventionMatch)

# The keys by which a mapping without a type shows which form it is in.
_FORMS: dict[type, set[str]] = {
    Quaternion: {"w", "wxyz", "xyzw"},
    Rotation: {"rows", "matrix"},
    AxisAngle: {"axis", "angle"},
    EulerAngles: {"convention", "first", "angles", "degrees", "roll", "pitch", "yaw"},
    RotationVector: set(),  # x, y and z alone could be a quaternion that lost its w
}


def to_dict(
    value: AnyRotation | RotationArray | Vector | Point | Transform | Twist | ConventionMatch,
) -> dict[str, Any]:
    """A mapping of the class name, the format version and the named fields. Frames are not stored.

    Examples
    --------
    >>> from rotaframe.serialize import to_dict
    >>> to_dict(Quaternion.identity())
    {'type': 'Quaternion', 'version': 1, 'w': 1.0, 'x': 0.0, 'y': 0.0, 'z': 0.0}
    """
    if not isinstance(value, _VALUE_CLASSES):
        raise faults.wrong_type("the value", "one of rotaframe's values", value)
    return {"type": type(value).__name__, "version": _VERSION, **_written_fields(value)}


def from_dict(data: Mapping[str, object], expected_class: type[_T]) -> _T:
    """Read a mapping from ``to_dict``, or one written by hand.

    ``AnyRotation`` as the expected class admits any of the five representations.

    Examples
    --------
    >>> from rotaframe.serialize import from_dict
    >>> typed = {"Convention": "intrinsic zyx", "degrees": [90, 0, "1e-3"]}
    >>> from_dict(typed, EulerAngles).degrees
    (90.0, 0.0, 0.001)
    """
    cls = plain_class(expected_class)
    if cls is None or not issubclass(cls, _VALUE_CLASSES):
        raise faults.wrong_type("expected_class", "one of rotaframe's classes", expected_class)
    if not isinstance(data, Mapping):
        raise faults.wrong_type("the data", "a mapping", data, "Parse JSON or YAML text first.")
    value: _T = _read(Document(data), cls)
    demanded = demanded_conventions(expected_class)
    if isinstance(value, EulerAngles) and demanded and value.convention not in demanded:
        raise ConventionError(
            f"key 'convention' is {value.convention.name}, but {demanded[0].name} is expected. "
            "Read it as plain EulerAngles, then convert with to()."
        )
    return value


def _field_classes(cls: type) -> dict[str, type | None]:
    if not attrs.has(cls) and cls is not Twist:
        raise ConversionError(f"{cls.__name__} has no fields to store. Make it an attrs class.")
    hints = get_type_hints(cls)
    names = [field.name for field in attrs.fields(cls)] if attrs.has(cls) else Twist._fields
    return {name: plain_class(hints[name]) for name in names}


def _written_fields(value: object) -> dict[str, Any]:
    if isinstance(value, RotationArray):
        return {"wxyz": value.as_wxyz().tolist()}
    return {name: _written(getattr(value, name)) for name in _field_classes(type(value))}


def _written(field: object) -> object:
    if isinstance(field, Convention):
        return field.name
    if isinstance(field, _VALUE_CLASSES):
        return _written_fields(field)
    if isinstance(field, tuple):
        return [_written(item) for item in field]
    if type(field) not in (float, int, bool):
        raise faults.wrong_type("a stored field", "a number, a tuple or a rotaframe value", field)
    return field


def _read(document: Document, expected: type) -> Any:
    document.check_version(_VERSION)
    cls = _stated_class(document, expected)
    reader = next((_READERS[base] for base in cls.__mro__ if base in _READERS), _read_fields)
    return reader(document, cls)


def _stated_class(document: Document, expected: type) -> type:
    choices = list(_FORMS) if expected is AnyRotation else [expected]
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
    for cls, keys in _FORMS.items():
        if any(key in document for key in keys):
            return cls
    raise document.fault(
        "type", "is missing, and no other key shows the form. Add one, as in type: RotationVector."
    )


def _read_fields(document: Document, cls: type) -> object:
    fields = _field_classes(cls)
    document.allow_only(*fields)
    values = {name: _read_field(document, name, kind) for name, kind in fields.items()}
    with document.blaming(*fields):
        return cls(**values)


def _read_field(document: Document, key: str, kind: type | None) -> Any:
    if kind is bool:
        return document.flag(key)
    if kind is Convention:
        text = document.text(key)
        with document.blaming(key):
            return Convention.parse(text)
    if kind in (Vector, Point) and not document.holds_mapping(key):
        return kind(*document.numbers(key, (3,)))
    if kind is not None and issubclass(kind, _VALUE_CLASSES):
        # A transform stores a quaternion, but people may write its rotation in any form.
        return _read(document.child(key), AnyRotation if kind is Quaternion else kind)
    return document.numbers(key, None if kind is tuple else ())


def _read_quaternions(document: Document, cls: Any) -> object:
    batch = issubclass(cls, RotationArray)
    if not batch and "wxyz" not in document and "xyzw" not in document:
        return _read_fields(document, cls)
    key = "xyzw" if "xyzw" in document else "wxyz"
    document.allow_only(key)
    numbers = document.numbers(key, (None, 4) if batch else (4,))
    with document.blaming(key):
        return cls.from_xyzw(numbers) if key == "xyzw" else cls.from_wxyz(numbers)


def _read_rotation(document: Document, cls: type) -> object:
    key = "matrix" if "matrix" in document else "rows"
    document.allow_only(key)
    rows = document.numbers(key, (3, 3))
    with document.blaming(key):
        return cls(rows)


def _read_axis_angle(document: Document, cls: Any) -> object:
    [key], in_degrees = document.angle_keys(("angle",))
    document.allow_only("axis", key, "degrees")
    axis, angle = _read_field(document, "axis", Vector), document.numbers(key, ())
    with document.blaming("axis"):
        return (cls.from_degrees if in_degrees else cls)(axis, angle)


def _read_euler_angles(document: Document, cls: Any) -> object:
    rpy = ("roll", "pitch", "yaw")
    keys, in_degrees = document.angle_keys(("first", "second", "third"), ("angles",), rpy)
    document.allow_only("convention", *keys, "degrees")
    convention = Convention.XYZ_STATIC
    if keys != rpy or "convention" in document:
        convention = _read_field(document, "convention", Convention)
    if keys == rpy and convention is Convention.ZYX_ROTATING:
        keys = rpy[::-1]
    elif keys == rpy and convention is not Convention.XYZ_STATIC:
        raise document.fault(
            "convention", f"is {convention.name}, which has no roll, pitch and yaw. Leave it out."
        )
    listed = len(keys) == 1
    angles = document.numbers(keys[0], (3,)) if listed else [document.numbers(k, ()) for k in keys]
    return (cls.from_degrees if in_degrees else cls)(convention, *angles)


_READERS = {
    Quaternion: _read_quaternions,
    RotationArray: _read_quaternions,
    Rotation: _read_rotation,
    AxisAngle: _read_axis_angle,
    EulerAngles: _read_euler_angles,
}
