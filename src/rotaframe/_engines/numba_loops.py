"""The Numba back end: each kernel inside one compiled loop."""

import importlib
import inspect
import pkgutil
from collections.abc import Callable
from typing import Any, TypeAlias

import numba
import numpy as np
from numba import types
from numba.extending import overload, register_jitable

import rotaframe._formulas
from rotaframe._engines import numba_math
from rotaframe._engines.cores import usable_cores
from rotaframe._engines.numba_cache import compiled
from rotaframe._engines.operands import (
    CONVERTED_ROWS,
    Kernel,
    Operand,
    block_of,
    columns,
    row_count,
    select,
)
from rotaframe._engines.threads import share_out

# The loops allocate nothing, so they can do without reference counts, which would cost more
# than a product. Inlining lets a whole kernel stay in registers.
_OPTIONS: dict[str, Any] = {"error_model": "numpy", "_nrt": False, "forceinline": True}

_MODULES = [numba_math] + [
    importlib.import_module(f"rotaframe._formulas.{module.name}")
    for module in pkgutil.iter_modules(rotaframe._formulas.__path__)
]

for _function in {f for m in _MODULES for f in vars(m).values() if inspect.isfunction(f)}:
    register_jitable(**_OPTIONS)(_function)


def _read(operand: Operand, row: int) -> Operand:
    """One row of an operand. Only compiled code calls this, through the overload below."""


def _write(operand: Operand, row: int, values: Operand) -> None:
    """Store one row of an operand. Only compiled code calls this, through the overload below."""


def _holds_array(kind: object) -> bool:
    if isinstance(kind, types.BaseTuple):
        return any(map(_holds_array, kind))
    return isinstance(kind, types.Array)


# strict=False lets these carry annotations that the functions they return do not repeat.
@overload(_read, jit_options=_OPTIONS, strict=False)
def _compile_read(operand: Operand, row: Operand) -> Kernel:
    if isinstance(operand, types.Array):
        return lambda operand, row: operand[row]
    if not _holds_array(operand):
        return lambda operand, row: operand
    return lambda operand, row: (_read(operand[0], row), *_read(operand[1:], row))


@overload(_write, jit_options=_OPTIONS, strict=False)
def _compile_write(operand: Operand, row: Operand, values: Operand) -> Kernel:
    def leaf(operand: Operand, row: int, values: Operand) -> None:
        operand[row] = values

    def branches(operand: Operand, row: int, values: Operand) -> None:
        _write(operand[0], row, values[0])
        _write(operand[1:], row, values[1:])

    if isinstance(operand, types.Array):
        return leaf
    return branches if len(operand) else lambda operand, row, values: None


_Loop: TypeAlias = Callable[[Operand, Operand, int], None]

_loops: dict[tuple[Kernel, object], _Loop] = {}


def _compile(kernel: Kernel, *example: Operand) -> _Loop:
    def loop(arguments: Operand, out: Operand, count: int) -> None:
        for row in range(np.uintp(count)):  # unsigned, so no code handles negative indices
            _write(out, row, kernel(numba_math, *_read(arguments, row)))

    return compiled(loop, f"{kernel.__module__}.{kernel.__name__}", example, _OPTIONS)


def _form(operand: Operand) -> object:
    """All that Numba's type for an operand of float64 depends on. It is far quicker to find."""
    if isinstance(operand, tuple):
        return type(operand), *map(_form, operand)
    return (
        (operand.flags.num, operand.dtype.char)
        if isinstance(operand, np.ndarray)
        else type(operand)
    )


def _is_float64(operand: Operand) -> bool:
    if isinstance(operand, tuple):
        return all(map(_is_float64, operand))
    return not isinstance(operand, np.ndarray) or operand.dtype == np.float64


def run(kernel: Kernel, arguments: Operand, out: Operand) -> bool:
    arguments, out = columns(arguments), columns(out)

    def run_rows(rows: slice) -> None:
        with np.errstate(over="ignore"):
            call = block_of(arguments, rows), select(out, rows), rows.stop - rows.start
        key = kernel, _form(call)
        if key not in _loops:
            _loops[key] = _compile(kernel, *call)
        _loops[key](*call)

    most_rows = None if _is_float64(arguments) else CONVERTED_ROWS
    cores = min(usable_cores(), numba.config.NUMBA_NUM_THREADS)
    share_out(run_rows, row_count(out), cores, most_rows)
    return False
