"""How many cores this process may keep busy."""

import functools
import math
import os


def usable_cores() -> int:
    """It is found anew each time, since a forked worker often limits itself after it starts."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    # This is how programs with many processes keep each to one core. It may be a list.
    asked = os.environ.get("OMP_NUM_THREADS", "").partition(",")[0].strip()
    limit = min(cores or 1, int(asked) if asked.isdecimal() else math.inf, _quota_of(os.getpid()))
    return max(1, int(limit))


@functools.cache
def _quota_of(process: int) -> float:
    return cpu_quota("/proc/self/cgroup", "/sys/fs/cgroup")


def cpu_quota(membership: str, mount: str) -> float:
    """The cores' worth of time that Linux's control groups allow, as a container sets it."""
    quotas = [math.inf]
    for line in _text_of(membership).splitlines():
        controllers, _, group = line.partition(":")[2].partition(":")
        if not controllers:  # version 2
            folder, files = mount, ["cpu.max"]
        elif "cpu" in controllers.split(","):
            folder, files = f"{mount}/cpu", ["cpu.cfs_quota_us", "cpu.cfs_period_us"]
        else:
            continue
        for name in group.rstrip("/").split("/"):  # the groups above it set limits too
            folder = os.path.join(folder, name)
            numbers = " ".join(_text_of(os.path.join(folder, file)) for file in files).split()
            if len(numbers) == 2 and all(map(str.isdecimal, numbers)):  # not "max" or -1
                quotas.append(int(numbers[0]) / int(numbers[1]))
    return min(quotas)


def _text_of(path: str) -> str:
    try:
        with open(path, "rb") as file:
            return os.fsdecode(file.read())
    except OSError:
        return ""
