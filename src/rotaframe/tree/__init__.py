"""The links between a robot's frames, fixed or moving, and the pose between any two."""

from rotaframe._publishing import publish_package as _publish
from rotaframe.tree._frame_tree import FrameTree

__all__ = ["FrameTree"]

_publish(__name__)
