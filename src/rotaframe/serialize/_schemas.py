"""The JSON schema of a whole document."""

from rotaframe._poses.transform import Transform
from rotaframe._registry.frame_names import frames_of
from rotaframe._rotations.base import AnyRotation
from rotaframe._vectors.vector import Point, Vector
from rotaframe.serialize._classes import FORMS, stored_class
from rotaframe.serialize._codecs.base import codec_of
from rotaframe.serialize._codecs.fields import Schema, list_schema, object_schema

_TYPED_NUMBER = {"type": ["number", "string"]}


def written_schema(annotation: object) -> Schema:
    cls, frames = stored_class(annotation), frames_of(annotation)
    forms = [*FORMS] if cls is None or cls is AnyRotation else [cls]
    heading = {"version": {"type": "integer"}, **{key: {"const": frames[key]} for key in frames}}
    schemas = [
        object_schema(codec_of(form).fields(), {"type": {"const": form.__name__}, **heading})
        for form in forms
    ]
    return {"anyOf": schemas} if len(schemas) > 1 else schemas[0]


def read_schema(annotation: object) -> Schema:
    """People write many more forms than a schema could list, so it admits any mapping."""
    by_hand: list[Schema] = [{"type": "object", "description": "Any form that from_dict reads."}]
    if stored_class(annotation) in (Vector, Point):
        by_hand.append(list_schema(_TYPED_NUMBER, 3))
    if issubclass(stored_class(annotation) or object, Transform):
        by_hand.append(list_schema(list_schema(_TYPED_NUMBER, 4)))
    return {"anyOf": [written_schema(annotation), *by_hand]}
