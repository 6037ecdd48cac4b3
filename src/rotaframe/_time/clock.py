"""What times count in, and the one rule for mixing them."""

import enum
from collections.abc import Collection
from typing import TYPE_CHECKING

from rotaframe._errors import ConversionError


class Clock(enum.Enum):
    """The form in which times came. Pickles hold the values."""

    FLOATS = "f"  # in the caller's unit
    INTEGERS = "i"  # in the caller's unit, and exact
    DATES = "M"  # in seconds since 1970
    DURATIONS = "m"  # in seconds
    QUANTITIES = "q"  # floats that came with a unit, in seconds

    # Enum hashes in Python, which would slow every lookup.
    if not TYPE_CHECKING:
        __hash__ = object.__hash__

    @property
    def once_stored(self) -> "Clock":
        """Users get a quantity's times back as plain floats."""
        return Clock.FLOATS if self is Clock.QUANTITIES else self


# Integer times whose mean step reaches this are taken for ticks, not seconds: 100,000 s is over a
# day between a path's samples, and 100 s is too slow for a robot's link.
STEP_OF_TICKS, STEP_OF_TICKS_IN_A_TREE = 100_000, 100


def check_mixing(held: Collection[Clock], given: Clock, *, may_be_seconds: bool = False) -> None:
    """Refuse to set what counts in seconds against integers, whose unit is unknown.

    Integers that lie close together, such as 0, 1, 2, ``may_be_seconds``. They then pass beside a
    duration, though never beside a date.
    """
    if given is Clock.INTEGERS:
        others = held
    elif Clock.INTEGERS in held:
        others = (given,)
    else:
        return
    durations = Clock.DURATIONS in others or Clock.QUANTITIES in others
    if Clock.DATES in others or (durations and not may_be_seconds):
        raise ConversionError(
            "integer times, whose unit is unknown, cannot mix with dates or durations, which count "
            "in seconds. Use one kind for all times and spans of time: with ROS's stamps, 10 s "
            'is 10 * 10**9, and stamps.view("datetime64[ns]") makes dates of them. '
            "Beside dates, write a span as a duration, or as seconds in a float."
        )


def check_lookup(held: Collection[Clock], asked: Clock, *, may_be_seconds: bool) -> None:
    """The same, for a time that is only looked up among those that are held."""
    # An integer in a finer unit than seconds lands out of range, which has an error of its own.
    check_mixing(held, asked, may_be_seconds=may_be_seconds or asked is Clock.INTEGERS)
