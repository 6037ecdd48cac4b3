"""Which fields of a message hold which value."""

from rotaframe._poses.transform import Transform
from rotaframe._poses.twist import Twist
from rotaframe._poses.wrench import Wrench
from rotaframe._rotations.quaternion import Quaternion
from rotaframe._vectors.vector import Point, Vector

# The two fields of a bare message, with the angular one first.
PAIRS: dict[tuple[str, str], type] = {
    ("orientation", "position"): Transform,
    ("rotation", "translation"): Transform,
    ("angular", "linear"): Twist,
    ("torque", "force"): Wrench,
}

# The field in which a stamped message, or one with a covariance, holds a bare one.
WRAPPERS: dict[str, type] = {
    "pose": Transform,
    "transform": Transform,
    "quaternion": Quaternion,
    "vector": Vector,
    "point": Point,
    "twist": Twist,
    "wrench": Wrench,
}

# Where a message without a header, such as Foxglove's, names its first frame.
FIRST_FRAMES = ("parent_frame_id", "frame_id")

# The seconds and nanoseconds of a time in ROS 2, ROS 1, Foxglove's schemas and Protobuf.
STAMPS = (("sec", "nanosec"), ("secs", "nsecs"), ("sec", "nsec"), ("seconds", "nanos"))


def named_kind(message_class: type) -> type[Vector] | type[Point] | None:
    """Points and vectors have the same fields, so only the name of a class tells them apart."""
    if message_class.__name__.endswith(("Point", "Point32")):
        return Point
    return Vector if message_class.__name__.endswith("Vector3") else None


def is_acceleration(message_class: type) -> bool:
    """It has the fields of a twist."""
    return message_class.__name__.endswith("Accel")
