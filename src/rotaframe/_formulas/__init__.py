"""The mathematics, as functions of plain numbers: no classes and no validation.

Each formula is written once and runs at three speeds. It takes tuples of components and a
module ``xp`` (see ``numbers.Math``), so a component may be a float, a NumPy block of rows, or a
float inside a loop compiled by Numba. The annotations describe the float case.

To stay portable a formula never branches on a component. It selects with ``xp.where``, and
guards a rare case with ``if xp.any(...)`` so that the common one does not pay for it. Where the
case is not rare, ``if xp.surely(...)`` guards the shortcut instead.
"""
