"""A pose, in the forms that people write."""

from rotaframe._poses.transform import Transform
from rotaframe._rotations.euler_angles import EulerAngles
from rotaframe._rotations.quaternion import Quaternion
from rotaframe._vectors.vector import Vector
from rotaframe.serialize._classes import added_fields
from rotaframe.serialize._codecs.base import Codec, nested, stores
from rotaframe.serialize._codecs.rotations import QXYZW, RPY, EulerAnglesCodec, QuaternionCodec
from rotaframe.serialize._document import Document
from rotaframe.serialize._lists import is_table

_XYZ = ("x", "y", "z")


@stores(Transform)
class TransformCodec(Codec):
    def with_keys(self, bare: object) -> object:
        return {"matrix": bare} if is_table(bare) else bare

    def read(self, document: Document) -> object:
        if added_fields(self.cls):
            return super().read(document)
        document = document.with_opencv_rows_under("matrix")
        return self._read_matrix(document) if "matrix" in document else self._read_parts(document)

    def _read_matrix(self, document: Document) -> object:
        document.allow_only("matrix")
        matrix = document.matrix("matrix", (4, 3), 4)
        with document.blaming("matrix"):
            return self.cls.from_matrix(matrix)

    def _read_parts(self, document: Document) -> object:
        """Each part may be spelt in several ways, and one may be left out."""
        shift = document.one_of("the translation", ("translation",), ("position",), ("xyz",), _XYZ)
        turn = document.one_of(
            "the rotation", ("rotation",), ("orientation",), ("rpy",), RPY, QXYZW
        )
        if "degrees" in document and turn in ("rotation", "orientation"):
            complaint = f"is unknown here. Move it into '{turn}', beside the angles."
            raise document.fault("degrees", complaint)
        shift_keys = _XYZ if shift in _XYZ else (shift or "translation",)
        rotation: object = Quaternion.identity()
        if turn in ("rpy", *RPY):
            rotation = EulerAnglesCodec(EulerAngles).read(document, *shift_keys)
        elif turn in QXYZW:
            rotation = QuaternionCodec(Quaternion).read_prefixed(document, *shift_keys)
        else:
            document.allow_only(*([turn] if turn else ["rpy", "rotation"]), *shift_keys)
            if turn or not shift:
                rotation = nested(Quaternion).read(document, turn or "rotation")
        if shift in _XYZ:
            return self.cls(rotation, [*map(document.number, _XYZ)])
        return self.cls(rotation, nested(Vector).read(document, shift) if shift else (0, 0, 0))
