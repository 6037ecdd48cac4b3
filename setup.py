"""Builds the optional extension. All else about the package is in pyproject.toml.

Where it cannot be built, the install goes on without it, unless ROTAFRAME_REQUIRE_EXTENSION is set.
"""

import importlib
import os
import subprocess
import sys
import types
from pathlib import Path

import numpy as np
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

PACKAGE = Path("src/rotaframe")
NATIVE = PACKAGE / "_native"

# Every operation rounds as it does in Python. The last two only free the compiler from errno and
# from signals, without which it could not vectorise a square root or a selection.
FLAGS = ["-std=c11", "-O3", "-g0", "-ffp-contract=off", "-fno-math-errno", "-fno-trapping-math"]
GCC_FLAGS = ["-fno-tree-pre"]  # that pass merges conditions in a way that gcc cannot vectorise
MSVC_FLAGS = ["/std:c11", "/O2", "/fp:precise"]


def generated_sources() -> dict[str, str]:
    # A bare package stands in for the real one, whose dependencies are not installed yet.
    package = sys.modules["rotaframe"] = types.ModuleType("rotaframe")
    package.__path__ = [str(PACKAGE.resolve())]
    return importlib.import_module("rotaframe._native.generate").sources()


class TraceAndBuild(build_ext):
    def is_gcc(self) -> bool:
        command = [*self.compiler.compiler_so, "--version"]
        try:
            return b"Free Software Foundation" in subprocess.check_output(command)
        except (OSError, subprocess.CalledProcessError):
            return False  # compiling then fails in the way that setuptools expects

    def build_extension(self, extension: Extension) -> None:
        folder = Path(self.build_temp) / "generated"
        folder.mkdir(parents=True, exist_ok=True)
        for name, text in generated_sources().items():
            (folder / name).write_text(text)
        written = extension.sources
        extension.sources = [*written, *map(str, sorted(folder.glob("*.c")))]
        extension.include_dirs += [str(folder), str(NATIVE), np.get_include()]
        msvc = self.compiler.compiler_type == "msvc"
        extension.extra_compile_args = MSVC_FLAGS if msvc else FLAGS + GCC_FLAGS * self.is_gcc()
        extension.libraries = [] if msvc else ["m"]
        try:
            super().build_extension(extension)
        finally:
            extension.sources = written


core = Extension(
    "rotaframe._native._core",
    sources=sorted(path.as_posix() for path in NATIVE.glob("*.c")),
    optional=not os.environ.get("ROTAFRAME_REQUIRE_EXTENSION"),
)
setup(ext_modules=[core], cmdclass={"build_ext": TraceAndBuild})
