"""Giving a class its public name."""

import inspect
import sys
from typing import TypeVar, get_type_hints

import attrs

_Class = TypeVar("_Class", bound=type)


def published(cls: _Class) -> _Class:
    """Name a class by its public path, so that pickles outlive any change of private layout."""
    # Postponed annotations are looked up in ``cls.__module__``, so evaluate them before it moves.
    if own := inspect.get_annotations(cls):
        hints = get_type_hints(cls, vars(sys.modules[cls.__module__]), {cls.__name__: cls})
        cls.__annotations__ = {name: hints[name] for name in own}
    if attrs.has(cls):
        attrs.resolve_types(cls)
    cls.__module__ = "rotaframe"
    return cls
