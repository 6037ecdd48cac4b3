"""The absolute and the relative error of a SLAM estimate.

    python slam_error.py [TRUTH ESTIMATE] [--scale]

The files are in TUM's format. Without them, it makes a drifting estimate of its own. A monocular
estimate needs --scale.
"""

import argparse

import numpy as np
from numpy.typing import NDArray

from rotaframe import Frame, Quaternion, Transform, TransformArray, files, fit
from rotaframe.interpolate import Trajectory


class World(Frame):
    """The frame of the ground truth."""


class Map(Frame):
    """Wherever the SLAM system began."""


class Camera(Frame): ...


def simulate() -> tuple[Trajectory[World, Camera], Trajectory[Map, Camera]]:
    """A rising circle, and odometry along it with 1 mm and 1 mrad of noise in each step."""
    seconds = np.linspace(0, 20, 601)
    truth = TransformArray[World, Camera].exp(
        angular=np.outer(seconds, (0, 0, 0.3)), linear=np.outer(seconds, (0.6, 0, 0.05))
    )
    turns, shifts = np.random.default_rng(0).normal(scale=1e-3, size=(2, 600, 3))
    noise = TransformArray[Camera, Camera].exp(angular=turns, linear=shifts)
    start = Transform[Map, Camera](Quaternion.about_x(1), (3, 0, 0))
    odometry = start @ (truth[:-1].inverse() @ truth[1:] @ noise).cumulative()
    return Trajectory(seconds, truth), Trajectory(seconds[1:], odometry)


def rms(errors: NDArray[np.float64]) -> float:
    return float(np.sqrt(np.mean(errors**2)))


def report(
    truth: Trajectory[World, Camera], estimate: Trajectory[Map, Camera], scale: bool
) -> None:
    # Where the truth dropped out for longer than this, an interpolated pose would be a guess.
    truth = Trajectory(truth.times, truth.poses, max_gap=16 * np.median(np.diff(truth.times)))
    covered = truth.covers(estimate.times)
    map_camera, world_camera = estimate.poses[covered], truth.sample(estimate.times[covered])

    found = fit.align_points(sources=map_camera.origins, targets=world_camera.origins, scale=scale)
    aligned = found @ map_camera
    absolute = world_camera.inverse() @ aligned

    true_steps = world_camera[:-1].inverse() @ world_camera[1:]
    relative = true_steps.inverse() @ aligned[:-1].inverse() @ aligned[1:]

    print(f"{len(aligned)} poses, scale {found.scale:.6f}")
    for name, errors in (("absolute", absolute), ("relative", relative)):
        metres, degrees = errors.translations.norm, np.degrees(errors.rotations.magnitude)
        print(f"{name} error: {rms(metres):.6f} m, {rms(degrees):.4f} degrees (RMS)")


def main() -> None:
    parser = argparse.ArgumentParser(description="The error of a SLAM estimate.")
    parser.add_argument("files", nargs="*", help="the truth, then the estimate")
    parser.add_argument("--scale", action="store_true", help="fit a scale too")
    options = parser.parse_args()
    if len(options.files) not in (0, 2):
        parser.error("give two files, or none")
    if options.files:
        truth = files.read_tum(options.files[0], World, Camera)
        report(truth, files.read_tum(options.files[1], Map, Camera), options.scale)
    else:
        report(*simulate(), options.scale)


if __name__ == "__main__":
    main()
