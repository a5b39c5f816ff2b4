"""One table that holds several series: which rows are read, and which belong together."""

import bisect
import difflib
import itertools
from dataclasses import dataclass, field

from fatigue_report.reading.grouping.factors import Factor, factor_of, grouping_columns, labels_in, number_in
from fatigue_report.reading.problems import Proposal, Refusal
from fatigue_report.reading.table.doubts import doubt, few
from fatigue_report.reading.table.layout import Request, named_column
from fatigue_report.reading.table.locating import Table
from fatigue_report.reading.table.table_keys import Column
from fatigue_report.reading.values import bounds
from fatigue_report.reading.values.column_words import Role
from fatigue_report.reading.values.trends import lie_apart
from fatigue_report.reading.values.words import fold
from fatigue_report.study import Assumption, Specimen

_MOST_POOLED = 3
# The vaguer a heading, the larger the share of the rows that must stay in curves, and of how many rows each.
_EVIDENCE: dict[Role | None, tuple[float, int]] = {
    **dict.fromkeys(("series", "material", "ratio", "temperature"), (0, 2)),
    "type": (0.5, 2),
    "property": (0.7, 3),
}


@dataclass
class Split:
    """`used` are the factors that part the `groups`; `advised` those that would, were the table bare."""

    factors: list[Factor]
    used: list[Factor] = field(default_factory=list)
    advised: list[Factor] = field(default_factory=list)
    groups: list[list[int]] = field(default_factory=list)


def _matching(table: Table, request: Request, column: int, rows: list[int], value: str) -> list[int]:
    """The rows that have this text in the column, or this number, or a measured value of this setting."""
    texts, number = labels_in(table, column), number_in(value)
    role = table.layout.heading(column).role
    if number is not None and role in ("ratio", "temperature", "minimum", "mean", "property"):
        factor = factor_of(table, column, rows, request.measure)
        same = {label for label in set(factor.labels.values()) - factor.blurred if number_in(label) == number}
        if same:
            return [row for row in rows if factor.labels[row] in same]
    distinct = set(texts.values())
    same = {text for text in distinct if fold(text) == fold(value)}
    same = same or {text for text in distinct if number is not None and number_in(text) == number}
    return [row for row in rows if texts[row] in same]


def _named_columns(table: Table, request: Request) -> list[int]:
    """Those of `split_by`, where "Material,R" is two columns unless it is one heading."""
    known = {fold(one.text) for one in table.layout.headings}
    names: list[Column] = []
    for name in request.keys.splitting:
        parts = [part.strip() for part in str(name).split(",")]
        names += parts if fold(str(name)) not in known and len(parts) > 1 and known >= set(map(fold, parts)) else [name]
    return [named_column(table.grid, table.layout, name, "split_by") for name in names]


def _unknown(table: Table, columns: list[int], rows: list[int], value: str) -> Refusal:
    labels = {labels_in(table, column)[row] for column in columns for row in rows} - {""}
    return Refusal("select_unknown", value=value, labels=difflib.get_close_matches(value[:100], labels, 12, 0))


def select_rows(table: Table, request: Request, rows: list[int]) -> tuple[list[int], list[int]]:
    """The rows that `select` keeps, and the columns by which it chose them."""
    grid, layout, select = table.grid, table.layout, request.keys.select
    if not select:
        return rows, []
    if isinstance(select, str):
        if not (columns := _named_columns(table, request) or grouping_columns(table)):
            raise Refusal("select_alone")
        for column in columns:
            if found := _matching(table, request, column, rows, select):
                return found, [column]
        raise _unknown(table, columns, rows, select)
    columns = []
    for name, values in select.items():
        columns.append(column := named_column(grid, layout, name, "select"))
        found = []
        for value in values:
            if not (own := _matching(table, request, column, rows, value)):
                raise _unknown(table, [column], rows, value)
            found += own
        rows = sorted(set(found))
    return rows, columns


def _refined(groups: list[list[int]], factor: Factor) -> list[list[int]]:
    return [own for rows in groups for own in factor.groups(rows).values()]


def _in_curves(groups: list[list[int]], stresses: dict[int, float], fewest: int = 2) -> int:
    """How many rows are in groups that have several stresses, and no less than the `fewest` rows."""
    return sum(
        len(rows) for rows in groups if len(rows) >= fewest and len({stresses.get(row) for row in rows} - {None}) > 1
    )


def _parts_them(factor: Factor, groups: list[list[int]], stresses: dict[int, float]) -> bool:
    """Whether it parts the groups further into curves, and does not just name the levels or the specimens."""
    finer, (share, fewest) = _refined(groups, factor), _EVIDENCE.get(factor.role, _EVIDENCE["type"])
    # One odd specimen differs in its strength or its contents without being of another material.
    if factor.role == "property" and sum(bool(_in_curves([rows], stresses, fewest)) for rows in finer) < 2:
        return False
    return len(finer) > len(groups) and _in_curves(finer, stresses, fewest) > share * _in_curves(groups, stresses)


def _advised(factors: list[Factor], rows: list[int], stresses: dict[int, float]) -> list[Factor]:
    groups, found = [rows], []
    for factor in factors:
        if _parts_them(factor, groups, stresses):
            groups = _refined(groups, factor)
            found.append(factor)
    return found


def split(table: Table, request: Request, rows: list[int], stresses: dict[int, float], chosen: list[int]) -> Split:
    """`chosen` are the columns by which the rows were selected."""
    keys = request.keys
    named = _named_columns(table, request)
    usual = grouping_columns(table)
    factors = {column: factor_of(table, column, rows, request.measure) for column in (*named, *usual, *chosen)}
    found = Split(list(factors.values()), groups=[rows])
    found.advised = _advised([factors[column] for column in usual], rows, stresses)
    if named:
        found.used = [factors[c] for c in named if c not in chosen or len(factors[c].groups(rows)) > 1]
    elif request.bare and keys.split_by is None:
        found.used = found.advised
    for factor in found.used:
        found.groups = _refined(found.groups, factor)
    found.groups.sort()
    if len(found.groups) > bounds.SERIES and not request.bare:
        raise Refusal("too_many_series", table.grid.place(), limit=bounds.SERIES)
    return found


def pooled(table: Table, found: Split, rows: list[int], stresses: dict[int, float]) -> list[Assumption]:
    """A warning for each condition that differs within one series. A series' number may be only that of its level."""
    warnings = []
    for factor in found.factors:
        groups = factor.groups(rows)
        by_level = factor.role not in ("material", "ratio", "temperature") and not _in_curves(
            [*groups.values()], stresses
        )
        if factor.role == "property":
            by_level = not _parts_them(factor, [rows], stresses)
        derived = table.layout.heading(factor.column).role in ("minimum", "mean")
        if (len(groups) > 1 and (derived or not by_level)) or factor.blurred & groups.keys():
            texts = labels_in(table, factor.column)
            labels = groups if len(groups) > 1 else dict.fromkeys(texts[row] for row in rows)
            values = few((label or "—" for label in labels), 4)
            warnings.append(doubt("unlike_pooled", column=table.layout.name(factor.column), labels=values))
    return warnings[:_MOST_POOLED]


def captioned(table: Table, rows: list[int], stresses: dict[int, float]) -> list[Assumption]:
    """A warning if lines of text part a series' rows into blocks, each of which is a curve of its own."""
    grid, header = table.grid, table.layout.header(table.grid)
    lines = [row for row in table.rows.notes if rows[0] < row < rows[-1] and grid.rows[row] not in header]
    blocks = [list(own) for _, own in itertools.groupby(rows, lambda row: bisect.bisect(lines, row))] if lines else []
    curves = [block for block in blocks if _in_curves([block], stresses, 3)]
    if len(curves) < 2:
        return []
    return [doubt("blocks_pooled", text=grid.line(lines[bisect.bisect(lines, curves[1][0]) - 1])[:200])]


def unexplained(table: Table, specimens: dict[int, Specimen]) -> list[Assumption]:
    """A warning if a column of no known meaning parts a series' failures into groups with curves of their own."""
    layout = table.layout
    failures = {row: (one.stress, one.cycles or 1) for row, one in specimens.items() if one.outcome == "failure"}
    rows, stresses = list(failures)[:2000], {row: stress for row, (stress, _) in failures.items()}
    for column in layout.having(None, "frequency", "diameter", "width", "thickness") if len(rows) > 7 else ():
        groups = Factor(column, None, labels_in(table, column)).groups(rows)
        whole = len(groups) <= len(rows) / 3 and _in_curves([*groups.values()], stresses) > 0.8 * len(rows)
        if (
            whole
            and column not in layout.used
            and lie_apart([[failures[row] for row in own] for own in groups.values()])
        ):
            return [doubt("groups_differ", column=layout.name(column), labels=few((one or "—" for one in groups), 4))]
    return []


def split_keys(table: Table, factors: list[Factor]) -> list[Column]:
    return [table.layout.key_for(factor.column) for factor in factors]


def other_splits(table: Table, found: Split) -> list[Proposal]:
    """What to try when the rows, as they are grouped, give no curve."""
    if found.used != found.advised and found.advised:
        return [{"split_by": split_keys(table, found.advised)}]
    return [{"split_by": False}] if found.used else []
