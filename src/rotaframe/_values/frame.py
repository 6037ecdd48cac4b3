"""Coordinate frames, which exist only as type parameters."""

from typing import Any

from typing_extensions import TypeVar

from rotaframe._publishing import published


@published
class Frame:
    """The base of coordinate frames. Subclass it once per frame; it needs no body.

    ``R[A, B]`` is the orientation of frame B in frame A, and takes B coordinates to A
    coordinates. Only the type checker sees frames: values do not store them.

    Examples
    --------
    >>> class World(Frame): ...
    >>> class Body(Frame): ...
    >>> world_body = Quaternion[World, Body].about_z(0.5)
    """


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
