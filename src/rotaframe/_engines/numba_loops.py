"""The Numba back end: each kernel inside one compiled loop, and threads for large batches."""

import contextlib
import functools
import hashlib
import inspect
import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import numba
import numpy as np
from numba import types
from numba.extending import overload, register_jitable

from rotaframe._engines import numba_math
from rotaframe._engines.trees import Kernel, Tree, block_of, row_count, select
from rotaframe._formulas import (
    angle,
    axis_angle,
    euler,
    kernels,
    matrix,
    quaternion,
    tangent,
    vector,
)

# The loops allocate nothing, so they can do without reference counts, which would cost more
# than a product. Inlining lets a whole kernel stay in registers.
_OPTIONS: dict[str, Any] = {"error_model": "numpy", "_nrt": False, "forceinline": True}

# Waking a thread costs about as much as the cheapest kernel takes on this many rows.
_ROWS_PER_THREAD = 40_000
# Input of another dtype is converted this many rows at a time.
_CONVERTED_ROWS = 16_384

_MODULES = (angle, axis_angle, euler, matrix, quaternion, tangent, vector, kernels, numba_math)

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


@functools.cache
def _source_digest() -> str:
    """Numba watches only this file for changes, so the formulas go into the cache's key."""
    digest = hashlib.sha256()
    for module in _MODULES:
        digest.update(inspect.getsource(module).encode())
    return digest.hexdigest()[:12]


@functools.cache
def _loop_for(kernel: Kernel) -> Callable[[Tree, Tree, int], None]:
    def loop(arguments: Tree, out: Tree, count: int) -> None:
        for row in range(np.uintp(count)):  # unsigned, so no code handles negative indices
            _write(out, row, kernel(numba_math, *_read(arguments, row)))

    # The name selects the cache file.
    loop.__qualname__ = f"{kernel.__module__}.{kernel.__name__}.{_source_digest()}"
    try:
        return numba.njit(nogil=True, cache=True, **_OPTIONS)(loop)
    except RuntimeError:  # no writable folder for the cache
        return numba.njit(nogil=True, **_OPTIONS)(loop)


def _is_float64(tree: Tree) -> bool:
    if isinstance(tree, tuple):
        return all(map(_is_float64, tree))
    return not isinstance(tree, np.ndarray) or tree.dtype == np.float64


@functools.cache
def _pool_of(process: int) -> ThreadPoolExecutor:
    """One pool for each process, since a forked child inherits no threads."""
    return ThreadPoolExecutor(numba.config.NUMBA_NUM_THREADS - 1, "rotaframe")


def run(kernel: Kernel, arguments: Tree, out: Tree) -> None:
    """Plain threads rather than ``parallel=True``, whose pools break on fork or nested use."""
    loop, count = _loop_for(kernel), row_count(out)
    threads = min(numba.config.NUMBA_NUM_THREADS, count // _ROWS_PER_THREAD)
    step = max(_ROWS_PER_THREAD, -(-count // (4 * threads))) if threads > 1 else count + 1
    if not _is_float64(arguments):
        step = _CONVERTED_ROWS
    # All threads draw from this, so one that wakes late holds nobody up.
    starts = iter(range(0, count, step))

    def work() -> None:
        for start in starts:
            rows = slice(start, start + step)
            with np.errstate(over="ignore"):
                block = block_of(arguments, rows)
            loop(block, select(out, rows), min(step, count - start))

    helpers = []
    with contextlib.suppress(RuntimeError):  # no thread starts once the interpreter is exiting
        for _ in range(threads - 1):
            helpers.append(_pool_of(os.getpid()).submit(work))
    work()
    for helper in helpers:
        if not helper.cancel():
            helper.result()
