"""The values as fields of your own classes, for cattrs."""

from __future__ import annotations

import contextlib
import types
import typing
from collections.abc import Callable
from typing import TYPE_CHECKING, get_args, get_origin

from rotaframe._errors import ConventionError, RotaframeError
from rotaframe._registry.convention import Convention
from rotaframe._registry.signatures import resolved
from rotaframe.serialize._classes import stored_class
from rotaframe.serialize._codecs.base import codec_of_annotation
from rotaframe.serialize._codecs.fields import CONVENTION
from rotaframe.serialize._reading import convention_of, field_of
from rotaframe.serialize._writing import document_of

if TYPE_CHECKING:
    from cattrs import BaseConverter

__all__ = ["configure"]


def configure(converter: BaseConverter) -> None:
    """Make a converter read and write values and conventions as ``serialize`` does.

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

    converter.register_structure_hook_func(_is_ours, _read)
    converter.register_unstructure_hook_factory(_is_ours, _writer)
    converter.register_structure_hook_func(_is_convention, _read_convention)
    converter.register_unstructure_hook_func(_is_convention, CONVENTION.write)
    # Older releases of cattrs let their own hooks for enums go before any predicate.
    converter.register_structure_hook(Convention, _read_convention)
    converter.register_unstructure_hook(Convention, CONVENTION.write)


def _is_convention(annotation: object) -> bool:
    if get_origin(annotation := resolved(annotation)) is typing.Literal:
        return all(isinstance(member, Convention) for member in get_args(annotation))
    return annotation is Convention


def _read_convention(data: object, annotation: object) -> Convention:
    convention, allowed = convention_of(data), get_args(resolved(annotation))
    if allowed and convention not in allowed:
        names = " or ".join(member.name for member in allowed)
        raise ConventionError(f"the convention is {convention.name}, but must be {names}.")
    return convention


def _members(annotation: object) -> tuple[object, ...]:
    """Those of a union, or else the annotation itself."""
    union = get_origin(annotation := resolved(annotation)) in (typing.Union, types.UnionType)
    return get_args(annotation) if union else (annotation,)


def _is_ours(annotation: object) -> bool:
    classes = [stored_class(m) for m in _members(annotation) if m is not types.NoneType]
    return bool(classes) and all(classes)


def _read(data: object, annotation: object) -> object:
    members = _members(annotation)
    if data is None and types.NoneType in members:
        return None
    *others, last = (member for member in members if member is not types.NoneType)
    for member in others:
        with contextlib.suppress(RotaframeError):
            return field_of(data, member)
    return field_of(data, last)


def _writer(annotation: object) -> Callable[[object], object]:
    codecs = [
        codec_of_annotation(member)
        for member in _members(annotation)
        if member is not types.NoneType
    ]
    members = [(codec, codec.frames()) for codec in codecs]

    def write(value: object) -> object:
        fitting = [frames for codec, frames in members if codec.admits(value)] or [{}]
        # A value does not know its frames, so only those that every fitting member has are written.
        agreed = {
            k: name for k, name in fitting[0].items() if all(f.get(k) == name for f in fitting)
        }
        return None if value is None else document_of(value, agreed)

    return write
