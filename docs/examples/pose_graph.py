"""Optimise a graph of 500 poses with loop closures, by Gauss-Newton steps. It needs SciPy.

A robot drives five laps of a hilly ring. Its odometry drifts, but now and then it recognises a
place from the lap before. Every edge is handled at once, in batches.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import coo_array
from scipy.sparse.linalg import spsolve

from rotaframe import Frame, RotationArray, TransformArray, TwistArray, kinematics


class Map(Frame): ...


class Robot(Frame): ...


DEVIATIONS = np.array([0.005] * 3 + [0.02] * 3)  # of each edge: radians, then metres


@dataclass
class Edges:
    """Each row is the robot's pose at ``ends``, as measured from where it was at ``starts``."""

    starts: NDArray[np.intp]
    ends: NDArray[np.intp]
    measured: TransformArray[Robot, Robot]


def improved(poses: TransformArray[Map, Robot], edges: Edges) -> TransformArray[Map, Robot]:
    """One step. The first pose stays where it is."""
    predicted = poses[edges.starts].inverse() @ poses[edges.ends]
    errors = predicted.minus(edges.measured)
    by_end = kinematics.pose_jacobian_inverse(errors)
    by_start = -by_end @ predicted.inverse().as_adjoints()

    # Each edge has six rows, and a 6x6 block in the columns of each of its two poses.
    blocks = np.stack([by_start, by_end]) / DEVIATIONS[:, None]
    side, edge, row, column = np.indices(blocks.shape).reshape(4, -1)
    pose = np.stack([edges.starts, edges.ends])[side, edge]
    places = 6 * edge + row, 6 * pose + column
    jacobian = coo_array((blocks.ravel(), places)).tocsc()[:, 6:]
    gradient = jacobian.T @ (errors.as_array() / DEVIATIONS).ravel()

    solution = np.asarray(spsolve((jacobian.T @ jacobian).tocsc(), -gradient))
    steps = np.vstack([np.zeros(6), solution.reshape(-1, 6)])
    return poses.plus(TwistArray[Robot].from_array(steps))


def optimised(poses: TransformArray[Map, Robot], edges: Edges) -> TransformArray[Map, Robot]:
    for _ in range(50):
        before, poses = poses, improved(poses, edges)
        if poses.is_close(before, 1e-11).all():
            return poses
    raise RuntimeError("the steps did not settle.")


def simulate() -> tuple[TransformArray[Map, Robot], TransformArray[Map, Robot], Edges]:
    """The true poses, those from odometry alone, and the edges."""
    phase = np.arange(500) * 2 * np.pi / 100
    turns = RotationArray[Map, Robot].from_rpy(
        roll=0.1 * np.sin(phase), pitch=-0.15 * np.cos(3 * phase), yaw=phase + np.pi / 2
    )
    ring = np.column_stack([10 * np.cos(phase), 10 * np.sin(phase), 0.5 * np.sin(3 * phase)])
    truth = TransformArray[Map, Robot].from_parts(turns, ring)

    seen_again = np.arange(0, 400, 5)
    starts = np.concatenate([np.arange(499), seen_again])
    ends = np.concatenate([np.arange(1, 500), seen_again + 100])
    noise = np.random.default_rng(0).normal(0, DEVIATIONS, (len(starts), 6))
    measured = (truth[starts].inverse() @ truth[ends]).plus(TwistArray[Robot].from_array(noise))
    odometry = TransformArray.concatenate([truth[:1], truth[0] @ measured[:499].cumulative()])
    return truth, odometry, Edges(starts, ends, measured)


def main() -> None:
    truth, odometry, edges = simulate()
    for name, poses in (("odometry", odometry), ("optimised", optimised(odometry, edges))):
        print(f"{name}: {(poses.origins - truth.origins).norm.mean():.3f} m from the truth")


if __name__ == "__main__":
    main()
