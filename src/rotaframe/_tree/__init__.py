"""The parts of ``rotaframe.tree``."""
