"""Batches, as lists of rows."""

from typing import Any

from rotaframe._poses.transform_array import TransformArray
from rotaframe._poses.twist_array import TwistArray
from rotaframe._poses.wrench_array import WrenchArray
from rotaframe._rotations.rotation_array import RotationArray
from rotaframe._vectors.vector_array import PointArray, VectorArray
from rotaframe.serialize._codecs.base import Codec, nested, stores
from rotaframe.serialize._codecs.fields import Field, rows
from rotaframe.serialize._codecs.rotations import read_in_named_order
from rotaframe.serialize._document import Document


@stores(VectorArray, PointArray)
class CloudCodec(Codec):
    def fields(self) -> dict[str, Field]:
        return {"xyz": rows(3)}

    def parts(self, value: object) -> dict[str, object]:
        return {"xyz": value}

    def build(self, parts: dict[str, Any]) -> object:
        return self.cls(parts["xyz"])


@stores(RotationArray)
class RotationArrayCodec(Codec):
    def fields(self) -> dict[str, Field]:
        return {"wxyz": rows(4)}

    def parts(self, value: RotationArray) -> dict[str, object]:
        return {"wxyz": value.as_wxyz()}

    def read(self, document: Document) -> object:
        return read_in_named_order(document, self.cls, (None, 4))


class _FromParts(Codec):
    def build(self, parts: dict[str, Any]) -> object:
        return self.cls.from_parts(**parts)


@stores(TransformArray)
class TransformArrayCodec(_FromParts):
    def fields(self) -> dict[str, Field]:
        return {"rotations": nested(RotationArray), "translations": nested(VectorArray)}


@stores(TwistArray, WrenchArray)
class SpatialArrayCodec(_FromParts):
    def fields(self) -> dict[str, Field]:
        return dict.fromkeys(self.cls._SINGLE._PARTS, nested(VectorArray))
