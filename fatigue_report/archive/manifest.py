"""A record's manifest: what the record is about, and the digest of each of its files."""

import datetime
from collections.abc import Mapping
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, Field

from fatigue_report.analysis.judging.conformity import Decision
from fatigue_report.archive.names import same_number
from fatigue_report.report.main_results import AT_BASE, Judged, MainResults, Plain, main_results, within
from fatigue_report.study import Series, Study, Text

FORMAT = 1


def _inside(path: str) -> str:
    if "\\" in path or ":" in path or not {"", ".", ".."}.isdisjoint(path.split("/")):
        raise ValueError(path)
    return path


Digest = Annotated[str, Field(pattern="^[0-9a-f]{64}$")]
InnerPath = Annotated[str, AfterValidator(_inside)]
Role = Literal["input", "data", "results", "report", "figure", "copy"]


class Stored(Plain):
    def to_bytes(self) -> bytes:
        return self.model_dump_json(indent=1, exclude_none=True).encode() + b"\n"


class SeriesSummary(Stored):
    id: str
    name: Text | None = None
    material: Text | None = None
    specimens: int
    endurance_limit: float | None = None
    endurance_limit_origin: str | None = None
    decisions: tuple[Decision, ...] = ()
    heat: Text | None = None
    unit: str | None = None
    """Of a load that is not a stress in MPa."""
    limit: float | None = None
    """As page 1 of the report gives it."""
    base_cycles: float | None = None
    verdicts: tuple[Judged, ...] | None = None
    """Absent only in a record of version 0.1.0, as are the four before it."""


class Summary(Stored):
    """All that the catalogue shows of a record."""

    number: str | None = None
    revision: int = 1
    """The record's place among those of its number."""
    amends: str | None = None
    status: Literal["draft", "final"]
    simulated: bool = False
    date: datetime.date | None = None
    title: Text | None = None
    customer: Text | None = None
    series: tuple[SeriesSummary, ...] = Field(min_length=1)


class StoredFile(Stored):
    path: InnerPath
    role: Role
    size: int
    sha256: Digest
    source: str | None = None
    """An input's name as the spec gives it."""


class Manifest(Stored):
    format: Literal[1]
    content: Digest
    """Of the inputs and the options: what makes two additions the same."""
    added: datetime.datetime
    versions: dict[str, str]
    options: dict[str, str] = Field(default_factory=dict)
    """Those that described a bare table."""
    summary: Summary
    files: tuple[StoredFile, ...]


class Attached(Stored):
    """The manifest of a file that is kept beside a record."""

    format: Literal[1]
    record: InnerPath
    added: datetime.datetime
    files: tuple[StoredFile]


def _series_summary(series: Series, results: Any, main: MainResults) -> SeriesSummary:
    return SeriesSummary(
        id=series.id,
        name=series.name,
        material=series.material,
        specimens=within(results, "counts", "specimens") or 0,
        endurance_limit=within(results, "endurance_limit", "value"),
        endurance_limit_origin=within(results, "endurance_limit", "origin"),
        decisions=tuple(verdict.decision for verdict in main.verdicts),
        heat=series.item.heat,
        unit=series.unit,
        limit=main.limit,
        base_cycles=within(results, AT_BASE, "cycles"),
        verdicts=main.verdicts,
    )


def summary_of(study: Study, results: Mapping[str, Any]) -> Summary:
    """`results` are in their JSON form, as they were issued. Raises ValueError if they are not this study's."""
    report, main = study.report, main_results(study, results)
    return Summary(
        number=same_number(report.number or "") or None,
        amends=same_number(report.amends.number) if report.amends else None,
        status=report.status,
        simulated=report.simulated,
        date=report.date,
        title=report.title,
        customer=report.customer,
        series=tuple(map(_series_summary, study.series, results["series"], main)),
    )
