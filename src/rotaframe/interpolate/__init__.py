"""Rotations and poses between timed samples.

Times may be floats or integers in any unit; integer nanoseconds lose no digits. Rates are in
radians per unit of those times. Dates, durations and quantities count in seconds.
"""

from rotaframe._publishing import publish_package as _publish
from rotaframe.interpolate._path import RotationPath, Slerp
from rotaframe.interpolate._spline import Spline
from rotaframe.interpolate._trajectory import Trajectory

__all__ = ["Slerp", "Spline", "Trajectory"]

_Path = RotationPath  # as pickles of release 0.1 name it

_publish(__name__)
