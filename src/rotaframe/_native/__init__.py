"""The optional extension: the formulas, traced into C when the package is built.

``forms``, ``table``, ``tracer``, ``generate`` and ``digest`` run during the build too, where only
the standard library and ``_formulas`` can be imported.
"""
