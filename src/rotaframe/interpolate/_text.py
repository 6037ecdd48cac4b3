"""How a path is printed."""

import math

import numpy as np

from rotaframe._time.timeline import Timeline
from rotaframe._values.batch import ROWS_IN_REPR, Batch
from rotaframe._values.formatting import Show


def path_text(
    path: object, timeline: Timeline, samples: Batch[object], noun: str, show: Show
) -> str:
    """The call that builds it, or a summary of a long one."""
    name = type(path).__name__
    if len(samples) > ROWS_IN_REPR:
        first, last = (timeline.times.one(row) for row in (0, -1))
        return f"<{name} of {len(samples)} {noun}, from {first} to {last}>"
    given = timeline.times.as_given()
    if given.dtype.kind in "mM":
        times = f"np.array({given.view(np.int64).tolist()}, '{given.dtype}')"
    else:
        times = show(given.tolist())
    max_gap = f", max_gap={show(timeline.max_gap)}" if timeline.max_gap < math.inf else ""
    return f"{name}({times}, {show(samples)}, outside={timeline.outside!r}{max_gap})"
