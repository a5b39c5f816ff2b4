"""The columns beside the stress and the life: ids, outcomes, remarks, and those that the spec keeps."""

import itertools
from dataclasses import replace

from fatigue_report.reading.sheets.grid import Grid
from fatigue_report.reading.table import headings
from fatigue_report.reading.table.header_rows import SEARCHED_COLUMNS
from fatigue_report.reading.table.headings import Flag, Heading
from fatigue_report.reading.table.layout import Layout, named_column, sample
from fatigue_report.reading.table.table_keys import Columns, TableKeys
from fatigue_report.reading.values import column_words as words
from fatigue_report.reading.values.cells import is_number
from fatigue_report.reading.values.column_words import Role
from fatigue_report.reading.values.outcomes import flag, is_outcome, outcome_in
from fatigue_report.reading.values.words import fold

_COUNTED: dict[str, Flag] = {"failures": "failure", "runouts": "runout"}


def counts_up(texts: list[str]) -> bool:
    """Whether the column holds specimens' numbers: 1, 2, 3, perhaps with a gap or a fresh start."""
    values = [int(text) for text in texts if text.isascii() and text.isdigit() and len(text) < 7]
    steps = [after - before for before, after in itertools.pairwise(values)]
    return bool(steps) and steps.count(1) >= 0.6 * len(steps) and (values[0] < 3 or len(steps) > 2)


def find_other_columns(grid: Grid, layout: Layout, keys: TableKeys) -> None:
    given = keys.columns
    layout.kept = [named_column(grid, layout, name, "keep") for name in keys.keep if name]
    named = {key: named_column(grid, layout, name, f"columns.{key}") for key, name in given if name}
    taken = layout.used | set(named.values())

    def columns(role: Role) -> list[int]:
        if getattr(given, role) is not None:
            return [named[role]] if role in named else []
        return [column for column in layout.having(role) if column not in taken]

    def recognised(column: int) -> float:
        texts = sample(grid, layout, column)
        known = (outcome_in(text) in ("failure", "runout") or flag(text) is not None for text in texts)
        return sum(known) / max(len(texts), 1) - (layout.heading(column).yes in ("valid", "invalid"))

    layout.id = max(columns("id"), key=lambda column: layout.heading(column).rank, default=None)
    layout.remarks = columns("remark")
    stated = [column for column in columns("outcome") if sample(grid, layout, column, 1)]
    # "Crack length" and "Fracture plane" only sound like outcomes.
    for column in [] if given.outcome else stated[:]:
        texts = set(sample(grid, layout, column))
        if len(texts) > 3 and not recognised(column) and not headings.says(words.OUTCOME, layout.name(column)):
            stated.remove(column)
    layout.outcomes += sorted(stated, key=recognised, reverse=True)
    for key, yes in _COUNTED.items():
        if key in named:
            layout.outcomes.append(named[key])
            layout.headings += [Heading("")] * (named[key] + 1 - len(layout.headings))
            layout.headings[named[key]] = replace(layout.heading(named[key]), yes=yes)
    _unnamed_columns(grid, layout, given)


def _unnamed_columns(grid: Grid, layout: Layout, given: Columns) -> None:
    """Outcomes and specimens' numbers are known by their look, whatever stands above them."""
    width = min(max(len(grid.rows[number]) for number in layout.body), SEARCHED_COLUMNS)
    for column in sorted(set(range(width)) - layout.used):
        role, texts = layout.heading(column).role, sample(grid, layout, column, len(layout.body))
        said = {text: outcome_in(text) for text in set(texts) if is_outcome(text)}
        found = [said[text] for text in texts if text in said]
        # A weld has its base metal, and a "Type" may be F or RO.
        named = set(map(fold, said)) == {"base"} or (
            role == "type" and (layout.outcomes or len(found) < len(texts) / 2)
        )
        if role in ("series", "material", "id") or named:
            continue
        unheaded = not layout.heading(column).text
        coded = not layout.outcomes and 1 < len(set(texts)) <= 3 and all(len(text) < 8 for text in texts)
        if found and (unheaded or coded or set(found) != {"failure"}) and given.outcome is None:
            decides = not layout.outcomes and (coded or len(found) > len(texts) / 2)
            (layout.outcomes if decides else layout.remarks).append(column)
        elif layout.id is None and given.id is None and column < layout.stress and texts:
            labels = not layout.header_rows and len(set(texts)) == len(texts) and not all(map(is_number, texts))
            if labels or ((unheaded or len(layout.name(column)) < 3) and counts_up(texts[:200])):
                layout.id = column
