"""Putting the extension in front of the table's methods. It knows the classes only by name."""

import functools
from collections.abc import Callable
from typing import Any, TypeVar, cast

from rotaframe._native.forms import Form, Tag
from rotaframe._native.loading import core
from rotaframe._native.table import LAYOUTS, Entry, numbered

_Function = TypeVar("_Function", bound=Callable[..., object])

_public: dict[str, Any] = {}


def _named(path: str) -> Any:
    first, *rest = path.split(".")
    return functools.reduce(getattr, rest, _public[first])


@functools.cache
def _described(form: Form) -> Any:
    subject = _named(form.name) if form.name else None
    if form.tag is Tag.CONVENTION:
        subject = tuple(sorted(_named("Convention"), key=lambda c: LAYOUTS.index(c._layout)))
    parts = [
        (getattr(subject, slot) if slot else None, _described(part)) for slot, part in form.parts
    ]
    return core.Form(form.tag, subject, form.shape if form.tag is Tag.ARRAY else (), tuple(parts))


def _wrapped(function: Any, entries: list[tuple[int, Entry]]) -> Any:
    code = function.__code__
    names = code.co_varnames[: code.co_argcount + code.co_kwonlyargcount]
    cases = [
        (place, e.by_layout, e.converts, tuple(map(_described, e.takes)), _described(e.gives))
        for place, e in entries
    ]
    return core.Method(function, names, code.co_posonlyargcount, code.co_argcount, tuple(cases))


def install(public: dict[str, Any]) -> None:
    """Wrap each method in the class that defines it, which may be a base of the one named."""
    if core is None:
        return
    _public.update(public)
    methods: dict[tuple[type, str], list[tuple[int, Entry]]] = {}
    for place, entry in numbered(loops=False):
        cls, _, name = entry.name.rpartition(".")
        if cls:
            owner = next(base for base in _named(cls).__mro__ if name in vars(base))
            methods.setdefault((owner, name), []).append((place, entry))
    for (owner, name), entries in methods.items():
        member = vars(owner)[name]
        if isinstance(member, property):
            member = member.getter(_wrapped(member.fget, entries))
        elif isinstance(member, classmethod | staticmethod):
            member = type(member)(_wrapped(member.__func__, entries))
        else:
            member = _wrapped(member, entries)
        setattr(owner, name, member)


def accelerated(function: _Function) -> _Function:
    """The same for a function of the table, in a module that loads after the classes."""
    if core is None:
        return function
    entries = [pair for pair in numbered(loops=False) if pair[1].name == function.__name__]
    return cast("_Function", _wrapped(function, entries))


def allow_conversions(allowed: bool) -> None:
    """The extension knows only the built-in converters."""
    if core is not None:
        core.allow_conversions(allowed)
