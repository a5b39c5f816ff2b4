"""An archive's records as a table with a row for each series, filtered."""

import datetime
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from fatigue_report.archive.catalogue import Entry, read_entries, record_names, successors
from fatigue_report.archive.index import newest_first
from fatigue_report.archive.manifest import SeriesSummary
from fatigue_report.errors import Problem
from fatigue_report.language.messages import write
from fatigue_report.language.numbers import LANGUAGES, Language
from fatigue_report.study import Text

COLUMNS = (
    *("number", "date", "status", "simulated", "amends", "superseded_by", "customer", "series", "material"),
    *("specimens", "endurance_limit", "endurance_limit_origin", "decisions", "record"),
    *("limit", "unit", "heat"),
)
# Steel grades are typed with either alphabet's letters of the same shape: 40Х and 40X.
_ALIKE = str.maketrans("авсенікмортх", "abcehikmoptx")


@dataclass(frozen=True)
class Filter:
    material: str | None = None
    number: str | None = None
    since: datetime.date | None = None
    until: datetime.date | None = None
    min_limit: float | None = None
    max_limit: float | None = None
    current: bool = False
    """Leaves out the superseded."""

    def passes(self, entry: Entry, series: SeriesSummary) -> bool:
        return (
            _holds(self.material, series.material, series.name, series.heat)
            and _holds(self.number, entry.summary.number)
            and _between(self.since, entry.summary.date, self.until)
            and _between(self.min_limit, None if series.unit else series.limit, self.max_limit)
        )


def _folded(text: str) -> str:
    return re.sub(r"\s+", " ", text).casefold().translate(_ALIKE)


def _holds(wanted: str | None, *texts: Text | None) -> bool:
    forms = (write(text, "", language) for text in texts if text for language in LANGUAGES)
    return not wanted or any(_folded(wanted) in _folded(form) for form in forms)


def _between(least: Any, value: Any, most: Any) -> bool:
    if value is None:
        return least is None and most is None
    return bool((least is None or value >= least) and (most is None or value <= most))


def _row(entry: Entry, series: SeriesSummary, later: list[Entry], language: Language) -> dict[str, Any]:
    summary, material = entry.summary, series.material or series.name
    cells = (
        *(summary.number, summary.date, summary.status, summary.simulated, summary.amends),
        "; ".join(dict.fromkeys(other.summary.number or other.record for other in later)),
        summary.customer and write(summary.customer, "", language),
        series.id,
        material and write(material, "", language),
        *(series.specimens, series.endurance_limit, series.endurance_limit_origin),
        *("; ".join(series.decisions), entry.record),
        *(series.limit, series.unit, series.heat and write(series.heat, "", language)),
    )
    return dict(zip(COLUMNS, cells, strict=True))


def rows_of(archive: Path, wanted: Filter, language: Language) -> tuple[list[dict[str, Any]], list[Problem]]:
    """Read from the manifests, not from the index; with the reasons why some records could not be listed."""
    entries, problems = read_entries(archive, record_names(archive))
    later = successors(entries)
    rows = [
        _row(entry, series, later.get(entry.record, []), language)
        for entry in newest_first(entries)
        for series in entry.summary.series
        if wanted.passes(entry, series) and not (wanted.current and entry.record in later)
    ]
    return rows, problems
