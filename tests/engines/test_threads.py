import math
import os
import threading
import time
import weakref
from unittest import mock

import numpy as np
import pytest

from rotaframe._engines import cores, threads
from rotaframe._engines.threads import ROWS_PER_THREAD, share_out
from tests.engines.test_backend import run

needs_fork_and_cores = pytest.mark.skipif(
    not hasattr(os, "fork") or cores.usable_cores() < 2, reason="needs fork and two cores"
)


def test_threads_run_each_row_exactly_once():
    visits = np.zeros(10 * ROWS_PER_THREAD + 7, int)

    def visit(rows):
        visits[rows] += 1

    share_out(visit, len(visits), cores=4, most_rows=101)
    assert (visits == 1).all()


@needs_fork_and_cores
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


@pytest.mark.parametrize("available", [0, 1, 2])
def test_where_a_thread_cannot_start_all_rows_are_done_and_nothing_is_kept(available):
    start, allowed = threading.Thread.start, iter(range(available))

    def start_or_fail(thread):
        if next(allowed, None) is None:
            raise RuntimeError("can't start new thread")
        start(thread)

    def visited():
        visits = np.zeros(96, int)

        def visit(rows):
            time.sleep(0.001 if threading.current_thread() is threading.main_thread() else 0.005)
            visits[rows] += 1

        share_out(visit, len(visits), cores=4, rows_per_thread=8)
        assert (visits == 1).all()
        return weakref.ref(visits)

    threads._pool_of.cache_clear()
    with mock.patch.object(threading.Thread, "start", start_or_fail):
        assert [visited()() for _ in range(3)] == [None] * 3


def test_a_failure_on_another_thread_reaches_the_caller():
    failed = threading.Event()

    def visit(rows):
        if threading.current_thread() is not threading.main_thread():
            failed.set()
            raise MemoryError
        failed.wait(10)

    with pytest.raises(MemoryError):
        share_out(visit, 64, cores=2, rows_per_thread=8)


@needs_fork_and_cores
@pytest.mark.parametrize(
    "limit", ["os.environ['OMP_NUM_THREADS'] = '1'", "os.sched_setaffinity(0, [min(cores)])"]
)
def test_a_forked_worker_can_keep_to_one_core(limit):
    if not hasattr(os, "sched_setaffinity"):
        pytest.skip("needs Linux")
    program = f"""if True:
        import os, threading, rotaframe
        batch, cores = rotaframe.RotationArray.identity(400_000), os.sched_getaffinity(0)
        batch @ batch
        if os.fork() == 0:
            {limit}
            print(len(batch @ batch), threading.active_count())
        else:
            os.wait()
    """
    assert run(program).split() == ["400000", "1"]


@pytest.mark.parametrize(
    ("membership", "files", "quota"),
    [
        ("0::/\n", {"cpu.max": "150000 100000\n"}, 1.5),
        ("0::/\n", {"cpu.max": "max 100000\n"}, math.inf),
        ("0::/a/b\n", {"a/cpu.max": "200000 100000", "a/b/cpu.max": "300000 100000"}, 2),
        (
            "5:memory:/x\n4:cpu,cpuacct:/docker/1f\n",
            {"cpu/cpu.cfs_quota_us": "50000\n", "cpu/cpu.cfs_period_us": "100000\n"},
            0.5,
        ),
        ("4:cpu:/\n", {"cpu/cpu.cfs_quota_us": "-1", "cpu/cpu.cfs_period_us": "100000"}, math.inf),
        ("", {}, math.inf),
    ],
)
def test_a_containers_quota_is_read(tmp_path, membership, files, quota):
    for name, text in (files | {"cgroup": membership}).items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    assert cores.cpu_quota(str(tmp_path / "cgroup"), str(tmp_path)) == quota


@pytest.mark.parametrize("quota", [0.5, 1.5])
def test_only_whole_cores_of_a_quota_are_used(monkeypatch, quota):
    monkeypatch.setattr(cores, "_quota_of", lambda process: quota)
    assert cores.usable_cores() == 1
