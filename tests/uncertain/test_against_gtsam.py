"""GTSAM's Pose3 has the tangent convention, so its Jacobians apply as they are."""

import numpy as np
import pytest

from rotaframe import Point, Quaternion, Transform, Uncertain, Vector
from tests.uncertain.reference import assert_same_covariance, random_covariance, random_uncertain

gtsam = pytest.importorskip("gtsam")
pytestmark = pytest.mark.peers


def in_gtsam(mean):
    if isinstance(mean, Transform):
        return gtsam.Pose3(mean.matrix)
    return gtsam.Rot3.Quaternion(*mean.wxyz) if isinstance(mean, Quaternion) else np.array(mean)


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize(
    ("method", "classes", "ours"),
    [
        ("compose", (Transform, Transform), lambda a, b: a @ b),
        ("between", (Transform, Transform), lambda a, b: a.inverse() @ b),
        ("inverse", (Transform,), lambda a: a.inverse()),
        ("transformFrom", (Transform, Point), lambda a, p: a @ p),
        ("transformTo", (Transform, Point), lambda a, p: a.inverse() @ p),
        ("translation", (Transform,), lambda a: a.origin),
        ("rotation", (Transform,), lambda a: a.rotation),
        ("rotate", (Quaternion, Vector), lambda q, v: q @ v),
    ],
)
def test_gtsams_jacobians(method, classes, ours, seed):
    values = [random_uncertain(cls, 2 * seed + place) for place, cls in enumerate(classes)]
    found = ours(*values).as_tangent()
    jacobians = [np.zeros((len(found), len(each.as_tangent())), order="F") for each in values]
    first, *others = (in_gtsam(each.mean) for each in values)
    getattr(first, method)(*others, *jacobians)
    expected = sum(j @ each.as_tangent() @ j.T for j, each in zip(jacobians, values, strict=True))
    assert_same_covariance(found, expected, 1e-12)


def test_fusion_is_gtsams_answer_to_two_priors():
    first = random_uncertain(Transform, 0, 0.01)
    second = Uncertain.from_tangent(first.sample(1, 0)[0], random_covariance(6, 1, 0.01))
    graph, start = gtsam.NonlinearFactorGraph(), gtsam.Values()
    for each in (first, second):
        noise = gtsam.noiseModel.Gaussian.Covariance(each.as_tangent())
        graph.add(gtsam.PriorFactorPose3(0, in_gtsam(each.mean), noise))
    start.insert(0, in_gtsam(first.mean))
    best = gtsam.GaussNewtonOptimizer(graph, start).optimize()
    fused = first.fuse(second)
    # GTSAM's prior takes its own Jacobian as the identity, which is off by about the residual.
    assert fused.mahalanobis(Transform.from_matrix(best.atPose3(0).matrix())) < 0.05
    marginal = gtsam.Marginals(graph, best).marginalCovariance(0)
    assert_same_covariance(fused.as_tangent(), marginal, 0.02)
