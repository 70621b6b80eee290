"""Writing a file so that a full disk or a kill leaves the old one whole."""

import errno
import os
import secrets
import shutil
from pathlib import Path

from tilingviz.model.errors import InputError


def check_writable(path: Path) -> None:
    """Refuse before long work what would only fail after it."""
    target = Path(os.path.realpath(path))
    try:
        if target.is_dir():
            raise OSError(errno.EISDIR, "it is a folder")
        if not target.parent.is_dir():
            raise OSError(errno.ENOENT, "its folder does not exist")
        if not os.access(target if target.exists() else target.parent, os.W_OK):
            raise OSError(errno.EACCES, "permission denied")
    except OSError as error:
        raise _refusal(path, error) from None


def write_atomically(path: Path, data: bytes) -> None:
    check_writable(path)
    target = Path(os.path.realpath(path))
    try:
        if target.exists() and not target.is_file():
            target.write_bytes(data)  # a device or a pipe must not be replaced by a file
        else:
            _replace(target, data)
    except OSError as error:
        raise _refusal(path, error) from None


def _replace(target: Path, data: bytes) -> None:
    draft = target.with_name(f".tilingviz-{secrets.token_hex(6)}.tmp")
    try:
        with draft.open("xb") as stream:
            stream.write(data)
            stream.flush()
            os.fsync(stream.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)


def _refusal(path: Path, error: OSError) -> InputError:
    return InputError(f"cannot write {path}: {error.strerror or error}")
