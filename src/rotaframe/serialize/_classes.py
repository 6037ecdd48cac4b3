"""The classes that documents hold, and their fields."""

from typing import get_type_hints

import attrs

from rotaframe._errors import ConversionError
from rotaframe._poses.twist import Twist
from rotaframe._registry.signatures import plain_class
from rotaframe._values.storable import Storable

VERSION = 2


def stored_class(annotation: object) -> type[Storable] | None:
    cls = plain_class(annotation)
    return cls if cls is not None and issubclass(cls, Storable) else None


def field_names(cls: type) -> list[str]:
    if attrs.has(cls):
        return [field.name for field in attrs.fields(cls)]
    return list(Twist._fields) if cls is Twist else []


def field_classes(cls: type) -> dict[str, type | None]:
    if not attrs.has(cls) and cls is not Twist:
        raise ConversionError(f"{cls.__name__} has no fields to store. Make it an attrs class.")
    hints = get_type_hints(cls)
    names = field_names(cls)
    return {name: plain_class(getattr(hints[name], "__bound__", hints[name])) for name in names}
