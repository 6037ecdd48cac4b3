"""The values as fields of your own classes, for cattrs."""

from __future__ import annotations

import functools
from collections.abc import Callable
from typing import TYPE_CHECKING

from rotaframe._documents.classes import stored_class
from rotaframe._documents.reading import field_of
from rotaframe._documents.writing import document_of
from rotaframe._registry.frame_names import frames_of

if TYPE_CHECKING:
    from cattrs import BaseConverter

__all__ = ["configure"]


def configure(converter: BaseConverter) -> None:
    """Make a converter read and write every value class as ``serialize`` does.

    The frames in a field's annotation are written, and checked when they are read.

    Examples
    --------
    >>> import cattrs
    >>> from rotaframe.interop.cattrs import configure
    >>> converter = cattrs.Converter()
    >>> configure(converter)
    >>> converter.structure({"frame": "World", "x": 1, "y": 2, "z": 3}, Point[World])
    Point(x=1.0, y=2.0, z=3.0)
    """

    def is_ours(annotation: object) -> bool:
        return stored_class(annotation) is not None

    def writer(annotation: object) -> Callable[[object], object]:
        return functools.partial(document_of, frames=frames_of(annotation))

    converter.register_structure_hook_func(is_ours, field_of)
    converter.register_unstructure_hook_factory(is_ours, writer)
