"""Moving a bare array of vectors or points by one rotation or pose."""

import numpy as np

from rotaframe._engines.backend import get_backend, map_rows
from rotaframe._formulas import kernels, scalar, vector
from rotaframe._formulas.numbers import Rows, Triple
from rotaframe._input import arrays, options, results
from rotaframe._input.aliases import FloatArray


def moved_by_matrix(
    m: Rows, shift: Triple, array: arrays.RealArray, name: str, missing: object
) -> FloatArray:
    """The body of ``apply``, for shape (..., 3)."""
    if array.ndim == 1:
        x, y, z = arrays.as_float64(array).tolist()
        moved = np.array(kernels.move_by_matrix(scalar, m, shift, (x, y, z)))
    elif get_backend() == "native":
        moved = np.empty(array.shape)
        arguments = m, shift, array.reshape(-1, 3)
        if map_rows(kernels.move_by_matrix, arguments, out=moved.reshape(-1, 3)):
            options.option(missing, ("raise", "keep"), "missing")
            return moved
    else:  # NumPy's own product is quicker than its blocks, and has nothing to compile
        with np.errstate(all="ignore"):
            moved = arrays.as_float64(array) @ np.array(m).T
            if shift is not vector.ZERO:
                moved += shift
    return results.finite_vectors(moved, array, name, missing)
