"""Writes files so that a failure or an interruption leaves the earlier ones whole."""

import os
import re
import secrets
import unicodedata
from collections.abc import Mapping
from pathlib import Path

from fatigue_report.errors import InputError, OperationError, Place, Problem

_FORBIDDEN = re.compile(r'[\x00-\x1f\x7f-\x9f<>:"/\\|?*\u202a-\u202e\u2066-\u2069]')
_DEVICE = re.compile(r"(?i)(?:con|prn|aux|nul|conin\$|conout\$|(?:com|lpt)[0-9¹²³]) *(?:\.|$)")
_LONGEST_PART = 60


def safe_part(name: str) -> str:
    """One part of a path, changed only as far as Windows and the length of a name demand."""
    name = _FORBIDDEN.sub("_", unicodedata.normalize("NFC", name))
    if len(name) > _LONGEST_PART:
        name = f"{name[: _LONGEST_PART - 13]}~{name[-12:]}"
    name = name.rstrip(". ") or "_"
    return f"_{name}" if _DEVICE.match(name) else name


def _passing_name(folder: Path) -> Path:
    return folder / f".{secrets.token_hex(8)}.part"


def prepare_folder(folder: Path) -> None:
    """Creates the folder and proves that it takes a file, before any long work is done."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        probe = _passing_name(folder)
        probe.touch(exist_ok=False)
        probe.unlink()
    except OSError as error:
        code = "output.not_a_folder" if isinstance(error, FileExistsError | NotADirectoryError) else "output.unwritable"
        raise InputError(Problem(code, Place(str(folder)), {"reason": error.strerror})) from error


def write_files(folder: Path, files: Mapping[str, bytes]) -> list[Path]:
    """Every file is written in full under a passing name before the first takes its own."""
    staged: dict[Path, Path] = {}
    target = folder
    try:
        for name, data in files.items():
            target = folder / name
            if target.is_dir():
                raise IsADirectoryError(0, "Is a directory")
            staged[target] = _passing_name(folder)
            with staged[target].open("xb") as file:
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
        for target, passing in staged.items():
            passing.replace(target)
    except OSError as error:
        raise OperationError(Problem("output.not_written", Place(str(target)), {"reason": error.strerror})) from error
    finally:
        for passing in staged.values():
            passing.unlink(missing_ok=True)
    return list(staged)
