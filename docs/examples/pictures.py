"""Draw the manual's pictures into the folder given: python pictures.py docs/images"""

import sys
from pathlib import Path

import numpy as np
from matplotlib import pyplot

from rotaframe import (
    Convention,
    EulerAngles,
    Point,
    Quaternion,
    RotationArray,
    Transform,
    TransformArray,
    Uncertain,
    plot,
)
from rotaframe.frames import FLU_FROM_OPTICAL
from rotaframe.tree import FrameTree


def save(path: Path, width: float, height: float) -> None:
    figure = pyplot.gcf()
    figure.set_size_inches(width, height)
    figure.savefig(path, dpi=90)  # pyright: ignore[reportUnknownMemberType]
    pyplot.close(figure)


def main(folder: Path) -> None:
    tilted = EulerAngles.from_degrees(Convention.ZYX_ROTATING, -20, 25, 20)
    ax = plot.axes(Quaternion.identity())
    plot.axes(Transform(tilted, (1.2, 0.8, 0.6)), ax, length=0.6)
    save(folder / "triad.png", 5, 4.5)

    step: Transform = Transform(EulerAngles.from_rpy(roll=0, pitch=0, yaw=0.05), (0.1, 0, 0.015))
    plot.trajectory(TransformArray([step] * 200).cumulative())
    save(folder / "trajectory.png", 5, 4.5)

    robot = FrameTree()
    robot.fix("map", "base", Transform(Quaternion.about_z(0.6), (1, 0.3, 0)))
    robot.fix("base", "lidar", Transform(translation=(-0.1, 0, 0.9)))
    robot.fix("base", "camera", Transform(FLU_FROM_OPTICAL, (0.7, 0, 0.4)))
    plot.tree(robot, "map")
    save(folder / "tree.png", 5, 4.5)

    times = np.linspace(0, 3, 300)
    loop = RotationArray.from_axis_angles((0, 1, 0.04), times)
    plot.angles(times, loop, Convention.ZYX_ROTATING)
    save(folder / "angles.png", 7, 3.8)

    pose: Transform = Transform(Quaternion.about_z(0.4))
    planar = Uncertain.from_deviations(pose, angular=(0, 0, 0.12), linear=(0.2, 0.1, 0))
    seen = Uncertain.from_deviations(Point(1.2, 0, 0.9), linear=(0.03, 0.03, 0.1))
    ax = plot.axes(pose, length=0.4)
    plot.uncertainty(planar, ax, sigmas=3)
    plot.uncertainty(planar @ seen, ax, sigmas=3)
    save(folder / "uncertainty.png", 5, 4.5)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
