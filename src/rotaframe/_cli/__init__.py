"""The ``rotaframe`` command."""
