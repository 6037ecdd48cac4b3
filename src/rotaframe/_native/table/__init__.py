"""All that the extension accelerates. A new line here needs no C.

``METHODS`` has the cases of each method or function that is marked ``@accelerated``. The first case
that the arguments fit is run. It must give the bits of the method's Python, unless it trips a guard
or is not finite. ``LOOPS`` has the kernels of batches. The tests hold each line to its Python.
"""

from rotaframe._native.table import conversions, making_rotations, poses, rotations, vectors
from rotaframe._native.table.loops import LOOPS

__all__ = ["LOOPS", "METHODS"]

METHODS = {
    name: cases
    for topic in (vectors, making_rotations, conversions, rotations, poses)
    for name, cases in topic.METHODS.items()
}
