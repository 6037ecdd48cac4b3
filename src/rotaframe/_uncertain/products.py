"""How errors pass through ``@``, to first order."""

from typing import Any

import numpy as np

from rotaframe._input.aliases import FloatArray
from rotaframe._poses.transform import Transform
from rotaframe._uncertain.errors import checked
from rotaframe._uncertain.spaces import POSES, ROTATIONS, Space


def product_errors(
    left: Any, left_errors: FloatArray | None, right: Any, errors: FloatArray | None, space: Space
) -> tuple[FloatArray, Space]:
    """Those of ``left @ right``, and its space. None stands for a factor that is exact."""
    if space is ROTATIONS and isinstance(left, Transform):
        right, space = Transform(right), POSES
        errors = None if errors is None else np.hstack((errors, np.zeros_like(errors)))
    sources = [] if errors is None else [errors]
    with np.errstate(all="ignore"):
        if left_errors is not None:  # a rotation's errors are motions without their last three
            sources.append(left_errors.dot(space.response(right)[: left_errors.shape[1]]))
        pose = left if isinstance(left, Transform) else Transform(left)
        return checked(space.carried(np.concatenate(sources), pose)), space
