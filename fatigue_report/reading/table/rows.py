"""Tells the rows of specimens from the notes, totals and repeated headings among and below them."""

import math
import re
from dataclasses import dataclass, field

from fatigue_report.reading.problems import Refusal
from fatigue_report.reading.sheets.grid import Grid
from fatigue_report.reading.table.header_rows import LIFE, LOADING
from fatigue_report.reading.table.headings import heading
from fatigue_report.reading.table.layout import Layout
from fatigue_report.reading.values.cells import Quantity, duration_in, is_number, life_in, load_in, text_of
from fatigue_report.reading.values.outcomes import flag, is_outcome
from fatigue_report.reading.values.words import fold

_TOTAL = re.compile(
    r"(?:(?:grand |sub)?totals?|sum|(?:geometric |log )?mean|average|avg|median|st(?:andard|d)?\.? ?dev\w*|sd|min|max"
    r"|minimum|maximum|count|разом|всього|усього|сума|підсумок|середн\w+|сер|медіана|мін|макс|мінімум|максимум|скв"
    r"|кількість|итого?|всего|сумма|средн\w+|ср|медиана|мин|минимум|ско|количество"
    r"|summe|gesamt|mittel(?:wert)?|durchschnitt|standardabweichung|anzahl|σ|∑)"
    r"(?:[.:]| (?:value|life|of|for|at|specimens|значен|довговічн|долговечн"
    r"|за |при |по |на |для |зразків|образцов|геом|ариф).*)?"
)
_DITTO = re.compile(r"""[- ]*(?:["«»“”„〃]{1,2}|''|//)[- ]*|те ?(?:ж|(?:ж )?саме)|то же|ditto|dto\.?|same""")
_DATE = re.compile(r"\d\d?[./]\d\d?[./]\d\d(?:\d\d)?(?![\d.])|\d{4}-\d\d-\d\d")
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
    faults: dict[int, Refusal] = field(default_factory=dict)


def is_ditto(text: str) -> bool:
    return bool(_DITTO.fullmatch(fold(text)))


def is_void(text: str) -> bool:
    return bool(_NO_VALUE.fullmatch(fold(text)))


def _is_aside(grid: Grid, number: int, column: int) -> bool:
    """Whether a label belongs to a calculation beside the table, and not to the row that it happens to be in."""
    return column > 0 and (grid.cell(number, column - 1) == "" or column + 1 < len(grid.rows[number]))


def _is_total(grid: Grid, layout: Layout, number: int) -> bool:
    # Elsewhere "Max" may be the operator, and "середній" the grain, of a real specimen.
    labels = (layout.stress, layout.cycles, layout.id, *layout.outcomes)
    anywhere = grid.cell(number, layout.stress) == "" and not _states_outcome(grid, layout, number)
    return any(
        anywhere or column in labels or (not layout.heading(column).text and not _is_aside(grid, number, column))
        for column, cell in enumerate(grid.rows[number])
        if isinstance(cell, str) and len(cell) < 60 and not cell[:1].isdigit() and _TOTAL.fullmatch(fold(cell))
    )


def _states_outcome(grid: Grid, layout: Layout, number: int) -> bool:
    texts = (grid.text(number, column) for column in layout.outcomes)
    return any(is_outcome(text) or flag(text) is not None for text in texts) or any(
        is_outcome(grid.text(number, column)) for column in (layout.cycles, *layout.remarks)
    )


def _tries_number(text: str) -> bool:
    return bool(re.match(r"[-+>~≈]? ?\d", text)) and not _DATE.match(text)


def _is_note(grid: Grid, layout: Layout, entry: Entry, *, below: bool) -> bool:
    """Within the table only plain text is a note. Below it, so is a label with a value, or a test not yet run."""
    stress, life = grid.text(entry.row, layout.stress), grid.text(entry.row, layout.cycles)
    alone = sum(cell != "" for cell in grid.rows[entry.row]) == 1
    if (not alone or layout.cycles is None) and _states_outcome(grid, layout, entry.row):
        return False
    if not entry.stress and not entry.life:
        sentence = alone and bool(re.search(r"[^\W\d]{3}", stress))
        return sentence or not (_tries_number(life) or (_tries_number(stress) and not below))
    if not below:
        return False
    if entry.stress:
        return not re.search(r"\d", life) or bool(_DATE.match(life))
    return (
        bool(re.match(r"[^\W\d]", stress))
        and not re.search(r"\d\d", stress)
        and not is_void(stress)
        and not is_ditto(stress)
    )


def _is_unparted(grid: Grid, number: int) -> bool:
    """Whether a whole row of data sits in one cell, as when it was typed with another delimiter."""
    parts = re.split(r"[;,\s]+", text_of(grid.rows[number][0])[:200])
    return len(grid.rows[number]) == 1 and sum(map(is_number, parts)) >= max(2, len(parts) / 2)


def _is_split(grid: Grid, layout: Layout, number: int) -> bool:
    """Whether the delimiter seems to have cut a number in two, as in 300,5,72200 or 300 72 200."""
    last = max(layout.stress, layout.cycles or 0)
    before, after = grid.text(number, last), grid.text(number, last + 1)
    if not (before.isdigit() and len(before) <= 3 and after.isdigit()):
        return False
    overflows = len(grid.rows[number]) > len(layout.headings)
    if grid.delimiter == "space":
        return len(after) == 3 and overflows
    return (overflows and bool(layout.headings)) or last + 1 in layout.remarks


def _is_sum(entries: list[Entry]) -> bool:
    """Whether the last row is the unlabelled sum or mean of those above."""
    *above, last = entries
    lives = [entry.life.number.value() for entry in above if entry.life]
    if len(set(lives)) < 2 or not last.life:
        return False
    life = last.life.number.value()
    if last.stress:
        stresses = sum(entry.stress.number.value() for entry in above if entry.stress)
        return math.isclose(life, sum(lives)) and math.isclose(last.stress.number.value(), stresses, rel_tol=1e-3)
    rounding = 0.5 if life > 10_000 else 0
    return any(math.isclose(life, total, abs_tol=rounding) for total in (sum(lives), sum(lives) / len(lives)))


def life_at(grid: Grid, layout: Layout, row: int, column: int | None) -> Quantity | None:
    return (duration_in if layout.timed else life_in)(grid.cell(row, column))


def _entry(grid: Grid, layout: Layout, number: int) -> Entry:
    life = life_at(grid, layout, number, layout.cycles)
    if layout.runout_cycles is not None and (survived := life_in(grid.cell(number, layout.runout_cycles))):
        life = survived._replace(outcome="runout")
    return Entry(number, load_in(grid.cell(number, layout.stress)), life)


def _entries(grid: Grid, layout: Layout, found: Rows) -> list[Entry]:
    header = layout.header(grid)
    entries = []
    for number in layout.body:
        if number in layout.comments:
            (found.totals if life_in(grid.cell(number, layout.cycles)) else found.notes).append(number)
        elif grid.rows[number] in header:
            found.notes.append(number)
        elif _is_total(grid, layout, number):
            found.totals.append(number)
        else:
            entries.append(_entry(grid, layout, number))
    return entries


def _heads_a_table(grid: Grid, number: int) -> bool:
    roles = {heading(text_of(cell)).role for cell in grid.rows[number][:50]}
    return not roles.isdisjoint(LOADING) and not roles.isdisjoint(LIFE)


def _is_whole(grid: Grid, layout: Layout, entry: Entry) -> bool:
    if layout.cycles is None:
        return bool(entry.stress)
    stress = grid.text(entry.row, layout.stress)
    return bool(entry.life and (entry.stress or not stress or is_ditto(stress)))


def sort_rows(grid: Grid, layout: Layout) -> Rows:
    found = Rows()
    entries = _entries(grid, layout, found)
    last = next((entry.row for entry in reversed(entries) if _is_whole(grid, layout, entry)), layout.body[-1])
    for entry in entries:
        partial = not (entry.stress and entry.life)
        if partial and not entry.stress and _is_unparted(grid, entry.row):
            found.faults[entry.row] = Refusal("row_unparted", grid.place(entry.row))
        elif partial and _is_note(grid, layout, entry, below=entry.row > last):
            if entry.row < last and grid.delimiter != "space" and _heads_a_table(grid, entry.row):
                halves = (f"{entry.row}-{layout.body[-1]}", f"{next(iter(grid.rows))}-{entry.row - 1}")
                raise Refusal("second_table", grid.place(entry.row)).proposing(*({"omit": [one]} for one in halves))
            (found.totals if entry.stress or entry.life else found.notes).append(entry.row)
        elif grid.delimiter in ("comma", "space") and _is_split(grid, layout, entry.row):
            found.faults[entry.row] = Refusal(f"split_by_{grid.delimiter}", grid.place(entry.row))
        else:
            found.entries.append(entry)
    kept = found.entries
    for _ in ("sum", "mean"):
        if len(kept) > 3 and not _states_outcome(grid, layout, kept[-1].row) and _is_sum(kept):
            found.totals.append(kept.pop().row)
    return found
