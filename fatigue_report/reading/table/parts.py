"""What the reading of a table gives: the results of each series, and how the table was understood."""

from dataclasses import dataclass, field

from fatigue_report.reading.problems import Proposal
from fatigue_report.reading.sheets.grid import Grid
from fatigue_report.reading.table.table_keys import Column
from fatigue_report.reading.values.units import Unit
from fatigue_report.study import Assumption, Specimen, StressMeasure, Tally, Text


@dataclass(frozen=True)
class ColumnUse:
    letter: str
    heading: str
    role: str
    unit: Unit | None = None


@dataclass(frozen=True)
class Understanding:
    """How a table was read, for `check` to show. `split_by` names the columns that would split it, were it bare."""

    file: str
    sheet: str | None
    encoding: str | None
    delimiter: str | None
    first_row: int
    last_row: int
    columns: tuple[ColumnUse, ...]
    split_by: tuple[Column, ...] = ()
    unexplained: bool = False
    """Whether a column that a staircase did not use holds numbers that may be lives."""


@dataclass(frozen=True)
class Group:
    """What a table's columns say of one series. `label` and `name` are set only if the table was split."""

    label: str | None = None
    name: Text | None = None
    material: str | None = None
    description: str | None = None
    conditions: dict[str, float] = field(default_factory=dict)
    apart_from_ratio: str | None = None
    """Where the ratio differs among the series: the rest of the label."""
    selection: dict[str, str] = field(default_factory=dict)
    """The value of `select` that picks these rows."""


@dataclass(frozen=True)
class Part:
    """The results of one series. `places` gives the row and the column in the file of each specimen's life."""

    specimens: tuple[Specimen, ...] = ()
    tallies: tuple[Tally, ...] = ()
    group: Group = field(default_factory=Group)
    measure: StressMeasure | None = None
    unit: str | None = None
    outcomes_stated: bool = True
    assumptions: tuple[Assumption, ...] = ()
    shared: tuple[Assumption, ...] = ()
    """Those that concern the whole table, and are stated once."""
    table: Understanding | None = None
    places: tuple[tuple[int, int], ...] = ()
    proposals: tuple[Proposal, ...] = ()
    """What to try if these results give no curve."""


@dataclass
class Glimpse:
    """As much of a table as could be made out, even if it is refused."""

    grid: Grid | None = None
    sheets: tuple[str, ...] = ()
    header_rows: tuple[int, ...] = ()
    columns: tuple[ColumnUse, ...] = ()
    parts: list[Part] = field(default_factory=list)


def numbered(specimens: list[Specimen]) -> tuple[Specimen, ...]:
    """Gives its ordinal to each specimen that has no id."""
    return tuple(one if one.id else one.model_copy(update={"id": str(n)}) for n, one in enumerate(specimens, 1))
