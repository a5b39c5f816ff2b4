"""The folder that a workbench works in. Every path that comes from a page is resolved here."""

import itertools
import os
from collections.abc import Iterator
from pathlib import Path

from fatigue_report.errors import InputError, Place, Problem
from fatigue_report.files import safe_part, write_files
from fatigue_report.reading.files import is_spec, locate, with_slashes
from fatigue_report.reading.values import bounds

LOGS = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods", ".csv", ".tsv", ".txt", ".dat")
IMAGES = (".png", ".jpg", ".jpeg")
_DEEPEST = 3
_MOST_FOLDERS = 500


def is_log(path: Path) -> bool:
    return path.name.lower().endswith(LOGS) and not is_spec(path)


def unused(path: Path) -> Path:
    """The path, numbered if it is taken."""
    numbered = (path.with_name(f"{path.stem}-{number}{path.suffix}") for number in itertools.count(2))
    return next(one for one in itertools.chain([path], numbered) if not os.path.lexists(one))


class Folder:
    def __init__(self, root: Path) -> None:
        self.root = root.resolve()

    @property
    def archive(self) -> Path:
        return self.path("archive")

    @property
    def output(self) -> Path:
        """For drafts and comparisons."""
        return self.path("reports")

    def path(self, name: str, start: Path | None = None) -> Path:
        """Refuses a name that leads out of the folder, be it through a link."""
        try:
            path = locate(start or self.root, name).resolve()
            if path.is_relative_to(self.root):
                return path
        except (OSError, ValueError, RuntimeError):
            pass
        raise InputError(Problem("workbench.error.outside", Place(with_slashes(name))))

    def editable(self, name: str, start: Path | None = None) -> Path:
        """A spec, or a file that specs share. Those within the archive's records never change."""
        path = self.path(name, start)
        if not is_spec(path) or path.is_relative_to(self.archive):
            raise InputError(Problem("workbench.error.not_a_spec", Place(name)))
        return path

    def name(self, path: Path) -> str:
        return path.relative_to(self.root).as_posix()

    def files(self) -> list[Path]:
        """The specs and the logs, the last changed first."""
        return sorted(self._files(), key=lambda path: path.stat().st_mtime_ns, reverse=True)

    def _files(self) -> Iterator[Path]:
        for folder, folders, names in itertools.islice(os.walk(self.root), _MOST_FOLDERS):
            here = Path(folder)
            deep = len(here.relative_to(self.root).parts) >= _DEEPEST
            folders[:] = [name for name in folders if not deep and name[0] != "." and here / name != self.archive]
            # Excel keeps a ~$ file beside each workbook that is open.
            paths = (here / name for name in names if not name.startswith((".", "~$")))
            yield from (path for path in paths if (is_spec(path) or is_log(path)) and _is_plain(path))

    def receive(self, name: str, data: bytes, kinds: tuple[str, ...], into: Path | None = None) -> Path:
        """Keeps a file that was dropped on the page, never in the place of another. An equal one is used as it is."""
        path = (into or self.root) / safe_part(with_slashes(name).rpartition("/")[2].lstrip("."))
        if not path.name.lower().endswith(kinds):
            raise InputError(Problem("workbench.error.kind", Place(path.name), {"kinds": kinds}))
        if len(data) > bounds.FILE_BYTES:
            raise too_large()
        if _is_plain(path) and path.stat().st_size == len(data) and path.read_bytes() == data:
            return path
        return create(path, data)


def _is_plain(path: Path) -> bool:
    return not path.is_symlink() and path.is_file()


def too_large() -> InputError:
    return InputError(Problem("workbench.error.too_large", Place(), {"limit": bounds.FILE_BYTES // 2**20}))


def create(path: Path, data: bytes) -> Path:
    path = unused(path)
    return write_files(path.parent, {path.name: data})[0]
