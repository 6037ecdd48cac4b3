"""Giving a class its public name."""

import importlib
import inspect
import sys
import types
from collections.abc import Callable
from typing import Any, TypeVar

import attrs

_Class = TypeVar("_Class", bound=type)

_SOURCE_FILES: dict[type, str | None] = {}


def published(cls: _Class) -> _Class:
    """Name a class by its public path, so that pickles outlive any change of private layout."""
    # Postponed annotations are looked up in ``cls.__module__``, so evaluate them before it moves.
    if own := inspect.get_annotations(cls, locals={cls.__name__: cls}, eval_str=True):
        cls.__annotations__ = own
    if "__attrs_attrs__" in vars(cls):
        attrs.resolve_types(cls)
    _SOURCE_FILES[cls] = getattr(sys.modules[cls.__module__], "__file__", None)
    first_line = vars(cls).get("__firstlineno__")
    cls.__module__ = cls.__module__.partition("._")[0]  # the package around its private module
    if first_line:  # Python 3.13 and later find the source by it, but drop it on that move
        type.__setattr__(cls, "__firstlineno__", first_line)
    return cls


# A pickled function or unbound method names the module that it was written in.
_MOVED_MODULES = {
    "_algorithms.identify": "rotaframe",
    "_compound.backend": "rotaframe",
    "_compound.rotation_array": "rotaframe",
    "_compound.transform": "rotaframe",
    "_foundation.registry": "rotaframe",
    "_foundation.vector": "rotaframe",
    "_interpolation.path": "rotaframe.interpolate._path",
}


class _Moved(types.ModuleType):
    """Answers for a module that has moved, and loads its successor only when a pickle asks."""

    def __getattr__(self, name: str) -> object:
        if name.startswith("__"):  # tools probe every loaded module for these
            raise AttributeError(name)
        successor = _MOVED_MODULES[self.__name__.removeprefix("rotaframe.")]
        return getattr(importlib.import_module(successor), name)


sys.modules.update({f"rotaframe.{name}": _Moved(f"rotaframe.{name}") for name in _MOVED_MODULES})


def publish_package(
    name: str,
    later: dict[str, str] | None = None,
    on_loading: Callable[[dict[str, Any]], None] = lambda names: None,
) -> None:
    """Name a package's functions by their public paths too, and keep its classes' source found.

    ``later`` gives the module of each name that loads on first use. ``on_loading`` is shown the
    package's names now, and again after each of those.
    """
    package, deferred = sys.modules[name], later or {}
    package.__class__ = _Package
    names = vars(package)

    def publish() -> None:
        for public in map(names.get, package.__all__):
            if inspect.isfunction(public):
                public.__module__ = name
        on_loading(names)

    def load(wanted: str) -> object:
        if wanted not in deferred:
            raise AttributeError(f"module {name!r} has no attribute {wanted!r}")
        names[wanted] = getattr(importlib.import_module(deferred[wanted]), wanted)
        publish()
        return names[wanted]

    if deferred:
        names.update(__getattr__=load, __dir__=lambda: [*{*names, *deferred}])
    publish()


class _Package(types.ModuleType):
    """The class of a public package, which shows ``inspect`` where its classes are written.

    Both pickle and ``inspect`` go by a class's ``__module__``, and no hook parts the two. Stored
    data must not depend on a trick, so it is ``inspect`` that gets the special answer.
    """

    @property
    def __file__(self) -> str | None:
        caller = sys._getframe(1)
        if caller.f_code is inspect.getfile.__code__:
            subject = caller.f_locals.get("object")
            if isinstance(subject, type) and subject in _SOURCE_FILES:
                return _SOURCE_FILES[subject]
        return vars(self).get("__file__")

    @__file__.setter
    def __file__(self, path: str | None) -> None:
        vars(self)["__file__"] = path

    def __reduce__(self) -> tuple[Callable[[str], object], tuple[str]]:
        """cloudpickle stores a plain module by its name, but not a subclass."""
        return importlib.import_module, (self.__name__,)
