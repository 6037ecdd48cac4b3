"""The values as fields of Pydantic's models. Only Pydantic's own call to the hook loads this."""

from typing import Any

from pydantic_core import PydanticSerializationUnexpectedValue, core_schema

from rotaframe._errors import ConversionError
from rotaframe._registry.frame_names import frames_of
from rotaframe._values.storable import Storable
from rotaframe.serialize._classes import stored_class
from rotaframe.serialize._reading import field_of
from rotaframe.serialize._schemas import read_schema, written_schema
from rotaframe.serialize._writing import document_of


def core_schema_of(annotation: object) -> core_schema.CoreSchema:
    cls, frames = stored_class(annotation) or Storable, frames_of(annotation)

    def validate(data: object) -> object:
        try:
            return field_of(data, annotation)
        except ConversionError as error:  # Pydantic lets a TypeError through
            raise ValueError(str(error)) from None

    def write(value: object) -> dict[str, Any]:
        if not isinstance(value, cls):  # in a union, this gives the next member its turn
            raise PydanticSerializationUnexpectedValue(f"Expected a {cls.__name__}")
        return document_of(value, frames)

    def describe(_: object, handler: Any) -> dict[str, Any]:
        return (read_schema if handler.mode == "validation" else written_schema)(annotation)

    return core_schema.no_info_plain_validator_function(
        validate,
        serialization=core_schema.plain_serializer_function_ser_schema(write, when_used="json"),
        metadata={"pydantic_js_functions": [describe]},
    )
