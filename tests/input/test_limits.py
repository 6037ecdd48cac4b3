"""Input that is absurdly large, deep or endless, and text that could be anything.

Without its limit, each of these would run for minutes or fill the memory.
"""

import itertools
import pickle

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from rotaframe import (
    Convention,
    ConventionError,
    InvalidRotationError,
    Point,
    PointArray,
    Quaternion,
    RotaframeError,
    RotationArray,
    Transform,
    TransformArray,
    kinematics,
)
from rotaframe._cli.main import main
from rotaframe._input.faults import brief
from rotaframe._input.pasted import number_or_none, read_numbers
from rotaframe.interpolate import Slerp, Trajectory
from tests.input.test_every_way_in import every_way_in, run, slots_of


def nested(depth, width):
    value = 1.0
    for _ in range(depth):
        value = [value] * width
    return value


CIRCULAR = []
CIRCULAR += [CIRCULAR] * 1000
ABSURD = [
    nested(2000, 1),
    CIRCULAR,
    nested(20, 9),
    [1.0, nested(20, 9)],
    [[1.0], nested(3, 10**4)],
    range(10**10),
    [0, 0, range(10**30)],
    10**5000,
    "9" * 10**6,
]


def is_short_and_printable(error):
    return len(str(error)) < 2000 and str(error).isprintable()


@every_way_in
def test_absurd_numbers_are_refused(name):
    for place, value in itertools.product(slots_of(name), ABSURD):
        if name.endswith("__matmul__") and isinstance(value, int | str):
            continue  # Python's own error for an operand
        with pytest.raises(RotaframeError) as caught:
            run(name, {place: value})
        assert is_short_and_printable(caught.value)


@pytest.mark.parametrize("value", ABSURD, ids=range(len(ABSURD)))
def test_absurd_options_are_refused(value):
    for call in (
        lambda: PointArray([], missing=value),
        lambda: Quaternion.about_x(0, degrees=value),
        lambda: RotationArray.random(value),
        lambda: Convention.from_code(value),
        lambda: Convention.from_scipy(value),
        lambda: Convention.parse(value),
        lambda: Quaternion.identity().to(value),
    ):
        with pytest.raises(RotaframeError) as caught:
            call()
        assert is_short_and_printable(caught.value)


def test_iterators_without_end():
    pose, turn = Transform(), Quaternion.identity()
    for call in (
        lambda: Trajectory([0, 1], itertools.repeat(pose)),
        lambda: Slerp([0, 1], (turn for _ in itertools.count())),
        lambda: kinematics.body_rates(itertools.cycle([turn]), [0, 1]),
        lambda: TransformArray(itertools.repeat(pose)),
        lambda: PointArray(itertools.cycle([Point(1, 2, 3)])),
        lambda: RotationArray.concatenate(itertools.repeat(RotationArray([]))),
    ):
        with pytest.raises(InvalidRotationError, match=r"endless|has more"):
            call()
    assert len(Trajectory([0, 1], itertools.repeat(pose, 2)).poses) == 2


def test_long_text():
    assert number_or_none("1" * 9_000 + "x") is number_or_none("1" * 10**7) is None
    assert number_or_none("0." + "3" * 9_000) == 1 / 3
    with pytest.raises(InvalidRotationError, match="limit of 10,000"):
        read_numbers("1 " * 10**6, 3, "it")


def test_quotes_are_short_and_escaped():
    assert brief({"a": [1, (2, "\n")], "b": None}) == r"{'a': [1, (2, '\n')], 'b': None}"
    assert brief(list(range(99))) == "[0, 1, 2, 3, 4, 5, ...]"
    error = InvalidRotationError("cause \x1b[2J" + "\n" * 10**4 + " remedy")
    assert is_short_and_printable(error)
    assert (str(error)[:10], str(error)[-7:]) == (r"cause \x1b", " remedy")
    assert str(pickle.loads(pickle.dumps(error))) == str(error)


def test_the_command_line_prints_no_control_characters(capsys):
    assert main(["convert", "--wxyz", "1", "0", "0", "0", "--\x1b[2J\nx"]) == 2
    assert capsys.readouterr().err.rstrip("\n").isprintable()


def texts_of(*pieces):
    return st.lists(st.sampled_from(pieces) | st.text(max_size=2), max_size=24).map("".join)


NUMBERS = ("1", "0.5", "-2e3", "nan", "inf", "\u2212", "\uff11", "\u0131nf", "np.array(", "dtype=")


@settings(max_examples=400)
@given(texts_of(*NUMBERS, *" ,;[]()\n.e"), st.sampled_from([3, 4, 9]))
@example("\u0131nf 1 2", 3)
def test_any_pasted_text_gives_numbers_or_our_error(text, count):
    try:
        numbers = read_numbers(text, count, "it")
    except InvalidRotationError as error:
        outcome = is_short_and_printable(error)
    else:
        outcome = [*map(type, numbers)] == [float] * count
    assert outcome


@settings(max_examples=100)
@given(
    st.lists(st.floats(allow_nan=False), min_size=9, max_size=9),
    st.sampled_from([" ", ", ", "\t", " , "]),
    st.sampled_from(["\n", "; ", "], [", "]\r\n [", ")\n("]),
)
def test_a_pasted_matrix_keeps_its_numbers(numbers, between, row_end):
    text = row_end.join(between.join(map(repr, numbers[row : row + 3])) for row in (0, 3, 6))
    assert read_numbers(f"[[{text}]]", 9, "it") == numbers


@settings(max_examples=400)
@given(texts_of(*"xyzXYZ123rs-_ ", "zyx", "static", "intrinsic", "Convention."))
def test_any_name_gives_a_convention_or_our_error(text):
    try:
        found = Convention.parse(text)
    except ConventionError as error:
        outcome = is_short_and_printable(error)
    else:
        kept = "".join(filter(str.isalnum, text.lower()))
        outcome = found.axes in kept.translate(str.maketrans("123", "xyz"))
    assert outcome
