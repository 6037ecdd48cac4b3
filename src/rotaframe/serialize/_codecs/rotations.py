"""Single rotations, in the forms that people write."""

from rotaframe._registry.convention import Convention
from rotaframe._rotations.axis_angle import AxisAngle
from rotaframe._rotations.euler_angles import EulerAngles
from rotaframe._rotations.quaternion import Quaternion
from rotaframe._rotations.rotation import Rotation
from rotaframe._vectors.vector import Vector
from rotaframe.serialize._codecs.base import Codec, nested, stores
from rotaframe.serialize._codecs.fields import CONVENTION, Field, rows
from rotaframe.serialize._document import Document, Shape

RPY = ("roll", "pitch", "yaw")
QXYZW = ("qx", "qy", "qz", "qw")


def read_in_named_order(document: Document, cls: type[Quaternion], shape: Shape) -> object:
    """One quaternion or many, as lists under the key that gives their order."""
    key = "xyzw" if "xyzw" in document else "wxyz"
    document.allow_only(key)
    numbers = document.numbers(key, shape)
    with document.blaming(key):
        return cls.from_xyzw(numbers) if key == "xyzw" else cls.from_wxyz(numbers)


@stores(Quaternion)
class QuaternionCodec(Codec):
    def read(self, document: Document) -> object:
        if any(key in document for key in QXYZW):
            return self.read_prefixed(document)
        if "wxyz" in document or "xyzw" in document:
            return read_in_named_order(document, self.cls, (4,))
        return super().read(document)

    def read_prefixed(self, document: Document, *beside: str) -> object:
        """``beside`` are the keys of a translation that shares the mapping."""
        document.allow_only(*QXYZW, *beside)
        xyzw = [*map(document.number, QXYZW)]
        with document.blaming(*QXYZW):
            return self.cls.from_xyzw(xyzw)


@stores(Rotation)
class RotationCodec(Codec):
    def fields(self) -> dict[str, Field]:
        return super().fields() | {"rows": rows(3, 3)}

    def read(self, document: Document) -> object:
        document = document.with_opencv_rows_under("matrix")
        key = "matrix" if "matrix" in document else "rows"
        document.allow_only(key)
        matrix = document.matrix(key, (3,), 3)
        with document.blaming(key):
            return self.cls(matrix)


@stores(AxisAngle)
class AxisAngleCodec(Codec):
    def read(self, document: Document) -> object:
        [key], in_degrees = document.angle_keys(("angle",))
        document.allow_only("axis", key, "degrees")
        axis, angle = nested(Vector).read(document, "axis"), document.number(key)
        with document.blaming("axis"):
            return (self.cls.from_degrees if in_degrees else self.cls)(axis, angle)


@stores(EulerAngles)
class EulerAnglesCodec(Codec):
    def read(self, document: Document, *beside: str) -> object:
        """``beside`` are the keys of a translation that shares the mapping."""
        keys, in_degrees = document.angle_keys(
            ("first", "second", "third"), ("angles",), RPY, ("rpy",)
        )
        document.allow_only("convention", *keys, "degrees", *beside)
        is_rpy, convention = keys in (RPY, ("rpy",)), Convention.XYZ_STATIC
        if not is_rpy or "convention" in document:
            convention = CONVENTION.read(document, "convention")
        if is_rpy and convention not in (Convention.XYZ_STATIC, Convention.ZYX_ROTATING):
            complaint = f"is {convention.name}, which has no roll, pitch and yaw. Leave it out."
            raise document.fault("convention", complaint)
        angles = document.triple(keys[0]) if len(keys) == 1 else [*map(document.number, keys)]
        if is_rpy and convention is Convention.ZYX_ROTATING:
            angles = angles[::-1]
        return (self.cls.from_degrees if in_degrees else self.cls)(convention, *angles)
