"""The JSON schema of what ``to_dict`` writes."""

from collections.abc import Mapping
from typing import Any, TypeAlias

from rotaframe._poses.transform_array import TransformArray
from rotaframe._registry.convention import Convention
from rotaframe._registry.frame_names import frames_of
from rotaframe._rotations.base import AnyRotation
from rotaframe._rotations.rotation import Rotation
from rotaframe._rotations.rotation_array import RotationArray
from rotaframe._values.storable import Storable
from rotaframe._vectors.vector import Point, Vector
from rotaframe._vectors.vector_array import CoordinateArray, VectorArray
from rotaframe.interpolate import Trajectory
from rotaframe.serialize._classes import field_classes, stored_class
from rotaframe.serialize._reading import FORMS

Schema: TypeAlias = dict[str, Any]

_NUMBER = {"type": "number"}
_TEXT = {"type": "string"}


def written_schema(annotation: object) -> Schema:
    cls, frames = stored_class(annotation), frames_of(annotation)
    forms = [*FORMS] if cls is None or cls is AnyRotation else [cls]
    heading = {"version": {"type": "integer"}, **{key: {"const": frames[key]} for key in frames}}
    schemas = [
        _object({"type": {"const": form.__name__}} | heading | _fields(form)) for form in forms
    ]
    return {"anyOf": schemas} if len(schemas) > 1 else schemas[0]


def read_schema(annotation: object) -> Schema:
    """People write many more forms than a schema could list, so it admits any mapping."""
    by_hand: list[Schema] = [{"type": "object", "description": "Any form that from_dict reads."}]
    if stored_class(annotation) in (Vector, Point):
        by_hand.append(_list({"type": ["number", "string"]}, 3))
    return {"anyOf": [written_schema(annotation), *by_hand]}


def _object(properties: Mapping[str, object]) -> Schema:
    required = [key for key in properties if key != "time_type"]  # only dates and durations have it
    return {"type": "object", "properties": properties, "required": required}


def _list(items: Mapping[str, object], count: int | None = None) -> Schema:
    return {"type": "array", "items": items} | (
        {"minItems": count, "maxItems": count} if count else {}
    )


def _fields(cls: type) -> Schema:
    if issubclass(cls, Rotation):
        return {"rows": _list(_list(_NUMBER, 3), 3)}
    if issubclass(cls, RotationArray):
        return {"wxyz": _list(_list(_NUMBER, 4))}
    if issubclass(cls, CoordinateArray):
        return {"xyz": _list(_list(_NUMBER, 3))}
    if issubclass(cls, TransformArray):
        return {"rotations": _field(RotationArray), "translations": _field(VectorArray)}
    if issubclass(cls, Trajectory):
        times = _list({"type": ["number", "string"]})
        return {
            "times": times,
            "time_type": _TEXT,
            "poses": _field(TransformArray),
            "outside": _TEXT,
        }
    return {name: _field(kind) for name, kind in field_classes(cls).items()}


def _field(kind: type | None) -> Schema:
    if kind is Convention:
        return {"enum": [member.name for member in Convention]}
    if kind is not None and issubclass(kind, Storable):
        return _object(_fields(kind))
    return {"type": "boolean" if kind is bool else "array" if kind is tuple else "number"}
