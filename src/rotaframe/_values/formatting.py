"""A value's text, with a format applied to each of its numbers."""

from collections.abc import Callable
from typing import TypeAlias

import attrs
import numpy as np

from rotaframe._input.meanings import LibraryValue

# Gives the text of one part of a value: ``repr``, or the same with a format.
Show: TypeAlias = Callable[[object], str]


class Formattable(LibraryValue):
    """``f"{value:.3f}"`` is the value's ``repr``, with that format for each float."""

    __slots__ = ()

    def __format__(self, format_spec: str, /) -> str:
        if not format_spec:
            return str(self)
        return self._text(lambda part: _formatted(part, format_spec))

    def _text(self, show: Show) -> str:
        """A class with a ``repr`` of its own writes it here, from the text of its parts."""
        cls: type = type(self)
        if attrs.has(cls):
            names = [field.name for field in attrs.fields(cls) if field.repr]
        elif not (names := list(getattr(self, "_fields", ()))):
            raise TypeError(f"{cls.__name__} has no fields to format. Make it an attrs class.")
        parts = ", ".join(f"{name}={show(getattr(self, name))}" for name in names)
        return f"{type(self).__name__}({parts})"


def _formatted(part: object, format_spec: str) -> str:
    if isinstance(part, float | complex | Formattable):
        return format(part, format_spec)
    if isinstance(part, np.ndarray):
        return _formatted(part.tolist(), format_spec)
    if not isinstance(part, list | tuple):
        return repr(part)
    inside = ", ".join(_formatted(item, format_spec) for item in part)
    return f"[{inside}]" if isinstance(part, list) else f"({inside})"
