import math
import tracemalloc

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.spatial.transform import Rotation as SciPy

from rotaframe import (
    Quaternion,
    RotaframeError,
    Rotation,
    RotationArray,
    Transform,
    Vector,
    symmetry,
)
from tests.support import by_scipy, gap

GROUPS = {
    **{f"C{n}": symmetry.cyclic(n) for n in (1, 2, 3, 4, 7, 12)},
    **{f"D{n}": symmetry.dihedral(n) for n in (1, 2, 3, 4, 7, 12)},
    "D3X": symmetry.dihedral(3, (2, 0, 0)),
    "D5Y": symmetry.dihedral(5, Vector(0, 1, 0)),
    "T": symmetry.tetrahedral(),
    "O": symmetry.octahedral(),
    "I": symmetry.icosahedral(),
}
SLANTED = [symmetry.cyclic(5, (1, -2, 3)), symmetry.dihedral(6, (1, 1, 1))]


def same_set(a, b):
    close = np.array([a.is_close(q, 1e-15) for q in b])
    return (close.sum(0) == 1).all() and (close.sum(1) == 1).all()


@pytest.mark.parametrize("name", GROUPS)
def test_the_groups_are_scipys(name):
    kind, axis = (name[:-1], name[-1]) if name[-1] in "XY" else (name, "Z")
    theirs = RotationArray.from_xyzw(SciPy.create_group(kind, axis).as_quat())
    assert same_set(GROUPS[name], theirs)


@pytest.mark.parametrize("group", [*GROUPS.values(), *SLANTED], ids=len)
def test_a_group_is_closed_and_starts_with_the_identity(group):
    assert group[0] == Quaternion.identity()
    assert all(same_set(group, g @ group) for g in group)


def test_a_slanted_axis_is_kept_or_flipped():
    images = np.asarray(SLANTED[1] @ Vector(1, 1, 1))
    assert_allclose(images, np.repeat([1, -1], 18).reshape(12, 3), atol=1e-15, rtol=0)


def test_entries_are_exact_where_they_can_be():
    for name in ("C2", "C4", "D2", "D4", "T", "O"):
        assert set(GROUPS[name].as_matrices().flat) <= {-1, 0, 1}
    assert GROUPS["C3"][1].wxyz == (0.5, 0, 0, math.sqrt(3) / 2)
    assert {0, 0.5, 1} < set(np.abs(GROUPS["I"].as_wxyz()).flat)


@pytest.mark.parametrize("name", ["C1", "D3", "I"])
def test_nearest_against_trying_every_member(name):
    group, (rotations, goals) = GROUPS[name], (RotationArray.random(40, seed) for seed in (1, 2))
    for to in (None, goals[0].to(Rotation), goals):
        found = symmetry.nearest(rotations, group, to=to)
        for row, rotation in enumerate(rotations):
            goal = goals[row] if to is goals else to
            tries = by_scipy(rotation) * by_scipy(group)
            distances = (by_scipy(goal or Quaternion.identity()).inv() * tries).magnitude()
            assert gap(found[row], tries[int(np.argmin(distances))]) < 2e-15
            assert symmetry.nearest(rotation, list(group), to=goal) == found[row]
    assert symmetry.nearest(rotations[0], group, to=goals)[0] == found[0]
    assert len(symmetry.nearest(rotations[:0], group)) == 0


def test_a_tie_goes_to_the_earlier_member():
    for degrees in (45, -45):
        halfway = Quaternion.about_z(degrees, degrees=True)
        assert symmetry.nearest(halfway, GROUPS["C4"]).is_close(halfway)


@pytest.mark.parametrize("listed", [[Quaternion.about_z(math.pi)], GROUPS["O"][1:]], ids=len)
def test_the_identity_counts_though_it_is_not_listed(listed):
    slight = Quaternion.about_z(0.1)
    assert symmetry.nearest(slight, listed) == slight
    assert symmetry.nearest(RotationArray([slight]), listed, to=slight)[0] == slight


def test_nearest_needs_memory_for_the_batch_alone():
    batch = RotationArray.random(200_000, 0)
    tracemalloc.start()
    found = symmetry.nearest(batch, GROUPS["I"])
    held, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak - held < 4e6
    assert found[-1] == symmetry.nearest(batch[-1], GROUPS["I"])


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: symmetry.cyclic(0), "1 or more"),
        (lambda: symmetry.dihedral(2.0), "an integer"),
        (lambda: symmetry.cyclic(2, (0, 0, 0)), "zero vector"),
        (lambda: symmetry.nearest(Quaternion.identity(), []), "empty"),
        (lambda: symmetry.cyclic(2**63 - 1), "limit of 10,000,000"),
        (lambda: symmetry.cyclic(np.uint64(2**64 - 1)), "limit of 10,000,000"),
        (lambda: symmetry.dihedral(10**7 + 1), "limit of 10,000,000"),
        (lambda: symmetry.dihedral(10**5000), "bits, above the limit"),
        (lambda: symmetry.cyclic(-(10**5000)), "1 or more"),
        (lambda: symmetry.nearest(Transform(), GROUPS["T"]), "single rotation"),
        (lambda: symmetry.nearest(GROUPS["O"], GROUPS["T"], to=GROUPS["T"]), "length"),
    ],
)
def test_bad_input(call, words):
    with pytest.raises(RotaframeError, match=words):
        call()
