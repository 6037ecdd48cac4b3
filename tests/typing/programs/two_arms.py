"""Frames with a parameter keep two like arms apart."""

from typing import Generic, TypeVar

from typing_extensions import assert_type

from rotaframe import Frame, Point, Transform
from rotaframe.serialize import from_dict, to_dict
from rotaframe.tree import FrameTree

Side = TypeVar("Side", bound=Frame)


class Left(Frame, frame_id="left"): ...


class Right(Frame, frame_id="right"): ...


class Torso(Frame): ...


class Hand(Frame, Generic[Side], frame_id="{}_hand"): ...


tree, pose = FrameTree(), Transform[Torso, Hand[Left]]()
tree.fix(Torso, Hand[Left], pose)
assert_type(tree.lookup(Torso, Hand[Left]), Transform[Torso, Hand[Left]])
assert_type(pose @ Point[Hand[Left]](0, 0, 1), Point[Torso])
document = to_dict(pose, parent=Torso, child=Hand[Left])
assert_type(from_dict(document, Transform[Torso, Hand[Left]]), Transform[Torso, Hand[Left]])
pose @ Point[Hand[Right]](0, 0, 1)  # refused
tree.lookup(Torso, Hand[Left]) @ Point[Hand[Right]](0, 0, 1)  # refused
tree.fix(Torso, Hand[Right], pose)  # refused
to_dict(pose, parent=Torso, child=Hand[Right])  # refused
