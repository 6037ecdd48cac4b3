import os
import subprocess
import sys

import pytest

from rotaframe import InvalidRotationError, set_backend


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
def test_compiled_code_is_cached_between_runs(tmp_path):
    pytest.importorskip("numba")
    program = "import rotaframe as r; r.set_backend('numba'); r.RotationArray.identity(2).inverse()"
    settings = {"NUMBA_CACHE_DIR": str(tmp_path), "NUMBA_DEBUG_CACHE": "1"}
    first, second = run(program, **settings), run(program, **settings)
    assert "data saved" in first
    assert "data loaded" in second
    assert "saved" not in second


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
def test_only_large_batches_start_threads_and_a_forked_child_has_its_own():
    pytest.importorskip("numba")
    program = """if True:
        import os, threading, rotaframe
        rotaframe.set_backend("numba")
        for n in (1000, 400_000):
            rotaframe.RotationArray.identity(n).inverse()
            print(threading.active_count() > 1, flush=True)
        if os.fork() == 0:
            print(len(rotaframe.RotationArray.identity(n).inverse()), threading.active_count() > 1)
        else:
            os.wait()
    """
    assert run(program, NUMBA_NUM_THREADS="2").split() == ["False", "True", "400000", "True"]
