"""The fields of a value, as plain data."""

from typing import Any

from rotaframe._documents.classes import VALUE_CLASSES, field_classes
from rotaframe._input import faults
from rotaframe._registry.convention import Convention
from rotaframe._rotations.rotation_array import RotationArray


def written_fields(value: object) -> dict[str, Any]:
    if isinstance(value, RotationArray):
        return {"wxyz": value.as_wxyz().tolist()}
    return {name: _written(getattr(value, name)) for name in field_classes(type(value))}


def _written(field: object) -> object:
    if isinstance(field, Convention):
        return field.name
    if isinstance(field, VALUE_CLASSES):
        return written_fields(field)
    if isinstance(field, tuple):
        return [_written(item) for item in field]
    if type(field) not in (float, int, bool):
        raise faults.wrong_type("a stored field", "a number, a tuple or a rotaframe value", field)
    return field
