"""The classes that documents hold, and their fields."""

from typing import get_type_hints

import attrs

from rotaframe._errors import ConversionError
from rotaframe._poses.twist import Twist
from rotaframe._registry.signatures import plain_class
from rotaframe._values.storable import Storable


def stored_class(annotation: object) -> type[Storable] | None:
    cls = plain_class(annotation)
    return cls if cls is not None and issubclass(cls, Storable) else None


def library_class(cls: type) -> type:
    """The class itself, or for a user's subclass the nearest of ours."""
    return next(base for base in cls.__mro__ if base.__module__.partition(".")[0] == "rotaframe")


def field_names(cls: type) -> list[str]:
    if attrs.has(cls):
        return [field.name for field in attrs.fields(cls)]
    return list(Twist._fields) if issubclass(cls, Twist) else []


def added_fields(cls: type) -> list[str]:
    """Those that a user's subclass declares."""
    inherited = field_names(library_class(cls))
    return [name for name in field_names(cls) if name not in inherited]


def field_classes(cls: type) -> dict[str, type | None]:
    if not attrs.has(cls) and not issubclass(cls, Twist):
        raise ConversionError(f"{cls.__name__} has no fields to store. Make it an attrs class.")
    hints = get_type_hints(cls)
    names = field_names(cls)
    return {name: plain_class(getattr(hints[name], "__bound__", hints[name])) for name in names}
