"""Making ``Vector[World](x, y, z)`` nearly as quick as ``Vector(x, y, z)``, and so its methods."""

import operator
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

    def __getattr__(self, name: str) -> object:
        """From its second use on, a method is found without running Python."""
        found = super().__getattr__(name)
        if callable(found) and not name.startswith("_"):
            setattr(_Alias, name, property(operator.attrgetter(f"__origin__.{name}")))
        return found

    def __dir__(self) -> list[str]:
        return [name for name in super().__dir__() if hasattr(self, name)]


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
                alias.__class__ = _Alias
            if len(_aliases) < _MOST_ALIASES:
                _aliases[cls, frames] = alias
            return alias
