"""Writes files so that a failure or an interruption leaves the earlier ones whole."""

import contextlib
import os
import re
import secrets
import shutil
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


def _stage(folder: Path, data: bytes, passing: list[Path]) -> Path:
    passing.append(path := _passing_name(folder))
    with path.open("xb") as file:
        file.write(data)
        file.flush()
        os.fsync(file.fileno())
    return path


def _roll_back(replaced: list[Path], copies: Mapping[Path, Path], passing: list[Path]) -> list[Problem]:
    """Puts the earlier files back. One that cannot be keeps its copy, and the problem says where that is."""
    problems = []
    for target in replaced:
        try:
            copies[target].replace(target) if target in copies else target.unlink()
        except OSError:
            if target in copies:
                passing.remove(copies[target])
                problems.append(Problem("output.not_restored", Place(str(target)), {"copy": str(copies[target])}))
    return problems


def write_files(folder: Path, files: Mapping[str, bytes]) -> list[Path]:
    """All the files or none: each is written in full under a passing name before the first takes its own.

    Windows refuses to replace a file that Excel or Acrobat holds open, which shows only when its turn comes.
    """
    staged: dict[Path, Path] = {}
    copies: dict[Path, Path] = {}
    passing: list[Path] = []
    replaced: list[Path] = []
    target = folder
    try:
        for name, data in files.items():
            target = folder / name
            if target.is_dir():
                raise IsADirectoryError(0, "Is a directory")
            staged[target] = _stage(folder, data, passing)
            if target.is_file():
                copies[target] = _passing_name(folder)
                passing.append(copies[target])
                shutil.copy2(target, copies[target])
        for target, path in staged.items():
            path.replace(target)
            replaced.append(target)
    except BaseException as error:
        mixed = _roll_back(replaced, copies, passing)
        if not isinstance(error, OSError):
            raise
        code = "output.written_in_part" if mixed else "output.not_written"
        raise OperationError([Problem(code, Place(str(target)), {"reason": error.strerror}), *mixed]) from error
    finally:
        for path in passing:
            with contextlib.suppress(OSError):
                path.unlink()
    return list(staged)
