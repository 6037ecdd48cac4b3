"""The uncertainty of a fit, against the scatter of many fits."""

import math

import numpy as np
import pytest

from rotaframe import (
    ConversionError,
    InvalidRotationError,
    Point,
    Quaternion,
    Transform,
    VectorArray,
)
from rotaframe.fit import align_points
from tests.uncertain.reference import Draws, assert_same_covariance

TRUTH = Transform(Quaternion.random(0), (5, -3, 2))
SOURCES = np.random.default_rng(0).normal(size=(8, 3)) * (3, 1, 0.5) + (10, -4, 2)
WEIGHTS = np.array([1, 4, 0.25, 0, 1, 9, 2, 1])


def fit_with_noise(rng, weights, scale):
    deviations = 0.01 / np.sqrt(np.maximum(weights, 1e-4)) if weights is not None else [0.01]
    targets = TRUTH.apply(scale * SOURCES) + rng.normal(size=(8, 3)) * np.c_[deviations]
    return align_points(sources=SOURCES, targets=targets, weights=weights, scale=scale != 1)


@pytest.mark.parametrize(("weights", "scale"), [(None, 1), (WEIGHTS, 2.5)])
def test_against_monte_carlo(weights, scale):
    rng = np.random.default_rng(1)
    fits = [fit_with_noise(rng, weights, scale) for _ in range(1000)]
    errors = np.array([fit.transform.minus(TRUTH).as_array() for fit in fits])
    predicted = np.mean([fit.uncertainty(SOURCES, weights).as_tangent() for fit in fits], axis=0)
    # An entry's own standard error is at most sqrt(2 / 1000) = 0.045.
    assert_same_covariance(errors.T @ errors / 1000, predicted, 0.14)


@pytest.mark.parametrize("weights", [None, WEIGHTS])
@pytest.mark.parametrize("scale", [1, 2.5])
def test_against_the_normal_equations_by_finite_differences(weights, scale):
    fit = fit_with_noise(np.random.default_rng(2), weights, scale)
    shares = np.ones(8) if weights is None else weights
    count, parameters = np.count_nonzero(shares), 6 if scale == 1 else 7

    def targets(step):
        pose = Draws.of(fit.transform, step[None, :6])
        moved = pose.turns[0].apply((fit.scale + step[6]) * SOURCES) + pose.rows
        return (moved * np.sqrt(count * shares / shares.sum())[:, None]).ravel()

    steps = 1e-5 * np.eye(7)[:parameters]
    jacobian = np.transpose([targets(step) - targets(-step) for step in steps]) / 2e-5
    variance = count * fit.rms_error**2 / (3 * count - parameters)
    found = fit.uncertainty(SOURCES, weights)
    assert found.mean == fit.transform
    expected = variance * np.linalg.inv(jacobian.T @ jacobian)[:6, :6]
    assert_same_covariance(found.as_tangent(), expected, 1e-7)


LINE = np.outer(np.linspace(0, 50, 200), (1, 0, 0))


@pytest.mark.parametrize("noise_of_targets", [0, 0.01])
def test_a_nearly_straight_path_leaves_the_roll_open(noise_of_targets):
    rng, rolls = np.random.default_rng(3), []
    for _ in range(20):
        sources = LINE + rng.normal(0, 0.01, LINE.shape)
        targets = LINE + rng.normal(0, noise_of_targets, LINE.shape)
        fit = align_points(sources=sources, targets=TRUTH.apply(targets))
        roll, pitch, yaw = np.sqrt(fit.uncertainty(sources).as_tangent().diagonal()[:3])
        assert roll == pytest.approx(math.pi / 3**0.5, rel=1e-6)
        assert max(pitch, yaw) < 1e-3
        rolls.append(fit.transform.rotation.angle_to(TRUTH.rotation))
    assert np.mean(np.square(rolls)) ** 0.5 > 1


def test_a_slight_bend_fixes_the_roll():
    rng = np.random.default_rng(4)
    bent = LINE + np.outer(np.sin(LINE[:, 0] / 5), (0, 0.2, 0))
    rolls, predicted = [], []
    for _ in range(100):
        sources, targets = bent + rng.normal(0, 0.01, (2, 200, 3))
        fit = align_points(sources=sources, targets=targets)
        rolls.append(fit.transform.log().angular.x)
        predicted.append(fit.uncertainty(sources).as_tangent()[0, 0] ** 0.5)
    assert np.std(rolls) == pytest.approx(np.mean(predicted), rel=0.25)


@pytest.mark.parametrize(
    "sources", [LINE, TRUTH.apply(LINE) + 5e6, LINE[:2], LINE[:1], np.ones((5, 3))]
)
def test_sources_on_one_line_are_refused(sources):
    noise = np.random.default_rng(0).normal(0, 0.01, sources.shape)
    with pytest.raises(InvalidRotationError, match="lie on one line"):
        align_points(sources=sources, targets=sources + noise).uncertainty(sources)


def test_map_coordinates_change_nothing_near_the_points():
    far, noise = (
        SOURCES + np.array([4e5, 5.5e6, 0]),
        np.random.default_rng(5).normal(0, 0.01, (8, 3)),
    )
    near_origin, on_the_map = (
        align_points(sources=points, targets=points + noise).uncertainty(points) @ Point(*points[0])
        for points in (SOURCES, far)
    )
    assert_same_covariance(on_the_map.covariance, near_origin.covariance, 1e-6)


def test_its_arguments_are_checked():
    fit = align_points(sources=SOURCES, targets=SOURCES)
    assert fit.uncertainty(SOURCES).as_tangent().max() < 1e-28
    with pytest.raises(InvalidRotationError, match="length of weights"):
        fit.uncertainty(SOURCES, [1, 2])
    with pytest.raises(InvalidRotationError, match="lie on one line"):
        fit.uncertainty(SOURCES, [1, 1, 0, 0, 0, 0, 0, 0])
    with pytest.raises(ConversionError, match="VectorArray"):
        fit.uncertainty(VectorArray(SOURCES))
