"""Build a frame tree from a URDF file and its joints' positions.

    python urdf_tree.py [FILE] [JOINT=POSITION ...]

Without a file it uses the small arm below. A joint that is not named stands at 0.
"""

import sys
from collections.abc import Mapping
from xml.etree import ElementTree

from rotaframe import AxisAngle, Frame, Point, Transform, Vector
from rotaframe.serialize import from_dict
from rotaframe.tree import FrameTree

ARM = """
<robot name="arm">
  <joint name="turret" type="continuous">
    <parent link="base"/> <child link="column"/> <origin xyz="0 0 0.1"/> <axis xyz="0 0 1"/>
  </joint>
  <joint name="shoulder" type="revolute">
    <parent link="column"/> <child link="boom"/> <origin xyz="0 0 0.4"/> <axis xyz="0 1 0"/>
  </joint>
  <joint name="slide" type="prismatic">
    <parent link="boom"/> <child link="gripper"/> <origin xyz="0.5 0 0"/>
  </joint>
  <joint name="mount" type="fixed">
    <parent link="column"/> <child link="camera"/>
    <origin xyz="0 0.1 0.6" rpy="-1.5707963268 0 -1.5707963268"/>
  </joint>
</robot>
"""


class Gripper(Frame, frame_id="gripper"): ...


class Camera(Frame, frame_id="camera"): ...


def attribute(joint: ElementTree.Element, tag: str, name: str, default: str = "") -> str:
    element = joint.find(tag)
    return default if element is None else element.get(name, default)


def motion(joint: ElementTree.Element, position: float) -> Transform:
    kind = joint.get("type")
    if kind == "fixed":
        return Transform()
    axis: Vector = Vector(*map(float, attribute(joint, "axis", "xyz", "1 0 0").split()))
    if kind in ("revolute", "continuous"):
        return Transform(AxisAngle(axis, position))
    if kind == "prismatic":
        return Transform(translation=axis.normalized() * position)
    raise ValueError(f"the joint {joint.get('name')} is {kind}, which one number cannot place.")


def build(robot: ElementTree.Element, positions: Mapping[str, float]) -> FrameTree:
    joints = {joint.attrib["name"]: joint for joint in robot.findall("joint")}
    if unknown := positions.keys() - joints.keys():
        raise ValueError(f"there is no joint {min(unknown)}. Choose from {', '.join(joints)}.")
    tree = FrameTree()
    for name, joint in joints.items():
        position = positions.get(name, 0.0)
        if leader := attribute(joint, "mimic", "joint"):
            position = positions.get(leader, 0.0) * float(
                attribute(joint, "mimic", "multiplier", "1")
            )
            position += float(attribute(joint, "mimic", "offset", "0"))
        written = {key: attribute(joint, "origin", key, "0 0 0") for key in ("xyz", "rpy")}
        origin: Transform = from_dict(written, Transform)
        parent, child = attribute(joint, "parent", "link"), attribute(joint, "child", "link")
        tree.fix(parent, child, origin @ motion(joint, position))
    return tree


def main(arguments: list[str]) -> None:
    files = [argument for argument in arguments if "=" not in argument]
    pairs = (argument.split("=") for argument in arguments if "=" in argument)
    positions = {name: float(value) for name, value in pairs}
    if files:
        print(build(ElementTree.parse(files[0]).getroot(), positions))
        return
    tree = build(ElementTree.fromstring(ARM), positions or {"shoulder": -0.3, "slide": 0.2})
    print(tree)
    fingertip = tree.lookup(Camera, Gripper) @ Point[Gripper](0.1, 0, 0)
    print("The camera sees the fingertip at", *(f"{metres:.4f}" for metres in fingertip))


if __name__ == "__main__":
    main(sys.argv[1:])
