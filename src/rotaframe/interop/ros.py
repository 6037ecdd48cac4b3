"""To and from the messages of geometry_msgs, nav_msgs' Odometry and tf2_msgs' TFMessage.

Messages are recognised by their fields, so ROS itself is not needed. The classes of rclpy, rospy
and the rosbags package all fit.
"""

import dataclasses
from collections.abc import Iterable
from typing import Any, TypeAlias, TypeVar, overload

import numpy as np

from rotaframe._errors import ConversionError, InvalidRotationError
from rotaframe._input import faults, options
from rotaframe._poses.transform import Transform
from rotaframe._registry.frame_names import check_frames
from rotaframe._registry.signatures import plain_class
from rotaframe._rotations.base import AnyRotation
from rotaframe._rotations.quaternion import Quaternion
from rotaframe._time.reading import instant
from rotaframe._values.frame import A, B, name_of
from rotaframe._vectors.vector import Point, Vector
from rotaframe.interop._ros import shapes as _shapes
from rotaframe.interop._ros.classes import field_class, field_names, filled
from rotaframe.tree import FrameTree
from rotaframe.tree._links import link_name

__all__ = ["add_to_tree", "from_message", "stamp_of", "to_message"]

_Xyz = TypeVar("_Xyz", bound=_shapes.XyzMessage)
_Xyzw = TypeVar("_Xyzw", bound=_shapes.QuaternionMessage)
_Rigid = TypeVar("_Rigid", bound=_shapes.PoseMessage | _shapes.TransformMessage)
_StampedXyzw = TypeVar("_StampedXyzw", bound=_shapes.QuaternionStamped)
_StampedRigid = TypeVar("_StampedRigid", bound=_shapes.PoseStamped | _shapes.TransformStamped)
_StampedVector = TypeVar("_StampedVector", bound=_shapes.VectorStamped)
_StampedPoint = TypeVar("_StampedPoint", bound=_shapes.PointStamped)
_Coordinates = TypeVar("_Coordinates", bound=Vector | Point)

_Nanoseconds: TypeAlias = int | np.integer[Any]

_RIGID_FIELDS = (("orientation", "position"), ("rotation", "translation"))
_STAMPED_FIELDS = ("pose", "transform", "quaternion", "vector", "point")


@overload
def from_message(message: _shapes.PoseMessage | _shapes.TransformMessage) -> Transform: ...
@overload  # a Quaternion message has x, y and z too, so it must be tried first
def from_message(message: _shapes.QuaternionMessage) -> Quaternion: ...  # type: ignore[overload-overlap]
@overload
def from_message(message: _shapes.XyzMessage) -> Vector | Point: ...
@overload
def from_message(
    message: _shapes.XyzMessage, expected_class: type[_Coordinates]
) -> _Coordinates: ...
@overload
def from_message(message: _shapes.VectorStamped, expected_class: type[Vector[A]]) -> Vector[A]: ...
@overload
def from_message(message: _shapes.PointStamped, expected_class: type[Point[A]]) -> Point[A]: ...
@overload
def from_message(
    message: _shapes.QuaternionMessage | _shapes.QuaternionStamped,
    expected_class: type[Quaternion[A, B]],
) -> Quaternion[A, B]: ...
@overload
def from_message(
    message: _shapes.PoseMessage
    | _shapes.TransformMessage
    | _shapes.PoseStamped
    | _shapes.TransformStamped,
    expected_class: type[Transform[A, B]],
) -> Transform[A, B]: ...
def from_message(message: Any, expected_class: object = None) -> object:
    """The ``Quaternion``, ``Vector``, ``Point`` or ``Transform`` in a message.

    A stamped message needs ``expected_class``. Its ``header.frame_id`` must name that class's
    first frame, and its ``child_frame_id``, if it has one, the second. Covariances and twists
    are not read.

    Point and Vector3 messages have the same fields, so their class names tell them apart. A type
    checker cannot see that: name ``Point`` or ``Vector`` as ``expected_class`` to tell it.

    Raises
    ------
    FrameError
        If a frame id is empty, or is not that of the frame expected.

    Examples
    --------
    >>> from rosbags.typesys.stores.ros2_jazzy import geometry_msgs__msg__Point as PointMessage
    >>> from rotaframe.interop.ros import from_message
    >>> from_message(PointMessage(x=1.0, y=2.0, z=3.0))
    Point(x=1.0, y=2.0, z=3.0)
    """
    expected, inner, frames = plain_class(expected_class), message, []
    kind = Point if expected is Point else Vector
    field = next((name for name in _STAMPED_FIELDS if hasattr(message, name)), None)
    if field and expected_class is not None and hasattr(message, "header"):
        inner, kind = getattr(message, field), Point if field == "point" else Vector
        inner = getattr(inner, "pose", inner)  # within a PoseWithCovariance
        frames = [getattr(message.header, "frame_id", None)]
        frames += [message.child_frame_id] if hasattr(message, "child_frame_id") else []
    value = _read(inner, _named_kind(type(inner)) or kind)
    if expected_class is not None and not isinstance(value, expected or ()):
        raise ConversionError(
            f"a {type(message).__name__} message holds a {type(value).__name__}, not a "
            f"{getattr(expected_class, '__name__', expected_class)}. Expect that class instead."
        )
    check_frames(expected_class, dict(zip(value._FRAME_KEYS, frames, strict=False)), "the message")
    return value


def stamp_of(message: _shapes.Stamped) -> int:
    """The time in a message's header, in whole nanoseconds.

    Examples
    --------
    >>> from rosbags.typesys.stores.ros2_jazzy import geometry_msgs__msg__PointStamped as Stamped
    >>> from rotaframe.interop.ros import stamp_of, to_message
    >>> stamp_of(to_message(Point(1, 2, 3), Stamped, frame="map", at=1_700_000_000_000_000_001))
    1700000000000000001
    """
    stamp = getattr(getattr(message, "header", None), "stamp", None)
    for seconds, nanoseconds in (("sec", "nanosec"), ("secs", "nsecs")):
        if hasattr(stamp, seconds):
            return int(getattr(stamp, seconds)) * 10**9 + int(getattr(stamp, nanoseconds))
    raise faults.wrong_type("the message", "one with a header and its stamp", message)


@overload
def to_message(value: AnyRotation[A, B], message_class: type[_Xyzw]) -> _Xyzw: ...
@overload
def to_message(value: Vector[A] | Point[A], message_class: type[_Xyz]) -> _Xyz: ...
@overload
def to_message(value: Transform[A, B], message_class: type[_Rigid]) -> _Rigid: ...
@overload
def to_message(
    value: AnyRotation[A, B],
    message_class: type[_StampedXyzw],
    *,
    parent: type[A] | str,
    child: type[B] | str | None = None,
    at: _Nanoseconds,
) -> _StampedXyzw: ...
@overload
def to_message(
    value: Transform[A, B],
    message_class: type[_StampedRigid],
    *,
    parent: type[A] | str,
    child: type[B] | str | None = None,
    at: _Nanoseconds,
) -> _StampedRigid: ...
@overload
def to_message(
    value: Vector[A], message_class: type[_StampedVector], *, frame: type[A] | str, at: _Nanoseconds
) -> _StampedVector: ...
@overload
def to_message(
    value: Point[A], message_class: type[_StampedPoint], *, frame: type[A] | str, at: _Nanoseconds
) -> _StampedPoint: ...
def to_message(
    value: object,
    message_class: Any,
    *,
    parent: object = None,
    child: object = None,
    frame: object = None,
    at: object = None,
) -> object:
    """A new message of that class.

    Any rotation fills a Quaternion, a ``Vector`` a Vector3, a ``Point`` a Point, and a
    ``Transform`` a Pose or a Transform.

    A stamped message also needs ``at``, in whole nanoseconds, and the value's ``parent`` or
    ``frame``. It needs ``child`` if it has a field for it. Covariances and twists are left zero.

    Examples
    --------
    >>> from rosbags.typesys.stores.ros2_jazzy import geometry_msgs__msg__Pose as Pose
    >>> from rotaframe.interop.ros import to_message
    >>> to_message(Transform(Quaternion.identity(), (1, 2, 3)), Pose).position.y
    2.0
    """
    if not isinstance(message_class, type):
        raise faults.wrong_type("message_class", "a class", message_class)
    fields = field_names(message_class)
    keywords = {"parent": parent, "child": child, "frame": frame, "at": at}
    given = {key for key in keywords if keywords[key] is not None}
    field = next((name for name in _STAMPED_FIELDS if name in fields), None)
    if field is None or "header" not in fields:
        if given:
            raise ConversionError(
                f"a {message_class.__name__} message has no header, so the frames and the time "
                "would be lost. Use a stamped message, or leave them out."
            )
        return _bare(value, message_class)
    parts = {field: _bare(value, field_class(message_class, field))}
    keys = ["frame"] if isinstance(value, Vector | Point) else ["parent", "child"]
    needed = [*keys[: 1 + ("child_frame_id" in fields)], "at"]
    if not set(needed) <= given <= {*keys, "at"}:
        raise ConversionError(
            f"a {type(value).__name__} does not fit a {message_class.__name__} message with these "
            f"keywords. Give {', '.join(needed)}."
        )
    names = [name_of(keywords[key], key) for key in keys if key in given]
    if "child_frame_id" in fields:
        parts["child_frame_id"] = names[1]
    header = field_class(message_class, "header")
    stamp = _stamp(at, field_class(header, "stamp"))
    return filled(message_class, header=filled(header, stamp=stamp, frame_id=names[0]), **parts)


def add_to_tree(
    tree: FrameTree, message: _shapes.TfMessage | _shapes.TransformStamped, *, static: bool = False
) -> None:
    """Add all the transforms of a TFMessage or a TransformStamped, or none if one is refused.

    Their times are in nanoseconds. With ``static``, as for /tf_static, they are fixed links.
    """
    if not isinstance(tree, FrameTree):
        raise faults.wrong_type("the tree", "a FrameTree", tree)
    fixed, updates = options.flag(static, "static"), []
    items: Iterable[Any] = getattr(message, "transforms", [message])
    for item in items:
        if not all(hasattr(item, name) for name in ("header", "child_frame_id", "transform")):
            raise faults.wrong_type("the message", "a TFMessage or a TransformStamped", item)
        parent = name_of(item.header.frame_id, "header.frame_id")
        child = name_of(item.child_frame_id, "child_frame_id")
        try:
            pose = _read(item.transform, Vector)
        except InvalidRotationError as error:
            raise InvalidRotationError(f"the link {link_name(parent, child)}: {error}") from None
        updates.append((parent, child, pose, None if fixed else instant(stamp_of(item))))
    tree._update(updates)


def _stamp(at: object, time_class: type) -> object:
    if not isinstance(at, int | np.integer) or isinstance(at, bool | np.timedelta64):
        remedy = "stamp_of(message) gives one, and so does round(seconds * 1e9)."
        raise faults.wrong_type("at", "a whole number of nanoseconds", at, remedy)
    ros_1 = "secs" in field_names(time_class)
    seconds, nanoseconds = divmod(int(at), 10**9)
    limit = 2**32 if ros_1 else 2**31
    if not 0 <= seconds < limit:
        raise InvalidRotationError(
            f"at is {seconds} s, but this stamp holds 0 to {limit - 1} s. Check its unit."
        )
    if ros_1:
        return filled(time_class, secs=seconds, nsecs=nanoseconds)
    return filled(time_class, sec=seconds, nanosec=nanoseconds)


def _bare(value: object, message_class: type) -> object:
    fields = field_names(message_class)
    if not dataclasses.is_dataclass(message_class) and "pose" not in fields:
        fields &= {*"wxyz", *_RIGID_FIELDS[0], *_RIGID_FIELDS[1]}  # any others keep their defaults
    if isinstance(value, AnyRotation) and fields == set("xyzw"):
        q = value.to(Quaternion)
        return filled(message_class, x=q.x, y=q.y, z=q.z, w=q.w)
    if isinstance(value, Vector | Point) and fields == set("xyz"):
        if isinstance(value, _named_kind(message_class) or object):
            return filled(message_class, x=value.x, y=value.y, z=value.z)
    elif isinstance(value, Transform):
        for turn, shift in _RIGID_FIELDS:
            if fields == {turn, shift}:
                xyzw, xyz = (field_class(message_class, name) for name in (turn, shift))
                origin = (_named_kind(xyz) or Vector)(*value.translation)
                return filled(
                    message_class, **{turn: _bare(value.rotation, xyzw), shift: _bare(origin, xyz)}
                )
        if fields == {"pose", "covariance"}:
            return filled(message_class, pose=_bare(value, field_class(message_class, "pose")))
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
        remedy = (
            "For a stamped message, name the class to expect, as in Transform[Map, Base], or pass "
            "the field inside, such as message.pose."
        )
        raise faults.wrong_type("the message", wanted, message, remedy)
    if hasattr(message, "w"):
        return Quaternion(w=message.w, x=message.x, y=message.y, z=message.z)
    return kind(message.x, message.y, message.z)


def _named_kind(message_class: type) -> type[Vector] | type[Point] | None:
    if message_class.__name__.endswith(("Point", "Point32")):
        return Point
    return Vector if message_class.__name__.endswith("Vector3") else None
