"""The JSON schema of a whole document."""

from rotaframe._errors import ConversionError
from rotaframe._poses.transform import Transform
from rotaframe._vectors.vector import Point, Vector
from rotaframe.serialize._classes import added_fields, library_class, stored_class
from rotaframe.serialize._codecs.base import codec_of_annotation, codec_of_class
from rotaframe.serialize._codecs.fields import Schema, list_schema, object_schema
from rotaframe.serialize._types import family

_TYPED_NUMBER = {"type": ["number", "string"]}


def written_schema(annotation: object) -> Schema:
    expected = codec_of_annotation(annotation)
    frames = {key: {"const": name} for key, name in expected.frames().items()}
    schemas = [
        object_schema(
            codec_of_class(cls, annotation).fields(),
            {"type": _one_of(names), "version": {"type": "integer"}, **frames},
        )
        for cls, names in _names_by_layout(expected.cls).items()
    ]
    return {"anyOf": schemas} if len(schemas) > 1 else schemas[0]


def _names_by_layout(expected: type) -> dict[type, list[str]]:
    """Each class that has fields of its own, with the names of all that are written as it is."""
    names: dict[type, list[str]] = {}
    for cls in filter(_can_be_written, family(expected)):
        names.setdefault(cls if added_fields(cls) else library_class(cls), []).append(cls.__name__)
    return names


def _can_be_written(cls: type) -> bool:
    try:
        codec_of_class(cls).fields()
    except (ConversionError, NameError):  # it is no attrs class, or its annotations are unknown
        return False
    return True


def _one_of(names: list[str]) -> Schema:
    return {"const": names[0]} if len(set(names)) == 1 else {"enum": sorted(set(names))}


def read_schema(annotation: object) -> Schema:
    """People write many more forms than a schema could list, so it admits any mapping."""
    by_hand: list[Schema] = [{"type": "object", "description": "Any form that from_dict reads."}]
    if stored_class(annotation) in (Vector, Point):
        by_hand.append(list_schema(_TYPED_NUMBER, 3))
    if issubclass(stored_class(annotation) or object, Transform):
        by_hand.append(list_schema(list_schema(_TYPED_NUMBER, 4)))
    return {"anyOf": [written_schema(annotation), *by_hand]}
