"""Making ``Vector[World](x, y, z)`` nearly as quick as ``Vector(x, y, z)``, and so its methods."""

import functools
import operator
import types
from typing import TYPE_CHECKING, Any, SupportsAbs

_TypingAlias: Any = type(SupportsAbs[int])
_MOST_ALIASES = 4096

_aliases: dict[tuple[type, object], object] = {}


class _Forwarding(property):
    """As ``__call__``, it hands a call on without running Python. ``inspect`` wants it callable."""

    def __call__(self, alias: Any, *args: object, **kwargs: object) -> object:
        return alias.__origin__(*args, **kwargs)


class _Alias(_TypingAlias, _root=True):  # type: ignore[misc, call-arg]
    """typing's own alias tries to note itself on each value, and a frozen one refuses slowly."""

    __call__ = _Forwarding(operator.attrgetter("__origin__"))


@functools.cache
def _alias_class_of(cls: type) -> type:
    """It finds the class methods without running Python, which typing's ``__getattr__`` does."""
    getters = {
        name: property(operator.attrgetter(f"__origin__.{name}"))
        for base in cls.__mro__
        for name, member in vars(base).items()
        if isinstance(member, classmethod | staticmethod) and not name.startswith("_")
    }
    return types.new_class(
        "_Alias", (_Alias,), {"_root": True}, lambda body: body.update(getters, __module__=__name__)
    )


class QuickSubscript:
    """Goes before ``Generic`` among the bases."""

    __slots__ = ()

    if not TYPE_CHECKING:

        def __class_getitem__(cls, frames: object) -> object:
            try:
                return _aliases[cls, frames]
            except KeyError:
                alias = super().__class_getitem__(frames)
            except TypeError:  # unhashable
                return super().__class_getitem__(frames)
            if type(alias) is _TypingAlias and cls.__module__ == "rotaframe":
                alias.__class__ = _alias_class_of(cls)
            if len(_aliases) < _MOST_ALIASES:
                _aliases[cls, frames] = alias
            return alias
