"""An archive's front: index.html, index.json and README.txt, all made from the records' manifests."""

import base64
import datetime
import hashlib
import re
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from urllib.parse import quote

import jinja2

from fatigue_report.archive.catalogue import (
    ATTACHMENTS,
    CATALOGUE,
    RECORDS,
    Catalogue,
    Entry,
    read_entries,
    record_names,
    stored_catalogue,
    successors,
)
from fatigue_report.archive.durable import changing, move, stage
from fatigue_report.archive.manifest import FORMAT
from fatigue_report.errors import Place, Problem
from fatigue_report.report.embedded import sha256
from fatigue_report.report.words import EDITIONS, Words
from fatigue_report.resources import TEMPLATES

PAGE, README = "index.html", "README.txt"


def _script_hash(script: str) -> str:
    """By which the page allows its own script, and no other."""
    return "sha256-" + base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()


@cache
def _environment() -> jinja2.Environment:
    words = Words(EDITIONS["uk+en"])
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(TEMPLATES / "archive"),
        autoescape=jinja2.select_autoescape(["html"]),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    # A catalogue repeats a few words and materials thousands of times.
    environment.globals.update(t=words, phrase=cache(words.plain), lines=cache(words.lines), format=FORMAT)
    environment.globals.update(lead=cache(words.voices[0].__call__))
    environment.filters.update(link=quote, script_hash=_script_hash)
    return environment


def foreign_paths(archive: Path) -> list[Path]:
    """What lies at the top of the folder and is not the archive's. Hidden names, such as .git, are let be."""
    own = (RECORDS, ATTACHMENTS, PAGE, CATALOGUE, README)
    return [path for path in sorted(archive.iterdir()) if path.name not in own and not path.name.startswith(".")]


def newest_first(entries: Sequence[Entry]) -> list[Entry]:
    def key(entry: Entry) -> tuple[datetime.date, str, int, str]:
        summary = entry.summary
        number = re.sub(r"[0-9]+", lambda digits: digits[0].zfill(12), summary.number or "")
        return summary.date or datetime.date.min, number, summary.revision, entry.record

    return sorted(entries, key=key, reverse=True)


def index_files(entries: Sequence[Entry]) -> dict[str, bytes]:
    """In the order in which they must take their places: index.json vouches for the page, so it comes last."""
    ordered, template = newest_first(entries), _environment().get_template
    page = template(PAGE).render(entries=ordered, successors=successors(ordered)).encode()
    catalogue = Catalogue(format=1, page_sha256=sha256(page), records=tuple(ordered))
    return {README: template(README).render().encode(), PAGE: page, CATALOGUE: catalogue.to_bytes()}


def write_index(archive: Path, staging: Path, entries: Sequence[Entry]) -> None:
    files = index_files(entries)
    stage(staging, files)
    for name in files:
        move(staging / name, archive / name)


def rebuild_index(archive: Path) -> tuple[int, list[Problem]]:
    """From the records alone. Gives their count, and what the new index leaves out or no longer vouches for."""
    record_names(archive)
    with changing(archive) as staging:
        entries, problems = read_entries(archive, record_names(archive))
        digests = {entry.record: entry.manifest_sha256 for entry in entries}
        attached = {one for entry in entries for one in entry.attachments}
        for old in earlier.records if (earlier := stored_catalogue(archive)) else ():
            if digests.get(old.record) != old.manifest_sha256:
                problems.append(Problem("archive.forgotten", Place(str(archive / RECORDS / old.record))))
            lost = (one.folder for one in old.attachments if one not in attached)
            problems += (Problem("archive.forgotten", Place(str(archive / ATTACHMENTS / folder))) for folder in lost)
        write_index(archive, staging, entries)
    return len(entries), problems
