"""The Numba back end: each kernel inside one compiled loop."""

import inspect
from collections.abc import Callable
from typing import Any, TypeAlias

import numba
import numpy as np
from numba import types
from numba.extending import overload, register_jitable

from rotaframe._engines import numba_math
from rotaframe._engines.numba_cache import compiled
from rotaframe._engines.threads import share_out
from rotaframe._engines.trees import (
    CONVERTED_ROWS,
    Kernel,
    Tree,
    block_of,
    columns,
    row_count,
    select,
)
from rotaframe._formulas import (
    angle,
    axis_angle,
    euler,
    kernels,
    matrix,
    pose,
    quaternion,
    tangent,
    vector,
)

# The loops allocate nothing, so they can do without reference counts, which would cost more
# than a product. Inlining lets a whole kernel stay in registers.
_OPTIONS: dict[str, Any] = {"error_model": "numpy", "_nrt": False, "forceinline": True}

_MODULES = (
    angle,
    axis_angle,
    euler,
    matrix,
    pose,
    quaternion,
    tangent,
    vector,
    kernels,
    numba_math,
)

for _function in {f for m in _MODULES for f in vars(m).values() if inspect.isfunction(f)}:
    register_jitable(**_OPTIONS)(_function)


def _read(tree: Tree, row: int) -> Tree:
    """One row of a tree. Only compiled code calls this, through the overload below."""


def _write(tree: Tree, row: int, values: Tree) -> None:
    """Store one row of a tree. Only compiled code calls this, through the overload below."""


def _holds_array(kind: object) -> bool:
    if isinstance(kind, types.BaseTuple):
        return any(map(_holds_array, kind))
    return isinstance(kind, types.Array)


# strict=False lets these carry annotations that the functions they return do not repeat.
@overload(_read, jit_options=_OPTIONS, strict=False)
def _compile_read(tree: Tree, row: Tree) -> Kernel:
    if isinstance(tree, types.Array):
        return lambda tree, row: tree[row]
    if not _holds_array(tree):
        return lambda tree, row: tree
    return lambda tree, row: (_read(tree[0], row), *_read(tree[1:], row))


@overload(_write, jit_options=_OPTIONS, strict=False)
def _compile_write(tree: Tree, row: Tree, values: Tree) -> Kernel:
    def leaf(tree: Tree, row: int, values: Tree) -> None:
        tree[row] = values

    def branches(tree: Tree, row: int, values: Tree) -> None:
        _write(tree[0], row, values[0])
        _write(tree[1:], row, values[1:])

    if isinstance(tree, types.Array):
        return leaf
    return branches if len(tree) else lambda tree, row, values: None


_Loop: TypeAlias = Callable[[Tree, Tree, int], None]

_loops: dict[tuple[Kernel, object], _Loop] = {}


def _compile(kernel: Kernel, *example: Tree) -> _Loop:
    def loop(arguments: Tree, out: Tree, count: int) -> None:
        for row in range(np.uintp(count)):  # unsigned, so no code handles negative indices
            _write(out, row, kernel(numba_math, *_read(arguments, row)))

    return compiled(loop, f"{kernel.__module__}.{kernel.__name__}", example, _OPTIONS)


def _form(tree: Tree) -> object:
    """All that Numba's type for a tree of float64 depends on. It is far quicker to find."""
    if isinstance(tree, tuple):
        return type(tree), *map(_form, tree)
    return (tree.flags.num, tree.dtype.char) if isinstance(tree, np.ndarray) else type(tree)


def _is_float64(tree: Tree) -> bool:
    if isinstance(tree, tuple):
        return all(map(_is_float64, tree))
    return not isinstance(tree, np.ndarray) or tree.dtype == np.float64


def run(kernel: Kernel, arguments: Tree, out: Tree) -> bool:
    arguments, out = columns(arguments), columns(out)

    def run_rows(rows: slice) -> None:
        with np.errstate(over="ignore"):
            call = block_of(arguments, rows), select(out, rows), rows.stop - rows.start
        key = kernel, _form(call)
        if key not in _loops:
            _loops[key] = _compile(kernel, *call)
        _loops[key](*call)

    most_rows = None if _is_float64(arguments) else CONVERTED_ROWS
    share_out(run_rows, row_count(out), numba.config.NUMBA_NUM_THREADS, most_rows)
    return False
