"""Building an immutable value from numbers that are known to be valid."""

from collections.abc import Callable
from typing import Any, Protocol, TypeVar, overload

import attrs

_T = TypeVar("_T")
_T_co = TypeVar("_T_co", covariant=True)


class Builder(Protocol[_T_co]):
    @overload
    def __call__(self, values: tuple[Any, ...], /) -> _T_co: ...
    @overload
    def __call__(self, values: tuple[Any, ...], instance: _T, /) -> _T: ...


def unchecked(cls: type[_T]) -> Builder[_T]:
    """A function that makes a ``cls`` from field values known to be valid, or fills a blank one.

    It skips validation, and uses the slots' own setters, in straight-line code,
    because building the result is half the cost of a small operation.
    """
    new: Callable[[type[_T]], _T] = object.__new__
    described: Any = cls
    setters = [getattr(cls, field.name).__set__ for field in attrs.fields(described)]
    padded: list[Any] = [*setters, None, None, None]
    set_a, set_b, set_c, set_d = padded[:4]

    def build_one(values: tuple[Any, ...], instance: Any = None, /) -> Any:
        if instance is None:
            instance = new(cls)
        set_a(instance, values[0])
        return instance

    def build_two(values: tuple[Any, ...], instance: Any = None, /) -> Any:
        instance = build_one(values, instance)
        set_b(instance, values[1])
        return instance

    def build_three(values: tuple[Any, ...], instance: Any = None, /) -> Any:
        if instance is None:
            instance = new(cls)
        a, b, c = values
        set_a(instance, a)
        set_b(instance, b)
        set_c(instance, c)
        return instance

    def build_four(values: tuple[Any, ...], instance: Any = None, /) -> Any:
        if instance is None:
            instance = new(cls)
        a, b, c, d = values
        set_a(instance, a)
        set_b(instance, b)
        set_c(instance, c)
        set_d(instance, d)
        return instance

    return (build_one, build_two, build_three, build_four)[len(setters) - 1]
