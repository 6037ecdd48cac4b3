"""The fields by which a type checker knows each ROS message."""

from collections.abc import Iterable
from typing import Protocol


class XyzMessage(Protocol):
    @property
    def x(self) -> float: ...
    @property
    def y(self) -> float: ...
    @property
    def z(self) -> float: ...


class QuaternionMessage(XyzMessage, Protocol):
    @property
    def w(self) -> float: ...


class PoseMessage(Protocol):
    @property
    def position(self) -> XyzMessage: ...
    @property
    def orientation(self) -> QuaternionMessage: ...


class TransformMessage(Protocol):
    @property
    def translation(self) -> XyzMessage: ...
    @property
    def rotation(self) -> QuaternionMessage: ...


class Stamped(Protocol):
    @property
    def header(self) -> object: ...


class QuaternionStamped(Stamped, Protocol):
    @property
    def quaternion(self) -> QuaternionMessage: ...


class VectorStamped(Stamped, Protocol):
    @property
    def vector(self) -> XyzMessage: ...


class PointStamped(Stamped, Protocol):
    @property
    def point(self) -> XyzMessage: ...


class PoseWithCovariance(Protocol):
    @property
    def pose(self) -> PoseMessage: ...


class PoseStamped(Stamped, Protocol):
    @property
    def pose(self) -> PoseMessage | PoseWithCovariance: ...


class TransformStamped(Stamped, Protocol):
    @property
    def transform(self) -> TransformMessage: ...


class TfMessage(Protocol):
    @property
    def transforms(self) -> Iterable[TransformStamped]: ...
