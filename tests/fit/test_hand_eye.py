import math
import re

import numpy as np
import pytest

from rotaframe import (
    InvalidRotationError,
    Quaternion,
    RotationArray,
    Transform,
    TransformArray,
    fit,
)
from tests.support import AWKWARD, data_file, random_poses

TARGET = random_poses(1, 9, size=1)[0]
HALF_TURNS = RotationArray.from_wxyz(np.eye(4))


def calibrated(hands, mount, noise=None):
    sightings = (hands @ mount).inverse() @ TARGET
    return fit.hand_eye(hand_poses=hands, sightings=sightings @ (noise or Transform()))


def jitter(n, seed, angle, length):
    angular, linear = np.random.default_rng(seed).normal(size=(2, n, 3))
    return TransformArray.exp(angular=angle * angular, linear=length * linear)


@pytest.mark.parametrize("turn", AWKWARD[::6])
@pytest.mark.parametrize("n", [3, 12])
def test_clean_data_gives_the_mount(turn, n):
    mount = Transform(turn, (0.05, -0.1, 0.2))
    assert calibrated(random_poses(n, n, size=1), mount).is_close(mount, 1e-13)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize(
    "turns",
    [HALF_TURNS, HALF_TURNS[:3], [*HALF_TURNS[:2], Quaternion.about_z(1)]],
    ids=["four", "three", "mixed"],
)
def test_half_turns_of_the_hand_are_settled_by_its_translations(turns, seed):
    mount, shifts = random_poses(1, seed)[0], random_poses(len(turns), seed + 1).translations
    hands = TARGET @ TransformArray.from_parts(turns, shifts) @ Quaternion.random(seed)
    assert calibrated(hands, mount).is_close(mount, 1e-12)


def test_small_motions_far_from_the_origin_in_millimetres():
    mount, far = Transform(Quaternion.random(1), (50, 0, 200)), Transform(translation=(1e6, 0, 0))
    hands = jitter(8, 0, 1e-3, 100)
    found = fit.hand_eye(hand_poses=far @ hands, sightings=(hands @ mount).inverse())
    assert found.is_close(mount, 1e-11, distance=1e-6)


def test_the_error_falls_with_the_number_of_noisy_rows():
    mount = random_poses(1, 3, size=0.1)[0]
    for n in (20, 2000):
        found = calibrated(random_poses(n, size=0.5), mount, jitter(n, 1, 0.01, 0.002))
        assert found.is_close(mount, 0.02 / n**0.5, distance=0.01 / n**0.5)


def test_a_camera_on_the_wall():
    hands, (base_camera, hand_target) = random_poses(6), random_poses(2, 7)
    sightings = base_camera.inverse() @ hands @ hand_target
    assert fit.hand_eye(hand_poses=hands.inverse(), sightings=sightings).is_close(
        base_camera, 1e-13
    )


SHIFTS = random_poses(10).translations
PLANAR = TransformArray.from_parts(RotationArray.from_axis_angles((1, 2, 3), range(10)), SHIFTS)


@pytest.mark.parametrize(
    ("hands", "words"),
    [
        (random_poses(2), "at least 3"),
        (PLANAR, "two different axes"),
        (TransformArray.from_parts(Quaternion.random(1), SHIFTS), "two different axes"),
        (TransformArray.from_parts(HALF_TURNS, (1, 2, 3)), "half a turn apart"),
    ],
    ids=["two poses", "one axis", "no turns", "half turns on the spot"],
)
def test_motions_that_leave_it_open_are_refused(hands, words):
    with pytest.raises(InvalidRotationError, match=words):
        calibrated(hands, random_poses(1, 5)[0])


def test_noise_does_not_pass_for_a_second_axis():
    with pytest.raises(InvalidRotationError, match="two different axes"):
        fit.hand_eye(hand_poses=PLANAR @ jitter(10, 0, 1e-3, 0), sightings=PLANAR.inverse())


def test_millimetres_against_metres_are_refused():
    hands = random_poses(8, size=0.5)
    seen = (hands @ random_poses(1, 3, size=0.1)[0]).inverse() @ TARGET
    in_millimetres = TransformArray.from_parts(seen.rotations, 1000 * seen.translations)
    with pytest.raises(InvalidRotationError, match=r"no mount fits.*one unit"):
        fit.hand_eye(hand_poses=hands, sightings=in_millimetres)


def recorded():
    rows = np.loadtxt(data_file("eth_hand_eye.csv"), delimiter=",", skiprows=1)
    return [
        TransformArray.from_parts(RotationArray.from_xyzw(part[:, 3:]), part[:, :3])
        for part in (rows[:, :7], rows[:, 7:])
    ]


def simulated(n=15, noise=0.0):
    hands = random_poses(n, size=0.5)
    seen = (hands @ random_poses(1, 3, size=0.1)[0]).inverse() @ TARGET
    return hands, seen @ jitter(n, 1, noise, noise)


def scaled(poses, factor):
    return TransformArray.from_parts(poses.rotations, factor * poses.translations)


def spoiled(poses, rows, error):
    return [pose @ error if row in rows else pose for row, pose in enumerate(poses)]


def refusal(hands, sightings):
    with pytest.raises(InvalidRotationError) as caught:
        fit.hand_eye(hand_poses=hands, sightings=sightings)
    return str(caught.value)


def test_a_real_arm_is_calibrated_from_all_of_its_rows_or_a_few():
    hands, seen = recorded()
    found = fit.hand_eye(hand_poses=hands, sightings=seen)
    assert tuple(found.origin) == pytest.approx((-0.001, -0.014, 0.003), abs=1e-3)
    rng = np.random.default_rng(0)
    for rows in (rng.choice(len(hands), n, replace=False) for n in range(5, 20)):
        few = fit.hand_eye(hand_poses=hands[rows], sightings=seen[rows])
        assert few.is_close(found, 0.05, distance=0.05)


@pytest.mark.parametrize("source", [recorded, simulated])
@pytest.mark.parametrize("factor", [1000, 0.001, 1.25, 0.8, 39.37, -1])
def test_a_wrong_scale_is_named_with_its_factor(source, factor):
    hands, seen = source()
    for pair in [(hands, scaled(seen, factor)), (scaled(hands, 1 / factor), seen)]:
        named = re.search(r"are (\S+) times as long", refusal(*pair))
        assert float(named[1]) == pytest.approx(factor, rel=0.01)


@pytest.mark.parametrize("source", [recorded, lambda: simulated(45, 0.002)], ids=["real", "made"])
@pytest.mark.parametrize("rows", [slice(0, 45, 15), slice(0, 44, 11)], ids=["three", "four"])
def test_millimetres_are_told_from_metres_with_few_poses(source, rows):
    hands, seen = (poses[rows] for poses in source())
    assert fit.hand_eye(hand_poses=hands, sightings=seen).translation.norm < 0.5
    for factor in (1000, 0.001):
        assert "times as long" in refusal(hands, scaled(seen, factor))


@pytest.mark.parametrize("source", [recorded, simulated])
@pytest.mark.parametrize("factor", [1, 1000])
def test_an_inverted_list_is_named(source, factor):
    hands, seen = source()
    assert "lists is inverted" in refusal(hands.inverse(), scaled(seen, factor))
    assert "lists is inverted" in refusal(hands, scaled(seen, factor).inverse())


FLIP = Transform(Quaternion.about_z(math.pi))


@pytest.mark.parametrize(
    "source",
    [recorded, simulated, lambda: simulated(5), lambda: simulated(300, 0.005)],
    ids=["recorded", "exact", "five", "many"],
)
@pytest.mark.parametrize("error", [FLIP, Transform(translation=(0.9, 0, 0))], ids=["turn", "shift"])
def test_a_wrong_row_is_named(source, error):
    hands, seen = source()
    assert refusal(hands, spoiled(seen, [3], error)).startswith("row 3 disagrees")
    assert refusal(spoiled(hands, [4], error), seen).startswith("row 4 disagrees")


def test_several_wrong_rows_are_all_named():
    hands, seen = recorded()
    message = refusal(hands, spoiled(seen, [3, 17, 18, 40], FLIP))
    assert re.match(r"row 3 .* 3\.1 rad .* \[17, 18, 40\]", message)
    swapped = np.r_[0:5, 30, 6:30, 5, 31:43]
    assert re.match(r"row 5 .* \[30\]", refusal(hands, seen[swapped]))


def test_slight_faults_in_otherwise_exact_data_pass():
    hands, seen = simulated()
    mount = fit.hand_eye(hand_poses=hands, sightings=seen)
    for sightings in (scaled(seen, 1.02), spoiled(seen, [3], Quaternion.about_z(0.01))):
        assert fit.hand_eye(hand_poses=hands, sightings=sightings).is_close(mount, 0.02)


@pytest.mark.parametrize("wobble", [0, 1e-5])
def test_a_hand_that_turns_on_the_spot_shows_no_scale(wobble):
    hands = TransformArray.from_parts(RotationArray.random(12, 0), (1, 2, 3))
    mount = random_poses(1, 3, size=0.1)[0]
    found = calibrated(hands @ jitter(12, 2, 0, wobble), mount, jitter(12, 1, 1e-3, 1e-3))
    assert found.is_close(mount, 0.01)
