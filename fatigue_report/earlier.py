"""Keeps a final report that a build is about to replace, since it may have been issued."""

import io
import itertools
import json
import zipfile
from collections.abc import Mapping
from pathlib import Path

from fatigue_report.errors import OperationError, Place, Problem
from fatigue_report.files import write_files
from fatigue_report.report import embedded

FOLDER = "earlier"


def _carried(name: str, content: bytes) -> str | bytes:
    if name.endswith(".pdf"):
        import pypdf

        return pypdf.PdfReader(io.BytesIO(content)).attachments[embedded.FILE_NAME][0]
    return next(embedded.ELEMENT.finditer(content.decode("utf-8-sig", "replace")))[3]


def _is_final(name: str, content: bytes) -> bool:
    try:
        if name.endswith(".docx"):
            return b">final</cp:contentStatus>" in zipfile.ZipFile(io.BytesIO(content)).read("docProps/core.xml")
        if name.endswith((".html", ".pdf")):
            return bool(json.loads(_carried(name, content))["studies"][0]["study"]["report"]["status"] == "final")
    except Exception:
        # Whatever cannot be read as a report is none of ours, and each reader fails in its own way.
        return False
    return False


def _held(folder: Path, names: Mapping[str, bytes]) -> dict[str, bytes]:
    return {name: (folder / name).read_bytes() for name in names if (folder / name).is_file()}


def keep_final(folder: Path, stem: str, files: Mapping[str, bytes]) -> Path | None:
    """Copies aside what `files` will replace, if that changes a final report in any way; and says where to."""
    try:
        held = _held(folder, files)
        if not any(content != files[name] and _is_final(name, content) for name, content in held.items()):
            return None
        places = (folder / FOLDER / f"{stem}.{number}" for number in itertools.count(1))
        place = next(one for one in places if not one.exists() or _held(one, held) == held)
        if not place.exists():
            place.mkdir(parents=True)
            write_files(place, held)
    except OSError as error:
        raise OperationError(
            Problem("output.not_written", Place(error.filename), {"reason": error.strerror})
        ) from error
    return place
