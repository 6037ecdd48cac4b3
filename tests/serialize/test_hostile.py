"""Whatever a document holds, it gives a value or one of our errors, with a short message."""

import copy
import functools
from decimal import Decimal
from fractions import Fraction

import attrs
import numpy as np
import pytest
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st

from rotaframe import AnyRotation, Point, RotaframeError, Transform
from rotaframe.serialize import from_dict, to_dict
from tests.serialize.test_serialize import STORED

BY_HAND = [
    (Transform, {"parent": "a", "xyz": "1 2 3", "rpy": [0, 0, 90], "degrees": True}),
    (Transform, {"x": 1, "y": 2, "z": 3, "qx": 0, "qy": 0, "qz": 0, "qw": 1}),
    (Transform, {"matrix": {"rows": 3, "cols": 4, "data": np.eye(3, 4).ravel().tolist()}}),
    (Transform, {"matrix": np.eye(4).tolist()}),
    (AnyRotation, {"type": "AxisAngle", "axis": [0, 0, 1], "degrees": 90}),
    (AnyRotation, {"convention": 321, "angles": [1, 2, 3]}),
    (AnyRotation, {"xyzw": [0, 0, 0, 1]}),
]
DOCUMENTS = [(type(value), to_dict(value)) for value in STORED] + BY_HAND


def places(data, path=()):
    """The path to each part of a document, down to the first item of each list."""
    yield path
    if isinstance(data, dict | list) and data:
        for key in data if isinstance(data, dict) else [0]:
            yield from places(data[key], (*path, key))


def replaced(data, path, part):
    if not path:
        return part
    changed = copy.copy(data)
    changed[path[0]] = replaced(data[path[0]], path[1:], part)
    return changed


def is_refused(data, cls):
    try:
        value = from_dict(data, cls)
    except RotaframeError as error:
        message = str(error)
    else:
        assert from_dict(to_dict(value), cls) == value
        return False
    assert len(message) <= 2000
    assert message.isprintable()
    return True


def aliases(depth):
    """A few hundred bytes that stand for ten to the power of ``depth`` numbers."""
    lines = [f"- &a{n} [{', '.join([f'*a{n - 1}' if n else '1'] * 10)}]" for n in range(depth)]
    return yaml.safe_load("\n".join(lines))[-1]


ENDLESS = {
    "aliases": aliases(12),
    "aliases of three": functools.reduce(lambda inner, _: [inner] * 3, range(30), 1),
    "deep lists": functools.reduce(lambda inner, _: [inner], range(5000), 1),
    "deep mappings": functools.reduce(lambda inner, _: {"rows": 1, "data": inner}, range(5000), 1),
    "a list in itself": yaml.safe_load("&a [*a, *a, *a]"),
    "a mapping in itself": yaml.safe_load("&a {rotation: *a, matrix: *a, data: *a, mean: *a}"),
    "a range": range(10**12),
    "a huge integer": 10**5000,
}


@pytest.mark.parametrize("part", ENDLESS.values(), ids=ENDLESS)
def test_an_endless_part_is_refused_wherever_it_stands(part):
    for cls, document in DOCUMENTS:
        for path in places(document):
            assert is_refused(replaced(document, path, part), cls), (cls, path)


@attrs.frozen
class Tagged(Point):
    tags: tuple


@pytest.mark.parametrize("part", ENDLESS.values(), ids=ENDLESS)
def test_a_field_of_no_fixed_shape_has_limits(part):
    assert is_refused({"x": 0, "y": 0, "z": 0, "tags": part}, Tagged)


def test_those_limits_leave_large_data_alone():
    value = Tagged(0.0, 0.0, 0.0, (1.0, *((float(n), 2.0) for n in range(12_000))))
    assert from_dict(to_dict(value), Tagged) == value


@pytest.mark.parametrize(
    "key", ["a\nb", "\x1b[2J", "k" * 10**6, 10**5000, (("x",) * 99,) * 99], ids=range(5)
)
def test_an_unknown_key_is_quoted_safely(key):
    with pytest.raises(RotaframeError, match=r"is unknown here.*The keys of this form") as caught:
        from_dict({"x": 0, "y": 0, "z": 0, key: 0}, Point)
    assert len(str(caught.value)) < 500
    assert str(caught.value).isprintable()


KEYS = st.sampled_from(
    sorted({key for _, data in DOCUMENTS for path in places(data) for key in path if key != 0})
)
SCALARS = st.one_of(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=8),
    st.decimals() | st.fractions() | st.dates() | st.binary(max_size=3),
    st.sampled_from([1e308, -1e308, 5e-324, Decimal("1e-999999999"), Fraction(10**400, 3)]),
    st.sampled_from(["true", "1/3", "1 2 3", "1e999", "9" * 400, "datetime64[ns]", "hold", "ros"]),
    st.sampled_from([cls.__name__ for cls, _ in DOCUMENTS]),
    st.sampled_from([np.eye(3), np.zeros((0, 3)), np.array(1.0), np.array(["NaT"], "M8[s]")]),
    st.sampled_from(STORED),
)
PARTS = st.recursive(
    SCALARS,
    lambda part: st.lists(part, max_size=4) | st.dictionaries(KEYS | st.text(max_size=3), part),
    max_leaves=6,
)
PLACES = [(cls, data, path) for cls, data in DOCUMENTS for path in places(data)]


@settings(max_examples=60)
@given(PARTS, KEYS)
def test_any_part_in_any_place(part, key):
    for cls, document, path in PLACES:
        is_refused(replaced(document, path, part), cls)
    for cls, document in DOCUMENTS:
        is_refused(document | {key: part}, cls)
        is_refused({name: document[name] for name in document if name != key}, cls)
