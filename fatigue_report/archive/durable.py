"""Changes to an archive that a kill, a power cut or a second process cannot leave half made."""

import contextlib
import errno
import os
import shutil
from collections.abc import Iterator, Mapping
from pathlib import Path

from filelock import FileLock, Timeout

from fatigue_report.errors import OperationError, Place, Problem

_LOCK, _STAGING = ".lock", ".staging"
# The lock is held only while files are written, never while a report is built.
PATIENCE_SECONDS = 60


def sync_folder(folder: Path) -> None:
    # Windows cannot open a folder, and some network file systems cannot flush one.
    with contextlib.suppress(PermissionError, NotImplementedError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        except OSError as error:
            if error.errno not in (errno.EINVAL, errno.ENOTSUP):
                raise
        finally:
            os.close(descriptor)


def stage(folder: Path, files: Mapping[str, bytes]) -> None:
    """When it returns, the files and their folders are on the disk."""
    for name, data in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        with (folder / name).open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
    for inner in {parent for name in files for parent in Path(name).parents}:
        sync_folder(folder / inner)


def move(staged: Path, target: Path) -> None:
    staged.replace(target)
    sync_folder(target.parent)


@contextlib.contextmanager
def changing(archive: Path) -> Iterator[Path]:
    """Holds the archive's lock, and gives an empty folder in which to stage.

    The lock is the operating system's, so it ends with its process. What a killed process had staged is cleared here.
    """
    staging = archive / _STAGING
    try:
        with FileLock(archive / _LOCK, timeout=PATIENCE_SECONDS):
            shutil.rmtree(staging, ignore_errors=True)
            staging.mkdir()
            try:
                yield staging
            finally:
                shutil.rmtree(staging, ignore_errors=True)
    except Timeout:
        raise OperationError(Problem("archive.locked", Place(str(archive)), {"seconds": PATIENCE_SECONDS})) from None
    except OSError as error:
        reason = error.strerror or str(error)
        raise OperationError(Problem("archive.not_written", Place(str(archive)), {"reason": reason})) from error
