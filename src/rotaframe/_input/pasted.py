"""Numbers as people paste them."""

import re
import unicodedata

from rotaframe._errors import InvalidRotationError
from rotaframe._input import limits
from rotaframe._input.faults import brief

# Minus signs and dashes, then marks that take no space.
_PLAIN = str.maketrans(
    dict.fromkeys("\u2212\u2010\u2011\u2012\u2013\u2014", "-") | dict.fromkeys("\ufeff\u200b", "")
)
_NUMBER = re.compile(r"[+-]?((\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?|(?a:nan|inf|infinity))", re.IGNORECASE)
_DECIMAL_COMMA = re.compile(r"[+-]?\d+,\d+(e[+-]?\d+)?", re.IGNORECASE)
# What NumPy and PyTorch print around their numbers.
_WRAPPING = re.compile(
    r"\b(np\.|numpy\.)?(array|matrix|tensor|float\d+|int\d+)(?=\()|,\s*dtype=[\w.]+"
)


def _plain(text: str) -> str:
    # Only widths and spaces are normalised: a superscript must not become a digit.
    kinds = ("<wide>", "<noBreak>")
    chars = (
        unicodedata.normalize("NFKC", c) if unicodedata.decomposition(c).startswith(kinds) else c
        for c in text
    )
    return "".join(chars).translate(_PLAIN)


def number_or_none(text: str) -> float | None:
    if len(text) > limits.LONGEST_TEXT:
        return None
    plain = _plain(text).strip()
    return float(plain) if _NUMBER.fullmatch(plain) else None


def read_numbers(text: str, count: int, name: str) -> list[float]:
    """That many numbers, in any brackets, between commas, semicolons or spaces."""
    limits.check_length(text, name, limits.LONGEST_TEXT)
    bare = _WRAPPING.sub("", _plain(text))
    if re.search(r"(^|[,;\[(])\s*,|;\s*;", bare):
        raise InvalidRotationError(f"{name} has an empty field. Write 0 where zero is meant.")
    rows = []
    for line in re.split(r"[\])};\n]", bare):
        chunks = [chunk.strip(",") for chunk in re.split(r"[\s\[({\"']+", line)]
        for chunk in chunks:
            if _DECIMAL_COMMA.fullmatch(chunk):
                raise InvalidRotationError(
                    f"{name} holds {brief(chunk)}, which could be two numbers or one with a "
                    "decimal comma. Use a decimal point, or put a space after the comma."
                )
        if words := [word for chunk in chunks for word in chunk.split(",") if word]:
            rows.append([_number(word, name) for word in words])
    numbers = [number for row in rows for number in row]
    if len(numbers) != count:
        commas = len(numbers) > count and "." not in bare and re.search(r"\d,\d", bare)
        hint = " A decimal comma must be written as a point." if commas else ""
        raise InvalidRotationError(f"{name} takes {count} numbers, but got {len(numbers)}.{hint}")
    if count == 9 and len(rows) == 3 and any(len(row) != 3 for row in rows):
        raise InvalidRotationError(
            f"{name} has rows of {[len(row) for row in rows]} numbers. Give three in each."
        )
    return numbers


def _number(word: str, name: str) -> float:
    number = number_or_none(word)
    if number is None:
        raise InvalidRotationError(
            f"{name} holds {brief(word)}, which is not a number. Give plain numbers, such as "
            "-0.5 or 1e-3, and name their order and unit with flags."
        )
    return number
