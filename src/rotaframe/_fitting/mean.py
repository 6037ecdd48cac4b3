"""The mean of rotations."""

import math

import numpy as np

from rotaframe._fitting.directions import NEGLIGIBLE
from rotaframe._input.aliases import FloatArray
from rotaframe._rotations.quaternion import Quaternion
from rotaframe._rotations.rotation_array import RotationArray


def chordal_mean(rotations: RotationArray, shares: FloatArray) -> Quaternion:
    q = rotations.as_wxyz()
    values, vectors = np.linalg.eigh((q.T * shares) @ q)
    best = vectors[:, values >= values[-1] * (1.0 - NEGLIGIBLE)]
    # The rows are the projections of 1, i, j and k onto the space of equally good quaternions.
    nearest = next(row for row in best @ best.T if row @ row > NEGLIGIBLE)
    chosen = best[:, 0] if best.shape[1] == 1 else nearest
    return Quaternion.from_wxyz(chosen, tolerance=math.inf).canonical()
