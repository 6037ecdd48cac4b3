"""Running a kernel over every row of a batch, on the engine that was chosen."""

from collections.abc import Callable
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from rotaframe._engines import numpy_blocks
from rotaframe._engines.trees import Kernel, Tree
from rotaframe._errors import InvalidRotationError, missing_extra

_NAMES = ("numpy", "numba")

_run: Callable[[Kernel, Tree, Tree], None] = numpy_blocks.run


def map_rows(kernel: Kernel, *arguments: Tree, out: Tree) -> None:
    """Store ``kernel(xp, *arguments)`` in ``out``. A row may overwrite its own input."""
    _run(kernel, arguments, out)


def computed(shape: tuple[int, ...], kernel: Kernel, *arguments: Tree) -> NDArray[np.float64]:
    """A new array of that shape, with one result of the kernel in each row."""
    result = np.empty(shape)
    map_rows(kernel, *arguments, out=result)
    return result


def set_backend(name: Literal["numpy", "numba"]) -> None:
    """Choose what runs batch operations, for the whole process.

    ``"numpy"``, the default, needs no compiler and no warm-up. ``"numba"`` compiles the same
    formulas on first use, caches them on disk, and spreads large batches over every core.

    Raises
    ------
    ImportError
        If Numba is asked for and the ``fast`` extra is not installed.

    Examples
    --------
    >>> set_backend("numpy")
    """
    global _run
    if not isinstance(name, str) or name not in _NAMES:
        raise InvalidRotationError(f"the back end is {name!r}. Choose one of {_NAMES}.")
    if name == "numpy":
        _run = numpy_blocks.run
        return
    try:
        import numba
    except ImportError as error:
        raise missing_extra("The 'numba' back end", "Numba", "fast") from error
    from rotaframe._engines import numba_loops

    # Numba's switch for debugging would leave each row to the interpreter.
    _run = numpy_blocks.run if numba.config.DISABLE_JIT else numba_loops.run
