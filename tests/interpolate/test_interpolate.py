import pickle
from decimal import Decimal

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.spatial.transform import RotationSpline
from scipy.spatial.transform import Slerp as SciPySlerp

from rotaframe import InvalidRotationError, Quaternion, Rotation, RotationArray, Vector
from rotaframe.interpolate import Slerp, Spline
from rotaframe.kinematics import body_rates
from tests import support
from tests.support import by_scipy, gap

both = pytest.mark.parametrize("kind", [Slerp, Spline])
TIMES = np.cumsum(np.random.default_rng(0).uniform(0.5, 1.5, 12))
KNOTS = RotationArray.random(12, 1)


def test_slerp_agrees_with_scipy_in_unix_seconds(backend):
    seconds, xyzw = support.tum()
    knots = RotationArray.from_xyzw(xyzw)
    times = np.append(np.random.default_rng(0).uniform(seconds[0], seconds[-1], 5000), seconds)
    assert gap(Slerp(seconds, knots)(times), SciPySlerp(seconds, by_scipy(knots))(times)) < 1e-13


def test_slerp_agrees_with_scipy_in_nanoseconds_through_sign_flips():
    stamps, wxyz = support.euroc()
    knots = RotationArray.from_wxyz(wxyz)
    times = stamps[:-1] + np.random.default_rng(0).integers(np.diff(stamps))
    # SciPy would round the times, so it gets them from the start of the recording.
    expected = SciPySlerp(stamps - stamps[0], by_scipy(knots))(times - stamps[0])
    assert gap(Slerp(stamps, knots)(times), expected) < 1e-13


@both
@pytest.mark.parametrize("start", [1_403_715_524_907_143_168, -(2**63), 2**64 - 11])
def test_one_nanosecond_counts(kind, start):
    path = kind([start, start + 10], [Quaternion.identity(), Quaternion.about_z(1)])
    assert [path(start + k).magnitude for k in range(11)] == pytest.approx(np.arange(11) / 10)
    assert path.body_rate(start + 3).z == pytest.approx(0.1)
    with pytest.raises(InvalidRotationError, match="outside"):
        path(start + 11)


def test_long_times_keep_their_digits_in_any_container():
    start, ends = 1_700_000_000_000_000_000, [Quaternion.identity(), Quaternion.about_z(1)]
    stamps = [start, start + 1000]
    for times in (
        np.array(stamps, dtype=object),
        [*map(Decimal, stamps)],
        [float(start), stamps[1]],
    ):
        path = Slerp(times, ends)
        assert path([start + 100, float(start + 512)]).magnitude == pytest.approx([0.1, 0.512])
        assert path(Decimal(start + 1)).magnitude == pytest.approx(0.001)


@both
def test_paths_pass_through_their_knots(kind, backend):
    path = kind(TIMES, [q.to(Rotation) for q in KNOTS])
    assert gap(path(TIMES), KNOTS) < 2e-15
    assert type(path(TIMES[3])) is Quaternion
    assert path(TIMES[3] + 0.1).is_close(path([TIMES[3] + 0.1])[0], 1e-15)
    assert len(path([])) == len(path.body_rate([])) == 0


@both
def test_body_rate_matches_finite_differences(kind):
    path = kind(TIMES, KNOTS)
    for time in TIMES[:-1] + 0.2:
        around = [time - 1e-5, time + 1e-5]
        assert_allclose(
            path.body_rate(time), body_rates(path(around), around)[0], atol=1e-8, rtol=0
        )
        assert path.body_rate(time) == Vector(*path.body_rate([time])[0])


def test_spline_rate_and_acceleration_are_continuous(backend):
    rate, inner, h = Spline(TIMES, KNOTS).body_rate, TIMES[1:-1], 1e-5
    assert_allclose(rate(inner - 1e-12), rate(inner + 1e-12), atol=1e-9, rtol=0)
    before, after = (
        (4 * rate(inner + step) - 3 * rate(inner) - rate(inner + 2 * step)) / (2 * step)
        for step in (-h, h)
    )
    assert np.abs(before).max() > 1
    assert_allclose(before, after, atol=1e-6, rtol=0)


@pytest.mark.parametrize("n", [2, 3, 4, 5, 8, 9, 200])
def test_spline_agrees_with_scipy(n):
    rng = np.random.default_rng(n)
    knots = RotationArray.from_rotation_vectors(rng.normal(0, 0.4, (n, 3))).cumulative()
    times = np.cumsum(rng.uniform(0.5, 1.5, n))
    between = np.linspace(times[0], times[-1], 500)
    ours, theirs = Spline(times, knots), RotationSpline(times, by_scipy(knots))
    # SciPy stops iterating at a relative change of 1e-9.
    assert gap(ours(between), theirs(between)) < 1e-8
    assert_allclose(ours.body_rate(between), theirs(between, 1), atol=1e-8, rtol=0)


def test_spline_on_a_recording():
    seconds, xyzw = support.tum()
    knots, between = RotationArray.from_xyzw(xyzw), (seconds[1:] + seconds[:-1]) / 2
    assert (
        gap(Spline(seconds, knots)(between), RotationSpline(seconds, by_scipy(knots))(between))
        < 1e-12
    )


@pytest.mark.parametrize("unit", [1e-200, 1e9, 1e200])
def test_the_unit_of_time_does_not_change_a_spline(unit):
    between = TIMES[:-1] + 0.3
    assert gap(Spline(TIMES * unit, KNOTS)(between * unit), Spline(TIMES, KNOTS)(between)) < 1e-13


@both
def test_a_time_outside_the_range_is_an_error_unless_held(kind):
    outside = [-1e300, TIMES[2], 99]
    with pytest.raises(InvalidRotationError, match=r'row 0 \(2 of 3.*outside="hold"'):
        kind(TIMES, KNOTS)(outside)
    holding = kind(TIMES, KNOTS, outside="hold")
    assert gap(holding(outside), KNOTS[[0, 2, -1]]) < 2e-15
    assert kind(TIMES, KNOTS)(outside, outside="hold") == holding(outside)
    assert holding.body_rate(outside).any(axis=1).tolist() == [False, True, False]
    assert pickle.loads(pickle.dumps(holding))(outside) == holding(outside)


def test_a_repeated_timestamp():
    times, knots = [0, 1, 1, 2, 2], KNOTS[:5]
    assert gap(Slerp(times, knots)([0, 1, 2]), KNOTS[[0, 2, 4]]) < 2e-15
    with pytest.raises(InvalidRotationError, match=r"row 2 \(2 of 5.*repeated"):
        Spline(times, knots)


@both
def test_unusable_samples(kind):
    for times, count, words in [
        ([0, 2, 1], 3, "row 2.*must increase"),
        ([0], 1, "at least 2"),
        ([], 0, "at least 2"),
        ([0, 1], 3, "length"),
        ([-1e308, 1e308], 2, "overflows"),
    ]:
        with pytest.raises(InvalidRotationError, match=words):
            kind(times, KNOTS[:count])
    with pytest.raises(InvalidRotationError, match="hold"):
        kind(TIMES, KNOTS, outside="clamp")
