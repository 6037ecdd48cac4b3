"""Running a kernel over every row of a batch, on the engine that was chosen."""

from collections.abc import Callable
from typing import Literal, TypeAlias, get_args

import numpy as np
from numpy.typing import NDArray

from rotaframe._engines import native_loops, numpy_blocks
from rotaframe._engines.operands import Kernel, Operand
from rotaframe._errors import InvalidRotationError, missing_extra
from rotaframe._native import loading

_Name: TypeAlias = Literal["native", "numpy", "numba"]

_name: _Name = "native" if loading.core else "numpy"
_run: Callable[[Kernel, Operand, Operand], bool] = (
    native_loops.run if loading.core else numpy_blocks.run
)


def map_rows(kernel: Kernel, arguments: tuple[Operand, ...], *, out: Operand) -> bool:
    """Store ``kernel(xp, *arguments)`` in ``out``. A row may overwrite its own input.

    It gives True if the engine has seen that every result is finite.
    """
    return _run(kernel, arguments, out)


def computed(shape: tuple[int, ...], kernel: Kernel, *arguments: Operand) -> NDArray[np.float64]:
    """A new array of that shape, with one result of the kernel in each row."""
    result = np.empty(shape)
    _run(kernel, arguments, result)
    return result


def get_backend() -> Literal["native", "numpy", "numba"]:
    """What runs batch operations: ``"native"`` where the extension was built, or else ``"numpy"``.

    Examples
    --------
    >>> set_backend("numpy")
    >>> get_backend()
    'numpy'
    """
    return _name


def set_backend(name: Literal["native", "numpy", "numba"]) -> None:
    """Choose what runs batch operations, for the whole process.

    ``"native"`` is the extension. ``"numpy"`` needs no compiler and no warm-up. ``"numba"``
    compiles the same formulas on first use, and caches them on disk. Single values use the
    extension whenever it is loaded, since it gives them the bits that Python does.

    Raises
    ------
    ImportError
        If the extension is not loaded, or the ``fast`` extra is not installed for Numba.

    Examples
    --------
    >>> set_backend("numpy")
    """
    global _name, _run
    if not isinstance(name, str) or name not in get_args(_Name):
        raise InvalidRotationError(f"the back end is {name!r}. Choose one of {get_args(_Name)}.")
    if name == "native" and not loading.core:
        raise ImportError(f"The 'native' back end needs the extension, but {loading.absence}.")
    _run = {"native": native_loops.run, "numpy": numpy_blocks.run}.get(name) or _numba_engine()
    _name = name


def _numba_engine() -> Callable[[Kernel, Operand, Operand], bool]:
    try:
        import numba
    except ImportError as error:
        raise missing_extra("The 'numba' back end", "Numba", "fast") from error
    from rotaframe._engines import numba_loops

    # Numba's switch for debugging would leave each row to the interpreter.
    return numpy_blocks.run if numba.config.DISABLE_JIT else numba_loops.run
