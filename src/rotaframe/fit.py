"""Rotations that best fit data."""

import math
from collections.abc import Iterable, Sequence

import numpy as np

from rotaframe._errors import InvalidRotationError
from rotaframe._formulas import axis_angle, quaternion, scalar, vector
from rotaframe._formulas.numbers import EPS, Triple
from rotaframe._input import arrays, faults, meanings, validity
from rotaframe._input.aliases import FloatArray, NumberRows, Numbers
from rotaframe._rotations.base import AnyRotation
from rotaframe._rotations.quaternion import Quaternion, new_quaternion
from rotaframe._rotations.rotation_array import RotationArray
from rotaframe._values.frame import A, B, Child, Parent
from rotaframe._vectors.vector import Vector, free_vector

__all__ = ["align", "between", "mean"]

# Relative differences below this are taken for the rounding in a long sum.
_NEGLIGIBLE = 1e-13


def mean(
    rotations: Iterable[AnyRotation[Parent, Child]], weights: Numbers | None = None
) -> Quaternion[Parent, Child]:
    """The rotation whose matrix is nearest to the weighted mean of the matrices.

    The signs of quaternions do not matter. Where several rotations are equally near, as for two
    that lie half a turn apart, the one nearest to the identity comes back. If that ties too, the
    one nearest to a half turn about x does, then y, then z.

    Examples
    --------
    >>> from rotaframe.fit import mean
    >>> mean([Quaternion.about_z(0.2), -Quaternion.about_z(0.4)]).is_close(Quaternion.about_z(0.3))
    True
    """
    q = RotationArray(rotations).as_wxyz()
    if not len(q):
        raise InvalidRotationError("no rotations were given: an empty set has no mean.")
    shares = _shares(weights, len(q), infinite=False)
    values, vectors = np.linalg.eigh((q.T * shares) @ q)
    best = vectors[:, values >= values[-1] * (1.0 - _NEGLIGIBLE)]
    # The rows are the projections of 1, i, j and k onto the space of equally good quaternions.
    nearest = next(row for row in best @ best.T if row @ row > _NEGLIGIBLE)
    chosen = best[:, 0] if best.shape[1] == 1 else nearest
    return Quaternion.from_wxyz(chosen, tolerance=math.inf).canonical()


def between(*, source: Vector[B] | Numbers, target: Vector[A] | Numbers) -> Quaternion[A, B]:
    """The smallest rotation that takes the direction of ``source`` to that of ``target``.

    For opposite vectors it is the half turn about ``source`` x e, where e is the first coordinate
    axis along which ``source`` is smallest.

    Examples
    --------
    >>> from rotaframe.fit import between
    >>> between(source=(1, 0, 0), target=(0, 5, 0)).is_close(Quaternion.about_z(math.pi / 2))
    True
    """
    start = validity.unit_vector(free_vector(source, "the source"), "the source")
    end = validity.unit_vector(free_vector(target, "the target"), "the target")
    total, gap = vector.add(end, start), vector.subtract(end, start)
    cosine, sine = math.hypot(*total), math.hypot(*gap)  # of half the angle, doubled
    # The shorter of the two is computed without rounding, so the axis keeps its digits.
    axis = vector.cross(start, total if cosine < sine else gap)
    if cosine < sine and math.hypot(*axis) <= 4 * EPS:
        x, y, z = np.eye(3)[np.argmin(np.abs(start))].tolist()
        axis, cosine = vector.cross(start, (x, y, z)), 0.0
    elif cosine > sine:  # the gap also holds any last-bit difference in length
        sine = math.hypot(*axis) / (0.5 * cosine)
    q = cosine, *vector.scale(vector.direction(scalar, axis), sine)
    return new_quaternion(quaternion.standard_sign(scalar, quaternion.normalize(scalar, q)))


def align(
    *,
    sources: Sequence[Vector[B]] | NumberRows,
    targets: Sequence[Vector[A]] | NumberRows,
    weights: Numbers | None = None,
) -> Quaternion[A, B]:
    """The rotation r that minimises the weighted sum of ``|target - r @ source|^2``.

    This is Wahba's problem. Vectors are not normalised, so longer ones count for more. One weight
    may be infinite: that pair's directions then match exactly, and the others only decide the
    turn about it. Where that turn is left open, as when all pairs are collinear, the smallest
    rotation comes back, as from ``between``.

    Examples
    --------
    >>> from rotaframe.fit import align
    >>> found = align(sources=[(1, 0, 0), (0, 1, 0)], targets=[(0, 1, 0), (-1, 0, 0)])
    >>> found.is_close(Quaternion.about_z(math.pi / 2))
    True
    """
    starts, ends = _vector_rows(sources, "source"), _vector_rows(targets, "target")
    arrays.same_length("sources", len(starts), "targets", len(ends))
    if not len(starts):
        raise InvalidRotationError("no vectors were given. Pass at least one pair to align.")
    shares = _shares(weights, len(starts), infinite=True)
    exact = np.isinf(shares)
    pinned = starts[exact], ends[exact]
    starts, ends, shares = _rescaled(starts, ends, np.where(exact, 0.0, shares))

    # The best rotation takes one leading direction exactly to another, and then turns about it.
    if exact.any():
        start, end = pinned[0][0], pinned[1][0]
    else:
        left, spread, right = np.linalg.svd((ends.T * shares) @ starts)
        if spread[0] <= _NEGLIGIBLE * shares.sum():
            raise InvalidRotationError(
                "the weighted pairs are zero vectors or cancel out, so every rotation fits "
                "equally. Pass a pair of non-zero vectors with a positive weight."
            )
        start, end = right[0], left[:, 0]
    swing = between(source=start, target=end)
    axis = validity.unit_vector(free_vector(end, "the target"), "the target")
    moved, goals = _across(swing.apply(starts), axis), _across(ends, axis)
    twist = math.atan2(shares @ (np.cross(moved, goals) @ axis), shares @ (moved * goals).sum(1))
    return (new_quaternion(axis_angle.to_quaternion(scalar, axis, twist)) @ swing).canonical()


def _vector_rows(value: object, name: str) -> FloatArray:
    array = arrays.vector_array(value, f"the {name} array", meanings.DIRECTION)
    rows = arrays.as_rows(np.atleast_2d(array), (3,), f"the {name} array")
    return arrays.finite_rows(rows, f"a {name}")


def _rescaled(
    starts: FloatArray, ends: FloatArray, shares: FloatArray
) -> tuple[FloatArray, FloatArray, FloatArray]:
    """The same problem with every number near 1, by moving powers of two into the weights."""
    start_sizes, start_powers = np.frexp(np.abs(starts).max(axis=1))
    end_sizes, end_powers = np.frexp(np.abs(ends).max(axis=1))
    fractions, powers = np.frexp(np.where(start_sizes * end_sizes > 0.0, shares, 0.0))
    powers = powers + start_powers + end_powers
    with np.errstate(under="ignore"):
        return (
            np.ldexp(starts, -start_powers[:, None]),
            np.ldexp(ends, -end_powers[:, None]),
            np.ldexp(fractions, powers - powers[fractions > 0.0].max(initial=-5000)),
        )


def _across(vectors: FloatArray, axis: Triple) -> FloatArray:
    """The parts perpendicular to the axis, with none for vectors that lie along it to rounding."""
    parts = vectors - np.outer(vectors @ axis, axis)
    return np.where(np.abs(parts).max(axis=1, keepdims=True) > _NEGLIGIBLE, parts, 0.0)


def _shares(value: object, rows: int, *, infinite: bool) -> FloatArray:
    """One weight for each of some rows, scaled so that the largest finite one is 1."""
    if value is None:
        return np.ones(rows)
    given = arrays.as_float64(arrays.row_array(value, (), "the weight array", meanings.FACTOR))
    arrays.same_length("weights", len(given), "the data", rows)
    finite = np.where(given == math.inf, 0.0, given) if infinite else given
    arrays.finite_rows(finite, "a weight")
    if (negative := given < 0.0).any():
        fault = InvalidRotationError(f"a weight is negative: {given[negative][0]}. Use 0 or more.")
        raise faults.in_rows(fault, negative)
    if not given.any():
        raise InvalidRotationError("all weights are zero, so nothing counts. Make one positive.")
    if np.count_nonzero(exact := given == math.inf) > 1:
        fault = InvalidRotationError("only one weight may be infinite. Make the others finite.")
        raise faults.in_rows(fault, exact)
    return given / (float(finite.max()) or 1.0)
