"""The words of the tables. A *form* says how a value holds the numbers of a kernel.

The extension reads each argument by its form, and builds the result by one.
"""

from __future__ import annotations

import enum
import math
from collections.abc import Callable
from typing import Any, NamedTuple, TypeAlias

Shape: TypeAlias = tuple[int, ...]
Formula: TypeAlias = Callable[..., Any]


class Tag(enum.Enum):
    FLOAT = enum.auto()  # one that a value holds
    NUMBER = enum.auto()  # a float or an integer that a caller passed, NumPy's included
    LIMIT = enum.auto()  # the same, from 0 to infinity
    BOOL = enum.auto()  # only as a result
    TUPLE = enum.auto()  # a plain one, or exactly the subclass named
    ARRAY = enum.auto()  # as an argument, lists or tuples will do
    RECORD = enum.auto()  # exactly that class, with a form for each slot
    FLOATS = enum.auto()  # a record of nothing else
    INSTANCE = enum.auto()  # exactly that class, whose numbers are not read
    ITSELF = enum.auto()  # as a result: the first argument
    CONSTANT = enum.auto()
    ABSENT = enum.auto()  # an argument that was left out
    CONVENTION = enum.auto()  # any of the 24, which picks the layout of the kernels after it
    SAME_CONVENTION = enum.auto()  # the one that was read last
    ONE_OF = enum.auto()  # as a result, it takes the alternative that an argument had
    VIA = enum.auto()  # another form, whose numbers go through a kernel


class Kernel(NamedTuple):
    """A formula that takes ``xp``, then numbers in these shapes, and perhaps a ``layout``."""

    formula: Formula
    takes: tuple[Shape, ...]
    converts: bool = False  # Python would ask the registry, whose converters can be replaced

    @property
    def by_layout(self) -> bool:
        code = self.formula.__code__
        return code.co_varnames[code.co_argcount - 1] == "layout"


class Form(NamedTuple):
    tag: Tag
    shapes: tuple[Shape, ...] = ()  # one for each argument that it makes for a kernel
    name: str = ""  # of the class or the constant
    parts: tuple[Form, ...] = ()
    slots: tuple[str, ...] = ()  # where a record keeps its parts
    values: tuple[float, ...] = ()  # that a constant or an absence stands for
    dimensions: Shape = ()  # of an array
    kernel: Kernel | None = None

    @property
    def size(self) -> int:
        return sum(map(math.prod, self.shapes))


class Case(NamedTuple):
    """One way to call a method. Parameters beyond ``takes`` must be left out."""

    takes: tuple[Form, ...]
    gives: Form
    formula: Formula
    converts: bool = False
    model: int = 0  # the argument whose convention and alternative the result has
    fills: bool = False  # the result goes into the first argument, as an initialiser's does

    @property
    def kernel(self) -> Kernel:
        shapes = tuple(shape for form in self.takes for shape in form.shapes)
        return Kernel(self.formula, shapes, self.converts)


FLOAT, NUMBER, LIMIT, BOOL = (
    Form(tag, ((),)) for tag in (Tag.FLOAT, Tag.NUMBER, Tag.LIMIT, Tag.BOOL)
)
ABSENT, ITSELF = Form(Tag.ABSENT), Form(Tag.ITSELF)
CONVENTION = Form(Tag.CONVENTION, name="conventions")
SAME_CONVENTION = Form(Tag.SAME_CONVENTION, name="conventions")


def array(*shape: int) -> Form:
    return Form(Tag.ARRAY, (shape,), dimensions=shape)


def numbers(count: int) -> Form:
    """Flat, or as a column or a row."""
    dimensions = (count,), (count, 1), (1, count)
    return one_of(*(Form(Tag.ARRAY, ((count,),), dimensions=each) for each in dimensions))


def record(name: str, *shapes: Shape, **slots: Form) -> Form:
    tag = Tag.FLOATS if set(slots.values()) == {FLOAT} else Tag.RECORD
    return Form(tag, shapes, name, tuple(slots.values()), tuple(slots))


def tuple_of(count: int, part: Form, name: str = "tuple") -> Form:
    return Form(Tag.TUPLE, ((count, *part.shapes[0]),), name, (part,) * count)


def constant(name: str) -> Form:
    """A public name, or a dotted path from one."""
    return Form(Tag.CONSTANT, name=name)


def literal(value: str | bool | None) -> Form:
    return constant(repr(value))


def class_of(form: Form) -> Form:
    return constant(form.name)


def instance_of(form: Form) -> Form:
    return Form(Tag.INSTANCE, name=form.name)


def one_of(*forms: Form) -> Form:
    """They have equally many numbers, which a kernel takes in the shapes of the first."""
    parts = [part for form in forms for part in (form.parts if form.tag is Tag.ONE_OF else [form])]
    return Form(Tag.ONE_OF, forms[0].shapes, parts=tuple(parts))


def read_as(like: Form, form: Form, formula: Formula, *, converts: bool = False) -> Form:
    """An argument of that form, whose numbers the formula turns into those of ``like``."""
    return Form(Tag.VIA, like.shapes, parts=(form,), kernel=Kernel(formula, form.shapes, converts))


def built_from(like: Form, form: Form, formula: Formula, *, converts: bool = False) -> Form:
    """A result of that form, which the formula makes from the numbers of ``like``."""
    return Form(Tag.VIA, like.shapes, parts=(form,), kernel=Kernel(formula, like.shapes, converts))


def meaning(form: Form, *values: float) -> Form:
    """A constant or an absence that stands for a number, or for a few."""
    return form._replace(shapes=((),) if len(values) == 1 else ((len(values),),), values=values)


def optional(form: Form, *default: float) -> Form:
    return one_of(meaning(ABSENT, *default), form)


def init(gives: Form, takes: tuple[Form, ...], formula: Formula, *, model: int = 0) -> Case:
    return Case((instance_of(gives), *takes), gives, formula, model=model, fills=True)


def maker(gives: Form, takes: tuple[Form, ...], formula: Formula, **options: Any) -> Case:
    """The case of a class method."""
    return Case((class_of(gives), *takes), gives, formula, **options)


def passed_on(left: tuple[Form, ...], right: tuple[Form, ...]) -> Case:
    """The case of an operator that leaves these pairs to the right operand."""
    takes = tuple(one_of(*map(instance_of, forms)) for forms in (left, right))
    return Case(takes, constant("NotImplemented"), same)


def same(xp: Any, *numbers: Any) -> Any:
    """The formula that changes nothing."""
    return numbers
