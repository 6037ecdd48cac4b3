"""Coordinate frames: type parameters, with a name for the data that comes in."""

import inspect
import weakref
from typing import Any, ClassVar

from typing_extensions import TypeVar

from rotaframe._errors import FrameError
from rotaframe._input import faults
from rotaframe._publishing import published


@published
class Frame:
    """The base of coordinate frames. Subclass it once per frame; it needs no body.

    ``R[A, B]`` is the orientation of frame B in frame A, and takes B coordinates to A
    coordinates. Values do not store their frames.

    Attributes
    ----------
    frame_id : str
        What messages, documents and a ``FrameTree`` call the frame. Give it as a class keyword, or
        it is the class's own name. It is not inherited, and a leading slash is ignored.

    Examples
    --------
    >>> class World(Frame): ...
    >>> class Body(Frame, frame_id="base_link"): ...
    >>> world_body = Quaternion[World, Body].about_z(0.5)
    >>> World.frame_id, Body.frame_id
    ('World', 'base_link')
    """

    frame_id: ClassVar[str]

    def __init_subclass__(cls, *, frame_id: str | None = None, **others: object) -> None:
        super().__init_subclass__(**others)
        if frame_id is not None:
            if not isinstance(frame_id, str):
                raise faults.wrong_type("frame_id", "text", frame_id)
            cls.frame_id = name_of(frame_id)
        elif any(_has_own_attribute(base) for base in cls.__mro__ if base is not Frame):
            return
        else:
            cls.frame_id = cls.__name__
        _NAMED_HERE.add(cls)


_NAMED_HERE: weakref.WeakSet[type] = weakref.WeakSet()


def _has_own_attribute(cls: type) -> bool:
    """Whether a user's class body has a ``frame_id``, which then stays an ordinary attribute."""
    written = "frame_id" in vars(cls) or "frame_id" in inspect.get_annotations(cls)
    return written and cls not in _NAMED_HERE


def name_of(frame: object, role: str = "a frame") -> str:
    """The name of a frame that is given as its class, or as text."""
    if isinstance(frame, type) and issubclass(frame, Frame) and frame is not Frame:
        frame = getattr(frame, "frame_id", frame.__name__)
    if not isinstance(frame, str):
        raise faults.wrong_type(role, "a subclass of Frame, or a name", frame)
    if not (name := str.removeprefix(frame, "/")).strip():
        raise FrameError(f"{role} has the empty name {frame!r}. Fill it in, as in 'base_link'.")
    return name


# The parameters of the classes. They are invariant, so no frame stands in for another.
A = TypeVar("A", bound=Frame, default=Any)
B = TypeVar("B", bound=Frame, default=Any)

# The parameters of a single method, for frames that come from its arguments.
C = TypeVar("C", bound=Frame, default=Any)
D = TypeVar("D", bound=Frame, default=Any)

# For a collection of rotations. Where its items' frames differ, mypy falls back on a variable's
# default, so these have none.
Parent = TypeVar("Parent", bound=Frame)
Child = TypeVar("Child", bound=Frame)
