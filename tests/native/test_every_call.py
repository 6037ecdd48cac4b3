"""No ordinary call falls back to Python, and the source says which ones the extension does."""

import ast
import inspect
import sys
from pathlib import Path
from unittest import mock

import pytest

import rotaframe
from benchmarks import batch_calls
from benchmarks.calls import every_call
from rotaframe._engines import numpy_blocks
from rotaframe._native.loading import core
from rotaframe._native.methods import accelerated
from rotaframe._native.table import LOOPS, METHODS

PACKAGE = Path(rotaframe.__file__).parent
needs_extension = pytest.mark.skipif(core is None, reason="the extension is not loaded")

# These are quick enough as they are.
IN_PYTHON = {
    "__class_getitem__",
    *("__eq__", "__hash__", "__iter__", "_xyz"),
    *("Quaternion.wxyz", "Quaternion.xyzw", "Rotation.canonical", "AxisAngle.degrees"),
    *("EulerAngles.angles", "EulerAngles.roll", "EulerAngles.pitch", "EulerAngles.yaw"),
}


def python_run_by(call):
    code, names = compile(call.statement, "statement", "eval"), set()

    def note(frame, event, _):
        if event == "call" and frame.f_code is not code:
            names.add(frame.f_code.co_name)

    sys.setprofile(note)
    try:
        eval(code, call.operands)
    finally:
        sys.setprofile(None)
    return names


@needs_extension
def test_ordinary_calls_stay_in_the_extension():
    calls = every_call()
    assert len(calls) > 4000
    slow = [
        str(call)
        for call in calls
        if call.member not in IN_PYTHON and python_run_by(call) - IN_PYTHON
    ]
    assert slow == []


@needs_extension
@pytest.mark.parametrize("kind", batch_calls.KINDS)
def test_ordinary_rows_stay_in_the_loops(kind):
    operands = batch_calls.operands_of(kind, rows=1000)
    with mock.patch.object(numpy_blocks, "run_rows", side_effect=AssertionError("NumPy ran")):
        for ours, *_ in batch_calls.on(kind):
            eval(ours, operands)


def kernels_named_in(path):
    """The formulas that a file hands to an engine, which it does without calling them."""
    tree = ast.parse(path.read_bytes())
    for call in (node for node in ast.walk(tree) if isinstance(node, ast.Call)):
        for argument in call.args:
            module, _, name = ast.unparse(argument).partition(".")
            formulas = sys.modules.get(f"rotaframe._formulas.{module}")
            if inspect.isfunction(kernel := getattr(formulas, name, None)):
                yield kernel


def test_each_kernel_of_the_batch_classes_has_a_loop():
    folders = ("_engines", "_vectors", "_rotations", "_poses", "interpolate")
    files = [PACKAGE / "kinematics.py", *(p for f in folders for p in (PACKAGE / f).glob("*.py"))]
    used = {kernel for path in files for kernel in kernels_named_in(path)}
    assert len(used) > 60
    assert used - {entry.formula for entry in LOOPS} == set()


def marked_in(node, prefix=""):
    for child in ast.iter_child_nodes(node):
        if isinstance(child, ast.FunctionDef):
            if "accelerated" in map(ast.unparse, child.decorator_list):
                yield prefix + child.name
        else:
            yield from marked_in(
                child, f"{child.name}." if isinstance(child, ast.ClassDef) else prefix
            )


def test_the_marks_are_those_of_the_table():
    files = PACKAGE.rglob("*.py")
    marked = [name for path in files for name in marked_in(ast.parse(path.read_bytes()))]
    assert sorted(marked) == sorted(METHODS)


@needs_extension
def test_a_mark_without_cases_is_refused():
    with pytest.raises(LookupError, match="marked as accelerated, but has no cases"):
        accelerated(lambda: None)
