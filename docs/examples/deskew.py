"""Undo the motion of a vehicle during one sweep of its lidar.

The lidar takes 0.1 s to go round, and each point is measured from where it was at that instant.
Here it scans a round tower from the inside, so a right cloud has one radius.
"""

import numpy as np
from numpy.typing import NDArray

from rotaframe import (
    Frame,
    Point,
    PointArray,
    Quaternion,
    Transform,
    TransformArray,
    VectorArray,
)
from rotaframe.interpolate import Trajectory


class World(Frame): ...


class Vehicle(Frame): ...


class Lidar(Frame): ...


RADIUS = 20.0
CENTRE = Point[World](0, 0, 0)
VEHICLE_LIDAR = Transform[Vehicle, Lidar](Quaternion.about_z(0.1), (1.2, 0, 0))


def drive(seconds: NDArray[np.float64]) -> TransformArray[World, Vehicle]:
    """10 m/s, on a bend."""
    return TransformArray[World, Vehicle].exp(
        angular=np.outer(seconds, (0, 0, 0.5)), linear=np.outer(seconds, (10, 0, 0))
    )


def sweep(seconds: NDArray[np.float64]) -> PointArray[Lidar]:
    """Where each beam meets the wall, as the moving lidar sees it."""
    bearings = np.linspace(0, 2 * np.pi, len(seconds))
    outward = VectorArray[World](
        np.column_stack([np.cos(bearings), np.sin(bearings), 0 * bearings])
    )
    return (drive(seconds) @ VEHICLE_LIDAR).inverse() @ (CENTRE + RADIUS * outward)


def main() -> None:
    ticks, point_times = np.linspace(0, 0.1, 11), np.linspace(0, 0.1, 100_000)
    odometry = Trajectory(ticks, drive(ticks))
    scan = sweep(point_times)

    skewed = odometry.at(0.1) @ VEHICLE_LIDAR @ scan  # one pose for the whole sweep
    deskewed = odometry.sample(point_times) @ VEHICLE_LIDAR @ scan  # one for each point

    for name, cloud in (("skewed", skewed), ("deskewed", deskewed)):
        worst = np.abs((cloud - CENTRE).norm - RADIUS).max()
        print(f"{name}: up to {1000 * worst:.2f} mm off the wall")


if __name__ == "__main__":
    main()
