import itertools
import subprocess
import sys

import numpy as np
import pytest

from rotaframe import (
    ConversionError,
    InvalidRotationError,
    Point,
    Quaternion,
    Rotation,
    RotationArray,
    Transform,
    TransformArray,
    Wrench,
)
from rotaframe.testing import assert_close
from tests.test_siblings import BATCHES, OTHERS


@pytest.mark.parametrize("cls", BATCHES, ids=lambda cls: cls.__name__)
def test_it_fails_exactly_where_is_close_does(cls):
    ours, theirs, outcomes = BATCHES[cls], OTHERS[cls], set()
    pairs = [(ours, theirs), (ours, theirs[0]), *zip(ours, theirs, strict=True), (ours, ours)]
    for (a, b), limit in itertools.product(pairs, (0, 1, 2, 3, 5, 99)):
        outcomes.add(close := bool(np.all(a.is_close(b, limit))))
        for pair in ((a, b), (b, a)):
            if close:
                assert_close(*pair, limit)
            else:
                with pytest.raises(AssertionError, match="not close"):
                    assert_close(*pair, limit)
    assert outcomes == {True, False}


def test_the_message_gives_the_angle_the_distance_and_the_worst_row():
    turns, shifts = RotationArray.about_z([0, 0.5, 0.02, 0]), np.outer([0, 0, 3, 0], (1, 0, 0))
    with pytest.raises(AssertionError) as caught:
        assert_close(TransformArray.from_parts(turns, shifts), Transform(), 0.1, distance=0.01)
    first, actual, expected = str(caught.value).splitlines()
    assert first == (
        "not close in 2 of 4 rows. The worst is row 2: the angle is 0.02 rad (limit 0.1) and the "
        "distance is 3 (limit 0.01)."
    )
    assert ("x=3.0" in actual, expected) == (True, f"  expected: {Transform()!r}")


def test_distance_is_the_limit_of_all_that_is_not_angular():
    assert_close(Point(0, 0, 1), Point(0, 0, 0), distance=1)
    assert_close(Quaternion.about_z(1), Rotation.identity(), 1.1, distance=0)
    small, large = (0, 0, 0), (0, 0, 2)
    assert_close(Wrench(torque=small, force=large), Wrench(torque=small, force=small), distance=2)
    with pytest.raises(AssertionError, match=r"torques is 2 \(limit 1e-09\)"):
        assert_close(Wrench(torque=large, force=small), Wrench.from_array([0] * 6), distance=2)
    with pytest.raises(AssertionError, match="distance is inf"):
        assert_close(Point(1.7e308, 0, 0), Point(-1.7e308, 0, 0))


def test_what_cannot_be_compared():
    for a, b in itertools.permutations(BATCHES.values(), 2):
        with pytest.raises(ConversionError, match="as actual is"):
            assert_close(a, b[0])
    with pytest.raises(ConversionError, match="assert_allclose"):
        assert_close(np.zeros(3), np.zeros(3))
    with pytest.raises(InvalidRotationError, match="tolerance is nan"):
        assert_close(Transform(), Transform(), np.nan)
    with pytest.raises(AssertionError, match="actual has 2 rows, but expected has 1"):
        assert_close(RotationArray.identity(2), RotationArray.identity(1))


def test_it_needs_no_pytest_and_works_under_optimisation():
    program = """if True:
        import sys
        from rotaframe import Point, testing
        try:
            testing.assert_close(Point(0, 0, 0), Point(0, 0, 1))
        except AssertionError:
            print("pytest" in sys.modules)
    """
    assert subprocess.check_output([sys.executable, "-O", "-c", program], text=True) == "False\n"
