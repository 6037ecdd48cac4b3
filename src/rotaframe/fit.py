"""Rotations and poses that best fit data."""

from collections.abc import Iterable, Sequence
from typing import ClassVar, Generic, TypeVar

import attrs
import numpy as np

from rotaframe._errors import InvalidRotationError
from rotaframe._fitting.directions import best_rotation, swing
from rotaframe._fitting.hand_eye import best_mount
from rotaframe._fitting.mean import chordal_mean
from rotaframe._fitting.points import best_similarity
from rotaframe._fitting.weights import read_shares
from rotaframe._input import arrays, meanings, options, reals
from rotaframe._input.aliases import FloatArray, NumberRows, Numbers, Real
from rotaframe._input.meanings import Meaning
from rotaframe._poses.transform import Transform, pose_of
from rotaframe._poses.transform_array import TransformArray
from rotaframe._rotations.base import AnyRotation
from rotaframe._rotations.quaternion import Quaternion
from rotaframe._rotations.rotation_array import RotationArray
from rotaframe._values.batch import Batch
from rotaframe._values.building import unchecked
from rotaframe._values.frame import A, B, Child, Frame, Parent
from rotaframe._values.storable import TWO_FRAMES, Storable
from rotaframe._vectors.vector import Point, Vector, unit_direction

__all__ = ["Alignment", "align", "align_points", "between", "hand_eye", "mean", "mean_pose"]

_Base = TypeVar("_Base", bound=Frame)
_Hand = TypeVar("_Hand", bound=Frame)
_Camera = TypeVar("_Camera", bound=Frame)
_Target = TypeVar("_Target", bound=Frame)


def mean(
    rotations: Iterable[AnyRotation[Parent, Child]], weights: Numbers | None = None
) -> Quaternion[Parent, Child]:
    """The rotation whose matrix is nearest to the weighted mean of the matrices.

    The signs of quaternions do not matter. Where several rotations are equally near, as for two
    that lie half a turn apart, the one nearest to the identity comes back. If that ties too, the
    one nearest to a half turn about x does, then y, then z.

    Examples
    --------
    >>> from rotaframe.fit import mean
    >>> mean([Quaternion.about_z(0.2), -Quaternion.about_z(0.4)]).is_close(Quaternion.about_z(0.3))
    True
    """
    batch = RotationArray(rotations)
    return chordal_mean(batch, _shares_of_mean(batch, weights))


def mean_pose(
    poses: Iterable[Transform[Parent, Child]], weights: Numbers | None = None
) -> Transform[Parent, Child]:
    """The ``mean`` rotation, with the mean origin.

    Examples
    --------
    >>> from rotaframe.fit import mean_pose
    >>> mean_pose([Transform(), Transform(translation=(4, 0, 0))], weights=[3, 1]).origin
    Point(x=1.0, y=0.0, z=0.0)
    """
    batch = TransformArray(poses)
    shares = _shares_of_mean(batch, weights)
    origin = (batch.translations * shares).mean() / shares.mean()
    return Transform(chordal_mean(batch.rotations, shares), origin)


def between(*, source: Vector[B] | Numbers, target: Vector[A] | Numbers) -> Quaternion[A, B]:
    """The smallest rotation that takes the direction of ``source`` to that of ``target``.

    For opposite vectors it is the half turn about ``source`` x e, where e is the first coordinate
    axis along which ``source`` is smallest.

    Examples
    --------
    >>> from rotaframe.fit import between
    >>> between(source=(1, 0, 0), target=(0, 5, 0)).is_close(Quaternion.about_z(math.pi / 2))
    True
    """
    return swing(unit_direction(source, "the source"), unit_direction(target, "the target"))


def align(
    *,
    sources: Sequence[Vector[B]] | NumberRows,
    targets: Sequence[Vector[A]] | NumberRows,
    weights: Numbers | None = None,
) -> Quaternion[A, B]:
    """The rotation r that minimises the weighted sum of ``|target - r @ source|^2``.

    This is Wahba's problem. Vectors are not normalised, so longer ones count for more. One weight
    may be infinite: that pair's directions then match exactly, and the others only decide the
    turn about it. Where that turn is left open, as when all pairs are collinear, the smallest
    rotation comes back, as from ``between``.

    Examples
    --------
    >>> from rotaframe.fit import align
    >>> found = align(sources=[(1, 0, 0), (0, 1, 0)], targets=[(0, 1, 0), (-1, 0, 0)])
    >>> found.is_close(Quaternion.about_z(math.pi / 2))
    True
    """
    starts, ends = _pairs(sources, targets, meanings.DIRECTION, "vectors")
    shares = read_shares(weights, len(starts), infinite=True)
    return best_rotation(starts, ends, shares)


@attrs.frozen(init=False)
class Alignment(Storable, Generic[A, B]):
    """What ``align_points`` found: a target is near ``transform`` applied to ``scale`` x source.

    Attributes
    ----------
    transform : Transform
        From the sources' frame B, once they are scaled, to the targets' frame A.
    scale : float
        1, unless it was fitted.
    rms_error : float
        The root of the weighted mean of the squared distances left, in the targets' unit.
    """

    transform: Transform[A, B]
    scale: float
    rms_error: float

    _FRAME_KEYS: ClassVar[tuple[str, ...]] = TWO_FRAMES
    _SINCE_VERSION: ClassVar[int] = 2

    def __init__(self, transform: Transform[A, B], scale: Real, rms_error: Real) -> None:
        pose_of(transform, "the transform")
        factor = reals.real(scale, "the scale", meanings.NUMBER)
        error = reals.real(rms_error, "the error", meanings.LENGTH)
        if factor <= 0.0 or error < 0.0:
            raise InvalidRotationError(
                f"the scale is {factor} and the error {error}. Pass a positive scale, and an "
                "error of 0 or more."
            )
        _new_alignment((transform, factor, error), self)

    def __attrs_post_init__(self) -> None:
        Alignment.__init__(self, self.transform, self.scale, self.rms_error)


_new_alignment = unchecked(Alignment)


def align_points(
    *,
    sources: Sequence[Point[B]] | NumberRows,
    targets: Sequence[Point[A]] | NumberRows,
    weights: Numbers | None = None,
    scale: bool = False,
    about: Vector[A] | Vector[B] | Numbers | None = None,
) -> Alignment[A, B]:
    """The transform that takes the sources nearest to their targets, by weighted least squares.

    It is never a reflection. ``scale`` fits a factor on the sources too, and ``about`` allows
    turns about that one axis only. Where several rotations fit equally, as for collinear points or
    the mirror image of a symmetric set, the smallest comes back. Sources that all coincide get a
    scale of 1.

    Examples
    --------
    >>> from rotaframe.fit import align_points
    >>> found = align_points(sources=np.eye(3), targets=2 * np.eye(3) + 5, scale=True)
    >>> round(found.scale, 12), found.transform.is_close(Transform(translation=(5, 5, 5)))
    (2.0, True)
    """
    starts, ends = _pairs(sources, targets, meanings.POINT, "points")
    shares = read_shares(weights, len(starts), infinite=False)
    axis = None if about is None else unit_direction(about, "about")
    return Alignment(*best_similarity(starts, ends, shares, options.flag(scale, "scale"), axis))


def hand_eye(
    *,
    hand_poses: Iterable[Transform[_Base, _Hand]],
    sightings: Iterable[Transform[_Camera, _Target]],
) -> Transform[_Hand, _Camera]:
    """The pose of a camera on a hand, from its sightings of a target that stands still.

    Each row pairs the hand's pose in the base with the target's pose in the camera. For a camera
    that stands still and a target on the hand, pass the inverses of the hand's poses: the result is
    then the camera's pose in the base.

    Raises
    ------
    InvalidRotationError
        If the motions leave the answer open. The hand must turn about two different axes, by more
        than the noise.

    Examples
    --------
    >>> from rotaframe.fit import hand_eye
    >>> hands = TransformArray.from_parts(RotationArray.random(4, 0), (0, 0, 1))
    >>> mount = Transform(Quaternion.about_x(1), (0.1, 0, 0))
    >>> hand_eye(hand_poses=hands, sightings=(hands @ mount).inverse()).is_close(mount)
    True
    """
    hands, seen = TransformArray(hand_poses), TransformArray(sightings)
    arrays.same_length("hand_poses", len(hands), "sightings", len(seen))
    if len(hands) < 3:
        raise InvalidRotationError(
            f"{len(hands)} poses leave the mount open. Give at least 3, with turns about two "
            "different axes between them."
        )
    return best_mount(hands, seen)


def _shares_of_mean(values: Batch[object], weights: object) -> FloatArray:
    if not values:
        raise InvalidRotationError(f"no {values._ITEMS} were given: an empty set has no mean.")
    return read_shares(weights, len(values), infinite=False)


def _pairs(
    sources: object, targets: object, meaning: Meaning, noun: str
) -> tuple[FloatArray, FloatArray]:
    starts, ends = (
        arrays.finite_rows(
            np.atleast_2d(arrays.one_or_rows(value, f"the {name} array", meaning)), f"a {name}"
        )
        for value, name in ((sources, "source"), (targets, "target"))
    )
    arrays.same_length("sources", len(starts), "targets", len(ends))
    if not len(starts):
        raise InvalidRotationError(f"no {noun} were given. Pass at least one pair to align.")
    return starts, ends
