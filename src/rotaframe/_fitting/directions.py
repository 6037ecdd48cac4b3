"""The rotation that best takes some directions to others."""

import math

import numpy as np

from rotaframe._errors import InvalidRotationError
from rotaframe._formulas import axis_angle, quaternion, scalar, vector
from rotaframe._formulas.numbers import EPS, Triple
from rotaframe._input.aliases import FloatArray
from rotaframe._rotations.quaternion import Quaternion, new_quaternion
from rotaframe._vectors.vector import unit_direction

# Relative differences below this are taken for the rounding in a long sum.
NEGLIGIBLE = 1e-13


def swing(start: Triple, end: Triple) -> Quaternion:
    """The smallest rotation from one unit vector to another."""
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


def best_rotation(starts: FloatArray, ends: FloatArray, shares: FloatArray) -> Quaternion:
    """Wahba's problem. One share may be infinite."""
    exact = np.isinf(shares)
    pinned = starts[exact], ends[exact]
    starts, ends, shares = _rescaled(starts, ends, np.where(exact, 0.0, shares))

    # The best rotation takes one leading direction exactly to another, and then turns about it.
    if exact.any():
        start, end = pinned[0][0], pinned[1][0]
    else:
        left, spread, right = np.linalg.svd((ends.T * shares) @ starts)
        if spread[0] <= NEGLIGIBLE * shares.sum():
            raise InvalidRotationError(
                "the weighted pairs are zero vectors or cancel out, so every rotation fits "
                "equally. Pass a pair of non-zero vectors with a positive weight."
            )
        start, end = right[0], left[:, 0]
    source, axis = unit_direction(start, "the source"), unit_direction(end, "the target")
    onto_axis = swing(source, axis)
    twist = best_twist(axis, onto_axis.apply(starts), ends, shares, NEGLIGIBLE)
    return (twist @ onto_axis).canonical()


def best_twist(
    axis: Triple, starts: FloatArray, ends: FloatArray, shares: FloatArray, noise: float
) -> Quaternion:
    """The best turn about a unit axis, or none if the rounding in the two sets would decide it."""
    moved, goals = _across(starts, axis, noise), _across(ends, axis, noise)
    sine, cosine = shares @ (np.cross(moved, goals) @ axis), shares @ (moved * goals).sum(1)
    doubt = noise * (shares @ (np.abs(moved).max(axis=1) + np.abs(goals).max(axis=1)))
    angle = math.atan2(sine, cosine) if math.hypot(sine, cosine) > 0.25 * doubt else 0.0
    return new_quaternion(axis_angle.to_quaternion(scalar, axis, angle))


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


def _across(vectors: FloatArray, axis: Triple, noise: float) -> FloatArray:
    """The parts perpendicular to the axis, with none for vectors that lie along it to rounding."""
    parts = vectors - np.outer(vectors @ axis, axis)
    return np.where(np.abs(parts).max(axis=1, keepdims=True) > noise, parts, 0.0)
