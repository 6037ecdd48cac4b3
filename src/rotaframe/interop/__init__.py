"""Bridges to other libraries: the modules ``scipy``, ``ros`` and ``cattrs``."""

__all__: list[str] = []
