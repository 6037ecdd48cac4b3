"""The frames of ROS's REP 103, aviation's FRD and OpenGL, with the exact rotations between them.

Examples
--------
>>> from rotaframe.frames import ENU_FROM_NED, NED
>>> ENU_FROM_NED @ Vector[NED](1, 2, 3)
Vector(x=2.0, y=1.0, z=-3.0)
"""

from typing import Final

from rotaframe._rotations.rotation import Rotation
from rotaframe._values.frame import Frame

__all__ = [
    "ENU",
    "ENU_FROM_NED",
    "FLU",
    "FLU_FROM_FRD",
    "FLU_FROM_OPTICAL",
    "FRD",
    "NED",
    "OPTICAL_FROM_OPENGL",
    "OpenGL",
    "Optical",
]


class ENU(Frame):
    """A world frame: x east, y north, z up."""


class NED(Frame):
    """A world frame: x north, y east, z down."""


class FLU(Frame):
    """A body frame: x forward, y left, z up."""


class FRD(Frame):
    """A body frame: x forward, y right, z down."""


class Optical(Frame):
    """A camera frame: x right, y down, z forward."""


class OpenGL(Frame):
    """A camera frame, also Blender's: x right, y up, z back."""


ENU_FROM_NED: Final[Rotation[ENU, NED]] = Rotation([[0, 1, 0], [1, 0, 0], [0, 0, -1]])
"""Takes NED coordinates to ENU coordinates."""

FLU_FROM_FRD: Final[Rotation[FLU, FRD]] = Rotation([[1, 0, 0], [0, -1, 0], [0, 0, -1]])
"""Takes FRD coordinates to FLU coordinates."""

FLU_FROM_OPTICAL: Final[Rotation[FLU, Optical]] = Rotation([[0, 0, 1], [-1, 0, 0], [0, -1, 0]])
"""Takes optical coordinates to FLU coordinates."""

OPTICAL_FROM_OPENGL: Final[Rotation[Optical, OpenGL]] = Rotation(
    [[1, 0, 0], [0, -1, 0], [0, 0, -1]]
)
"""Takes OpenGL's camera coordinates to optical coordinates."""
