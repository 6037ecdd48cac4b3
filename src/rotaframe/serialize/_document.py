"""Reading a mapping that a person may have typed, with errors that name the key at fault."""

from __future__ import annotations

import contextlib
import math
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from typing import Any

from rotaframe._errors import InvalidRotationError, RotaframeError
from rotaframe._input.faults import brief
from rotaframe._input.limits import DEEPEST
from rotaframe._input.pasted import read_numbers
from rotaframe.serialize._lists import ambiguity, as_list, flat_vector, is_table
from rotaframe.serialize._scalars import as_exact, as_flag, as_name, as_number

# The length of each level of nested lists. None is any length.
Shape = tuple[int | None, ...]

# For lists of no fixed shape, which YAML's aliases can nest without end, or repeat by the billion.
_MOST_REPEATED_ITEMS = 10_000


class Document:
    """A mapping whose keys ignore case, and the path that leads to it."""

    def __init__(self, data: Mapping[Any, object], path: str = "") -> None:
        self._path = path
        self._values: dict[str, object] = {}
        for written, value in data.items():
            key = written.strip("\ufeff \t").lower() if isinstance(written, str) else brief(written)
            if key in self._values:
                raise self.fault(key, "is given twice, in different letter case. Keep one.")
            self._values[key] = value

    def __contains__(self, key: str) -> bool:
        return key.lower() in self._values

    def fault(self, key: str, complaint: str) -> InvalidRotationError:
        return InvalidRotationError(f"key {brief(self._path + key)} {complaint}")

    def _unfit(self, key: str, value: object, wanted: str, remedy: str = "") -> Exception:
        return self.fault(key, f"is {brief(value)}, but must be {wanted}. {remedy}".rstrip())

    @contextlib.contextmanager
    def blaming(self, *keys: str) -> Iterator[None]:
        """Put the keys in front of the error of a constructor that is given their values."""
        try:
            yield
        except RotaframeError as error:
            named = ", ".join(f"'{self._path}{key}'" for key in keys)
            raise type(error)(f"{'keys' if len(keys) > 1 else 'key'} {named}: {error}") from None

    def take_frames(self, keys: Iterable[str]) -> dict[str, str]:
        """Those of these keys that are here. The rest of the document is read without them."""
        frames = {key: self._values.pop(key) for key in keys if key in self}
        for key, name in frames.items():
            if not isinstance(name, str):
                raise self._unfit(key, name, "a frame's name", "Write it as text, in quotes.")
        return {key: str(name) for key, name in frames.items()}

    def one_of(self, part: str, *spellings: tuple[str, ...]) -> str | None:
        """A key of the one spelling in which a part is given, if it is given."""
        found = [key for keys in spellings for key in [k for k in keys if k in self][:1]]
        if len(found) > 1:
            raise self.fault(found[1], f"gives {part}, and so does '{found[0]}'. Keep one.")
        return found[0] if found else None

    def check_version(self, newest: int) -> None:
        version = self.number("version") if "version" in self else newest
        if version > newest:
            raise self.fault(
                "version",
                f"is {version:g}, newer than this release reads ({newest}). Upgrade rotaframe.",
            )
        if version not in range(1, newest + 1):
            raise self.fault("version", f"is {version:g}, which never existed. Use {newest}.")

    def allow_only(self, *keys: str) -> None:
        allowed = {"type", "version", *map(str.lower, keys)}
        for key in self._values:
            if key not in allowed:
                expected = ", ".join(dict.fromkeys(keys))
                raise self.fault(key, f"is unknown here. The keys of this form are: {expected}.")

    def value(self, key: str) -> object:
        """As it was written."""
        if key not in self:
            raise self.fault(key, "is missing. Add it.")
        return self._values[key.lower()]

    def names_parts(self, key: str) -> bool:
        """Whether the key holds a mapping, other than OpenCV's for a matrix."""
        return isinstance(self.value(key), Mapping) and not self.child(key)._is_opencv

    def child(
        self, key: str, with_keys: Callable[[object], object] = lambda bare: bare
    ) -> Document:
        value = with_keys(self.value(key))
        if not isinstance(value, Mapping):
            raise self._unfit(key, value, "a mapping with named fields", ambiguity(value))
        return Document(value, f"{self._path}{key}.")

    def text(self, key: str) -> str:
        if (name := as_name(value := self.value(key))) is None:
            raise self._unfit(key, value, "a short name")
        return name

    def flag(self, key: str) -> bool:
        if (flag := as_flag(value := self.value(key))) is None:
            raise self._unfit(key, value, "true or false")
        return flag

    def angle_keys(self, *spellings: tuple[str, ...]) -> tuple[tuple[str, ...], bool]:
        """Which of some sets of keys holds the angles, and whether they are in degrees.

        Beside such keys ``degrees`` is true or false. Alone, it holds the angles itself.
        """
        for keys in spellings:
            if any(key in self for key in keys):
                return keys, "degrees" in self and self.flag("degrees")
        if "degrees" in self and as_flag(self.value("degrees")) is None:
            return ("degrees",), True
        return spellings[0], False

    def number(self, key: str) -> float:
        return self._number(self.value(key), key)

    def numbers(self, key: str, shape: Shape) -> Any:
        """Nested tuples of floats."""
        value = self._unpacked(key)
        return self._numbers(flat_vector(value) if len(shape) == 1 else value, key, shape)

    def matrix(self, key: str, heights: tuple[int, ...], width: int) -> Any:
        """Rows of numbers, in lists or as OpenCV writes them."""
        rows = self._unpacked(key)
        items = self._items(rows, key)
        if not is_table(items):
            raise self._unfit(key, rows, "a list of rows", ambiguity(items))
        return self._numbers(
            rows, key, (len(items) if len(items) in heights else heights[0], width)
        )

    def _unpacked(self, key: str) -> object:
        value = self.value(key)
        if isinstance(value, Mapping) and (matrix := self.child(key))._is_opencv:
            return matrix._opencv_rows()
        return value

    def with_opencv_rows_under(self, key: str) -> Document:
        """If this whole mapping is one of OpenCV's matrices, one that has its rows under a key."""
        return Document({key: self._opencv_rows()}, self._path) if self._is_opencv else self

    @property
    def _is_opencv(self) -> bool:
        return "data" in self and ("rows" in self or "cols" in self)

    def _opencv_rows(self) -> list[tuple[float, ...]]:
        """The rows of this mapping, which is a matrix as OpenCV writes it."""
        self.allow_only("rows", "cols", "data", "dt", "type_id")
        height, width = self.number("rows"), self.number("cols")
        data = self._numbers(self.value("data"), "data", (None,))
        if not (width >= 1 and width % 1 == height % 1 == 0 and height * width == len(data)):
            complaint = f"has {len(data)} numbers, which do not fill {height:g} rows of {width:g}."
            raise self.fault("data", f"{complaint} Correct it, or rows and cols.")
        return [data[start : start + int(width)] for start in range(0, len(data), int(width))]

    def triple(self, key: str) -> Any:
        """Three numbers, in a list or, as in URDF, in one text."""
        if not isinstance(text := self.value(key), str):
            return self.numbers(key, (3,))
        try:
            listed = read_numbers(text, 3, key)
        except InvalidRotationError:
            wanted = "a list, or three numbers with decimal points and spaces between them"
            raise self._unfit(key, text, wanted) from None
        return self._numbers(listed, key, (3,))

    def exact_numbers(self, key: str) -> list[object]:
        """A list in which integers, Decimals and fractions such as 1/3 keep every digit."""
        items = self._items(self.value(key), key)
        return [self._exact_number(item, f"{key}[{i}]") for i, item in enumerate(items)]

    def free_form_numbers(self, key: str) -> Any:
        """A float, or tuples of them that nest in any way."""
        seen: dict[int, object] = {}  # it holds each list, so that no id is used twice
        repeated = 0

        def read(value: object, place: str, depth: int) -> object:
            nonlocal repeated
            if (items := as_list(value)) is None:
                return self._number(value, place)
            repeated += len(items) if id(value) in seen else 0
            seen[id(value)] = value
            if depth == DEEPEST or repeated > _MOST_REPEATED_ITEMS:
                raise self.fault(
                    key,
                    f"nests more than {DEEPEST} lists deep, or repeats more than "
                    f"{_MOST_REPEATED_ITEMS:,} items. Look for an alias that refers to itself.",
                )
            return tuple(read(item, f"{place}[{i}]", depth + 1) for i, item in enumerate(items))

        return read(self.value(key), key, 0)

    def _items(self, value: object, key: str) -> Collection[object]:
        if (items := as_list(value)) is None:
            raise self._unfit(key, value, "a list, as in [a, b, c]")
        return items

    def _numbers(self, value: object, key: str, shape: Shape) -> Any:
        if not shape:
            return self._number(value, key)
        items, length, inner = self._items(value, key), shape[0], shape[1:]
        if length not in (None, len(items)):
            raise self.fault(key, f"has {len(items)} items, but must have {length}.")
        return tuple(self._numbers(item, f"{key}[{i}]", inner) for i, item in enumerate(items))

    def _number(self, value: object, key: str) -> float:
        if (number := as_number(value)) is None:
            raise self._unfit(key, value, "one number, with a decimal point")
        if not math.isfinite(number):
            raise self.fault(key, f"is not finite: {number}. Give it a value.")
        return number

    def _exact_number(self, value: object, key: str) -> object:
        exact = as_exact(value)
        return self._number(value, key) if exact is None else exact
