"""To and from geometry_msgs Quaternion, Vector3, Point, Pose and Transform.

Messages are recognised by their fields, so ROS itself is not needed. The classes of rclpy, rospy
and the rosbags package all fit.
"""

import dataclasses
import sys
from typing import Any, Protocol, TypeVar, overload

from rotaframe import AnyRotation, ConversionError, Point, Quaternion, Transform, Vector
from rotaframe._input import faults
from rotaframe._registry.signatures import plain_class
from rotaframe._values.frame import A, B

__all__ = ["from_message", "to_message"]


class _XyzMessage(Protocol):
    @property
    def x(self) -> float: ...
    @property
    def y(self) -> float: ...
    @property
    def z(self) -> float: ...


class _QuaternionMessage(_XyzMessage, Protocol):
    @property
    def w(self) -> float: ...


class _PoseMessage(Protocol):
    @property
    def position(self) -> _XyzMessage: ...
    @property
    def orientation(self) -> _QuaternionMessage: ...


class _TransformMessage(Protocol):
    @property
    def translation(self) -> _XyzMessage: ...
    @property
    def rotation(self) -> _QuaternionMessage: ...


_Xyz = TypeVar("_Xyz", bound=_XyzMessage)
_Xyzw = TypeVar("_Xyzw", bound=_QuaternionMessage)
_Rigid = TypeVar("_Rigid", bound=_PoseMessage | _TransformMessage)
_Coordinates = TypeVar("_Coordinates", bound=Vector | Point)

_RIGID_FIELDS = (("orientation", "position"), ("rotation", "translation"))


@overload
def from_message(message: _PoseMessage | _TransformMessage) -> Transform: ...
@overload  # a Quaternion message has x, y and z too, so it must be tried first
def from_message(message: _QuaternionMessage) -> Quaternion: ...  # type: ignore[overload-overlap]
@overload
def from_message(message: _XyzMessage) -> Vector | Point: ...
@overload
def from_message(message: _XyzMessage, expected_class: type[_Coordinates]) -> _Coordinates: ...
def from_message(message: Any, expected_class: object = None) -> object:
    """The ``Quaternion``, ``Vector``, ``Point`` or ``Transform`` in a message.

    Point and Vector3 messages have the same fields, so their class names tell them apart. A type
    checker cannot see that: name ``Point`` or ``Vector`` as ``expected_class`` to tell it.

    Examples
    --------
    >>> from rosbags.typesys.stores.ros2_jazzy import geometry_msgs__msg__Point as PointMessage
    >>> from rotaframe.interop.ros import from_message
    >>> from_message(PointMessage(x=1.0, y=2.0, z=3.0))
    Point(x=1.0, y=2.0, z=3.0)
    """
    expected = plain_class(expected_class)
    value = _read(message, _named_kind(type(message)) or (Point if expected is Point else Vector))
    if expected_class is not None and type(value) is not expected:
        raise ConversionError(
            f"a {type(message).__name__} message holds a {type(value).__name__}, not a "
            f"{getattr(expected_class, '__name__', expected_class)}. Expect that class instead."
        )
    return value


@overload
def to_message(value: AnyRotation[A, B], message_class: type[_Xyzw]) -> _Xyzw: ...
@overload
def to_message(value: Vector[A] | Point[A], message_class: type[_Xyz]) -> _Xyz: ...
@overload
def to_message(value: Transform[A, B], message_class: type[_Rigid]) -> _Rigid: ...
def to_message(value: object, message_class: Any) -> object:
    """A new message of that class.

    Any rotation fills a Quaternion, a ``Vector`` a Vector3, a ``Point`` a Point, and a
    ``Transform`` a Pose or a Transform.

    Examples
    --------
    >>> from rosbags.typesys.stores.ros2_jazzy import geometry_msgs__msg__Pose as Pose
    >>> from rotaframe.interop.ros import to_message
    >>> to_message(Transform(Quaternion.identity(), (1, 2, 3)), Pose).position.y
    2.0
    """
    if not isinstance(message_class, type):
        raise faults.wrong_type("message_class", "a class", message_class)
    fields = _field_names(message_class)
    make: Any = message_class
    if isinstance(value, AnyRotation) and fields == set("xyzw"):
        q = value.to(Quaternion)
        return make(x=q.x, y=q.y, z=q.z, w=q.w)
    if isinstance(value, Vector | Point) and fields == set("xyz"):
        if isinstance(value, _named_kind(message_class) or object):
            return make(x=value.x, y=value.y, z=value.z)
    elif isinstance(value, Transform):
        for turn, shift in _RIGID_FIELDS:
            if fields == {turn, shift}:
                xyzw, xyz = (_field_class(message_class, name) for name in (turn, shift))
                origin = (_named_kind(xyz) or Vector)(*value.translation)
                return make(
                    **{turn: to_message(value.rotation, xyzw), shift: to_message(origin, xyz)}
                )
    raise ConversionError(
        f"a {type(value).__name__} does not fit a {message_class.__name__} message. A rotation "
        "fills a Quaternion, a Vector a Vector3, a Point a Point, and a Transform a Pose or a "
        "Transform."
    )


def _read(message: Any, kind: type[Vector] | type[Point]) -> Any:
    for turn, shift in _RIGID_FIELDS:
        if hasattr(message, turn) and hasattr(message, shift):
            rotation, origin = (_read(getattr(message, name), Vector) for name in (turn, shift))
            return Transform(rotation, origin)
    if not all(hasattr(message, name) for name in "xyz") or isinstance(message, AnyRotation):
        wanted = "a Quaternion, Vector3, Point, Pose or Transform message"
        remedy = "From a stamped message, pass the field inside, such as message.pose."
        raise faults.wrong_type("the message", wanted, message, remedy)
    if hasattr(message, "w"):
        return Quaternion(w=message.w, x=message.x, y=message.y, z=message.z)
    return kind(message.x, message.y, message.z)


def _named_kind(message_class: type) -> type[Vector] | type[Point] | None:
    if message_class.__name__.endswith(("Point", "Point32")):
        return Point
    return Vector if message_class.__name__.endswith("Vector3") else None


def _field_names(message_class: type) -> set[str]:
    if dataclasses.is_dataclass(message_class):  # as in rosbags, where no field has a default
        return {field.name for field in dataclasses.fields(message_class) if field.name[0] != "_"}
    blank = message_class()
    known = ("w", "x", "y", "z", *_RIGID_FIELDS[0], *_RIGID_FIELDS[1])
    return {name for name in known if hasattr(blank, name)}


def _field_class(message_class: type, name: str) -> type:
    if not dataclasses.is_dataclass(message_class):
        return type(getattr(message_class(), name))
    declared = next(f.type for f in dataclasses.fields(message_class) if f.name == name)
    found = getattr(sys.modules.get(message_class.__module__), str(declared), declared)
    if isinstance(found, type):
        return found
    # rosbags discards the module of classes that it makes from a bag's own definitions.
    for candidate in reversed(type.__subclasses__(object)):
        if (candidate.__module__, candidate.__name__) == (message_class.__module__, declared):
            return candidate
    raise ConversionError(
        f"the class {declared} of {message_class.__name__}.{name} cannot be found. Build the "
        "message from its parts, with to_message for each."
    )
