"""Build a frame tree from a URDF file and its joints' positions.

    python urdf_tree.py [FILE] [JOINT=POSITION ...]

Without a file it uses the small arm below. A joint that is not named stands at 0, and a mimic
follows its leader.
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


def origin(joint: ElementTree.Element) -> Transform:
    element = joint.find("origin")
    written: dict[str, object] = {"xyz": "0 0 0", **({} if element is None else element.attrib)}
    if "quat_xyzw" in written:
        written["rotation"] = {"xyzw": str(written.pop("quat_xyzw")).split()}
    pose: Transform = from_dict(written, Transform)  # which refuses what it does not know
    return pose


def position_of(
    name: str, joints: Mapping[str, ElementTree.Element], positions: Mapping[str, float]
) -> float:
    """A mimic follows its leader, which may be a mimic too."""
    chain, factor, offset = [name], 1.0, 0.0
    while (mimic := joints[chain[-1]].find("mimic")) is not None:
        leader = mimic.get("joint", "")
        if leader not in joints:
            raise ValueError(f"{chain[-1]} mimics {leader!r}, but there is no such joint.")
        if leader in chain:
            raise ValueError(f"the joints {', '.join(chain)} mimic each other in a circle.")
        offset += factor * float(mimic.get("offset", "0"))
        factor *= float(mimic.get("multiplier", "1"))
        chain.append(leader)
    return factor * positions.get(chain[-1], 0.0) + offset


def build(robot: ElementTree.Element, positions: Mapping[str, float]) -> FrameTree:
    joints = {joint.attrib["name"]: joint for joint in robot.findall("joint")}
    free = [n for n, j in joints.items() if j.get("type") != "fixed" and j.find("mimic") is None]
    if unknown := positions.keys() - free:
        raise ValueError(f"there is no free joint {min(unknown)}. Choose from {', '.join(free)}.")
    tree = FrameTree()
    for name, joint in joints.items():
        parent, child = attribute(joint, "parent", "link"), attribute(joint, "child", "link")
        tree.fix(parent, child, origin(joint) @ motion(joint, position_of(name, joints, positions)))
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
