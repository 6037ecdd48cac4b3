"""The optional extension: the formulas, traced into C when the package is built.

Only ``loading``, ``digest`` and ``methods`` are imported with the package. The rest run during the
build, where nothing but the standard library and ``_formulas`` can be imported.
"""
