"""The classes that documents hold, and their fields."""

from typing import get_type_hints

import attrs

from rotaframe._errors import ConversionError
from rotaframe._identify import ConventionMatch
from rotaframe._poses.transform import Transform
from rotaframe._poses.transform_array import TransformArray
from rotaframe._poses.twist import Twist
from rotaframe._registry.signatures import plain_class
from rotaframe._rotations.base import AnyRotation
from rotaframe._rotations.rotation_array import RotationArray
from rotaframe._vectors.vector import Point, Vector
from rotaframe._vectors.vector_array import PointArray, VectorArray
from rotaframe.fit import Alignment
from rotaframe.interpolate import Trajectory

VERSION = 2

# A document has the oldest version that can hold it, so that older releases read all they can.
_SINCE_VERSION_2 = (VectorArray, PointArray, TransformArray, Trajectory, Alignment)

VALUE_CLASSES = (
    AnyRotation,
    RotationArray,
    Vector,
    Point,
    Transform,
    Twist,
    ConventionMatch,
    *_SINCE_VERSION_2,
)


def version_of(cls: type) -> int:
    """The first format version that holds this class."""
    return 2 if issubclass(cls, _SINCE_VERSION_2) else 1


def field_classes(cls: type) -> dict[str, type | None]:
    if not attrs.has(cls) and cls is not Twist:
        raise ConversionError(f"{cls.__name__} has no fields to store. Make it an attrs class.")
    hints = get_type_hints(cls)
    names = [field.name for field in attrs.fields(cls)] if attrs.has(cls) else Twist._fields
    return {name: plain_class(hints[name]) for name in names}
