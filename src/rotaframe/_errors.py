"""The exceptions."""

from rotaframe._publishing import published

LONGEST_MESSAGE = 1_900  # characters, which leaves room for the class's name


def printable(text: str) -> str:
    """With escapes for line ends and control characters, which could forge a line of a log."""
    return text if text.isprintable() else "".join(map(_escaped, text))


def _escaped(character: str) -> str:
    return character if character.isprintable() else repr(character)[1:-1]


def shortened(text: str, longest: int) -> str:
    """The middle goes, since a message starts with its cause and ends with its remedy."""
    half = (longest - 5) // 2
    return text if len(text) <= longest else f"{text[:half]} ... {text[-half:]}"


@published
class RotaframeError(Exception):
    """The base of every error that rotaframe raises about its input."""

    def __init__(self, *arguments: object) -> None:
        # A message may quote input, so it is made safe to print here, whoever wrote it.
        if len(arguments) == 1 and isinstance(message := arguments[0], str):
            safe = printable(shortened(message, LONGEST_MESSAGE))
            arguments = (shortened(safe, LONGEST_MESSAGE),)
        super().__init__(*arguments)


@published
class InvalidRotationError(RotaframeError, ValueError):
    """Numbers that do not describe a rotation, or cannot be used with one.

    Examples
    --------
    >>> Quaternion(w=0, x=0, y=0, z=0)
    Traceback (most recent call last):
    rotaframe.InvalidRotationError: a zero quaternion is no rotation. ...
    """


@published
class TimeRangeError(InvalidRotationError):
    """A time outside the range that the samples cover."""


@published
class ConventionError(RotaframeError, ValueError):
    """An Euler convention that is unknown, ambiguous or unfit for the call."""


@published
class FrameError(RotaframeError, ValueError):
    """Data that names other frames than those expected, or frames that do not form a tree."""


@published
class GimbalLockError(RotaframeError, ValueError):
    """Euler rates were asked for at gimbal lock, where they do not exist."""


@published
class ConversionError(RotaframeError, TypeError):
    """A value of the wrong type, a missing conversion, or an unusable converter."""


def missing_extra(feature: str, package: str, extra: str) -> ImportError:
    """The error for a feature whose optional dependency is absent."""
    return ImportError(
        f"{feature} needs {package}. Install it with: pip install 'rotaframe[{extra}]'"
    )
