"""What the name of a column says: the part of a timed pose that it holds, and the unit."""

import re
from typing import NamedTuple

POSITION = ("x", "y", "z")
QUATERNION = ("qx", "qy", "qz", "qw")
ANGLES = ("roll", "pitch", "yaw")
ROLES = ("time", *POSITION, *QUATERNION, *ANGLES)

SECONDS = ("s", "sec", "secs", "second", "seconds")
NANOSECONDS = ("nsec", "nsecs", "nanosec", "nanosecs", "nanoseconds")
# The nanoseconds in each unit that the second half of a stamp may have.
SUBSECONDS = {
    name: worth
    for letter, prefix, worth in (("n", "nano", 1), ("u", "micro", 10**3), ("m", "milli", 10**6))
    for name in (f"{prefix}s", *(start + end for start in (letter, prefix) for end in SECONDS[1:]))
}
SHORT_SUBSECONDS = {"ns": 1, "us": 10**3, "ms": 10**6}
DEGREES = ("deg", "degs", "degree", "degrees", "°", "º")
RADIANS = ("rad", "rads", "radian", "radians")
METRES = ("m", "meter", "meters", "metre", "metres")
UNITS = (*SECONDS, *SUBSECONDS, *SHORT_SUBSECONDS, *DEGREES, *RADIANS, *METRES, "cm", "mm", "mrad")

_LONGEST_NAME = 300

_WITH_UNIT = re.compile(
    rf"(.+?)(?:([\[({{].*[\])}}])|[_ /.-]({'|'.join(UNITS)})|({'|'.join(DEGREES + RADIANS)}))"
)
_BRACKETED = re.compile(r"[\[({](.*?)[\])}]", re.DOTALL)
_WORD = re.compile(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])|[°º]")
_NUMBERED_PART = re.compile(r"(q|.*(quat|rot|ori)[a-z]*)\d")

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
    "parent": r".*headerframeid|parentframe(?:id|name)?",
    "child": r".*childframeid|childframe(?:name)?",
}


class Name(NamedTuple):
    written: str
    stem: str  # the letters and digits before the unit, in lower case
    unit: str
    role: str | None

    @property
    def is_numbered_part(self) -> bool:
        """Of a quaternion, as in q0 or quat[3], which do not tell where w is."""
        spellings = self.stem, self.stem + self.unit
        return any(map(_NUMBERED_PART.fullmatch, spellings))


def read_name(written: str) -> Name:
    name = written[:_LONGEST_NAME].strip()
    if parts := _WITH_UNIT.fullmatch(name.lower()):
        notes = [note.strip() for note in _BRACKETED.findall(parts[2] or "")]
        notes = notes or [parts[3] or parts[4]]
        stem, unit = letters_of(parts[1]), next((n for n in notes if n in UNITS), notes[0])
    else:  # an angle's unit may be any word of its name
        words = (word.lower() for word in _WORD.findall(name))
        stem, unit = letters_of(name), next((w for w in words if w in DEGREES + RADIANS), "")
    if stem in SECONDS or stem in SUBSECONDS:
        unit = unit or stem
    is_rate = re.search(r"/\s*s|s\^?-", unit)
    roles = (role for role, pattern in _PATTERNS.items() if re.fullmatch(pattern, stem))
    return Name(written, stem, unit, None if is_rate else next(roles, None))


def letters_of(name: str) -> str:
    return re.sub(r"[\W_]", "", name.lower())
