"""Reading a mapping that a person may have typed, with errors that name the key at fault."""

from __future__ import annotations

import contextlib
import math
import numbers
import re
from collections.abc import Iterable, Iterator, Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Any

from rotaframe._errors import InvalidRotationError, RotaframeError
from rotaframe._input.foreign import is_instance
from rotaframe._input.pasted import number_or_none, read_numbers

# The length of each level of nested lists. None is any length, or as a whole any nesting.
Shape = tuple[int | None, ...] | None


class Document:
    """A mapping whose keys ignore case, and the path that leads to it."""

    def __init__(self, data: Mapping[Any, object], path: str = "") -> None:
        self._path = path
        self._values: dict[str, object] = {}
        for written, value in data.items():
            key = str(written).strip("\ufeff \t").lower()
            if key in self._values:
                raise self.fault(key, "is given twice, in different letter case. Keep one.")
            self._values[key] = value

    def __contains__(self, key: str) -> bool:
        return key in self._values

    def fault(self, key: str, complaint: str) -> InvalidRotationError:
        return InvalidRotationError(f"key '{self._path}{key}' {complaint}")

    @contextlib.contextmanager
    def blaming(self, *keys: str) -> Iterator[None]:
        """Put the keys in front of the error of a constructor that is given their values."""
        try:
            yield
        except RotaframeError as error:
            named = ", ".join(f"'{self._path}{key}'" for key in keys)
            raise type(error)(f"key{'s' * (len(keys) > 1)} {named}: {error}") from None

    def take_frames(self, keys: Iterable[str]) -> dict[str, str]:
        """Those of these keys that are here. The rest of the document is read without them."""
        frames = {key: self._values.pop(key) for key in keys if key in self}
        for key, name in frames.items():
            if not isinstance(name, str):
                raise self.fault(
                    key, f"is {name!r}, but a frame's name is text. Write one, in quotes."
                )
        return {key: str(name) for key, name in frames.items()}

    def one_of(self, part: str, *spellings: tuple[str, ...]) -> str | None:
        """A key of the one spelling in which a part is given, if it is given."""
        found = [key for keys in spellings for key in [k for k in keys if k in self][:1]]
        if len(found) > 1:
            raise self.fault(found[1], f"gives {part}, and so does '{found[0]}'. Keep one.")
        return found[0] if found else None

    def check_version(self, newest: int) -> None:
        version = self.numbers("version", ()) if "version" in self else newest
        if version > newest:
            raise self.fault(
                "version",
                f"is {version:g}, newer than this release reads ({newest}). Upgrade rotaframe.",
            )
        if version not in range(1, newest + 1):
            raise self.fault("version", f"is {version:g}, which never existed. Use {newest}.")

    def allow_only(self, *keys: str) -> None:
        for key in self._values:
            if key not in ("type", "version", *map(str.lower, keys)):
                expected = ", ".join(dict.fromkeys(keys))
                raise self.fault(key, f"is unknown here. The keys of this form are: {expected}.")

    def _value(self, key: str) -> object:
        if key.lower() not in self:
            raise self.fault(key, "is missing. Add it.")
        return self._values[key.lower()]

    def holds_mapping(self, key: str) -> bool:
        return isinstance(self._value(key), Mapping)

    def child(self, key: str) -> Document:
        value = self._value(key)
        if not isinstance(value, Mapping):
            complaint = f"is {value!r}, but must be a mapping with named fields."
            raise self.fault(key, f"{complaint} {ambiguity(value)}".strip())
        return Document(value, f"{self._path}{key}.")

    def text(self, key: str) -> str:
        value = self._value(key)
        if _is_flag(value) or not isinstance(value, str | int):  # YAML reads 321 as a number
            raise self.fault(key, f"is {value!r}, but must be a name.")
        return str(value)

    def flag(self, key: str) -> bool:
        value = self._value(key)
        if not _is_flag(value):
            raise self.fault(key, f"is {value!r}, but must be true or false.")
        return bool(value)

    def angle_keys(self, *spellings: tuple[str, ...]) -> tuple[tuple[str, ...], bool]:
        """Which of some sets of keys holds the angles, and whether they are in degrees.

        Beside such keys ``degrees`` is true or false. Alone, it holds the angles itself.
        """
        for keys in spellings:
            if any(key in self for key in keys):
                return keys, "degrees" in self and self.flag("degrees")
        if "degrees" in self and not _is_flag(self._value("degrees")):
            return ("degrees",), True
        return spellings[0], False

    def numbers(self, key: str, shape: Shape) -> Any:
        """A float, or nested tuples of floats."""
        return self._numbers(self._value(key), key, shape)

    def each_number(self, keys: Iterable[str]) -> list[float]:
        return [self.numbers(key, ()) for key in keys]

    def triple(self, key: str) -> Any:
        """Three numbers, in a list or, as in URDF, in one text."""
        if not isinstance(text := self._value(key), str):
            return self.numbers(key, (3,))
        try:
            listed = read_numbers(text, 3, key)
        except InvalidRotationError:
            wanted = "a list, or three numbers with decimal points and spaces between them"
            raise self.fault(key, f"is {text!r}, but must be {wanted}.") from None
        return self._numbers(listed, key, (3,))

    def exact_numbers(self, key: str) -> list[object]:
        """A list in which integers, Decimals and fractions such as 1/3 keep every digit."""
        given: Any = self._value(key)
        if not isinstance(given, list | tuple):
            return list(self.numbers(key, (None,)))
        return [self._exact_number(item, f"{key}[{i}]") for i, item in enumerate(given)]

    def _exact_number(self, value: object, key: str) -> object:
        if isinstance(value, str) and re.fullmatch(r"-?\d{1,400}(/[1-9]\d{0,400})?", value):
            return Fraction(value) if "/" in value else int(value)
        rounded = self._numbers(value, key, ())
        if isinstance(value, Decimal) and Decimal(repr(rounded)) != value:
            return value
        return int(value) if isinstance(value, int) else rounded

    def _numbers(self, value: object, key: str, shape: Shape) -> Any:
        if isinstance(value, list | tuple) and shape != ():
            if shape and shape[0] not in (None, len(value)):
                raise self.fault(key, f"has {len(value)} items, but must have {shape[0]}.")
            inner = shape and shape[1:]
            return tuple(self._numbers(v, f"{key}[{i}]", inner) for i, v in enumerate(value))
        if shape:
            raise self.fault(key, f"is {value!r}, but must be a list, as in [a, b, c].")
        number = None
        if isinstance(value, str):  # YAML 1.1 reads 1e-3 as text
            number = number_or_none(value)
        elif isinstance(value, numbers.Real | Decimal) and not _is_flag(value):
            number = math.inf
            with contextlib.suppress(OverflowError, ValueError):
                number = float(value)
        if number is None:
            raise self.fault(key, f"is {value!r}, but must be one number, with a decimal point.")
        if not math.isfinite(number):
            raise self.fault(key, f"is not finite: {number}. Give it a value.")
        return number


def ambiguity(value: object) -> str:
    """The remedy for a rotation that was written as a bare list."""
    if not isinstance(value, list | tuple) or len(value) not in (3, 4):
        return ""
    if len(value) == 4:
        return "Four unnamed numbers are ambiguous: put them under the key xyzw or wxyz."
    return "Unnamed numbers are ambiguous: put them under a key such as rpy, xyz or matrix."


def _is_flag(value: object) -> bool:
    """ruamel.yaml reads an anchored true or false as a kind of integer."""
    return isinstance(value, bool) or is_instance(value, "ruamel.yaml.scalarbool", "ScalarBoolean")
