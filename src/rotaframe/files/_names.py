"""What the name of a column says: the part of a timed pose that it holds, and the unit."""

import re
from typing import NamedTuple

POSITION = ("x", "y", "z")
QUATERNION = ("qx", "qy", "qz", "qw")
ANGLES = ("roll", "pitch", "yaw")
ROLES = ("time", *POSITION, *QUATERNION, *ANGLES)

SECONDS = ("s", "sec", "secs", "second", "seconds")
NANOSECONDS = ("nsec", "nsecs", "nanosec", "nanosecs", "nanoseconds")
DEGREES = ("deg", "degs", "degree", "degrees", "°", "º")
RADIANS = ("rad", "rads", "radian", "radians")
METRES = ("m", "meter", "meters", "metre", "metres")
UNITS = (*SECONDS, *NANOSECONDS, *DEGREES, *RADIANS, *METRES, "ms", "us", "ns", "cm", "mm", "mrad")

_LONGEST_NAME = 300

_WITH_UNIT = re.compile(
    rf"(.+?)(?:[\[({{](.*)[\])}}]|[_ /.-]({'|'.join(UNITS)})|({'|'.join(DEGREES + RADIANS)}))"
)

# These match a name's letters and digits alone. A whole word such as "position" may follow any
# path, but "vel_x" or "sigma_yaw" is another quantity.
_OF_POSITION = r"|p|t|pos|pose|trans|loc|.*(?:position|translation|location)|p(?:rsr|wsw?|wbw?)"
_OF_QUATERNION = r"q|quat|rot|ori|.*(?:orientation|rotation|quaternion)q?|q(?:rs|ws|wb)|poseq"
_OF_ANGLE = r"|euler|angle|att|attitude|rpy|pose|.*(?:orientation|rotation)"
_PATTERNS = {
    "time": r"(?:unix|utc|epoch|ros|sim|elapsed)?(?:time|times|timestamps?|stamp|datetime)"
    rf"|t|ts|date|.*headerstamp|{'|'.join(SECONDS[1:] + NANOSECONDS)}",
    **{axis: rf"(?:{_OF_POSITION}){axis}|{axis}(?:pos|position)" for axis in "xyz"},
    **{f"q{part}": rf"(?:{_OF_QUATERNION}){part}|{part}(?:quat|quaternion)" for part in "xyzw"},
    **{angle: rf"(?:{_OF_ANGLE}){angle}(?:angle)?" for angle in ANGLES},
    "parent": r".*headerframeid|parentframeid",
    "child": r".*childframeid",
}


class Name(NamedTuple):
    written: str
    stem: str  # the letters and digits before the unit, in lower case
    unit: str
    role: str | None


def read_name(written: str) -> Name:
    stem, unit = written[:_LONGEST_NAME].strip().lower(), ""
    if parts := _WITH_UNIT.fullmatch(stem):
        stem, unit = parts[1], (parts[2] or parts[3] or parts[4] or "").strip()
    stem = letters_of(stem)
    if stem in SECONDS + NANOSECONDS:
        unit = unit or stem
    is_rate = re.search(r"/\s*s|s\^?-", unit)
    roles = (role for role, pattern in _PATTERNS.items() if re.fullmatch(pattern, stem))
    return Name(written, stem, unit, None if is_rate else next(roles, None))


def letters_of(name: str) -> str:
    return re.sub(r"[\W_]", "", name.lower())
