"""The C source of the tables and of their kernels. The build writes it, and it is never kept."""

from rotaframe._formulas.euler import LAYOUTS, Layout
from rotaframe._native.digest import digests_of_sources
from rotaframe._native.programs import Program
from rotaframe._native.table import LOOPS, METHODS
from rotaframe._native.table.forms import Case, Form, Kernel, Tag
from rotaframe._native.tracer import LoopTrace, Trace, spelt

_KERNEL_FILES = 4  # which are compiled side by side

# The arrays of tables.c, with the type of their items.
_ARRAYS = {
    "versions": "const Version",
    "singles": "const Single",
    "values": "const double",
    "parts": "Part",
    "forms": "Form",
    "cases": "const Case",
    "method_table": "const Entry",
    "loop_table": "const Loop",
    "digests": "const Digest",
}


def _layouts_of(kernel: Kernel) -> list[tuple[Layout, ...]]:
    return [(layout,) for layout in LAYOUTS] if kernel.by_layout else [()]


def _braced(*values: object, **fields: object) -> str:
    named = (f".{name} = {value}" for name, value in fields.items())
    return f"{{{', '.join([*map(str, values), *named])}}}"


def _array(name: str, items: list[str]) -> str:
    """An item of zeros marks its end."""
    end = "0" if name == "values" else "{0}"
    return f"{_ARRAYS[name]} {name}[] = {{\n    " + ",\n    ".join([*items, end]) + "};"


class _Writer:
    """Each method writes one thing of the tables, and gives the C that refers to it."""

    def __init__(self) -> None:
        self.arrays: dict[str, list[str]] = {name: [] for name in _ARRAYS}
        self.declarations: list[str] = []
        self.definitions: list[str] = []
        self.written: dict[object, str] = {}  # so that what comes out alike is shared
        self.names: set[str] = set()
        self.sizes: set[tuple[int, int]] = set()  # of the kernels' inputs and results

    def add(self, array: str, *items: str) -> str:
        self.arrays[array] += items
        return f"&{array}[{len(self.arrays[array]) - len(items)}]"

    def define(self, macro: str, body: tuple[str, ...]) -> str:
        name = f"kernel_{len(self.definitions)}"
        self.definitions.append("\n    ".join([f"{macro}({name},", *body, ")"]))
        return name

    def traced(self, trace: Trace, kernel: Kernel, *layout: Layout) -> Program:
        program = Program(trace, kernel, *layout)
        self.sizes.add((len(program.inputs), len(program.results)))
        return program

    def single(self, kernel: Kernel, outputs: int) -> str:
        if (kernel, outputs) not in self.written:
            versions = [self.version(kernel, outputs, *layout) for layout in _layouts_of(kernel)]
            fields = outputs, int(kernel.by_layout), int(kernel.converts)
            single = _braced(*fields, self.add("versions", *versions))
            self.written[kernel, outputs] = self.add("singles", single)
        return self.written[kernel, outputs]

    def version(self, kernel: Kernel, outputs: int, *layout: Layout) -> str:
        names = []
        for thorough in (False, True):
            program = self.traced(Trace(thorough=thorough), kernel, *layout)
            if len(program.results) != outputs:
                raise TypeError(f"{kernel.formula.__code__} must give {outputs} numbers.")
            if (body := program.body()) not in self.written:
                self.written[body] = self.define("SINGLE", body)
                self.declarations.append(f"SingleFunction {self.written[body]};")
            names.append(self.written[body])
        return _braced(*names)

    def form(self, form: Form, *, result: bool) -> str:
        key = form, result
        if key not in self.written:
            self.written[key] = self.add("forms", _braced(**self.fields_of(form, result=result)))
        return self.written[key]

    def fields_of(self, form: Form, *, result: bool) -> dict[str, object]:
        fields: dict[str, object] = {"tag": f"{form.tag.name}_FORM", "size": form.size}
        if form.name:
            self.names.add(form.name)
            fields["name"] = f'"{form.name}"'
        if form.values:
            fields["values"] = self.add("values", *map(spelt, form.values))
        if form.tag is Tag.ARRAY:
            fields |= {"count": len(form.dimensions), "shape": _braced(*form.dimensions)}
        if form.tag is Tag.ONE_OF and len({part.size for part in form.parts}) > 1:
            raise TypeError(f"the alternatives of {form} must have equally many numbers.")
        if form.parts:
            slots = [f'"{slot}"' for slot in form.slots] or ["NULL"] * len(form.parts)
            parts = [
                _braced(form=self.form(part, result=result), slot=slot)
                for part, slot in zip(form.parts, slots, strict=True)
            ]
            fields |= {"count": len(parts), "parts": self.add("parts", *parts)}
        if form.kernel:
            fields["kernel"] = self.single(form.kernel, (form.parts[0] if result else form).size)
        return fields

    def case(self, case: Case) -> str:
        return _braced(
            count=len(case.takes),
            model=case.model,
            fills=int(case.fills),
            takes=_braced(*(self.form(form, result=False) for form in case.takes)),
            gives=self.form(case.gives, result=True),
            kernel=self.single(case.kernel, case.gives.size),
        )

    def method(self, name: str, cases: list[Case]) -> None:
        first = self.add("cases", *map(self.case, cases))
        self.add("method_table", _braced(f'"{name}"', len(cases), first))

    def loop(self, kernel: Kernel, *layout: Layout) -> None:
        quick = self.traced(LoopTrace(), kernel, *layout)
        thorough = self.traced(LoopTrace(thorough=True), kernel, *layout)
        name = f'"{kernel.formula.__module__}.{kernel.formula.__name__}"'
        least, most = len(quick.body()), len(thorough.body())
        cost = min((least + most) // 2, 2 * least)  # which pass will run is not known beforehand
        sizes = len(quick.inputs), len(quick.results), cost
        passes = self.loop_pass("QUICK", quick), self.loop_pass("THOROUGH", thorough)
        self.add("loop_table", _braced(name, *sizes, int(kernel.by_layout), *passes))

    def loop_pass(self, kind: str, program: Program) -> str:
        places, key = program.rearrange()
        if key not in self.written:
            name = self.define(f"{kind}_LOOP", program.body("[row]"))
            self.written[key] = f"{kind}_WIDTHS({name})"
            self.declarations.append(f"LoopFunction {self.written[key]};")
        return _braced(_braced(self.written[key]), _braced(*places))


def sources() -> dict[str, str]:
    """The text of each file, by its name."""
    writer = _Writer()
    for name, cases in METHODS.items():
        writer.method(name, cases)
    for kernel in LOOPS:
        for layout in _layouts_of(kernel):
            writer.loop(kernel, *layout)
    writer.add("digests", *(_braced(f'"{path}"', f"{n}UL") for path, n in digests_of_sources()))

    header = [
        f"enum {_braced('NO_FORM', *(f'{tag.name}_FORM' for tag in Tag), 'FORM_TAGS')};",
        f"#define CONVENTION_COUNT {len(LAYOUTS)}",
        f"#define NAME_COUNT {len(writer.names)}",
        f"#define MOST_NUMBERS {max(map(max, writer.sizes))}",
        f"#define MOST_COLUMNS {max(map(sum, writer.sizes))}",
        f"#define MOST_TAKEN {max(len(c.takes) for cases in METHODS.values() for c in cases)}",
    ]
    tables = ['#include "core.h"', *writer.declarations]
    tables += [f"extern {c_type} {name}[];" for name, c_type in _ARRAYS.items()]
    tables += [_array(name, items) for name, items in writer.arrays.items()]
    files = {"generated.h": header, "tables.c": tables}
    by_length = sorted(writer.definitions, key=len)
    for n in range(_KERNEL_FILES):
        files[f"kernels_{n}.c"] = ['#include "kernels.h"', *by_length[n::_KERNEL_FILES]]
    return {name: "\n".join([*lines, ""]) for name, lines in files.items()}
