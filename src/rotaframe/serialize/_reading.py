"""The value in a whole document, held to an annotation."""

from collections.abc import Mapping
from typing import Any

from rotaframe._errors import ConventionError
from rotaframe._input import faults
from rotaframe._poses.twist import Twist
from rotaframe._registry.frame_names import check_frames
from rotaframe._registry.signatures import demanded_conventions
from rotaframe._rotations.euler_angles import EulerAngles
from rotaframe._values.storable import Storable
from rotaframe._vectors.vector import Point, Vector
from rotaframe.serialize._classes import field_names, stored_class
from rotaframe.serialize._codecs.base import codec_of, read_value
from rotaframe.serialize._document import Document
from rotaframe.serialize._lists import ambiguity, as_list


def value_of(data: object, annotation: object) -> Any:
    """Read a whole document, and hold it to the frames and convention in the annotation."""
    cls = stored_class(annotation)
    if cls is None:
        raise faults.wrong_type("expected_class", "one of rotaframe's classes", annotation)
    data = codec_of(cls).with_keys(data)
    if not isinstance(data, Mapping):
        remedy = ambiguity(data) or "Parse JSON or YAML text first."
        if cls in (Vector, Point) and as_list(data) is not None:
            remedy = "Name the numbers x, y and z, or use from_array."
        raise faults.wrong_type("the data", "a mapping", data, remedy)
    document = Document(data)
    keys = [key for key in cls._FRAME_KEYS if key not in field_names(cls)]  # a subclass may use one
    check_frames(annotation, document.take_frames(keys), "the document")
    return _in_its_convention(read_value(document, cls), annotation)


def field_of(data: object, annotation: object) -> Any:
    """Read a field of a user's model. It may be a value already, and a vector may be a list."""
    cls = stored_class(annotation)
    if cls is not None and isinstance(data, cls):
        return _in_its_convention(data, annotation)
    if isinstance(data, Storable):
        raise faults.wrong_type("the field", f"a {getattr(cls, '__name__', cls)}", data)
    if cls in (Vector, Point) and as_list(data) is not None:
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
