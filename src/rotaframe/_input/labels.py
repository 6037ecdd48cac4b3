"""Column names that contradict the order a call states."""

import re
from collections.abc import Iterable
from itertools import takewhile

from rotaframe._errors import InvalidRotationError
from rotaframe._input.foreign import is_instance

TWIST, WRENCH = "wwwvvv", "tttfff"

_AXIS_OF = {"roll": "x", "pitch": "y", "yaw": "z"}


def check_order(value: object, name: str, order: str) -> None:
    """Refuse a table, series or named tuple that names these components in another order."""
    labels = _labels(value, len(order))
    words = [str(label).strip().lower() for label in labels]
    if order == TWIST:
        linear_first = re.search(r"lin|\bv", "".join(words[:1])) and re.search(
            r"ang|\bw|omega", words[3]
        )
        if linear_first:
            raise _contradicted(name, labels, ["angular", "linear"])
        return
    if order == WRENCH:
        return
    order, found = order[:4], _distinguishing(words[:4])  # of a dual quaternion, the real part
    # With other axes, as for a camera, yaw need not be about z.
    if order in ("xyz", "zyx"):
        found = [_AXIS_OF.get(word, word) for word in found]
    if sorted(found) == sorted(order) and found != list(order):
        raise _contradicted(name, labels, order)


def _contradicted(name: str, labels: list[object], order: Iterable[str]) -> Exception:
    return InvalidRotationError(
        f"{name} is labelled {', '.join(map(str, labels))}, but this call reads the order "
        f"{', '.join(order)}. Use the call or convention that fits, or reorder the columns."
    )


def _labels(value: object, count: int) -> list[object]:
    places = ["_fields", "columns"]
    if is_instance(value, "pandas", "Series") or is_instance(value, "pandas", "DataFrame"):
        places = ["columns", "index"]
    for place in places:
        if len(labels := getattr(value, place, ())) == count:
            return list(labels)
    return []


def _distinguishing(words: list[str]) -> list[str]:
    """What is left without the start and the end that all share, such as x of 'q_x [rad]'."""
    start, end = _shared_start(words), _shared_start([word[::-1] for word in words])[::-1]
    return [word.removeprefix(start).removesuffix(end) for word in words]


def _shared_start(words: list[str]) -> str:
    agreeing = takewhile(lambda letters: len(set(letters)) == 1, zip(*words, strict=False))
    return "".join(letters[0] for letters in agreeing)
