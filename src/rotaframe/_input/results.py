"""Refusing results that overflow, though their input was finite."""

import math
from collections.abc import Sequence
from math import isfinite

import numpy as np

from rotaframe._formulas.numbers import Triple
from rotaframe._input import options
from rotaframe._input.aliases import FloatArray
from rotaframe._input.arrays import RealArray, all_finite, finite_rows
from rotaframe._input.faults import overflowed


def finite_result(v: Triple, name: str) -> Triple:
    """A vector computed from finite input, which only overflow can have spoilt."""
    x, y, z = v
    if isfinite(x + y + z) or all(map(isfinite, v)):
        return v
    raise overflowed(name)


def finite_matrix(rows: Sequence[Sequence[float]], name: str) -> FloatArray:
    if not all_finite(matrix := np.array(rows)):
        raise overflowed(name)
    return matrix


def finite_quotient(rows: FloatArray, divisors: FloatArray, name: str) -> FloatArray:
    """Each finite row over its own non-zero divisor."""
    with np.errstate(over="ignore"):
        quotient = rows / divisors[:, None]
    if not all_finite(quotient):
        raise overflowed(name)
    return quotient


def finite_vectors(result: FloatArray, source: RealArray, name: str, missing: object) -> FloatArray:
    """Vectors computed from ``source``, which is only searched for faults if they show one.

    Where ``missing`` keeps a row that is not finite, all of it becomes NaN.
    """
    keep = options.option(missing, ("raise", "keep"), "missing") == "keep"
    if all_finite(result):
        return result
    if not keep:
        finite_rows(source.reshape(-1, 3), name)
        raise overflowed("the result")
    absent = ~np.isfinite(source).all(axis=-1, keepdims=True)
    if not (absent | np.isfinite(result)).all():
        raise overflowed("the result")
    np.copyto(result, math.nan, where=absent)
    return result


def in_degrees(radians: float) -> float:
    degrees = math.degrees(radians)
    if not isfinite(degrees):
        raise overflowed("the angle in degrees")
    return degrees
