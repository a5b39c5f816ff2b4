"""Finds and reads the files of a study, and keeps their digests."""

import hashlib
import unicodedata
from pathlib import Path, PureWindowsPath

from fatigue_report.reading.problems import Refusal
from fatigue_report.reading.values import bounds
from fatigue_report.study import SourceFile

# Notepad adds .txt to the name that was typed.
SPECS = (".toml", ".toml.txt")
# TOML reads the "\t" of "data\table.csv" as a tab. No file name holds these characters, so they are put back.
_SEPARATORS = str.maketrans({"\t": "/t", "\n": "/n", "\r": "/r", "\b": "/b", "\f": "/f", "\\": "/"})


def is_spec(path: Path) -> bool:
    return path.name.lower().endswith(SPECS)


def with_slashes(name: str) -> str:
    return name.translate(_SEPARATORS)


def public_name(name: str) -> str:
    """The path as the spec gives it, or its last part if it would tell of this machine."""
    path = PureWindowsPath(with_slashes(name))
    return path.name if path.anchor else with_slashes(name)


def repaired(text: str) -> str:
    """A file name or an argument, fit to print even where the locale could not decode it."""
    return text.encode("utf-8", "surrogateescape").decode("utf-8", "replace")


def typed_name(path: Path) -> str:
    return repaired(path.name)


def _key(name: str) -> str:
    return unicodedata.normalize("NFC", name).casefold()


def locate(folder: Path, name: str) -> Path:
    """A spec written on Windows or macOS may differ from the disk in letter case and in composed letters."""
    path = folder
    try:
        for part in Path(with_slashes(name)).parts:
            if not (path / part).exists() and path.is_dir():
                alike = [entry.name for entry in path.iterdir() if _key(typed_name(entry)) == _key(part)]
                part = alike[0] if len(alike) == 1 else part
            path /= part
    except (OSError, ValueError):
        return folder / with_slashes(name)
    return path


class Files:
    def __init__(self, within: Path | None = None) -> None:
        """With `within`, no file outside that folder is read."""
        self._within = within and within.resolve()
        self._read: dict[Path, tuple[SourceFile, bytes]] = {}

    @property
    def sources(self) -> tuple[SourceFile, ...]:
        return tuple(source for source, _ in self._read.values())

    def read(self, path: Path, name: str, limit: int = bounds.FILE_BYTES) -> bytes:
        try:
            if self._within and not path.resolve().is_relative_to(self._within):
                raise Refusal("file_outside", name=name)
            if path.exists() and not path.is_file():
                raise Refusal("not_a_file", name=name)
            path = path.resolve(strict=True)
            if path.stat().st_size > limit:
                raise Refusal("file_too_large", name=name, limit=limit // 2**20)
            if path not in self._read:
                data = path.read_bytes()
                source = SourceFile(name=name, sha256=hashlib.sha256(data).hexdigest(), size=len(data))
                # Validation would refuse a path that the locale could not decode.
                self._read[path] = source.model_copy(update={"path": str(path)}), data
        except Refusal:
            raise
        except PermissionError:
            raise Refusal("file_unreadable", name=name) from None
        except (OSError, ValueError, RuntimeError):
            raise Refusal("file_missing", name=name) from None
        return self._read[path][1]
