"""Comparing and combining two estimates of one value, whose covariances may be singular."""

import math
from typing import Any, NamedTuple

import numpy as np

from rotaframe._errors import InvalidRotationError
from rotaframe._formulas.numbers import EPS
from rotaframe._input import arrays, faults
from rotaframe._input.aliases import FloatArray
from rotaframe._uncertain.spaces import Space
from rotaframe._uncertain.square_roots import deviations_of, with_fewest_rows

# A direction has no variance where rounding could have caused its deviation. That is at most _FLAT
# of its axes' units, and at least _THINNEST, which variances of 1e-12 beside 1e12 stay above.
_FLAT, _THINNEST = 1e-11, 3e-13
# Along such a direction, means agree within this many of those deviations. The direction itself is
# rounded, so this share of their difference in the others may show along it too.
_APART, _ASKEW = 64 * _FLAT, 1e-7
# Where rounding keeps the steps from shrinking, they are small enough at this many deviations.
_SETTLED = 1e-4
_ROUNDING = 1e-8  # of a step, in deviations
_MOST_STEPS = 200


class Estimate(NamedTuple):
    mean: Any
    errors: FloatArray


class _Scales(NamedTuple):
    """For each axis."""

    units: FloatArray  # its own deviation, unless that is near its rounding
    rounding: FloatArray  # the deviation that rounding alone could cause


class _Agreement:
    """The likeliest way in which two sets of errors account for the gap from one mean to another.

    It is the shortest list of weights for which ``weights @ [first; -second]`` is the gap.
    """

    def __init__(
        self, first: FloatArray, second: FloatArray, gap: FloatArray, scales: _Scales
    ) -> None:
        units, rounding = scales
        self._first, self._second, self._gap = first, second, gap
        both = np.concatenate((first, -second)) / units
        if not (arrays.all_finite(both) and arrays.all_finite(gap / units)):
            raise faults.overflowed("the distance between the means")
        mixes, sizes, directions = np.linalg.svd(both)
        noise = np.linalg.norm(directions[: len(sizes)] * (rounding / units), axis=1)
        rank = np.cumprod(sizes > np.maximum(noise, _THINNEST)).sum()
        along = directions @ (gap / units)
        self._weights = mixes[:, :rank] @ (along[:rank] / sizes[:rank])
        self._free = mixes[:, rank:].T  # the mixes of errors that move both means alike
        self._flat_directions = directions[rank:] / units
        self._unexplained = along[rank:] @ directions[rank:]
        self._allowance = _APART + _ASKEW * math.hypot(*along[:rank])

    def check(self, axes: tuple[str, ...]) -> None:
        if math.hypot(*self._unexplained) <= self._allowance:
            return
        across = np.linalg.qr(self._flat_directions.T)[0].T @ self._gap
        shares = np.abs(self._unexplained) / np.abs(self._unexplained).max()
        named = [axis for axis, share in zip(axes, shares, strict=True) if share > 0.1]
        raise InvalidRotationError(
            f"the means differ by {math.hypot(*across):.3g} along "
            f"{'a mix of ' if len(named) > 1 else ''}{', '.join(named)}, where neither value "
            "has any variance. Give one of them some there, or make the means agree."
        )

    def distance(self) -> float:
        if not math.isfinite(distance := math.hypot(*self._weights)):
            raise faults.overflowed("the distance between the means")
        return distance

    def combined(self) -> tuple[FloatArray, FloatArray]:
        """The step from the first mean to the best estimate, and that estimate's errors."""
        count, mixes = len(self._first), np.vstack((self._weights, self._free))
        by_first, by_second = mixes[:, :count] @ self._first, mixes[:, count:] @ self._second
        by_second[0] += self._gap
        # The two agree. On each axis, the more certain value's has the smaller rounding.
        is_surer = deviations_of(self._first) <= deviations_of(self._second)
        best = np.where(is_surer, by_first, by_second)
        return best[0], best[1:]


def _scales(space: Space, *estimates: Estimate) -> _Scales:
    deviations = np.hypot.reduce([deviations_of(each.errors) for each in estimates])
    # Turning a part's errors spills their rounding onto its other axes. Huge ones say "unknown".
    spill = np.minimum(deviations.reshape(-1, 3).max(axis=1), 1.0).repeat(3)
    sizes = np.max([spill, *(space.magnitudes(each.mean) for each in estimates)], axis=0)
    rounding = np.maximum(sizes, 1e-150) * (16 * EPS)
    return _Scales(np.maximum(deviations, rounding / _FLAT), rounding)


def mahalanobis(space: Space, first: Estimate, second: Estimate) -> float:
    with np.errstate(all="ignore"):
        gap = space.error(second.mean, first.mean)
        theirs = space.in_frame_of_start(with_fewest_rows(second.errors), gap)
        agreement = _Agreement(
            with_fewest_rows(first.errors), theirs, gap, _scales(space, first, second)
        )
        agreement.check(space.axes)
        return agreement.distance()


def fused(space: Space, first: Estimate, second: Estimate) -> Estimate:
    with np.errstate(all="ignore"):
        if space.is_curved:
            return _fused_in_steps(space, first, second)
        step, errors, agreement = _fused_near(first.mean, space, first, second)
        agreement.check(space.axes)
        return Estimate(_moved(space, first.mean, step), errors)


def _fused_near(
    place: object, space: Space, first: Estimate, second: Estimate
) -> tuple[FloatArray, FloatArray, _Agreement]:
    """The step from a place to the best estimate, and its errors, as all is seen from there."""
    offset, other_offset = space.error(place, first.mean), space.error(place, second.mean)
    # Along an axis that neither knows, rounding alone is an offset that would mix it into the rest.
    rounding = _ROUNDING * np.minimum(deviations_of(first.errors), deviations_of(second.errors))
    agreement = _Agreement(
        space.rebased(with_fewest_rows(first.errors), offset * (np.abs(offset) > rounding)),
        space.rebased(
            with_fewest_rows(second.errors), other_offset * (np.abs(other_offset) > rounding)
        ),
        offset - other_offset,
        _scales(space, first, second),
    )
    from_first, errors = agreement.combined()
    return from_first - offset, errors, agreement


def _fused_in_steps(space: Space, first: Estimate, second: Estimate) -> Estimate:
    """By Gauss-Newton, as in Barfoot and Furgale (2014), from a blend of the means axis by axis."""
    shares = np.sin(np.arctan2(deviations_of(first.errors), deviations_of(second.errors))) ** 2
    place = _moved(space, first.mean, shares * space.error(second.mean, first.mean))
    damping, last_size = 1.0, math.inf
    for _ in range(_MOST_STEPS):
        step, errors, agreement = _fused_near(place, space, first, second)
        step = _without_unknown_turns(step, errors)
        size = math.hypot(*step / _scales(space, Estimate(place, errors)).units)
        if has_stalled := size >= last_size:
            damping *= 0.5  # it may overshoot where the means lie far apart
        place, last_size = _moved(space, place, damping * step), size
        if size <= (_SETTLED if has_stalled else _FLAT):
            agreement.check(space.axes)
            return Estimate(place, errors)
    raise InvalidRotationError(
        f"no one estimate fits these two values, which lie {mahalanobis(space, first, second):.3g} "
        "standard deviations apart. Gate them with mahalanobis before you fuse them, and check "
        "that no angle is too uncertain in both."
    )


def _without_unknown_turns(step: FloatArray, errors: FloatArray) -> FloatArray:
    """The best step that leaves alone any angle which even the two together do not know.

    Planar robots give roll and pitch a variance such as 1e12. A turn about those axes would cost
    nothing, so the steps would use it without bound to explain a difference in heading.
    """
    mixes, deviations, axes = np.linalg.svd(errors[:, :3], full_matrices=False)
    unknown = deviations > math.pi
    kept: FloatArray = step - mixes[:, unknown] @ (axes @ step[:3] / deviations)[unknown] @ errors
    return kept


def _moved(space: Space, mean: object, step: FloatArray) -> object:
    return space.with_errors(mean, step[None])[0]
