"""Values as plain data for JSON and YAML, exact on the way back."""

from collections.abc import Mapping
from typing import Any, TypeAlias, TypeVar

from rotaframe import (
    AnyRotation,
    ConventionError,
    ConventionMatch,
    EulerAngles,
    Point,
    RotationArray,
    Transform,
    Twist,
    Vector,
)
from rotaframe._documents.classes import VALUE_CLASSES, version_of
from rotaframe._documents.document import Document
from rotaframe._documents.reading import read
from rotaframe._documents.writing import written_fields
from rotaframe._input import faults
from rotaframe._poses.transform_array import TransformArray
from rotaframe._registry.signatures import demanded_conventions, plain_class
from rotaframe._vectors.vector_array import PointArray, VectorArray
from rotaframe.fit import Alignment
from rotaframe.interpolate import Trajectory

__all__ = ["from_dict", "to_dict"]


_T = TypeVar("_T")


_Value: TypeAlias = (
    AnyRotation
    | RotationArray
    | Vector
    | Point
    | VectorArray
    | PointArray
    | Transform
    | TransformArray
    | Twist
    | Trajectory
    | Alignment
    | ConventionMatch
)


def to_dict(value: _Value) -> dict[str, Any]:
    """A mapping of the class name, the format version and the named fields. Frames are not stored.

    Examples
    --------
    >>> from rotaframe.serialize import to_dict
    >>> to_dict(Quaternion.identity())
    {'type': 'Quaternion', 'version': 1, 'w': 1.0, 'x': 0.0, 'y': 0.0, 'z': 0.0}
    """
    if not isinstance(value, VALUE_CLASSES):
        raise faults.wrong_type("the value", "one of rotaframe's values", value)
    return {
        "type": type(value).__name__,
        "version": version_of(type(value)),
        **written_fields(value),
    }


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
    if cls is None or not issubclass(cls, VALUE_CLASSES):
        raise faults.wrong_type("expected_class", "one of rotaframe's classes", expected_class)
    if not isinstance(data, Mapping):
        raise faults.wrong_type("the data", "a mapping", data, "Parse JSON or YAML text first.")
    value: _T = read(Document(data), cls)
    demanded = demanded_conventions(expected_class)
    if isinstance(value, EulerAngles) and demanded and value.convention not in demanded:
        raise ConventionError(
            f"key 'convention' is {value.convention.name}, but {demanded[0].name} is expected. "
            "Read it as plain EulerAngles, then convert with to()."
        )
    return value
