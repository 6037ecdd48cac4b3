"""Every operation, against finite differences and Monte Carlo draws made with SciPy."""

import functools
import itertools
import operator

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.linalg import block_diag

from rotaframe import (
    ConversionError,
    InvalidRotationError,
    Point,
    Quaternion,
    RotationArray,
    Transform,
    TransformArray,
    Uncertain,
    Vector,
    VectorArray,
)
from tests.support import FIVE, name_of, random_poses
from tests.uncertain.reference import (
    KINDS,
    Draws,
    assert_same_covariance,
    random_mean,
    random_uncertain,
    size_of,
)

MOVERS = [Quaternion, Transform]
PAIRS = [pair for pair in itertools.product(MOVERS, KINDS) if pair != (Quaternion, Point)]
# An operation, the classes of its operands, and which of them are uncertain.
OPERATIONS = {
    **{
        f"{left.__name__} @ {right.__name__}, {which}": (operator.matmul, (left, right), doubtful)
        for left, right in PAIRS
        for which, doubtful in {"left": (1, 0), "right": (0, 1), "both": (1, 1)}.items()
    },
    **{f"{c.__name__}.inverse": (operator.methodcaller("inverse"), (c,), (1,)) for c in MOVERS},
    **{part: (operator.attrgetter(part), (Transform,), (1,)) for part in ("origin", "rotation")},
}
every_operation = pytest.mark.parametrize("name", OPERATIONS)


def run(name, deviation):
    """The result, the operands' joint covariance, and the true errors that theirs cause."""
    operation, classes, doubtful = OPERATIONS[name]
    values = [random_uncertain(cls, seed, deviation) for seed, cls in enumerate(classes)]
    result = operation(*(v if is_so else v.mean for v, is_so in zip(values, doubtful, strict=True)))
    assert result.mean == operation(*(value.mean for value in values))

    def true_errors(errors):
        parts = np.hsplit(errors, [size_of(classes[0])])
        draws = (Draws.of(value.mean, part) for value, part in zip(values, parts, strict=False))
        return operation(*draws).errors_against(result.mean)

    blocks = (is_so * value.as_tangent() for value, is_so in zip(values, doubtful, strict=True))
    return result, block_diag(*blocks), true_errors


@every_operation
def test_against_finite_differences(name):
    result, joint, true_errors = run(name, 1.0)
    steps = 1e-5 * np.eye(len(joint))
    jacobian = (true_errors(steps) - true_errors(-steps)).T / 2e-5
    assert_same_covariance(result.as_tangent(), jacobian @ joint @ jacobian.T, 1e-8, floor=0.01)
    assert (result.as_tangent() == result.as_tangent().T).all()


@every_operation
def test_against_monte_carlo(name):
    result, joint, true_errors = run(name, 0.005)
    errors = np.random.default_rng(0).multivariate_normal(np.zeros(len(joint)), joint, 5000)
    # An entry's own standard error is at most sqrt(2 / 5000) = 0.02.
    assert_same_covariance(np.cov(true_errors(errors).T), result.as_tangent(), 0.08, floor=1e-9)


@pytest.mark.parametrize("cls", KINDS)
def test_samples_have_the_mean_and_the_covariance(cls):
    value = random_uncertain(Transform, 3, 0.1) @ random_uncertain(cls, 4, 0.1)
    value = value.rotation if cls is Quaternion else value
    batch = value.sample(5000, rng=1)
    assert type(batch[0]) is cls
    assert batch == value.sample(5000, np.random.default_rng(1)) != value.sample(5000)
    assert len(value.sample(0)) == 0
    errors = [draw.minus(value.mean) if cls in MOVERS else draw - value.mean for draw in batch]
    rows = np.reshape(
        [getattr(error, "as_array", lambda e=error: e)() for error in errors], (5000, -1)
    )
    assert_same_covariance(rows.T @ rows / 5000, value.as_tangent(), 0.08)


def test_samples_of_a_planar_pose_stay_in_the_plane():
    covariance = np.zeros((6, 6))
    covariance[np.ix_([0, 1, 5], [0, 1, 5])] = [[4, 1, 0.1], [1, 2, 0], [0.1, 0, 0.3]]
    poses = Uncertain.from_ros(Transform(Quaternion.about_z(1), (5, 6, 0)), covariance).sample(
        99, 0
    )
    assert not np.asarray(poses.origins)[:, 2].any()
    assert not poses.rotations.as_xyzw()[:, :2].any()


@pytest.mark.parametrize("cls", MOVERS)
def test_ros_has_the_origins_error_and_a_turn_about_the_parents_axes(cls):
    value, size = random_uncertain(cls, 5), size_of(cls)

    def ros_errors(errors):
        draws, centre = (Draws.of(value.mean, rows) for rows in (errors, 0 * errors))
        turns = (draws.turns * centre.turns.inv()).as_rotvec()
        return np.hstack((draws.rows - centre.rows, turns))[:, -size:]

    jacobian = (ros_errors(1e-5 * np.eye(size)) - ros_errors(-1e-5 * np.eye(size))).T / 2e-5
    expected = jacobian @ value.as_tangent() @ jacobian.T
    assert_same_covariance(value.as_ros(), expected, 1e-8)
    assert Uncertain.from_ros(value.mean, expected.ravel().tolist()).is_close(value, 1e-8)


def test_an_exact_change_of_parent_turns_both_blocks_as_tf2_does():
    value, parent = random_uncertain(Transform, 6), random_mean(Transform, 7)
    turn = block_diag(parent.matrix[:3, :3], parent.matrix[:3, :3])
    assert_same_covariance((parent @ value).as_ros(), turn @ value.as_ros() @ turn.T, 1e-13)


@pytest.mark.parametrize("form", FIVE, ids=name_of)
def test_a_rotation_in_any_form(form):
    turn, value = Quaternion.random(8), random_uncertain(Quaternion, 9)
    assert (turn.to(form) @ value).is_close(turn @ value, 1e-13)
    assert (value @ turn.to(form)).is_close(value @ turn, 1e-13)
    assert type((turn.to(form) @ value).mean) is Quaternion
    assert type(Uncertain.from_deviations(turn.to(form), angular=1).mean) is Quaternion


def assert_is_accepted(value):
    for convention in ("tangent", "ros"):
        covariance = getattr(value, f"as_{convention}")()
        assert (covariance == covariance.T).all()
        getattr(Uncertain, f"from_{convention}")(value.mean, covariance)


def test_a_hundred_thousand_products():
    """A planar robot drives in a circle, with errors that add up in heading as in a random walk."""
    step = Transform(Quaternion.about_z(0.01), (0.1, 0, 0))
    noisy = Uncertain.from_deviations(step, angular=(0, 0, 1e-5), linear=(1e-3, 0, 0))
    tilt = Transform(Quaternion.random(2))
    end = functools.reduce(operator.matmul, itertools.repeat(noisy, 100_000), tilt)
    assert end.as_tangent()[2, 2] == pytest.approx(100_000 * 1e-10, rel=1e-10)
    assert_is_accepted(end)
    assert_is_accepted(end.inverse())


@pytest.mark.parametrize("seed", range(20))
def test_map_coordinates_cost_no_digits_of_a_covariance(seed):
    far = Transform(Quaternion.random(seed), (4e5, 5.5e6, 100))
    pose = Uncertain.from_deviations(far, angular=(0, 1e-6, 0.1), linear=(0, 1e-3, 0.05))
    there_and_back = pose.inverse().inverse()
    assert_allclose(there_and_back.as_tangent(), pose.as_tangent(), atol=1e-10, rtol=0)
    nearby = far @ Point(1, 0, 0)
    seen = pose.inverse() @ nearby
    assert_allclose(seen.covariance, np.diag([0, 0.010001, 0.0025]), atol=1e-9, rtol=0)
    for value in (
        pose.inverse(),
        there_and_back,
        seen,
        pose.inverse() @ far,
        pose @ pose.inverse(),
    ):
        assert_is_accepted(value)


def test_tiny_variances_beside_huge_ones_survive_a_turn():
    variances = np.array([1e-12, 1e12, 1.0, 1e12, 1e-12, 1e-6])
    pose = Uncertain.from_ros(random_mean(Transform, 1), np.diag(variances))
    assert_allclose(pose.as_ros().diagonal(), variances, rtol=1e-6)
    assert_is_accepted(pose)


def test_variances_that_underflow_are_still_accepted():
    thin = Uncertain.from_deviations(Vector(1, 0, 0), linear=(1, 0, 0))
    for angle in (1e-150, 1e-160, 1e-170, 1e-300):
        assert_is_accepted(Quaternion.about_z(angle) @ thin)


def test_an_overflow_is_refused():
    pose = Uncertain.from_deviations(Transform(translation=(1e200, 0, 0)), angular=1, linear=1)
    huge = Uncertain.from_deviations(Transform(), angular=1e150, linear=0)
    for call in (pose.inverse, lambda: pose @ pose, lambda: huge @ Point(1e200, 0, 0)):
        with pytest.raises(InvalidRotationError, match="covariance is not finite"):
            call()


def test_operands_that_do_not_fit():
    pose, turn, point = (random_uncertain(cls, 0) for cls in (Transform, Quaternion, Point))
    for call, words in [
        (lambda: turn @ point, "cannot move a Point"),
        (lambda: turn.mean @ point, "cannot move a Point"),
        (lambda: point @ pose, "only an uncertain Transform or Quaternion has a product with @"),
        (lambda: point.mean @ pose, "one rotation or transform, not Point"),
        (lambda: pose @ (1, 2, 3), "wrap bare numbers"),
        (lambda: pose @ VectorArray([[1, 2, 3]]), "Index a batch"),
        (lambda: random_poses(2) @ point, "not TransformArray"),
        (lambda: RotationArray.identity(2) @ pose, "not RotationArray"),
        (lambda: pose @ TransformArray.identity(1), "not TransformArray"),
        (lambda: np.eye(4) @ pose, "not ndarray"),
        (point.inverse, "has an inverse, and this is a Point"),
        (lambda: turn.origin, "has an origin"),
        (lambda: point.rotation, "has a rotation"),
    ]:
        with pytest.raises(ConversionError, match=words):
            call()
