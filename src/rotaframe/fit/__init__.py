"""Rotations and poses that best fit data."""

from rotaframe._publishing import publish_package as _publish
from rotaframe.fit._alignment import Alignment
from rotaframe.fit._directions import align, between
from rotaframe.fit._hand_eye import hand_eye
from rotaframe.fit._look_at import look_at
from rotaframe.fit._mean import mean, mean_pose
from rotaframe.fit._points import align_points

__all__ = [
    "Alignment",
    "align",
    "align_points",
    "between",
    "hand_eye",
    "look_at",
    "mean",
    "mean_pose",
]

_publish(__name__)
