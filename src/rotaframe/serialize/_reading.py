"""The value in a document, in any of the forms that people write."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from rotaframe._errors import ConventionError
from rotaframe._input import faults
from rotaframe._poses.transform import Transform
from rotaframe._poses.transform_array import TransformArray
from rotaframe._poses.twist import Twist
from rotaframe._registry.convention import Convention
from rotaframe._registry.frame_names import check_frames
from rotaframe._registry.signatures import demanded_conventions
from rotaframe._rotations.axis_angle import AxisAngle
from rotaframe._rotations.base import AnyRotation
from rotaframe._rotations.euler_angles import EulerAngles
from rotaframe._rotations.quaternion import Quaternion
from rotaframe._rotations.rotation import Rotation
from rotaframe._rotations.rotation_array import RotationArray
from rotaframe._rotations.rotation_vector import RotationVector
from rotaframe._values.storable import Storable
from rotaframe._vectors.vector import Point, Vector
from rotaframe._vectors.vector_array import CoordinateArray, VectorArray
from rotaframe.interpolate import Trajectory
from rotaframe.serialize._classes import VERSION, field_classes, field_names, stored_class
from rotaframe.serialize._document import Document, ambiguity

# The keys by which a mapping without a type shows which form it is in.
FORMS: dict[type, set[str]] = {
    Quaternion: {"w", "wxyz", "xyzw"},
    Rotation: {"rows", "matrix"},
    AxisAngle: {"axis", "angle"},
    EulerAngles: {"convention", "first", "angles", "degrees", "roll", "pitch", "yaw", "rpy"},
    RotationVector: set(),  # x, y and z alone could be a quaternion that lost its w
}

_RPY = ("roll", "pitch", "yaw")
_TIME_TYPES = ("datetime64[ns]", "timedelta64[ns]", "datetime64[us]", "timedelta64[us]")


def value_of(data: object, annotation: object) -> Any:
    """Read a whole document, and hold it to the frames and convention in the annotation."""
    cls = stored_class(annotation)
    if cls is None:
        raise faults.wrong_type("expected_class", "one of rotaframe's classes", annotation)
    if not isinstance(data, Mapping):
        remedy = ambiguity(data) or "Parse JSON or YAML text first."
        if cls in (Vector, Point) and isinstance(data, list | tuple):
            remedy = "Name the numbers x, y and z, or use from_array."
        raise faults.wrong_type("the data", "a mapping", data, remedy)
    document = Document(data)
    keys = [key for key in cls._FRAME_KEYS if key not in field_names(cls)]  # a subclass may use one
    check_frames(annotation, document.take_frames(keys), "the document")
    return _in_its_convention(_read(document, cls), annotation)


def field_of(data: object, annotation: object) -> Any:
    """Read a field of a user's model. It may be a value already, and a vector may be a list."""
    cls = stored_class(annotation)
    if cls is not None and isinstance(data, cls):
        return _in_its_convention(data, annotation)
    if isinstance(data, Storable):
        raise faults.wrong_type("the field", f"a {getattr(cls, '__name__', cls)}", data)
    if cls in (Vector, Point) and isinstance(data, list | tuple):
        data = dict(zip("xyz", Document({"xyz": data}).triple("xyz"), strict=True))
    if cls is Twist and isinstance(data, tuple) and [*map(type, data)] == [Vector, Vector]:
        return Twist(*data)
    return value_of(data, annotation)


def _in_its_convention(value: object, annotation: object) -> object:
    demanded = demanded_conventions(annotation)
    if isinstance(value, EulerAngles) and demanded and value.convention not in demanded:
        raise ConventionError(
            f"key 'convention' is {value.convention.name}, but {demanded[0].name} is expected. "
            "Read it as plain EulerAngles, then convert with to()."
        )
    return value


def _read(document: Document, expected: type) -> Any:
    document.check_version(VERSION)
    cls = _stated_class(document, expected)
    reader = next((_READERS[base] for base in cls.__mro__ if base in _READERS), _read_fields)
    return reader(document, cls)


def _stated_class(document: Document, expected: type) -> type:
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


def _read_fields(document: Document, cls: type) -> object:
    fields = field_classes(cls)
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
        return kind(*document.triple(key))
    if kind is not None and issubclass(kind, Storable):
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


def _read_euler_angles(document: Document, cls: Any, *beside: str) -> object:
    keys, in_degrees = document.angle_keys(
        ("first", "second", "third"), ("angles",), _RPY, ("rpy",)
    )
    document.allow_only("convention", *keys, "degrees", *beside)
    is_rpy, convention = keys in (_RPY, ("rpy",)), Convention.XYZ_STATIC
    if not is_rpy or "convention" in document:
        convention = _read_field(document, "convention", Convention)
    if is_rpy and convention not in (Convention.XYZ_STATIC, Convention.ZYX_ROTATING):
        raise document.fault(
            "convention", f"is {convention.name}, which has no roll, pitch and yaw. Leave it out."
        )
    angles = document.triple(keys[0]) if len(keys) == 1 else [document.numbers(k, ()) for k in keys]
    if is_rpy and convention is Convention.ZYX_ROTATING:
        angles = angles[::-1]
    return (cls.from_degrees if in_degrees else cls)(convention, *angles)


def _read_transform(document: Document, cls: Any) -> object:
    """Each part may be spelt in several ways, and one may be left out."""
    if field_names(cls) != field_names(Transform):
        return _read_fields(document, cls)
    if "matrix" in document:
        document.allow_only("matrix")
        rows = document.numbers("matrix", (None, 4))
        with document.blaming("matrix"):
            return cls.from_matrix(rows)
    shift = document.one_of(
        "the translation", ("translation",), ("position",), ("xyz",), tuple("xyz")
    )
    turn = document.one_of("the rotation", ("rotation",), ("orientation",), ("rpy",), _RPY)
    if "degrees" in document and turn in ("rotation", "orientation"):
        raise document.fault(
            "degrees", f"is unknown here. Move it into '{turn}', beside the angles."
        )
    shift_keys = tuple("xyz") if shift in tuple("xyz") else (shift or "translation",)
    rotation: object = Quaternion.identity()
    if turn in ("rpy", *_RPY):
        rotation = _read_euler_angles(document, EulerAngles, *shift_keys)
    else:
        document.allow_only(*([turn] if turn else ["rpy", "rotation"]), *shift_keys)
        if turn or not shift:
            rotation = _read_field(document, turn or "rotation", Quaternion)
    if len(shift_keys) == 3:
        return cls(rotation, [document.numbers(key, ()) for key in shift_keys])
    return cls(rotation, _read_field(document, shift, Vector) if shift else (0, 0, 0))


def _read_coordinate_array(document: Document, cls: type) -> object:
    document.allow_only("xyz")
    return cls(document.numbers("xyz", (None, 3)))


def _read_transform_array(document: Document, cls: Any) -> object:
    parts = {"rotations": RotationArray, "translations": VectorArray}
    document.allow_only(*parts)
    rotations, translations = (_read_field(document, key, kind) for key, kind in parts.items())
    with document.blaming(*parts):
        return cls.from_parts(rotations, translations)


def _read_trajectory(document: Document, cls: type) -> object:
    document.allow_only("times", "time_type", "poses", "outside")
    times: Any = document.exact_numbers("times")
    if "time_type" in document:
        dtype = document.text("time_type")
        whole = all(isinstance(time, int) and abs(time) < 2**63 for time in times)
        if dtype not in _TIME_TYPES or not whole:
            wanted = " or ".join(_TIME_TYPES)
            raise document.fault("time_type", f"must be {wanted}, with whole numbers as times.")
        times = np.array(times, np.int64).view(dtype)
    poses = _read_field(document, "poses", TransformArray)
    outside = document.text("outside") if "outside" in document else "raise"
    with document.blaming("times", "poses", "outside"):
        return cls(times, poses, outside=outside)


_READERS = {
    Transform: _read_transform,
    CoordinateArray: _read_coordinate_array,
    TransformArray: _read_transform_array,
    Trajectory: _read_trajectory,
    Quaternion: _read_quaternions,
    RotationArray: _read_quaternions,
    Rotation: _read_rotation,
    AxisAngle: _read_axis_angle,
    EulerAngles: _read_euler_angles,
}
