"""The rules for bad input, on every way in."""

import math
import subprocess
import sys
from decimal import Decimal
from fractions import Fraction

import attrs
import numpy as np
import pytest

import rotaframe
from rotaframe import (
    AxisAngle,
    Convention,
    ConversionError,
    EulerAngles,
    InvalidRotationError,
    Point,
    Quaternion,
    Rotation,
    RotationArray,
    RotationVector,
    Transform,
    Vector,
    decompose,
    fit,
    identify,
    kinematics,
)
from rotaframe.extras import Gibbs, ModifiedRodrigues, SixD
from rotaframe.interpolate import Slerp, Spline
from tests.support import CLASSES

ZYX = Convention.ZYX_ROTATING
Q, BATCH = Quaternion.random(1), RotationArray.random(2, 1)
POSE, ANGLES = Transform(Q, (1, 2, 3)), Q.to(ZYX)
EYE, V, ROWS = np.eye(3, dtype=int).tolist(), [1, 2, 3], [[1, 2, 3], [3, 1, 2]]

# Each takes one number, and 1 is fine.
BY_NUMBER = {
    "Quaternion w": lambda n: Quaternion(w=n, x=0, y=0, z=0),
    "Quaternion z": lambda n: Quaternion(w=0, x=0, y=0, z=n),
    "AxisAngle": lambda n: AxisAngle(V, n),
    "AxisAngle.from_degrees": lambda n: AxisAngle.from_degrees(V, n),
    "EulerAngles": lambda n: EulerAngles(ZYX, 0.0, n, 0.0),
    "EulerAngles.from_degrees": lambda n: EulerAngles.from_degrees(ZYX, 0, 0, n),
    "from_rpy": lambda n: EulerAngles.from_rpy(roll=n, pitch=0, yaw=0),
    **{
        cls.__name__: lambda n, cls=cls: cls(0.0, n, 0.0)
        for cls in (RotationVector, Vector, Point, Gibbs, ModifiedRodrigues)
    },
    **{f"{cls.__name__}.about_{a}": getattr(cls, f"about_{a}") for cls in CLASSES for a in "xyz"},
    "evolve Quaternion": lambda n: attrs.evolve(Quaternion.identity(), w=n),
    "evolve AxisAngle": lambda n: attrs.evolve(AxisAngle.identity(), angle=n),
    "evolve EulerAngles": lambda n: attrs.evolve(ANGLES, third=n),
    "evolve RotationVector": lambda n: attrs.evolve(RotationVector.identity(), x=n),
    "evolve Gibbs": lambda n: attrs.evolve(Gibbs(0, 0, 0), x=n),
    "power": lambda n: Q**n,
    "slerp": lambda n: Q.slerp(ANGLES, n),
    "batch power": lambda n: BATCH**n,
    "batch slerp": lambda n: BATCH.slerp(Q, n),
    "scaling": lambda n: Vector(*V) * n,
    "dividing": lambda n: Vector(*V) / n,
    "interpolate": lambda n: POSE.interpolate(POSE, n),
    "Slerp call": lambda n: Slerp([0, 2], BATCH, outside="hold")(n),
    "integrate dt": lambda n: kinematics.integrate(Q, ROWS, n),
}

# Each takes an array, and the sample is fine.
BY_ARRAY = {
    "Rotation": (Rotation, EYE),
    "from_matrix": (Rotation.from_matrix, EYE),
    "from_passive": (Rotation.from_passive, EYE),
    "from_wxyz": (Quaternion.from_wxyz, [0, 1, 0, 0]),
    "from_xyzw": (Quaternion.from_xyzw, [0, 1, 0, 0]),
    "AxisAngle": (lambda a: AxisAngle(a, 1), V),
    "RotationVector": (RotationVector.from_array, V),
    "Vector": (Vector.from_array, V),
    "Point": (Point.from_array, V),
    "SixD": (lambda a: SixD((1, 0, 0), a), V),
    "evolve Rotation": (lambda a: attrs.evolve(Rotation.identity(), rows=a), EYE),
    "evolve Transform": (lambda a: attrs.evolve(POSE, translation=a), V),
    "matmul": (lambda a: Q @ a, V),
    "apply": (Q.apply, ROWS),
    "Transform": (lambda a: Transform(Q, a), V),
    "Transform.from_matrix": (Transform.from_matrix, np.eye(4, dtype=int).tolist()),
    "Transform.exp": (lambda a: Transform.exp(angular=a, linear=V), V),
    "Transform.apply": (POSE.apply, ROWS),
    "batch from_wxyz": (RotationArray.from_wxyz, [[0, 1, 0, 0]]),
    "batch from_xyzw": (RotationArray.from_xyzw, [[0, 1, 0, 0]]),
    "batch from_matrices": (RotationArray.from_matrices, [EYE]),
    "batch from_euler": (lambda a: RotationArray.from_euler(ZYX, a), ROWS),
    "batch from_rotation_vectors": (RotationArray.from_rotation_vectors, ROWS),
    "batch axes": (lambda a: RotationArray.from_axis_angles(a, [1, 0]), ROWS),
    "batch angles": (lambda a: RotationArray.from_axis_angles(ROWS, a), [1, 2]),
    "batch apply": (BATCH.apply, ROWS),
    "batch power": (lambda a: BATCH**a, [1, 2]),
    "Slerp": (lambda a: Slerp(a, BATCH)(1), [0, 2]),
    "Spline": (lambda a: Spline(a, BATCH)(1), [0, 2]),
    "mean": (lambda a: fit.mean(BATCH, a), [1, 2]),
    "align": (lambda a: fit.align(sources=a, targets=ROWS[::-1]), ROWS),
    "between": (lambda a: fit.between(source=(1, 0, 0), target=a), V),
    "integrate": (lambda a: kinematics.integrate(Q, a, 0.1), ROWS),
    "body_rates": (lambda a: kinematics.body_rates(BATCH, a), [0, 2]),
    "body_rate": (lambda a: kinematics.body_rate(ANGLES, a), V),
    "euler_rates": (lambda a: kinematics.euler_rates(ANGLES, a), V),
    "right_jacobian": (kinematics.right_jacobian, V),
    "right_jacobian_inverse": (kinematics.right_jacobian_inverse, V),
    "swing_twist": (lambda a: decompose.swing_twist(Q, a), V),
    "to_davenport": (lambda a: decompose.to_davenport(Q, a), EYE),
    "from_davenport": (lambda a: decompose.from_davenport(EYE, a), V),
    "identify": (lambda a: identify(a, EulerAngles(ZYX, *V)), V),
}

by_number = pytest.mark.parametrize("way_in", BY_NUMBER.values(), ids=BY_NUMBER)
by_array = pytest.mark.parametrize(("way_in", "sample"), BY_ARRAY.values(), ids=BY_ARRAY)


def with_last(sample, entry):
    array = np.array(sample, dtype=object)
    array.flat[-1] = entry
    return array.tolist()


def exactly(result):
    return repr(result.tolist() if isinstance(result, np.ndarray) else result)


@by_number
def test_any_real_number_counts_as_its_float(way_in):
    for one in (
        1,
        np.int8(1),
        np.float32(1),
        np.float64(1),
        np.array(1.0),
        Fraction(1),
        Decimal(1),
    ):
        assert exactly(way_in(one)) == exactly(way_in(1.0))


@by_number
def test_bad_numbers(way_in):
    for number in (math.nan, math.inf, -math.inf, np.float32("nan"), 10**400):
        with pytest.raises(InvalidRotationError, match="not finite"):
            way_in(number)
    for other in ("1", b"1", None, 1j, np.complex64(1), object()):
        with pytest.raises(ConversionError):
            way_in(other)
    with pytest.raises(InvalidRotationError, match="shape"):
        way_in([[1.0, 1.0]])


@by_array
def test_any_real_array_counts_as_clean_float64(way_in, sample):
    clean = np.array(sample, dtype=np.float64)
    read_only = clean.copy()
    read_only.flags.writeable = False
    strided = np.repeat(clean, 2, axis=-1)[..., ::2]
    dtypes = (np.float32, np.float16, np.uint8, np.int64, np.longdouble, ">f8", ">i8", object)
    expected = exactly(way_in(clean))
    for given in (sample, tuple(sample), read_only, strided, np.asfortranarray(clean)):
        assert exactly(way_in(given)) == expected
    for dtype in dtypes:
        assert exactly(way_in(clean.astype(dtype))) == expected
    assert clean.tolist() == strided.tolist() == sample


@by_array
def test_bad_arrays(way_in, sample):
    for entry in (math.nan, math.inf, -math.inf):
        with pytest.raises(InvalidRotationError, match="not finite"):
            way_in(with_last(sample, entry))
    for entry in ("1", None, 1j):
        with pytest.raises(ConversionError):
            way_in(with_last(sample, entry))
    with pytest.raises(InvalidRotationError, match=r"shape \(7, 5\), but shape \(.*\) is wanted"):
        way_in(np.ones((7, 5)))
    with pytest.raises(InvalidRotationError, match="rows differ"):
        way_in([[1, 2, 3], [1, 2]])
    hidden = np.ma.masked_array(sample, mask=True)
    for masked in (hidden, list(hidden)):
        with pytest.raises(InvalidRotationError, match="masked"):
            way_in(masked)


def test_a_column_is_a_single_vector():
    column = np.array([[1], [2], [3]])
    assert Vector.from_array(column) == Vector(1, 2, 3)
    assert AxisAngle(column, 1) == AxisAngle(V, 1)
    assert Transform(Q, column) == POSE


def test_numbers_typed_to_two_decimals_are_admitted():
    for seed in range(300):
        exact = Rotation.random(seed)
        assert Rotation(exact.matrix.round(2)).is_close(exact, 0.02)
        assert Quaternion.from_wxyz(np.round(exact.to(Quaternion).wxyz, 2)).is_close(exact, 0.02)


def test_the_tolerance_is_on_the_quaternions_length():
    assert [Quaternion(w=w, x=0, y=0, z=0).w for w in (-1.02, 0.98)] == [-1, 1]
    assert Quaternion.from_wxyz([0.5, 0, 0, 0], tolerance=0.5).w == 1
    for w in (1.0201, 0.9799):
        with pytest.raises(InvalidRotationError, match=rf"{w}.*tolerance of 0.02.*math.inf"):
            attrs.evolve(Quaternion.identity(), w=w)


def test_the_tolerance_is_on_the_largest_entry_of_the_gram_matrix():
    skew = [[1, 0.31, 0], [0, 1, 0], [0, 0, 1]]
    assert Rotation.from_matrix(skew, tolerance=0.311).magnitude == pytest.approx(math.atan(0.155))
    with pytest.raises(InvalidRotationError, match=r"0.31 from orthogonal.*0.309.*math.inf"):
        Rotation.from_matrix(skew, tolerance=0.309)


@pytest.mark.parametrize("tolerance", [0.02, math.inf])
@pytest.mark.parametrize(
    ("m", "words"),
    [
        (np.diag([1, 1, -1]), "reflection"),
        (-1e200 * np.eye(3), "reflection"),
        (np.zeros((3, 3)), "singular"),
        (np.arange(0.1, 1, 0.1).reshape(3, 3), "singular"),
        (np.diag([1, 1, 0]), "singular"),
    ],
)
def test_matrices_that_no_tolerance_admits(m, words, tolerance):
    for way_in in (Rotation.from_matrix, Rotation.from_passive):
        with pytest.raises(InvalidRotationError, match=words):
            way_in(m, tolerance=tolerance)
    with pytest.raises(InvalidRotationError, match=words):
        RotationArray.from_matrices([m], tolerance=tolerance)


def test_a_zero_axis_needs_a_zero_angle():
    with pytest.raises(InvalidRotationError, match="zero axis"):
        AxisAngle((0, -0.0, 0), 1e-300)


@pytest.mark.parametrize("tolerance", [-1, math.nan])
def test_a_tolerance_must_be_one(tolerance):
    for call in (
        lambda: Quaternion.from_wxyz([1, 0, 0, 0], tolerance=tolerance),
        lambda: Rotation.from_matrix(EYE, tolerance=tolerance),
        lambda: RotationArray.from_xyzw([], tolerance=tolerance),
        lambda: Q.is_close(Q, tolerance),
    ):
        with pytest.raises(InvalidRotationError, match="tolerance is"):
            call()


def test_a_string_is_no_convention():
    for call in (
        lambda: EulerAngles("ZYX", 0, 0, 0),
        lambda: EulerAngles.from_degrees("ZYX", 0, 0, 0),
        lambda: attrs.evolve(ANGLES, convention="ZYX"),
        lambda: Q.to("ZYX"),
        lambda: BATCH.as_euler("ZYX"),
        lambda: RotationArray.from_euler("ZYX", ROWS),
    ):
        with pytest.raises(TypeError, match=r"Convention\.parse"):
            call()


def test_results_that_overflow_are_refused():
    huge = Vector(1.7e308, 1.7e308, 1.7e308)
    far = Transform(Quaternion.identity(), huge)
    for call in (
        lambda: huge + huge,
        lambda: huge * 2,
        lambda: huge / 0.5,
        lambda: huge.norm,
        lambda: huge.dot(huge),
        lambda: huge.cross(huge),
        lambda: Q @ huge,
        lambda: Q.apply([huge]),
        lambda: BATCH.apply(huge),
        lambda: far @ far,
        lambda: far.apply([Point(*huge)]),
        lambda: Q**1e308,
        lambda: BATCH ** [1, 1e308],
        lambda: RotationVector(*huge),
        lambda: RotationArray.from_rotation_vectors([huge]),
        lambda: AxisAngle.about_x(1e308).degrees,
        lambda: kinematics.integrate(Q, [huge], 10),
        lambda: kinematics.body_rates(BATCH, [0, 5e-324]),
    ):
        with pytest.raises(InvalidRotationError, match="overflows"):
            call()


def test_the_error_classes():
    for name in ("InvalidRotationError", "ConventionError", "GimbalLockError"):
        assert getattr(rotaframe, name).__bases__ == (rotaframe.RotaframeError, ValueError)
    assert ConversionError.__bases__ == (rotaframe.RotaframeError, TypeError)


def test_the_checks_hold_under_optimisation():
    program = "import rotaframe; rotaframe.Rotation([[1, 0, 0], [0, 1, 0], [0, 0, -1]])"
    done = subprocess.run([sys.executable, "-OO", "-c", program], capture_output=True, text=True)
    assert "rotaframe.InvalidRotationError: the matrix is a reflection" in done.stderr
