"""Uncertain values beside the same arithmetic by hand, and where first order stops being good.

Run it with: python benchmarks/uncertainty.py
"""

import math
import timeit

import numpy as np

import rotaframe
from rotaframe import Point, Quaternion, Transform, Uncertain

ROUNDS, CALLS = 40, 2_000
DRAWS = 400_000


def skew(v):
    x, y, z = v.tolist()
    return np.array([[0.0, -z, y], [z, 0.0, -x], [-y, x, 0.0]])


def product_by_hand(first, first_covariance, second, second_covariance):
    back = second[:3, :3].T
    adjoint = np.zeros((6, 6))
    adjoint[:3, :3] = adjoint[3:, 3:] = back
    adjoint[3:, :3] = -back @ skew(second[:3, 3])
    return first @ second, adjoint @ first_covariance @ adjoint.T + second_covariance


def exact_onto_point_by_hand(pose, point, covariance):
    turn = pose[:3, :3]
    return turn @ point + pose[:3, 3], turn @ covariance @ turn.T


def onto_point_by_hand(pose, pose_covariance, point, covariance):
    turn = pose[:3, :3]
    jacobian = np.empty((3, 6))
    jacobian[:, :3], jacobian[:, 3:] = -turn @ skew(point), turn
    moved = jacobian @ pose_covariance @ jacobian.T + turn @ covariance @ turn.T
    return turn @ point + pose[:3, 3], moved


def chain_by_hand(pose, covariance, count):
    total = pose, covariance
    for _ in range(count):
        total = product_by_hand(*total, pose, covariance)
    return total


def chain(step, count):
    total = step
    for _ in range(count):
        total = total @ step
    return total


def random_covariance(size, rng):
    root = 0.01 * rng.normal(size=(size, size))
    return root @ root.T


def races():
    """The name of each, our call, the same by hand, and how many operations one call holds."""
    rng = np.random.default_rng(0)
    a, b = (Transform(Quaternion.random(rng), rng.normal(size=3)) for _ in "ab")
    sa, sb, sp = (random_covariance(size, rng) for size in (6, 6, 3))
    ma, mb, p = a.matrix, b.matrix, rng.normal(size=3)
    ua, ub, up = (
        Uncertain.from_tangent(a, sa),
        Uncertain.from_tangent(b, sb),
        Uncertain(Point(*p), sp),
    )
    return [
        (
            "uncertain pose @ uncertain pose",
            lambda: ua @ ub,
            lambda: product_by_hand(ma, sa, mb, sb),
            1,
        ),
        (
            "the same, in a chain of 100",
            lambda: chain(ua, 100),
            lambda: chain_by_hand(ma, sa, 100),
            100,
        ),
        (
            "uncertain pose @ uncertain point",
            lambda: ua @ up,
            lambda: onto_point_by_hand(ma, sa, p, sp),
            1,
        ),
        (
            "exact pose @ uncertain point",
            lambda: a @ up,
            lambda: exact_onto_point_by_hand(ma, p, sp),
            1,
        ),
    ]


def best_microseconds(calls, operations):
    """The calls take turns, so that a busy moment of the machine slows them alike."""
    number = CALLS // operations
    rounds = [[timeit.timeit(call, number=number) for call in calls] for _ in range(ROUNDS)]
    return np.min(rounds, axis=0) / CALLS * 1e6


def print_speed():
    print(f"Backend: {rotaframe.get_backend()}. Microseconds for one operation.\n")
    print("| Operation | rotaframe | By hand | Times as fast | With `as_tangent()` |")
    print("| --- | --- | --- | --- | --- |")
    for name, ours, by_hand, operations in races():
        np.testing.assert_allclose(ours().as_tangent(), by_hand()[1], rtol=1e-9)
        calls = ours, by_hand, lambda ours=ours: ours().as_tangent()
        own, theirs, read = best_microseconds(calls, operations)
        print(f"| {name} | {own:.2f} | {theirs:.2f} | {theirs / own:.2f} | {read:.2f} |")


def print_first_order():
    """A robot whose heading is uncertain sees a landmark 10 m ahead, to within 10 cm."""
    seen = Uncertain.from_deviations(Point(10, 0, 0), linear=0.1)
    print("\n| Heading's deviation | Along the sight: predicted | True | Within the 99% gate |")
    print("| --- | --- | --- | --- |")
    for degrees in (1, 2, 5, 10, 20):
        heading = (0, 0, math.radians(degrees))
        pose = Uncertain.from_deviations(Transform(), angular=heading, linear=0)
        landmark = pose @ seen
        errors = np.asarray(pose.sample(DRAWS, 0) @ seen.sample(DRAWS, 1) - landmark.mean)
        squares = (errors @ np.linalg.inv(landmark.covariance) * errors).sum(axis=1)
        within = np.mean(squares < 11.345)  # the 99th percentile of chi-squared in three dimensions
        predicted, true = landmark.covariance[0, 0] ** 0.5, np.mean(errors[:, 0] ** 2) ** 0.5
        print(f"| {degrees}° | {predicted:.2f} m | {true:.2f} m | {within:.1%} |")


if __name__ == "__main__":
    print_speed()
    print_first_order()
