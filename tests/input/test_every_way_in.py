"""The same numbers in every container, through every way in. Any warning fails a test."""

import collections
import pickle
import re

import astropy.units
import numpy as np
import pandas as pd
import pint
import pytest
from matplotlib import pyplot
from matplotlib.axes import Axes
from numpy.testing import assert_allclose

from rotaframe import ConversionError, InvalidRotationError, RotaframeError
from rotaframe.tree import FrameTree
from tests.input.ways_in import CALLS, WAYS_IN, Numeric

PINT = pint.UnitRegistry()
QUANTITIES = {
    "pint": PINT.Quantity,
    "astropy": lambda numbers, unit: astropy.units.Quantity(numbers, unit),
}
# A unit, and the one that a way in must convert it to.
CONVERTIBLE = {"rad": "deg", "deg": "rad", "s": "ms", "rad / s": "deg / min"}


def in_pandas(a):
    if a.ndim in (1, 2):
        return pd.Series(a) if a.ndim == 1 else pd.DataFrame(a)
    return pd.Series(list(a)) if a.ndim else pd.Series([a]).iloc[0]


def each_number(make, a):
    return [each_number(make, row) for row in a] if a.ndim else make(float(a))


# Each of these must give exactly the result of clean float64.
CONTAINERS = {
    "list": lambda a, unit: a.tolist(),
    "deque": lambda a, unit: collections.deque(a) if a.ndim else a,
    "float32": lambda a, unit: a.astype(np.float32),
    "masked array": lambda a, unit: np.ma.masked_array(a, mask=False),
    "pandas": lambda a, unit: in_pandas(a),
    "pandas, nullable": lambda a, unit: in_pandas(a).astype("Float64") if a.ndim in (1, 2) else a,
    "pandas, of arrays": lambda a, unit: pd.Series(list(a)) if a.ndim else a,
    "column": lambda a, unit: a[..., None] if a.ndim in (1, 2) and a.shape != (3, 3) else a,
    **QUANTITIES,
    **{
        f"{name}, in lists": lambda a, unit, make=make: each_number(lambda n: make(n, unit), a)
        for name, make in QUANTITIES.items()
    },
}

every_way_in = pytest.mark.parametrize("name", CALLS)


def comparable(result):
    if isinstance(result, FrameTree):
        return result._rules
    if isinstance(result, Axes):
        lines = [getattr(line, "get_data_3d", line.get_data)() for line in result.lines]
        pyplot.close(result.figure)
        return np.concatenate(lines, axis=None).tolist()
    return result.ravel().tolist() if isinstance(result, np.ndarray) else result


def slots_of(name):
    """The place of each numeric argument, and what it holds."""
    _, positional, keywords = CALLS[name]
    given = dict(enumerate(positional)) | keywords
    return {place: value for place, value in given.items() if isinstance(value, Numeric)}


def run(name, replaced=None):
    on, positional, keywords = CALLS[name]
    clean = {place: slot.numbers for place, slot in slots_of(name).items()}
    given = dict(enumerate(positional)) | keywords | clean | (replaced or {})
    way_in = WAYS_IN[name] if on is None else getattr(on, name.rpartition(".")[2])
    arguments = [given.pop(place) for place in range(len(positional))]
    return comparable(way_in(*arguments, **given))


def exactly(result):
    """Paths have no ``==``, so their stored form stands in."""
    return pickle.dumps(result) if type(result).__eq__ is object.__eq__ else repr(result)


def test_no_way_in_is_left_out():
    assert set(CALLS) == set(WAYS_IN)


@every_way_in
def test_the_container_makes_no_difference(name):
    expected = exactly(run(name))
    for place, slot in slots_of(name).items():
        for label, contain in CONTAINERS.items():
            if label != "column" or slot.numbers.shape != (4, 4):
                found = run(name, {place: contain(slot.numbers, slot.unit)})
                assert exactly(found) == expected, (place, label)


@every_way_in
def test_a_row_gives_the_same_result_or_an_error(name):
    expected = exactly(run(name))
    for place, slot in slots_of(name).items():
        if slot.numbers.shape in ((3,), (4,), (6,), (8,)):
            assert exactly(run(name, {place: slot.numbers[None]})) == expected
        elif slot.numbers.ndim == 1:  # one number for each row of a batch
            with pytest.raises(InvalidRotationError, match="shape"):
                run(name, {place: slot.numbers[None]})


@every_way_in
@pytest.mark.parametrize("quantity", QUANTITIES.values(), ids=QUANTITIES)
def test_units_are_converted_or_refused(name, quantity):
    expected = numbers_in(run(name))
    for place, slot in slots_of(name).items():
        # identify's angles are of unknown unit, and it reports the one that they are written in.
        if slot.unit in CONVERTIBLE and (name, place) != ("identify", 0):
            other = quantity(slot.numbers, slot.unit).to(CONVERTIBLE[slot.unit])
            assert_allclose(numbers_in(run(name, {place: other})), expected, atol=1e-13, rtol=0)
        if slot.unit in ("rad", "deg", "rad / s"):
            with pytest.raises(ConversionError, match=r"not a quantity in (kg|kilogram)"):
                run(name, {place: quantity(slot.numbers, "kg")})


def numbers_in(result):
    if callable(result):
        result = result([0, 1, 2])
    if isinstance(result, list | tuple):
        return [number for item in result for number in numbers_in(item)]
    return [float(text) for text in re.findall(r"-?\d+\.\d+(?:e.\d+)?|inf", repr(result))] or [
        float(bool(result))
    ]


@every_way_in
def test_a_masked_entry_is_refused_at_any_depth(name):
    for place, slot in slots_of(name).items():
        mask = np.zeros(slot.numbers.shape, bool)
        mask.flat[-1] = True
        hidden = np.ma.masked_array(slot.numbers, mask)
        nested = (
            [list(hidden), [list(row) for row in np.ma.atleast_2d(hidden)]] if mask.ndim else []
        )
        for masked in (hidden, PINT.Quantity(hidden, slot.unit), *nested):
            with pytest.raises(InvalidRotationError, match="masked"):
                run(name, {place: masked})


@every_way_in
def test_tensors_work_or_name_the_remedy(name):
    torch = pytest.importorskip("torch")
    expected = exactly(run(name))
    for place, slot in slots_of(name).items():
        tensor = torch.tensor(slot.numbers, dtype=torch.float32)
        assert exactly(run(name, {place: tensor})) == expected
        for unreadable in (tensor.bfloat16(), tensor.clone().requires_grad_()):
            with pytest.raises(RotaframeError, match=r"detach\(\)"):
                run(name, {place: unreadable})
