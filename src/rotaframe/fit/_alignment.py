"""What ``align_points`` gives."""

from typing import ClassVar, Generic

import attrs

from rotaframe._errors import InvalidRotationError
from rotaframe._input import meanings, reals
from rotaframe._input.aliases import Real
from rotaframe._poses.transform import Transform, pose_of
from rotaframe._publishing import published
from rotaframe._values.building import unchecked
from rotaframe._values.frame import A, B
from rotaframe._values.storable import TWO_FRAMES, Storable


@published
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
