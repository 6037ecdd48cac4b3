"""Every test here runs on both back ends."""

import copy
import itertools
import math
import multiprocessing
import operator
import pickle
import tracemalloc
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import attrs
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats
from scipy.spatial.transform import Rotation as SciPy

from rotaframe import (
    AxisAngle,
    Convention,
    ConversionError,
    EulerAngles,
    InvalidRotationError,
    Quaternion,
    Rotation,
    RotationArray,
    RotationVector,
    Vector,
)
from rotaframe._engines.numpy_blocks import BLOCK_ROWS
from tests import support
from tests.support import AWKWARD, FIVE, by_scipy, gap, locks_of, random_quaternions

pytestmark = pytest.mark.usefixtures("backend")

ZYX = Convention.ZYX_ROTATING
SINGLES = AWKWARD + random_quaternions(40)
OTHERS = SINGLES[::-1]
BATCH, OTHER = RotationArray(SINGLES), RotationArray(OTHERS)
VECTORS = np.random.default_rng(0).normal(size=(len(SINGLES), 3))


def agree(batch, singles):
    expected = [s.wxyz if isinstance(s, Quaternion) else np.asarray(s) for s in singles]
    found = batch.as_wxyz() if isinstance(batch, RotationArray) else batch
    assert_allclose(found, expected, atol=2e-15, rtol=0)


def test_ways_out_agree_with_single_values():
    assert_array_equal(BATCH.as_wxyz(), [q.wxyz for q in SINGLES])
    assert_array_equal(BATCH.as_xyzw(), [q.xyzw for q in SINGLES])
    agree(BATCH.as_matrices(), [q.to(Rotation) for q in SINGLES])
    agree(BATCH.as_rotation_vectors(), [q.to(RotationVector) for q in SINGLES])
    axes, angles = BATCH.as_axis_angles()
    agree(axes, [q.to(AxisAngle).axis for q in SINGLES])
    for found in (angles, BATCH.magnitude):
        assert_allclose(found, [q.magnitude for q in SINGLES], rtol=1e-15)


def test_ways_in_agree_with_single_values():
    assert RotationArray.from_wxyz(BATCH.as_wxyz()) == BATCH
    assert RotationArray.from_xyzw(BATCH.as_xyzw()) == BATCH
    rough = BATCH.as_wxyz().round(2)
    agree(RotationArray.from_wxyz(rough), map(Quaternion.from_wxyz, rough))
    for m in (BATCH.as_matrices(), BATCH.as_matrices().round(2)):
        agree(RotationArray.from_matrices(m), [Rotation(rows).to(Quaternion) for rows in m])
    v = np.concatenate([BATCH.as_rotation_vectors()[::3] * 0.9, 2 * VECTORS])
    agree(RotationArray.from_rotation_vectors(v), [RotationVector(*r).to(Quaternion) for r in v])
    axes, angles = [*VECTORS[:3] * [[1e-310], [1e300], [1]], (0, 0, 0)], [1, -5, 9, 0]
    singles = [AxisAngle(*pair).to(Quaternion) for pair in zip(axes, angles, strict=True)]
    agree(RotationArray.from_axis_angles(axes, angles), singles)
    agree(RotationArray.from_axis_angles((0, 2, 0), [1]), [Quaternion.about_y(1)])


@pytest.mark.parametrize("size", [1e-300, 1e300])
def test_an_infinite_tolerance_takes_any_scale(size):
    quaternions = RotationArray.from_wxyz(BATCH.as_wxyz() * size, tolerance=math.inf)
    matrices = RotationArray.from_matrices(BATCH.as_matrices() * size, tolerance=math.inf)
    assert max(gap(quaternions, BATCH), gap(matrices, BATCH)) < 1e-15


@pytest.mark.parametrize("convention", Convention)
def test_euler_angles_agree_with_single_values_at_the_lock_too(convention):
    offsets = (0, 1e-16, -1e-15, 1e-12, -1e-7, 0.3)
    given = [
        (a, lock + d, c)
        for lock in locks_of(convention)
        for d in offsets
        for a, _, c in VECTORS[:4]
    ]
    batch = RotationArray.from_euler(convention, given)
    agree(batch, [EulerAngles(convention, *row).to(Quaternion) for row in given])
    assert gap(RotationArray.from_euler(convention, np.degrees(given), degrees=True), batch) < 2e-15
    for rows in (batch, BATCH):
        angles = rows.as_euler(convention)
        agree(angles, [q.to(convention).angles for q in rows])
        assert not np.signbit(angles[angles == 0]).any()
        assert_array_equal(rows.as_euler(convention, degrees=True), np.degrees(angles))
    assert (batch.as_euler(convention)[:4, 2] == 0).all()


def test_operations_agree_with_single_values():
    one, t = Rotation.random(1), np.linspace(-1, 2, len(BATCH))
    pairs = list(zip(SINGLES, OTHERS, strict=True))
    agree(BATCH @ OTHER, [a @ b for a, b in pairs])
    agree(BATCH @ one, [a @ one for a in SINGLES])
    agree(BATCH.inverse(), [a.inverse() for a in SINGLES])
    agree(BATCH.canonical(), [a.canonical() for a in SINGLES])
    agree(BATCH**0.3, [a**0.3 for a in SINGLES])
    agree(BATCH**t, map(operator.pow, SINGLES, t))
    agree(BATCH.slerp(OTHER, 0.3), [a.slerp(b, 0.3) for a, b in pairs])
    agree(BATCH.slerp(one, t), [a.slerp(one, s) for a, s in zip(SINGLES, t, strict=True)])
    agree(BATCH.angle_to(OTHER), [a.angle_to(b) for a, b in pairs])
    agree(BATCH.apply(VECTORS), map(operator.matmul, SINGLES, VECTORS))
    agree(BATCH.apply(Vector(1, 2, 3)), [a @ Vector(1, 2, 3) for a in SINGLES])
    assert BATCH.is_close(one, 2).tolist() == [a.is_close(one, 2) for a in SINGLES]
    for left in (one.to(form) for form in FIVE):
        agree(left @ BATCH, [left.to(Quaternion) @ a for a in SINGLES])


def test_a_large_batch_agrees_with_scipy_across_blocks_and_threads():
    a, b = RotationArray.random(100_003, 1), RotationArray.random(100_003, 2)
    assert gap(a @ b, by_scipy(a) * by_scipy(b)) < 2e-15
    assert_allclose(a.as_matrices(), by_scipy(a).as_matrix(), atol=1e-15, rtol=0)
    assert gap(RotationArray.from_matrices(a.as_matrices().astype(np.float32)), a) < 2e-7
    assert stats.kstest(a.magnitude, lambda t: (t - np.sin(t)) / np.pi).pvalue > 0.01
    with ThreadPoolExecutor(3) as pool:
        assert list(pool.map(operator.matmul, [a] * 3, [b] * 3)) == [a @ b] * 3


def test_recordings():
    matrices, nearest = support.kitti_rotations()
    assert gap(RotationArray.from_matrices(matrices), nearest) < 1e-14
    xyzw = support.tum()[1]
    assert gap(RotationArray.from_xyzw(xyzw), SciPy.from_quat(xyzw)) < 1e-14
    flipping = RotationArray.from_wxyz(support.euroc()[1])
    flips = [
        ((q[1:] * q[:-1]).sum(1) < 0).sum()
        for q in (flipping.as_wxyz(), flipping.continuous().as_wxyz())
    ]
    assert flips == [4, 0]


@pytest.mark.parametrize("n", [*range(10), 31, 32, 33, 2 * BLOCK_ROWS + 5])
def test_cumulative_is_the_running_product(n):
    batch = RotationArray.random(n, n)
    expected = [q.wxyz for q in itertools.accumulate(batch, operator.matmul)]
    assert_allclose(batch.cumulative().as_wxyz(), np.reshape(expected, (-1, 4)), atol=1e-13, rtol=0)


def test_continuous_changes_only_signs_and_keeps_the_first():
    smooth = RotationArray.from_axis_angles((1, 2, 3), np.linspace(0, 1, 9000)).cumulative()
    signs = np.random.default_rng(0).choice([-1, 1], (9000, 1))
    found = RotationArray.from_wxyz(smooth.as_wxyz() * signs).continuous()
    assert_array_equal(found.as_wxyz(), smooth.as_wxyz() * signs[0])


@pytest.mark.parametrize("convention", Convention)
def test_continuous_euler_angles_are_nearest_to_along_the_sequence(convention, monkeypatch):
    monkeypatch.setattr("rotaframe._engines.scans.BLOCK_ROWS", 37)
    rng = np.random.default_rng(convention.code)
    path = np.cumsum(rng.normal(0.1, 0.7, (300, 3)), axis=0)
    locked = rng.random(300) < 0.3
    locked[0] = convention.rev
    path[locked, 1] = rng.choice(locks_of(convention), locked.sum())
    batch = RotationArray.from_euler(convention, path)
    singles = itertools.accumulate((q.to(convention) for q in batch), lambda a, b: b.nearest_to(a))
    expected = np.array([angles.angles for angles in singles])
    found = batch.as_euler(convention, continuous=True)
    assert gap(SciPy.from_euler(convention.scipy, found), batch) < 1e-13
    # From one lock straight to the other the middle angle has two nearest values.
    assert_allclose(found[:, ::2], expected[:, ::2], atol=1e-11, rtol=0)
    assert_allclose(
        np.abs(np.diff(found[:, 1])), np.abs(np.diff(expected[:, 1])), atol=1e-11, rtol=0
    )


def test_indexing():
    mask = np.arange(len(BATCH)) % 3 == 0
    assert [BATCH[0], BATCH[np.int64(-2)], BATCH[np.array(1)]] == [SINGLES[i] for i in (0, -2, 1)]
    assert list(BATCH) == SINGLES
    assert list(BATCH[5:1:-2]) == SINGLES[5:1:-2]
    assert list(BATCH[mask]) == list(BATCH[mask.tolist()]) == SINGLES[::3]
    assert list(BATCH[[4, 4, -1]]) == [SINGLES[4], SINGLES[4], SINGLES[-1]]
    assert len(BATCH[[]]) == 0
    for index in (len(BATCH), -(2**70), (0, 1), [[0]], 0.5, None, mask[1:]):
        with pytest.raises(IndexError):
            BATCH[index]


def test_concatenate_and_identity():
    joined = RotationArray.concatenate(iter([BATCH[:3], BATCH[:0], BATCH[3:]]))
    assert joined == BATCH
    assert list(RotationArray.identity(2)) == [Quaternion.identity()] * 2


def test_an_empty_batch_does_everything():
    empty = RotationArray.from_wxyz(np.empty((0, 4)))
    for same in (
        RotationArray([]),
        RotationArray.concatenate([]),
        RotationArray.identity(0),
        RotationArray.random(0),
        RotationArray.from_matrices([]),
        RotationArray.from_axis_angles([], []),
        empty @ empty,
        empty ** [],
        empty.slerp(empty, 0.5),
        empty.continuous().cumulative().inverse(),
    ):
        assert same == empty
    assert empty.as_matrices().shape == (0, 3, 3)
    assert empty.as_euler(ZYX, continuous=True).shape == empty.apply([1, 2, 3]).shape == (0, 3)
    assert empty.magnitude.shape == empty.is_close(empty).shape == (0,)


@pytest.mark.parametrize(
    ("way_in", "good", "bad", "words"),
    [
        (RotationArray.from_wxyz, [1, 0, 0, 0], [0, 0, 0, 0], "zero quaternion"),
        (RotationArray.from_xyzw, [1, 0, 0, 0], [0, 2, 0, 0], "length 2.*tolerance"),
        (RotationArray.from_matrices, np.eye(3), -np.eye(3), "reflection"),
        (RotationArray.from_matrices, np.eye(3), 2 * np.eye(3), "3 from orthogonal"),
        (RotationArray.from_matrices, np.eye(3), np.diag([1, np.nan, 1]), "not finite"),
        (RotationArray.from_rotation_vectors, [1, 2, 3], [0, np.inf, 0], "not finite"),
        (lambda a: RotationArray.from_euler(ZYX, a), [1, 2, 3], [np.nan, 0, 0], "not finite"),
        (
            lambda a: RotationArray.from_axis_angles(a, np.ones(9000)),
            [1, 2, 3],
            [0] * 3,
            "zero axis",
        ),
        (lambda a: RotationArray.identity(9000).apply(a), [1, 2, 3], [0, 0, np.nan], "not finite"),
    ],
)
def test_errors_name_the_first_bad_row_and_the_count(way_in, good, bad, words):
    rows = np.array([good] * 9000, dtype=float)
    rows[[5000, 5001, 8999]] = bad
    with pytest.raises(
        InvalidRotationError, match=rf"row 5000 \(3 of 9000 rows are bad\).*{words}"
    ):
        way_in(rows)


def test_mismatches_are_refused():
    for call in (lambda: BATCH @ BATCH[:1], lambda: BATCH.apply(VECTORS[:2]), lambda: BATCH ** [1]):
        with pytest.raises(InvalidRotationError, match=f"length.*{len(BATCH)}"):
            call()
    for call, remedy in [
        (lambda: BATCH @ (1, 2, 3), "apply"),
        (lambda: BATCH @ VECTORS, "apply"),
        (lambda: RotationArray(BATCH.as_wxyz()), "from_wxyz"),
        (lambda: RotationArray(SINGLES[0]), "list"),
        (lambda: RotationArray.concatenate(SINGLES), "batch of one"),
        (lambda: BATCH.as_euler(ZYX, degrees="no"), "True or False"),
        (lambda: RotationArray.identity(2.0), "integer"),
        (lambda: RotationArray.random(2, "seed"), "Generator"),
    ]:
        with pytest.raises(ConversionError, match=remedy):
            call()
    with pytest.raises(TypeError):
        VECTORS @ BATCH


def test_a_batch_is_an_immutable_value():
    given = BATCH.as_wxyz()
    batch = RotationArray.from_wxyz(given)
    for array in (given, batch.as_wxyz(), batch.as_xyzw()):
        array.fill(7.0)
    twins = [eval(repr(batch)), pickle.loads(pickle.dumps(batch)), copy.deepcopy(batch)]
    for twin in [*twins, attrs.evolve(batch), batch[:], batch[np.arange(len(batch))]]:
        assert twin == BATCH != OTHER
        assert hash(twin) == hash(BATCH)
        for stored in attrs.astuple(twin, recurse=False)[0]:
            with pytest.raises(ValueError, match="WRITEABLE"):
                stored.flags.writeable = True
    assert b"numpy" not in pickle.dumps(batch)
    assert len(repr(RotationArray.identity(5000))) < 200


def test_memory_mapped_input(tmp_path):
    np.save(tmp_path / "log.npy", BATCH.as_xyzw())
    assert RotationArray.from_xyzw(np.load(tmp_path / "log.npy", mmap_mode="r")) == BATCH


def test_unaligned_input():
    packed = np.zeros(len(BATCH), [("flag", "u1"), ("xyzw", "f8", 4)])
    packed["xyzw"] = BATCH.as_xyzw()
    assert RotationArray.from_xyzw(packed["xyzw"]) == BATCH


def test_a_batch_pickles_into_a_worker_process():
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        assert pool.submit(RotationArray.inverse, BATCH).result() == BATCH.inverse()


@pytest.mark.slow
def test_memory_is_the_result_and_little_more():
    n = 1_500_000  # one spare column of floats would exceed the allowance
    batch = RotationArray.random(n, 1)
    rounded, v = batch.as_matrices().astype(np.float32), batch.as_rotation_vectors()
    for call, bytes_per_row in [
        (lambda: batch @ batch, 32),
        (lambda: RotationArray.from_matrices(rounded), 32),
        (batch.cumulative, 32),
        (batch.continuous, 32),
        (lambda: batch.apply(v), 24),
        (lambda: batch.as_euler(ZYX, degrees=True, continuous=True), 24),
        (lambda: batch.is_close(batch), 1),
    ]:
        call()  # compiles
        tracemalloc.start()
        result = call()
        held, peak = tracemalloc.get_traced_memory()
        tracemalloc.stop()
        assert len(result) == n
        assert held < bytes_per_row * n + 1e5
        assert peak < bytes_per_row * n + 1e7
