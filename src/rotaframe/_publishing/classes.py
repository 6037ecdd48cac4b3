"""Giving a class its public name."""

import inspect
import sys
from typing import TypeVar

import attrs

_Class = TypeVar("_Class", bound=type)

SOURCE_FILES: dict[type, str | None] = {}


def published(cls: _Class) -> _Class:
    """Name a class by its public path, so that pickles outlive any change of private layout."""
    # Postponed annotations are looked up in ``cls.__module__``, so evaluate them before it moves.
    if own := inspect.get_annotations(cls, locals={cls.__name__: cls}, eval_str=True):
        cls.__annotations__ = own
    if "__attrs_attrs__" in vars(cls):
        attrs.resolve_types(cls)
    SOURCE_FILES[cls] = getattr(sys.modules[cls.__module__], "__file__", None)
    first_line = vars(cls).get("__firstlineno__")
    cls.__module__ = cls.__module__.partition("._")[0]  # the package around its private module
    if first_line:  # Python 3.13 and later find the source by it, but drop it on that move
        type.__setattr__(cls, "__firstlineno__", first_line)
    return cls
