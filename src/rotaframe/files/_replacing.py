"""Writing a file so that a failure leaves the old one whole."""

import contextlib
import errno
import os
import shutil
from collections.abc import Iterator
from pathlib import Path
from typing import Protocol

from rotaframe._input import faults
from rotaframe.files._text import FilePath


class Writable(Protocol):
    def write(self, text: str, /) -> object: ...


@contextlib.contextmanager
def replacing(file: FilePath | Writable) -> Iterator[Writable]:
    """A draft that takes the place of the old file at the end. An open file is used as it is."""
    if not isinstance(file, str | os.PathLike):
        if not _takes_text(file):
            raise faults.wrong_type("the file", "a path or an open text file", file)
        yield file
    elif os.path.exists(file) and not os.path.isfile(file):  # a pipe or a device must stay one
        with open(file, "w", encoding="ascii", newline="") as stream:
            yield stream
    else:
        with _draft_of(Path(os.path.realpath(file))) as stream:  # and so must a link
            yield stream


def _takes_text(file: Writable) -> bool:
    try:
        file.write("")
    except (AttributeError, TypeError):
        return False
    return True


@contextlib.contextmanager
def _draft_of(path: Path) -> Iterator[Writable]:
    if path.exists() and not os.access(path, os.W_OK):  # which a rename would not notice
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES), str(path))
    draft = path.with_name(f".rotaframe-{os.urandom(8).hex()}.tmp")
    try:
        with open(draft, "x", encoding="ascii", newline="") as stream:
            if path.exists():
                shutil.copymode(path, draft)
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        os.replace(draft, path)
    except OSError as error:
        if error.filename == str(draft):
            error.filename = str(path)
        raise
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()
