"""What the command line prints."""

import math
from typing import Any

import attrs

from rotaframe import (
    AnyRotation,
    AxisAngle,
    Convention,
    ConventionError,
    ConventionMatch,
    EulerAngles,
    Quaternion,
    Rotation,
    RotationVector,
)

FORMS = ("quaternion", "wxyz", "xyzw", "matrix", "axis-angle", "rotation-vector", "euler")


def forms_of(rotation: AnyRotation, only: str | None, *, degrees: bool) -> dict[str, Any]:
    """The rotation in the standard form of each representation, or of the one named."""
    wanted, conventions = _selection(rotation, only)
    unit = math.degrees if degrees else float
    q, turn = rotation.to(Quaternion).canonical(), rotation.to(AxisAngle).canonical()
    v = rotation.to(RotationVector).canonical()
    forms = {
        "wxyz": q.wxyz,
        "xyzw": q.xyzw,
        "matrix": rotation.to(Rotation).rows,
        "axis_angle": {"axis": list(turn.axis), "angle": unit(turn.angle)},
        "rotation_vector": [unit(v.x), unit(v.y), unit(v.z)],
        "euler": {c.name: list(map(unit, rotation.to(c).canonical().angles)) for c in conventions},
    }
    return {"unit": "degrees" if degrees else "radians"} | {
        name: form for name, form in forms.items() if wanted is None or name in wanted
    }


def _selection(rotation: AnyRotation, only: str | None) -> tuple[set[str] | None, list[Convention]]:
    if only is None:
        own = [rotation.convention] if isinstance(rotation, EulerAngles) else []
        return None, [*own, Convention.ZYX_ROTATING, Convention.XYZ_STATIC]
    form = only.strip().lower().replace("_", "-")
    if form in FORMS:
        return {"wxyz", "xyzw"} if form == "quaternion" else {form.replace("-", "_")}, [*Convention]
    try:
        return {"euler"}, [Convention.parse(only)]
    except ConventionError as error:
        raise ConventionError(f"--to takes {', '.join(FORMS)} or a convention: {error}") from None


def forms_table(forms: dict[str, Any]) -> str:
    unit = forms["unit"]
    rows = [(f"quaternion {order}", forms[order]) for order in ("wxyz", "xyzw") if order in forms]
    rows += zip(("matrix", "", ""), forms.get("matrix", ()), strict=False)
    if turn := forms.get("axis_angle"):
        rows.append((f"axis, angle ({unit})", [*turn["axis"], turn["angle"]]))
    if "rotation_vector" in forms:
        rows.append((f"rotation vector ({unit})", forms["rotation_vector"]))
    rows += [(f"{name} ({unit})", angles) for name, angles in forms.get("euler", {}).items()]
    width = max(len(label) for label, _ in rows)
    return "\n".join(
        label.ljust(width) + "".join(f"{round(number, 9) + 0.0:16.9f}" for number in numbers)
        for label, numbers in rows
    )


def match_records(matches: list[ConventionMatch]) -> list[dict[str, Any]]:
    return [attrs.asdict(match) | {"convention": match.convention.name} for match in matches]


def matches_table(matches: list[ConventionMatch]) -> str:
    if not matches:
        return "No convention fits, in either unit or direction."
    rows = [("convention", "unit", "reading", "error (radians)")] + [
        (
            match.convention.name,
            "degrees" if match.degrees else "radians",
            "passive" if match.passive else "active",
            f"{match.error:.1e}",
        )
        for match in matches
    ]
    return "\n".join("{:14}{:9}{:9}{}".format(*row) for row in rows)
