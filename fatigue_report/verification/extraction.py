"""Writes the data inside a report out as a spec."""

from pathlib import Path

from fatigue_report.errors import OperationError, Place, Problem
from fatigue_report.files import prepare_folder, safe_part, write_files
from fatigue_report.reading.spec.writing import spec_of
from fatigue_report.verification.opening import open_report


def _in_the_way(path: Path, data: bytes) -> bool:
    if path.is_symlink() or not path.is_file():
        return path.is_symlink() or path.exists()
    return path.stat().st_size != len(data) or path.read_bytes() != data


def extract(report: Path, output: Path) -> list[Path]:
    """The spec first, then its images. Nothing is written if any of their names is taken by other content."""
    study = open_report(report).carried.study
    spec, images = spec_of(study)
    # A stranger's name must not make a path, a hidden file or an option.
    stem = safe_part(study.stem.lstrip("./\\- ")[:50] or "report")
    files = {f"{stem}.toml": spec.encode(), **images}
    prepare_folder(output)
    if taken := [output / name for name, data in files.items() if _in_the_way(output / name, data)]:
        raise OperationError(Problem("embedded.in_the_way", Place(str(path))) for path in taken)
    write_files(output, {name: data for name, data in files.items() if not (output / name).exists()})
    return [output / name for name in files]
