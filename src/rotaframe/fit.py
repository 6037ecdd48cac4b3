"""Rotations that best fit data."""

import math
from collections.abc import Iterable, Sequence

import numpy as np

from rotaframe._errors import InvalidRotationError
from rotaframe._fitting.directions import NEGLIGIBLE, best_rotation, swing, unit
from rotaframe._fitting.weights import read_shares
from rotaframe._input import arrays, meanings
from rotaframe._input.aliases import FloatArray, NumberRows, Numbers
from rotaframe._rotations.base import AnyRotation
from rotaframe._rotations.quaternion import Quaternion
from rotaframe._rotations.rotation_array import RotationArray
from rotaframe._values.frame import A, B, Child, Parent
from rotaframe._vectors.vector import Vector

__all__ = ["align", "between", "mean"]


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
    shares = read_shares(weights, len(q), infinite=False)
    values, vectors = np.linalg.eigh((q.T * shares) @ q)
    best = vectors[:, values >= values[-1] * (1.0 - NEGLIGIBLE)]
    # The rows are the projections of 1, i, j and k onto the space of equally good quaternions.
    nearest = next(row for row in best @ best.T if row @ row > NEGLIGIBLE)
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
    return swing(unit(source, "the source"), unit(target, "the target"))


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
    shares = read_shares(weights, len(starts), infinite=True)
    return best_rotation(starts, ends, shares)


def _vector_rows(value: object, name: str) -> FloatArray:
    array = arrays.vector_array(value, f"the {name} array", meanings.DIRECTION)
    rows = arrays.as_rows(np.atleast_2d(array), (3,), f"the {name} array")
    return arrays.finite_rows(rows, f"a {name}")
