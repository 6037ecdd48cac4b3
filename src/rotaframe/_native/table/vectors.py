"""The cases of vectors and points."""

from rotaframe._formulas import kernels, vector
from rotaframe._native.table.forms import (
    BOOL,
    FLOAT,
    NUMBER,
    Case,
    init,
    maker,
    numbers,
    one_of,
    passed_on,
    same,
)
from rotaframe._native.table.values import (
    CLOSENESS,
    FREE_OR_TURN,
    POINT,
    TURN,
    VECTOR,
    XYZ,
    exported,
)

METHODS = {
    "Vector.__init__": [init(VECTOR, XYZ, same)],
    "Point.__init__": [init(POINT, XYZ, same)],
    "Coordinates.from_array": [
        maker(form, (one_of(numbers(3), VECTOR, POINT, TURN),), same) for form in (VECTOR, POINT)
    ],
    "Coordinates.__array__": [exported(one_of(VECTOR, POINT))],
    "Coordinates.is_close": [
        Case((form, one_of(form, numbers(3)), CLOSENESS), BOOL, kernels.is_within)
        for form in (VECTOR, POINT)
    ],
    "Vector.__add__": [
        Case((VECTOR, VECTOR), VECTOR, kernels.add),
        passed_on((VECTOR,), (POINT,)),
    ],
    "Point.__radd__": [Case((POINT, VECTOR), POINT, kernels.add)],
    "Vector.__sub__": [
        Case((VECTOR, VECTOR), VECTOR, lambda xp, a, b: vector.add(a, vector.negate(b)))
    ],
    "Vector.__neg__": [Case((VECTOR,), VECTOR, lambda xp, v: vector.negate(v))],
    "Vector.__mul__": [Case((VECTOR, NUMBER), VECTOR, kernels.scale)],
    "Vector.__rmul__": [Case((VECTOR, NUMBER), VECTOR, kernels.scale)],
    "Vector.__truediv__": [Case((VECTOR, NUMBER), VECTOR, kernels.divide)],
    "Vector.dot": [Case((VECTOR, FREE_OR_TURN), FLOAT, kernels.dot)],
    "Vector.cross": [Case((VECTOR, FREE_OR_TURN), VECTOR, kernels.cross)],
    "Vector.angle_to": [Case((VECTOR, FREE_OR_TURN), FLOAT, kernels.angle_between_vectors)],
    "Vector.norm": [Case((VECTOR,), FLOAT, kernels.norm)],
    "Vector.normalized": [Case((VECTOR,), VECTOR, kernels.normalized)],
    "Point.__add__": [Case((POINT, VECTOR), POINT, kernels.add)],
    "Point.__sub__": [
        Case((POINT, POINT), VECTOR, kernels.subtract),
        Case((POINT, VECTOR), POINT, kernels.subtract),
    ],
}
