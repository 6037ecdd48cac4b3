"""One suite of laws for every batch class."""

import copy
import functools
import pickle
import tracemalloc

import attrs
import msgspec
import numpy as np
import pytest

import rotaframe
from rotaframe import ConversionError, RotationArray, TransformArray, TwistArray, WrenchArray
from rotaframe._values.batch import Batch
from rotaframe.serialize import from_dict, to_dict
from tests.support import random_poses

POSES = random_poses(7)
BATCHES = [POSES, POSES.rotations, POSES.translations, POSES.origins, POSES.as_twists()]
BATCHES.append(WrenchArray.from_array(BATCHES[-1].as_array()))

pytestmark = pytest.mark.parametrize("batch", BATCHES, ids=lambda batch: type(batch).__name__)


def test_no_batch_class_is_left_out(batch):
    public = [getattr(rotaframe, name) for name in rotaframe.__all__]
    classes = {cls for cls in public if isinstance(cls, type) and issubclass(cls, Batch)}
    assert classes == set(map(type, BATCHES))


def test_it_is_indexed_as_its_list_is(batch):
    items, cls = list(batch), type(batch)
    mask = np.arange(7) % 3 == 0
    assert (len(batch), batch[-1], batch[np.int64(2)]) == (7, items[-1], items[2])
    assert batch[5:1:-2] == cls(items[5:1:-2])
    assert batch[mask] == batch[[0, 3, -1]] == cls(items[::3])
    assert batch[:0] == batch[[]] == cls([]) == cls.concatenate([])
    assert cls.concatenate([batch[:2], batch[:0], batch[2:]]) == cls(iter(items)) == batch
    assert items[3] in batch
    for index in (7, mask[1:], (0, 1), 0.5):
        with pytest.raises(IndexError):
            batch[index]


def test_copies_are_equal_bit_for_bit(batch):
    for value in (batch, batch[:0]):
        twins = [copy.copy(value), copy.deepcopy(value), attrs.evolve(value), type(value)(value)]
        twins += [pickle.loads(pickle.dumps(value, protocol)) for protocol in (2, 5)]
        twins += [eval(repr(value), vars(rotaframe)), from_dict(to_dict(value), type(value))]
        for twin in twins:
            assert (twin, hash(twin), repr(twin)) == (value, hash(value), repr(value))
    assert batch != batch[::-1]
    assert [other for other in BATCHES if other == batch] == [batch]


def test_it_is_frozen_and_slotted(batch):
    assert not hasattr(batch, "__dict__")
    with pytest.raises(attrs.exceptions.FrozenInstanceError):
        batch.anything = 1
    with pytest.raises(TypeError):
        batch[0] = batch[1]


def test_an_encoder_gets_every_row(batch):
    assert msgspec.json.decode(msgspec.json.encode(batch, enc_hook=to_dict)) == to_dict(batch)


def test_another_kind_of_value_is_refused_by_its_row(batch):
    for other in BATCHES:
        if other is not batch:
            with pytest.raises(ConversionError, match="row 1"):
                type(batch)([batch[0], other[0]])
            with pytest.raises(ConversionError):
                type(batch)(other)
            with pytest.raises(ConversionError):
                type(batch).concatenate([batch, other])


def test_a_long_one_takes_only_its_numbers_and_has_a_short_repr(batch):
    items = list(batch) * 6000
    tracemalloc.start()
    long = type(batch)(item for item in items)
    held = tracemalloc.get_traced_memory()[0]
    tracemalloc.stop()
    size = {TransformArray: 56, RotationArray: 32, TwistArray: 48, WrenchArray: 48}.get(
        type(batch), 24
    )
    assert held / len(long) == pytest.approx(size, abs=0.5)
    assert long[-7:] == batch
    assert f"of {len(items)} " in repr(long)


def test_an_index_too_deep_or_too_long_is_refused(batch):
    nested = functools.reduce(lambda inner, _: [inner], range(2000), [0])
    for index in (nested, range(10**10)):
        with pytest.raises(rotaframe.InvalidRotationError, match="the index"):
            batch[index]
