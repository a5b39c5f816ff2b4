"""A record's manifest: what the record is about, and the digest of each of its files."""

import datetime
from typing import Annotated, Literal

from pydantic import AfterValidator, BaseModel, ConfigDict, Field

from fatigue_report.analysis.basis.endurance_limit import Origin
from fatigue_report.analysis.judging.conformity import Decision
from fatigue_report.analysis.results import StudyResults
from fatigue_report.analysis.series_results import SeriesResults
from fatigue_report.archive.names import same_number
from fatigue_report.study import Text

FORMAT = 1


def _inside(path: str) -> str:
    if "\\" in path or ":" in path or not {"", ".", ".."}.isdisjoint(path.split("/")):
        raise ValueError(path)
    return path


Digest = Annotated[str, Field(pattern="^[0-9a-f]{64}$")]
InnerPath = Annotated[str, AfterValidator(_inside)]


class Stored(BaseModel):
    """Keys that a later version adds to the same format are passed over."""

    model_config = ConfigDict(frozen=True, allow_inf_nan=False, defer_build=True)

    def to_bytes(self) -> bytes:
        return self.model_dump_json(indent=1, exclude_none=True).encode() + b"\n"


class SeriesSummary(Stored):
    id: str
    name: Text | None = None
    material: Text | None = None
    specimens: int
    endurance_limit: float | None = None
    endurance_limit_origin: Origin | None = None
    decisions: tuple[Decision, ...] = ()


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
    role: Literal["input", "data", "results", "report", "figure"]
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
    options: dict[str, str] = {}
    """Those that described a bare table."""
    summary: Summary
    files: tuple[StoredFile, ...]


def _series_summary(results: SeriesResults) -> SeriesSummary:
    series, limit = results.input, results.endurance_limit
    return SeriesSummary(
        id=series.id,
        name=series.name,
        material=series.material,
        specimens=results.counts.specimens,
        endurance_limit=limit.value if limit else None,
        endurance_limit_origin=limit.origin if limit else None,
        decisions=tuple(verdict.decision for verdict in results.verdicts or ()),
    )


def summary_of(results: StudyResults, revision: int) -> Summary:
    report = results.study.report
    return Summary(
        number=same_number(report.number or "") or None,
        revision=revision,
        amends=same_number(report.amends.number) if report.amends else None,
        status=report.status,
        simulated=report.simulated,
        date=report.date,
        title=report.title,
        customer=report.customer,
        series=tuple(map(_series_summary, results.series)),
    )
