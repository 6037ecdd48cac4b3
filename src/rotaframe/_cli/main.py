"""The ``rotaframe`` command: its arguments and its two subcommands."""

import argparse
import json
import math
import os
import re
import sys
from collections.abc import Sequence
from typing import NoReturn

from rotaframe import (
    AnyRotation,
    AxisAngle,
    Convention,
    EulerAngles,
    Quaternion,
    RotaframeError,
    Rotation,
    RotationVector,
    __version__,
    get_backend,
    identify,
)
from rotaframe._cli import report
from rotaframe._formulas.numbers import DEFAULT_TOLERANCE
from rotaframe._input.pasted import number_or_none, read_numbers
from rotaframe._native import loading

_CONVERT_EXAMPLES = """\
  rotaframe convert --xyzw 0 0 0.7071 0.7071 --degrees
  rotaframe convert --euler ZYX_ROTATING 40 45 -50 --degrees --to wxyz
  rotaframe convert --matrix "[[0, -1, 0], [1, 0, 0], [0, 0, 1]]" --json
"""
_IDENTIFY_EXAMPLES = """\
  rotaframe identify --angles 40 45 50 --wxyz 0.8421 0.2483 0.4595 0.1344
"""
_NUMBERS_NOTE = "Numbers may be in brackets, and separated by commas, semicolons or spaces."


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise RotaframeError(f"{message}. See {self.prog} --help.")


class _Once(argparse.Action):
    """Stores a value, but refuses a second one rather than dropping the first."""

    def __call__(
        self,
        parser: argparse.ArgumentParser,
        namespace: argparse.Namespace,
        values: object,
        option_string: str | None = None,
    ) -> None:
        if getattr(namespace, self.dest) is not None:
            parser.error(f"{option_string} is given twice")
        setattr(namespace, self.dest, values)


def _parser() -> _Parser:
    parser = _Parser(
        prog="rotaframe",
        description="Convert a 3D rotation, or find which convention three angles are in.",
        epilog=f"examples:\n{_CONVERT_EXAMPLES}{_IDENTIFY_EXAMPLES}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=_version())
    commands = parser.add_subparsers(dest="command", required=True)

    def command(name: str, summary: str, examples: str) -> argparse.ArgumentParser:
        sub = commands.add_parser(
            name,
            help=summary,
            description=f"{summary.capitalize()}.\n{_NUMBERS_NOTE}",
            epilog=f"examples:\n{examples}",
            formatter_class=argparse.RawDescriptionHelpFormatter,
            allow_abbrev=False,
        )
        _add_rotation_arguments(sub)
        sub.add_argument("--json", action="store_true", help="print JSON, with every digit")
        return sub

    command("convert", "print one rotation in every form", _CONVERT_EXAMPLES).add_argument(
        "--to",
        action=_Once,
        metavar="FORM",
        help=f"print only this: {', '.join(report.FORMS)} (all 24), or one convention",
    )
    command(
        "identify", "list the readings of three angles that fit", _IDENTIFY_EXAMPLES
    ).add_argument(
        "--angles",
        action=_Once,
        nargs="+",
        required=True,
        metavar="N",
        help="three numbers of unknown convention and unit",
    )
    return parser


def _add_rotation_arguments(parser: argparse.ArgumentParser) -> None:
    forms = parser.add_mutually_exclusive_group(required=True)
    for flag, meaning in (
        ("--wxyz", "a quaternion, scalar first"),
        ("--xyzw", "a quaternion, scalar last, as in ROS and SciPy"),
        ("--matrix", "a 3x3 matrix, row by row"),
        ("--axis-angle", "x, y and z of the axis, then the angle"),
        ("--rotation-vector", "the unit axis times the angle"),
    ):
        forms.add_argument(flag, action=_Once, nargs="+", metavar="N", help=meaning)
    forms.add_argument(
        "--euler",
        action=_Once,
        nargs="+",
        metavar=("CONVENTION", "N"),
        help="a convention, such as ZYX_ROTATING or 'extrinsic xyz', then three angles",
    )
    units = parser.add_mutually_exclusive_group()
    units.add_argument("--degrees", action="store_true", help="the rotation's angles are degrees")
    units.add_argument("--radians", action="store_true", help="they are radians (the default)")
    parser.add_argument(
        "--tolerance",
        type=float,
        default=DEFAULT_TOLERANCE,
        help="how far from valid a quaternion or matrix may be (default %(default)s; inf for any)",
    )


def _rotation(options: argparse.Namespace) -> AnyRotation:
    def numbers(words: list[str], count: int, flag: str) -> list[float]:
        return read_numbers(" ".join(words), count, flag)

    unit = math.radians if options.degrees else float
    if options.wxyz:
        return Quaternion.from_wxyz(numbers(options.wxyz, 4, "--wxyz"), tolerance=options.tolerance)
    if options.xyzw:
        return Quaternion.from_xyzw(numbers(options.xyzw, 4, "--xyzw"), tolerance=options.tolerance)
    if options.matrix:
        m = numbers(options.matrix, 9, "--matrix")
        return Rotation.from_matrix([m[:3], m[3:6], m[6:]], tolerance=options.tolerance)
    if options.axis_angle:
        *axis, angle = numbers(options.axis_angle, 4, "--axis-angle")
        return AxisAngle(axis, unit(angle))
    if options.rotation_vector:
        return RotationVector(*map(unit, numbers(options.rotation_vector, 3, "--rotation-vector")))
    # A name such as "intrinsic zyx" may come unquoted, as two words.
    second = "".join(options.euler[1:2])
    words = 2 if second.isalpha() and number_or_none(second) is None else 1
    convention = Convention.parse(" ".join(options.euler[:words]))
    return EulerAngles(convention, *map(unit, numbers(options.euler[words:], 3, "--euler")))


def _output(arguments: Sequence[str]) -> str:
    # argparse takes -1e-3 or -1,2,3 for a flag, unless it starts with a space.
    guarded = [f" {word}" if re.match(r"-([\d.]|inf|nan)", word) else word for word in arguments]
    options = _parser().parse_args(guarded)
    rotation = _rotation(options)
    if options.command == "convert":
        forms = report.forms_of(rotation, options.to, degrees=options.degrees)
        return json.dumps(forms) if options.json else report.forms_table(forms)
    matches = identify(read_numbers(" ".join(options.angles), 3, "--angles"), rotation)
    return (
        json.dumps(report.match_records(matches)) if options.json else report.matches_table(matches)
    )


def main(arguments: Sequence[str] | None = None) -> int:
    try:
        print(_output(sys.argv[1:] if arguments is None else arguments), flush=True)
    except RotaframeError as error:
        message = re.sub(r"(estimate|matters), from_.*", r"\1, pass --tolerance inf.", str(error))
        print("rotaframe:", *message.split(), file=sys.stderr)
        return 2
    except OSError as error:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # quiets the final flush
        if not isinstance(error, BrokenPipeError):  # a reader such as head may stop early
            print(f"rotaframe: the output cannot be written: {error.strerror}.", file=sys.stderr)
            return 1
    return 0


def _version() -> str:
    note = f"; no extension, since {loading.absence}" if loading.absence else ""
    return f"rotaframe {__version__} ({get_backend()} back end{note})"
