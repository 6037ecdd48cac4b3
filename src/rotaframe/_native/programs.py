"""A traced kernel as the body of a C function."""

import functools
import itertools
import operator
from collections.abc import Iterator
from typing import Any, TypeAlias

from rotaframe._formulas.euler import Layout
from rotaframe._native.table.forms import Kernel, Shape
from rotaframe._native.tracer import Symbol, Trace, spelt

_Operand: TypeAlias = Symbol | float

# Each distinct calculation that any program holds, with a number to stand for it.
_calculations: dict[tuple[object, ...], int] = {}


def _flat(tree: Any) -> list[Any]:
    if isinstance(tree, tuple):
        return [leaf for branch in tree for leaf in _flat(branch)]
    return [tree]


def _symbols(trace: Trace, shape: Shape, places: Iterator[int]) -> Any:
    if shape:
        return tuple(_symbols(trace, shape[1:], places) for _ in range(shape[0]))
    return trace.record(Symbol, f"input {next(places)}")


class Program:
    """It ends in a doubt, which is zero only if every guard holds and every result is finite."""

    def __init__(self, trace: Trace, kernel: Kernel, *layout: Layout) -> None:
        places = itertools.count()
        given = tuple(_symbols(trace, shape, places) for shape in kernel.takes)
        self.trace = trace
        self.inputs: list[Symbol] = _flat(given)
        self.results: list[_Operand] = _flat(kernel.formula(trace, *given, *layout))

    def body(self, subscript: str = "") -> tuple[str, ...]:
        # A result that is repeated or constant need not be added in.
        varying = {r.name: r for r in self.results if isinstance(r, Symbol)}
        total: Any = functools.reduce(operator.add, varying.values()) if varying else 0.0
        doubt = total - total
        if self.trace.guards:
            holds = functools.reduce(operator.and_, self.trace.guards)
            doubt = self.trace.where(holds, doubt, 1.0)
        outputs = [*self.results, doubt]
        loads = {symbol.name: f"in[{place}]{subscript}" for place, symbol in enumerate(self.inputs)}
        lines = [
            f"const {symbol.c_type} {symbol.name} = {loads.get(symbol.name) or symbol.expression};"
            for symbol in self.trace.needed_for(outputs)
        ]
        stores = [f"out[{n}]{subscript} = {spelt(value)};" for n, value in enumerate(outputs)]
        return (*lines, *stores)

    def rearrange(self) -> tuple[list[int], object]:
        """Put the inputs and results in an order that only the calculation decides.

        Most Euler conventions differ in nothing else, and can then share their code. This gives
        the former places of the inputs and then the results, and a key that such programs share.
        """
        blind = self._numbered(dict.fromkeys((symbol.name for symbol in self.inputs), 0))
        results = sorted(
            range(len(self.results)), key=lambda place: blind[spelt(self.results[place])]
        )
        self.results = [self.results[place] for place in results]
        ends = [*self.results, *self.trace.guards]

        met = _in_order_of_use([*ends, *self.inputs])
        inputs = sorted(range(len(self.inputs)), key=lambda place: met[self.inputs[place].name])
        self.inputs = [self.inputs[place] for place in inputs]

        exact = self._numbered({symbol.name: place for place, symbol in enumerate(self.inputs)})
        return inputs + results, (len(inputs), len(results), *(exact[spelt(end)] for end in ends))

    def _numbered(self, inputs: dict[str, int]) -> dict[str, int]:
        """The number of each operand's calculation, from inputs that are numbered like that."""

        def number_of(*calculation: object) -> int:
            return _calculations.setdefault(calculation, len(_calculations))

        numbers = {name: number_of("input", place) for name, place in inputs.items()}
        for symbol in self.trace.lines.values():
            if symbol.name not in inputs:
                operands = (numbers.get(name, name) for name in map(spelt, symbol.operands))
                numbers[symbol.name] = number_of(symbol.template, *operands)
        return {name: number_of(name) for name in map(spelt, self.results)} | numbers


def _in_order_of_use(ends: list[_Operand]) -> dict[str, int]:
    """When a search from these ends, depth first, meets each symbol."""
    met: dict[str, int] = {}
    pending = ends[::-1]
    while pending:
        if isinstance(symbol := pending.pop(), Symbol) and symbol.name not in met:
            met[symbol.name] = len(met)
            pending += symbol.operands[::-1]
    return met
