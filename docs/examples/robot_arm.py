"""Where a Franka Panda's wrist camera is, and which way it looks, from the joint angles.

The joint origins are those of the robot's URDF description, by Franka Emika. Each variable is
named for its frames, so that in a right product the inner names match. Swap two links of the
chain, and mypy and Pyright refuse the line.
"""

from math import pi

import numpy as np
from numpy.typing import NDArray

from rotaframe import (
    AxisAngle,
    Convention,
    EulerAngles,
    Frame,
    Point,
    Quaternion,
    Rotation,
    RotationArray,
    RotationVector,
    Transform,
    TransformArray,
    Vector,
)
from rotaframe.frames import FLU, FLU_FROM_OPTICAL, Optical

Angles = NDArray[np.float64]


class Base(Frame): ...


class Link1(Frame): ...


class Link2(Frame): ...


class Link3(Frame): ...


class Link4(Frame): ...


class Link5(Frame): ...


class Link6(Frame): ...


class Link7(Frame): ...


class Hand(Frame): ...


def joint(xyz: tuple[float, float, float], roll: float, angles: Angles) -> TransformArray:
    """A URDF joint: its origin in the parent link, then turns about its own z axis."""
    origin = Transform(EulerAngles.from_rpy(roll=roll, pitch=0, yaw=0), xyz)
    return origin @ RotationArray.from_axis_angles((0, 0, 1), angles)


def hand_poses(configurations: Angles) -> TransformArray[Base, Hand]:
    """One pose for each row of seven joint angles."""
    q = configurations.T
    base_1: TransformArray[Base, Link1] = joint((0, 0, 0.333), 0, q[0])
    link1_2: TransformArray[Link1, Link2] = joint((0, 0, 0), -pi / 2, q[1])
    link2_3: TransformArray[Link2, Link3] = joint((0, -0.316, 0), pi / 2, q[2])
    link3_4: TransformArray[Link3, Link4] = joint((0.0825, 0, 0), pi / 2, q[3])
    link4_5: TransformArray[Link4, Link5] = joint((-0.0825, 0.384, 0), -pi / 2, q[4])
    link5_6: TransformArray[Link5, Link6] = joint((0, 0, 0), pi / 2, q[5])
    link6_7: TransformArray[Link6, Link7] = joint((0.088, 0, 0), pi / 2, q[6])
    link7_hand = Transform(RotationVector[Link7, Hand](0, 0, -pi / 4), Vector[Link7](0, 0, 0.107))
    return base_1 @ link1_2 @ link2_3 @ link3_4 @ link4_5 @ link5_6 @ link6_7 @ link7_hand


def hand_pose(angles: list[float]) -> Transform[Base, Hand]:
    return hand_poses(np.array([angles]))[0]


def show(label: str, *numbers: float) -> None:
    print(f"{label:28}" + "".join(f"{round(number, 4) + 0.0:10.4f}" for number in numbers))


def main() -> None:
    angles = [0.3, -0.6, 0.1, -2.2, 0.2, 1.9, 0.9]
    base_hand = hand_pose(angles)

    # An example mount, as a calibration might give it: the camera looks along the hand's z axis.
    mount = Quaternion[Hand, FLU].from_xyzw([0.7071, 0, 0.7071, 0])
    hand_housing = Transform(mount, Vector[Hand](0.05, 0, 0.04))
    base_camera: Transform[Base, Optical] = base_hand @ hand_housing @ FLU_FROM_OPTICAL

    orientation = base_camera.rotation
    turn = orientation.to(AxisAngle)
    print("The wrist camera in the base frame")
    show("position (m)", *base_camera.origin)
    show("Quaternion (w, x, y, z)", *orientation.canonical().wxyz)
    for label, row in zip(("Rotation", "", ""), orientation.to(Rotation).rows, strict=True):
        show(label, *row)
    show("AxisAngle (axis, degrees)", *turn.axis, turn.degrees)
    show("RotationVector", *np.asarray(orientation.to(RotationVector)))
    show("EulerAngles (ZYX, degrees)", *orientation.to(Convention.ZYX_ROTATING).degrees)
    show("looks along", *base_camera @ Vector[Optical](0, 0, 1))
    show("0.3 m ahead of it is", *base_camera @ Point[Optical](0, 0, 0.3))

    # The same chain for 10,000 configurations at once.
    shaken = np.random.default_rng(0).normal(angles, 0.001, size=(10_000, 7))
    cameras = hand_poses(shaken) @ hand_housing
    print(f"With 1 mrad of noise in each joint, over {len(cameras):,} configurations")
    show("mean drift (mm)", 1000 * float((cameras.origins - base_camera.origin).norm.mean()))


if __name__ == "__main__":
    main()
