"""Putting the extension in front of the methods that are marked for it."""

import functools
import inspect
import sys
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numpy as np

from rotaframe._native.loading import core

_Function = TypeVar("_Function", bound=Callable[..., object])


def accelerated(function: _Function) -> _Function:
    """Where the extension is loaded, it does the ordinary calls, and this code only the rest.

    So a change to the function needs the same change to its cases in ``_native/table``.
    """
    if core is None:
        return function
    code = inspect.unwrap(function).__code__
    names = code.co_varnames[: code.co_argcount + code.co_kwonlyargcount]
    method = core.Method(
        function, function.__qualname__, names, code.co_posonlyargcount, code.co_argcount
    )
    return cast("_Function", method)


class _NotLoaded:
    """It stands in for a class that is loaded on first use."""


_public: dict[str, Any] = {"Uncertain": _NotLoaded}


def names_in(public: dict[str, Any]) -> Callable[[str], object]:
    """What each name in the table means."""
    known = public | {
        "conventions": tuple(sorted(public["Convention"], key=lambda member: member.code)),
        "float64": np.dtype(np.float64),
        "tuple": tuple,
        **{repr(constant): constant for constant in (None, True, False, NotImplemented)},
    }

    def find(name: str) -> object:
        if name.startswith("'"):
            return sys.intern(name.strip("'"))
        first, *rest = name.split(".")
        return functools.reduce(getattr, rest, known[first])

    return find


def install(public: dict[str, Any]) -> None:
    """Show the extension the package's names. Until then it leaves every call to Python.

    A class that is loaded later is shown in the same way.
    """
    _public.update(public)
    if core is not None:
        core.link(names_in(_public))


def allow_conversions(allowed: bool) -> None:
    """The extension knows only the built-in converters."""
    if core is not None:
        core.allow_conversions(allowed)


def reduced(method: Any) -> str | tuple[object, ...]:
    """How a marked function is pickled: by name, also inside a class method or a property."""
    import pkgutil  # only dill and its like come this far

    owner, _, name = method.__qualname__.rpartition(".")
    path = f"{method.__module__}:{owner}"
    member = inspect.getattr_static(pkgutil.resolve_name(path), name)
    if isinstance(member, classmethod | property):
        inside = "fget" if isinstance(member, property) else "__func__"
        return pkgutil.resolve_name, (f"{path}.{name}.{inside}",)
    return str(method.__qualname__)
