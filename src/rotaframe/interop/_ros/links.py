"""One transform of a message, as a link of a tree."""

from typing import Any

from rotaframe._errors import FrameError, InvalidRotationError
from rotaframe._input import faults
from rotaframe._poses.transform import Transform
from rotaframe._values.frame import name_of
from rotaframe._vectors.vector import Vector
from rotaframe.interop._ros.reading import bare_value, frames_in
from rotaframe.tree._links import link_name


class Link:
    """A TransformStamped, or Foxglove's FrameTransform. Each part is checked as it is read."""

    def __init__(self, message: Any) -> None:
        self.message, self._frames = message, frames_in(message)
        if len(self._frames) < 2 or not any(hasattr(message, n) for n in ("transform", "rotation")):
            raise faults.wrong_type("the message", "a TFMessage or a TransformStamped", message)

    def parent(self) -> str:
        has_field = hasattr(self.message, "parent_frame_id")
        return name_of(self._frames[0], "parent_frame_id" if has_field else "header.frame_id")

    def child(self) -> str:
        return name_of(self._frames[1], "child_frame_id")

    def child_as_reported(self) -> str:
        """As the tree would call it, or as it was sent if that is no name."""
        try:
            return self.child()
        except FrameError:
            return str(self._frames[1])

    def pose(self) -> Transform:
        try:
            pose: Transform = bare_value(getattr(self.message, "transform", self.message), Vector)
        except InvalidRotationError as error:
            link = link_name(self.parent(), self.child())
            raise InvalidRotationError(f"the link {link}: {error}") from None
        return pose
