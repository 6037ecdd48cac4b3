"""One suite of laws for every representation."""

import copy
import itertools
import math
import pickle
import pickletools

import attrs
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import rotaframe
from rotaframe import (
    AnyRotation,
    AxisAngle,
    Convention,
    EulerAngles,
    InvalidRotationError,
    Quaternion,
    RotationVector,
    Vector,
    default_registry,
    extras,
)
from rotaframe.extras import Gibbs, ModifiedRodrigues, SixD
from tests.support import AWKWARD, CLASSES, CayleyKlein, gap, name_of, random_quaternions

EULER = [Convention.ZYX_ROTATING, Convention.ZXZ_ROTATING, Convention.YZX_STATIC]
FORMS = [*CLASSES, *EULER, ModifiedRodrigues, Gibbs, SixD, CayleyKlein]
NAMES = vars(rotaframe) | vars(extras) | {"CayleyKlein": CayleyKlein}
CLOSE = 1e-14


def same(a, b):
    assert gap(a.to(Quaternion), b.to(Quaternion)) < CLOSE


def round_trips(a, b, c):
    for form in FORMS:
        if form is not Gibbs or a.magnitude < 3.14:
            same(a.to(form).to(form_of(a)), a)
    assert a.to(form_of(a)) is a


def products_associate(a, b, c):
    assert form_of(a @ b) is form_of(a)
    same((a @ b) @ c, a @ (b @ c))


def inverse_undoes(a, b, c):
    assert form_of(a.inverse()) is form_of(a)
    assert (a @ a.inverse()).magnitude < CLOSE
    assert (a.inverse() @ a).magnitude < CLOSE


def product_applies_its_right_side_first(a, b, c):
    v = Vector(0.3, -0.5, 0.8)
    assert_allclose((a @ b) @ v, a @ (b @ v), atol=CLOSE, rtol=0)
    assert_allclose(a.apply([v])[0], a @ v, atol=CLOSE, rtol=0)


def powers_add(a, b, c):
    assert form_of(a**0.5) is form_of(a)
    assert (a**0).magnitude < CLOSE
    same(a**0.25 @ a**0.75, a)
    same(a**-1, a.inverse())
    same(a**2, a @ a)


def slerp_meets_its_ends_the_short_way(a, b, c):
    same(a.slerp(b, 0), a)
    same(a.slerp(b, 1), b)
    between, whole = a.slerp(b, 0.3), a.angle_to(b)
    assert form_of(between) is form_of(a)
    assert 0 <= whole <= math.pi
    assert a.angle_to(between) == pytest.approx(0.3 * whole, abs=CLOSE)
    assert between.angle_to(b) == pytest.approx(0.7 * whole, abs=CLOSE)


def plus_undoes_minus(a, b, c):
    turn = b.minus(a)
    assert form_of(a.plus(turn)) is form_of(a)
    assert turn.norm == pytest.approx(a.angle_to(b), abs=CLOSE)
    same(a.plus(turn), b)
    same(c.plus(turn), c @ RotationVector.from_vector(turn))


def canonical_keeps_the_rotation(a, b, c):
    assert form_of(a.canonical()) is form_of(a)
    same(a.canonical(), a)


def copies_are_equal_bit_for_bit(a, b, c):
    for value in (a, a.inverse(), a @ b):
        twins = [copy.copy(value), copy.deepcopy(value), attrs.evolve(value)]
        twins += [pickle.loads(pickle.dumps(value, protocol)) for protocol in (2, 5)]
        for twin in twins:
            assert repr(twin) == repr(value)
        for twin in [*twins, eval(repr(value), NAMES)]:
            assert twin == value
            assert hash(twin) == hash(value)


LAWS = [
    round_trips,
    products_associate,
    inverse_undoes,
    product_applies_its_right_side_first,
    powers_add,
    slerp_meets_its_ends_the_short_way,
    plus_undoes_minus,
    canonical_keeps_the_rotation,
    copies_are_equal_bit_for_bit,
]


def form_of(value):
    return value.convention if isinstance(value, EulerAngles) else type(value)


def holds(law, form, quaternions):
    """True if the law was shown, and False if it met a half turn in the one form without any."""
    try:
        law(*(q.to(form) for q in quaternions))
    except InvalidRotationError as error:
        if form is Gibbs and "half turn" in str(error):
            return False
        raise
    return True


every_form = pytest.mark.parametrize("form", FORMS, ids=name_of)
quaternions = st.builds(
    lambda axis, angle: AxisAngle(axis, angle).to(Quaternion),
    st.tuples(*[st.floats(-1e300, 1e300)] * 3).filter(any),
    st.floats(-7, 7),
)


def test_no_registered_representation_is_left_out():
    registered = {cls for pair in default_registry._entries for cls in pair}
    covered = {type(Quaternion.identity().to(form)) for form in FORMS}
    assert {cls for cls in registered if issubclass(cls, AnyRotation)} == covered


@every_form
@pytest.mark.parametrize("law", LAWS)
def test_laws_on_awkward_rotations(law, form):
    partners = itertools.cycle(AWKWARD[::5] + random_quaternions(12))
    shown = [holds(law, form, (a, next(partners), next(partners))) for a in AWKWARD]
    assert sum(shown) > len(AWKWARD) / 4


@every_form
@given(a=quaternions, b=quaternions, c=quaternions)
def test_laws_on_generated_rotations(form, a, b, c):
    for law in LAWS:
        holds(law, form, (a, b, c))


@every_form
def test_values_are_frozen_and_slotted(form):
    value = Quaternion.random(1).to(form)
    assert not hasattr(value, "__dict__")
    for field in attrs.fields(type(value)):
        with pytest.raises(attrs.exceptions.FrozenInstanceError):
            setattr(value, field.name, 0.0)


@every_form
def test_no_array_handed_in_or_out_is_shared(form):
    value = Quaternion.random(1).to(form)
    before = repr(value)
    stored = attrs.asdict(value, recurse=False)
    arrays = {k: np.array(v) for k, v in stored.items() if isinstance(v, tuple | Vector)}
    rebuilt = attrs.evolve(value, **arrays)
    vectors = np.eye(3)
    handed_out = [value.apply(vectors), value @ vectors[0]]
    handed_out += [getattr(value, n) for n in ("matrix", "passive_matrix") if hasattr(value, n)]
    handed_out += [np.asarray(v) for v in (value, *stored.values()) if hasattr(v, "__array__")]
    for array in [*arrays.values(), *handed_out]:
        array.fill(7.0)
    assert repr(value) == repr(rebuilt) == before
    assert (vectors == np.eye(3)).all()


@every_form
def test_values_hold_python_floats_and_pickle_by_public_names(form):
    value = Quaternion.random(np.random.default_rng(1)).to(form) ** np.float32(0.5)
    assert "np." not in repr(value)
    names = [str(argument) for _, argument, _ in pickletools.genops(pickle.dumps(value, 2))]
    assert not [name for name in names if "._" in name or "numpy" in name]
