"""Adding a record to an archive of 1,000 against adding it to an empty one."""

import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from fatigue_report.archive.index import rebuild_index

SPEC = Path(__file__).parents[1] / "inputs" / "steel-45-type-1.toml"
NUMBER = "EXAMPLE-45-1"
RECORDS = 1000
REPEATS = 3
TARGET = 2.0


def _add(archive: Path, spec: Path, *options: str) -> float:
    """Seconds, for the whole process."""
    command = [sys.executable, "-m", "fatigue_report", "archive", "add", archive, spec]
    start = time.perf_counter()
    subprocess.run([*command, *options], check=True, capture_output=True)
    return time.perf_counter() - start


def _filled(archive: Path) -> Path:
    """Copies of one real record, each with a number of its own. Their other files are links, to save the disk."""
    _add(archive, SPEC)
    (record,) = (archive / "records").iterdir()
    manifest = (record / "manifest.json").read_text(encoding="utf-8")
    for number in range(RECORDS):
        copy = record.with_name(f"copy-{number}")
        shutil.copytree(record, copy, copy_function=os.link, ignore=shutil.ignore_patterns("manifest.json"))
        (copy / "manifest.json").write_text(manifest.replace(NUMBER, f"COPY-{number}"), encoding="utf-8")
    shutil.rmtree(record)
    (archive / "index.json").unlink()
    assert rebuild_index(archive) == (RECORDS, [])
    return archive


def times() -> tuple[float, float]:
    """Median seconds in the full archive and in an empty one, for the cheapest report: one edition, as HTML."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        full, pairs = _filled(folder / "full"), []
        shutil.copy(SPEC.with_suffix(".csv"), folder)
        for run in range(REPEATS):
            spec = folder / f"{run}.toml"
            spec.write_text(SPEC.read_text(encoding="utf-8").replace(NUMBER, f"NEW-{run}"), encoding="utf-8")
            archives = full, folder / f"empty-{run}"
            pairs.append([_add(archive, spec, "--lang", "uk", "--format", "html") for archive in archives])
    in_full, in_empty = map(statistics.median, zip(*pairs, strict=True))
    return in_full, in_empty
