"""The C source of every kernel in the table. The build writes it, and it is never kept."""

import functools
import itertools
import operator
from collections.abc import Iterator
from typing import Any, NamedTuple

from rotaframe._native.digest import digest_of_sources
from rotaframe._native.forms import Tag
from rotaframe._native.table import LAYOUTS, Entry, numbered
from rotaframe._native.tracer import LoopTrace, Symbol, Trace, spelt

_INCLUDE = '#include "kernels.h"'


class _Traced(NamedTuple):
    inputs: int
    outputs: int
    lines: list[str]


def _symbols(trace: Trace, shape: tuple[int, ...], places: Iterator[int]) -> Any:
    if shape:
        return tuple(_symbols(trace, shape[1:], places) for _ in range(shape[0]))
    return trace.record(Symbol, f"IN({next(places)})")


def _flat(tree: Any) -> list[Any]:
    return (
        [leaf for branch in tree for leaf in _flat(branch)] if isinstance(tree, tuple) else [tree]
    )


def _traced(trace: Trace, entry: Entry, *layout: object) -> _Traced:
    """It ends in a doubt, which is zero only if every guard holds and every result is finite."""
    places = itertools.count()
    given = [_symbols(trace, form.shape, places) for form in entry.takes if form.shape is not None]
    results = _flat(entry.kernel(trace, *given, *layout))
    total = functools.reduce(operator.add, results)
    doubt = total - total
    if trace.guards:
        doubt = trace.where(functools.reduce(operator.and_, trace.guards), doubt, 1.0)
    stores = [f"OUT({place}) = {spelt(value)};" for place, value in enumerate([*results, doubt])]
    return _Traced(next(places), len(results), trace.code_for([*results, doubt]) + stores)


def _functions(macro: str, *, loops: bool) -> Iterator[str]:
    names: dict[str, str] = {}  # by body, since many kernels and conventions come out alike
    rows = []
    for _, entry in numbered(loops=loops):
        for layout in [(layout,) for layout in LAYOUTS] if entry.by_layout else [()]:
            inputs, outputs, lines = _traced(LoopTrace() if loops else Trace(), entry, *layout)
            body = "\n    ".join(lines)
            if body not in names:
                names[body] = f"{macro.lower()}_{len(names)}"
                yield f"{macro}({names[body]},\n    {body})\n"
            rows.append(f"    {{{inputs}, {outputs}, {macro}_OF({names[body]}, {len(lines)})}},")
    table = f"{macro.lower()}s"
    yield "\n".join([f"const {macro.title()} {table}[] = {{", *rows, "};"])
    yield f"const int {macro.lower()}_count = {len(rows)};\n"


def sources() -> dict[str, str]:
    """The text of each file, by its name."""
    singles = ["#define IN(place) in[place]", "#define OUT(place) out[place]"]
    loops = ["#define IN(place) in[place][row]", "#define OUT(place) out[place][row]"]
    return {
        "generated.h": f"enum {{ {', '.join(f'{tag.name}_FORM = {tag.value}' for tag in Tag)} }};\n"
        f"#define DIGEST {digest_of_sources()}UL\n",
        "singles.c": "\n".join([_INCLUDE, *singles, *_functions("SINGLE", loops=False)]),
        "loops.c": "\n".join([_INCLUDE, *loops, *_functions("LOOP", loops=True)]),
    }
