"""The exceptions."""

from rotaframe._publishing import published


@published
class RotaframeError(Exception):
    """The base of every error that rotaframe raises about its input."""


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
