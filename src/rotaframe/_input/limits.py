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
LONGEST_RANGE = 10**8  # numbers in a range, which takes no memory until it is read
MOST_REPEATED = 10**8  # numbers that a small list holds by repeating its parts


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
