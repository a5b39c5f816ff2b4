"""Tells the rows of specimens from the notes, totals and repeated headings among and below them."""

import itertools
import re
from dataclasses import dataclass, field

from fatigue_report.reading.cells import Quantity, life_in, stress_in, text_of
from fatigue_report.reading.grid import Grid
from fatigue_report.reading.headings import heading
from fatigue_report.reading.layout import Layout
from fatigue_report.reading.outcomes import flag, is_outcome
from fatigue_report.reading.problems import Problems
from fatigue_report.reading.words import fold

_TOTAL = re.compile(
    r"(?:(?:grand |sub)?totals?|sum|(?:geometric |log )?mean|average|avg|median|st(?:andard|d)?\.? ?dev\w*|sd|min|max"
    r"|minimum|maximum|count|разом|всього|усього|сума|підсумок|середн\w+|сер|медіана|мін|макс|мінімум|максимум|скв"
    r"|кількість|итого?|всего|сумма|средн\w+|ср|медиана|мин|минимум|ско|количество"
    r"|summe|gesamt|mittel(?:wert)?|durchschnitt|standardabweichung|anzahl|σ|∑)"
    r"(?:[.:]| (?:value|life|of|for|at|specimens|значен|довговічн|долговечн|за |по |на |для |зразків|образцов|геом|ариф).*)?"
)
_DITTO = re.compile(r"""[- ]*(?:["«»“”„〃]{1,2}|''|//)[- ]*|те ?ж(?: саме)?|то же|ditto|dto\.?|same""")
_NO_VALUE = re.compile(r"|-+|n/?a|н/д|nan|none|null|\?+")


@dataclass(slots=True)
class Entry:
    """A row that stands for a specimen. A stress of None is the one above."""

    row: int
    stress: Quantity | None
    life: Quantity | None


@dataclass
class Rows:
    entries: list[Entry] = field(default_factory=list)
    totals: list[int] = field(default_factory=list)
    """Rows with numbers that were left out."""
    notes: list[int] = field(default_factory=list)


def is_ditto(text: str) -> bool:
    return bool(_DITTO.fullmatch(fold(text)))


def is_void(text: str) -> bool:
    return bool(_NO_VALUE.fullmatch(fold(text)))


def _is_total(grid: Grid, layout: Layout, number: int) -> bool:
    for column, cell in enumerate(grid.rows[number]):
        if isinstance(cell, str) and len(cell) < 60 and cell[:1].isalpha() and _TOTAL.fullmatch(fold(cell)):
            # "Max" may be the operator, and "середній" the grain, of a real specimen.
            labels = column in (layout.stress, layout.cycles, layout.id, *layout.outcomes)
            if (
                labels
                or grid.cell(number, layout.stress) == ""
                or (
                    column == 0
                    and layout.id is None
                    and not _states_outcome(grid, layout, number)
                    and column != layout.series
                    and not layout.heading(0).text
                )
            ):
                return True
    return False


def _states_outcome(grid: Grid, layout: Layout, number: int) -> bool:
    texts = (grid.text(number, column) for column in layout.outcomes)
    return any(is_outcome(text) or flag(text) is not None for text in texts) or any(
        is_outcome(grid.text(number, column)) for column in (layout.cycles, *layout.remarks)
    )


def _is_note(grid: Grid, layout: Layout, entry: Entry, *, below: bool) -> bool:
    """Within the table only plain text is a note. Below it, so is a label with a value, or a test not yet run."""
    stress, life = grid.text(entry.row, layout.stress), grid.text(entry.row, layout.cycles)
    filled = sum(cell != "" for cell in grid.rows[entry.row])
    if filled > 1 and _states_outcome(grid, layout, entry.row):
        return False
    if not entry.stress and not entry.life:
        return not any(re.match(r"[-+>~≈]? ?\d", text) for text in (stress, life)) or (filled == 1 and " " in stress)
    if not below:
        return False
    if entry.stress:
        return not re.match(r"[-+>~≈]? ?\d", life)
    return bool(re.match(r"[^\W\d]", stress)) and not is_void(stress) and not is_ditto(stress)


def _is_split(grid: Grid, layout: Layout, number: int) -> bool:
    """Whether the delimiter seems to have cut a number in two, as in 300,5,72200 or 300 72 200."""
    last = max(layout.stress, layout.cycles or 0)
    after = grid.text(number, last + 1)
    if (
        not after.isdigit()
        or last + 1 == layout.id
        or (last + 1 in layout.outcomes and len(after) == 1 and len(grid.rows[number]) <= len(layout.headings))
    ):
        return False
    overflows = len(grid.rows[number]) > len(layout.headings) > 0
    short = grid.text(number, last).isdigit() and len(grid.text(number, last)) <= 3
    if grid.delimiter == "space":
        return short and len(after) == 3 and (overflows or not layout.heading(last + 1).text)
    return short and (overflows or last + 1 in layout.remarks)


def _is_sum(entries: list[Entry]) -> bool:
    """Whether the last row is the unlabelled sum or mean of those above."""
    *above, last = entries
    lives = [entry.life.number.value() for entry in above if entry.life]
    if len(lives) < 3 or not last.life:
        return False
    life, stresses = last.life.number.value(), sum(entry.stress.number.value() for entry in above if entry.stress)
    if last.stress:
        return abs(life - sum(lives)) < 1e-6 * life and abs(last.stress.number.value() - stresses) < 1e-3 * stresses
    return len(set(lives)) > 1 and min(
        abs(life - sum(lives)), abs(life - sum(lives) / len(lives))
    ) <= 1e-6 * life + 0.5 * (life > 1e4)


def _entries(grid: Grid, layout: Layout, found: Rows) -> list[Entry]:
    header = [grid.rows[number] for number in layout.header_rows]
    entries = []
    for number in layout.body:
        if number in layout.comments:
            (found.totals if life_in(grid.cell(number, layout.cycles)) else found.notes).append(number)
        elif grid.rows[number] in header:
            found.notes.append(number)
        elif _is_total(grid, layout, number):
            found.totals.append(number)
        else:
            stress, life = grid.cell(number, layout.stress), grid.cell(number, layout.cycles)
            entries.append(
                Entry(number, stress_in(stress) if stress != "" else None, life_in(life) if life != "" else None)
            )
    return entries


def _heads_a_table(grid: Grid, number: int) -> bool:
    return {"stress", "cycles"} <= {heading(text_of(cell)).role for cell in grid.rows[number][:50]}


def sort_rows(grid: Grid, layout: Layout, problems: Problems) -> Rows:
    found = Rows()
    entries = _entries(grid, layout, found)
    whole = (
        e.row
        for e in reversed(entries)
        if (e.life or layout.cycles is None) and (e.stress or (e.life and not grid.cell(e.row, layout.stress)))
    )
    last = next(whole, layout.body[-1])
    for entry in entries:
        if not (entry.stress and entry.life) and _is_note(grid, layout, entry, below=entry.row > last):
            if entry.row < last and grid.delimiter != "space" and _heads_a_table(grid, entry.row):
                problems.add("second_table", grid.place(entry.row))
            (found.totals if entry.stress or entry.life else found.notes).append(entry.row)
        elif grid.delimiter in ("comma", "space") and _is_split(grid, layout, entry.row):
            problems.add(f"split_by_{grid.delimiter}", grid.place(entry.row))
        else:
            found.entries.append(entry)
    while (
        len(found.entries) > 3 and not _states_outcome(grid, layout, found.entries[-1].row) and _is_sum(found.entries)
    ):
        found.totals.append(found.entries.pop().row)
    return found


def row_ranges(rows: list[int]) -> str:
    """Such as "3–5, 9", cut short when it is long."""
    runs = [[row for _, row in run] for _, run in itertools.groupby(enumerate(sorted(rows)), lambda at: at[1] - at[0])]
    parts = [f"{run[0]}–{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs[:12]]
    return ", ".join(parts + ["…"] * (len(runs) > 12))
