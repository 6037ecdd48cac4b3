import compileall
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import rotaframe
from rotaframe import InvalidRotationError, set_backend

PACKAGE = Path(rotaframe.__file__).parent


def run(program, **environment):
    done = subprocess.run(
        [sys.executable, "-c", program],
        capture_output=True,
        text=True,
        env=os.environ | environment,
        timeout=120,
    )
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_an_unknown_back_end_lists_the_known_ones():
    with pytest.raises(InvalidRotationError, match=r"numpy.*numba"):
        set_backend("cuda")


def test_without_numba_the_call_says_what_to_install(monkeypatch):
    monkeypatch.setitem(sys.modules, "numba", None)
    with pytest.raises(ImportError, match=r"pip install 'rotaframe\[fast\]'"):
        set_backend("numba")


@pytest.mark.slow
@pytest.mark.lengthy
def test_compiled_code_is_cached_between_runs(tmp_path):
    pytest.importorskip("numba")
    program = "import rotaframe as r; r.set_backend('numba'); r.RotationArray.identity(2).inverse()"
    settings = {"NUMBA_CACHE_DIR": str(tmp_path), "NUMBA_DEBUG_CACHE": "1"}
    first, second = run(program, **settings), run(program, **settings)
    assert "data saved" in first
    assert "data loaded" in second
    assert "saved" not in second


INVERT = """if True:
    import rotaframe as r
    r.set_backend("numba")
    batch = r.RotationArray.random(2, 0)
    assert list(batch.inverse()) == [q.inverse() for q in batch]
"""


@pytest.fixture
def private_copy(tmp_path):
    """A copy of the package to damage, and the settings that run it."""
    pytest.importorskip("numba")
    package = tmp_path / "rotaframe"
    shutil.copytree(PACKAGE, package, ignore=shutil.ignore_patterns("__pycache__"))
    cache = {"NUMBA_CACHE_DIR": str(tmp_path / "cache"), "NUMBA_DEBUG_CACHE": "1"}
    return package, cache | {"PYTHONPATH": str(tmp_path)}


@pytest.mark.slow
@pytest.mark.lengthy
def test_each_signature_has_a_cache_name_of_its_own(private_copy, tmp_path):
    run(INVERT + "    batch @ batch, batch @ batch[0]", **private_copy[1])
    indices, data = ([*tmp_path.rglob(f"*multiply*.{end}")] for end in ("nbi", "nbc"))
    assert len(indices) == len(data) == 2


@pytest.mark.slow
@pytest.mark.lengthy
def test_a_stale_or_damaged_cache_is_rebuilt(private_copy, tmp_path):
    package, settings = private_copy
    run(INVERT, **settings)
    for path in tmp_path.rglob("*.nb[ic]"):
        path.write_bytes(path.read_bytes()[:40])
    assert "data saved" in run(INVERT, **settings)
    with (package / "_formulas" / "numbers.py").open("a") as source:
        source.write("# changed\n")
    assert "data saved" in run(INVERT, **settings)


@pytest.mark.slow
@pytest.mark.lengthy
def test_it_works_without_a_writable_cache_without_sources_and_without_compiling(private_copy):
    package, settings = private_copy
    run(INVERT, **settings, NUMBA_DISABLE_JIT="1")
    # No permission stops root, so the writing itself is made to fail.
    failing = "import os\ndef fail(*_): raise OSError(28, 'full')\nos.replace = fail\n"
    assert "data saved" not in run(failing + INVERT, **settings)
    compileall.compile_dir(package, legacy=True, quiet=1)
    for source in package.rglob("*.py"):
        source.unlink()
    run(INVERT + "    assert r.__file__.endswith('.pyc')", **settings)
