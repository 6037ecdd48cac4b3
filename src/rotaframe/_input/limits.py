"""How much input there may be. Each limit is far above what users bring, and quick to refuse."""

import itertools
import operator
from collections.abc import Iterable
from typing import TypeVar

from rotaframe._errors import InvalidRotationError

_T = TypeVar("_T")

DEEPEST = 32  # levels of nested lists, as for NumPy
LONGEST_NAME = 1_000  # characters, of a frame or a convention
LONGEST_TEXT = 10_000  # characters, of one number or a few pasted ones
MOST_LISTED = 10**8  # numbers in lists or ranges; arrays have no limit
MOST_MADE = 10**10  # rows that a count asks for, which is 320 GB of rotations
MOST_FOR_ONE_VALUE = 10_000  # beyond this, they are not read just to report their shape


def too_deep(name: str) -> Exception:
    return InvalidRotationError(
        f"{name} has no regular shape: it is nested too deep, beyond {DEEPEST} levels. Look for a "
        "list that holds itself."
    )


def check_size(value: object, name: str, most: int) -> None:
    """Refuse lists too large to read, by their first items. Small ones can repeat their parts."""
    size = 1
    for _ in range(DEEPEST + 1):
        if not isinstance(value, list | tuple | range) or not value:
            break
        # The length of a range may be too large for len().
        size *= (value[-1] - value[0]) // value.step + 1 if isinstance(value, range) else len(value)
        value = value[0]
    else:
        raise too_deep(name)
    if size > most:
        raise InvalidRotationError(
            f"{name} has the wrong shape or size: it lists more than {most:,} numbers. Check that "
            "it is what was meant, and pass large data as an array, to a batch."
        )


def check_length(text: str, name: str, longest: int) -> None:
    if len(text) > longest:
        raise InvalidRotationError(
            f"{name} has {len(text):,} characters, above the limit of {longest:,}. Check that it "
            "is the text that was meant."
        )


def check_ends(items: object, name: str) -> None:
    """Refuse the iterators that are known to have no end."""
    endless = isinstance(items, itertools.cycle | itertools.count) or (
        isinstance(items, itertools.repeat) and operator.length_hint(items, -1) < 0
    )
    if endless:
        raise InvalidRotationError(
            f"{name} is an endless iterator. Give it a count, or cut it with itertools.islice."
        )


def at_most(items: Iterable[_T], count: int, name: str, partner: str) -> Iterable[_T]:
    """For items that pair with that many others. An iterator is not read far past its partner."""
    if not isinstance(items, Iterable) or hasattr(items, "__len__"):
        return items
    taken = list(itertools.islice(items, count + 1))
    if len(taken) > count:
        raise InvalidRotationError(
            f"the length of {partner} is {count}, but {name} has more. They are paired row by row, "
            "so give as many of each."
        )
    return taken
