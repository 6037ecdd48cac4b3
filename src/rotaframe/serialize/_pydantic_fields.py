"""The values as fields of Pydantic's models. Only Pydantic's own call to a hook loads this."""

from collections.abc import Callable
from typing import Any

from pydantic_core import PydanticSerializationUnexpectedValue, SchemaSerializer, core_schema

from rotaframe._errors import ConversionError
from rotaframe._registry.convention import Convention
from rotaframe.serialize._codecs.base import codec_of_annotation
from rotaframe.serialize._codecs.fields import CONVENTION, Schema
from rotaframe.serialize._reading import convention_of, field_of
from rotaframe.serialize._schemas import read_schema, written_schema
from rotaframe.serialize._writing import document_of


def core_schema_of(annotation: object) -> core_schema.CoreSchema:
    expected = codec_of_annotation(annotation)
    frames = expected.frames()
    return _field(
        expected.admits,
        lambda data: field_of(data, annotation),
        lambda value: document_of(value, frames),
        lambda reading: (read_schema if reading else written_schema)(annotation),
    )


def convention_schema() -> core_schema.CoreSchema:
    spelt_otherwise = {"type": ["string", "integer", "array"]}
    return _field(
        lambda value: isinstance(value, Convention),
        convention_of,
        CONVENTION.write,
        lambda reading: (
            {"anyOf": [CONVENTION.schema(), spelt_otherwise]} if reading else CONVENTION.schema()
        ),
    )


def _field(
    admits: Callable[[object], bool],
    read: Callable[[object], object],
    write: Callable[[object], object],
    describe: Callable[[bool], Schema],
) -> core_schema.CoreSchema:
    def validate(data: object) -> object:
        try:
            return read(data)
        except ConversionError as error:  # Pydantic lets a TypeError through
            raise ValueError(str(error)) from None

    def serialize(value: object) -> object:
        if not admits(value):  # in a union, this gives the next member its turn
            raise PydanticSerializationUnexpectedValue(f"Unexpected {type(value).__name__}")
        return write(value)

    def json_schema(_: object, handler: Any) -> Schema:
        return describe(handler.mode == "validation")

    # The writer is on an inner schema, since a WrapSerializer takes the place of the outer one's.
    return core_schema.no_info_before_validator_function(
        validate, _written_by(serialize), metadata={"pydantic_js_functions": [json_schema]}
    )


def _written_by(write: Callable[[object], object]) -> core_schema.CoreSchema:
    writer = core_schema.plain_serializer_function_ser_schema(write, when_used="json")
    return core_schema.any_schema(serialization=writer)


# For a value that is written without its field's annotation, and so without frames.
ANY_VALUE = SchemaSerializer(_written_by(lambda value: document_of(value, {})))
