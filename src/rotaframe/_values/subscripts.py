"""Making ``Vector[World](x, y, z)`` nearly as quick as ``Vector(x, y, z)``."""

import functools
import operator
from typing import TYPE_CHECKING, Any, SupportsAbs

_TypingAlias: Any = type(SupportsAbs[int])


class _Alias(_TypingAlias, _root=True):  # type: ignore[misc, call-arg]
    """typing's own alias tries to note itself on each value, and a frozen one refuses slowly."""

    __call__ = property(operator.attrgetter("__origin__"))


class QuickSubscript:
    """Goes before ``Generic`` among the bases."""

    __slots__ = ()

    if not TYPE_CHECKING:

        @classmethod
        @functools.lru_cache(maxsize=4096)
        def __class_getitem__(cls, frames: object) -> object:
            alias = super().__class_getitem__(frames)
            if type(alias) is _TypingAlias and cls.__module__ == "rotaframe":
                alias.__class__ = _Alias
            return alias
