"""Files that hold a secret: readable by their owner alone, and either whole or absent after a crash."""

import contextlib
import errno
import os
import stat
import tempfile
from collections.abc import Iterator
from pathlib import Path

_MAX_BYTES = 64 * 1024


def read(path: Path) -> bytes:
    with open(path, "rb") as file:
        data = file.read(_MAX_BYTES + 1)
    if len(data) > _MAX_BYTES:
        raise OSError(errno.EFBIG, "it is over 64 KiB")
    return data


def create(path: Path, text: str) -> bool:
    """False, with nothing changed, if the file is there or another process makes it first."""
    with _temporary_file(path, text) as temporary:
        try:
            # Unlike a rename, a link never takes the place of a file.
            os.link(temporary, path)
        except FileExistsError:
            return False
    return True


def replace(path: Path, text: str) -> None:
    """A file that is there keeps its permissions and its owner, and a link to it still leads to it."""
    path = Path(os.path.realpath(path))
    old = path.stat() if path.exists() else None
    if old and not stat.S_ISREG(old.st_mode):
        raise OSError(errno.EINVAL, "it is not a regular file")
    with _temporary_file(path, text) as temporary:
        if old and hasattr(os, "chown"):
            os.chown(temporary, old.st_uid, old.st_gid)
        if old:
            os.chmod(temporary, stat.S_IMODE(old.st_mode))
        os.replace(temporary, path)


def is_regular_file(path: Path) -> bool:
    """`/dev/stdin` and `/dev/fd/3` pass for files when they lead to one, but nothing can be put beside them."""
    is_device = path.is_relative_to("/dev") and not path.is_relative_to("/dev/shm")
    return os.path.isfile(path) and not is_device and not path.is_relative_to("/proc")


def sibling(path: Path, extension: str) -> Path:
    return path.with_name(f"{path.name}.{extension}")


def cause_of(error: OSError) -> str:
    return error.strerror or type(error).__name__


@contextlib.contextmanager
def _temporary_file(path: Path, text: str) -> Iterator[str]:
    """A temporary file, which has mode 0600 from its first moment."""
    _create_folder(path.parent)
    descriptor, name = tempfile.mkstemp(dir=path.parent, prefix=".moltid-")
    try:
        with open(descriptor, "wb") as file:
            file.write(text.encode())
            file.flush()
            os.fsync(descriptor)
        yield name
    finally:
        Path(name).unlink(missing_ok=True)
    _sync_folder(path.parent)


def _create_folder(folder: Path) -> None:
    # `mkdir(parents=True)` would give the folders above it the default mode.
    for step in [*reversed(folder.parents), folder]:
        if not step.is_dir():
            step.mkdir(mode=0o700, exist_ok=True)


def _sync_folder(folder: Path) -> None:
    """Not every system can sync a folder, and the file is in place either way."""
    with contextlib.suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
