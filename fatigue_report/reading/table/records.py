"""The rows of a table as specimens, in MPa and cycles."""

import itertools
import re
import statistics
from dataclasses import dataclass, field, replace

from fatigue_report.reading.problems import Problems, Refusal
from fatigue_report.reading.sheets.grid import Grid
from fatigue_report.reading.table import scales
from fatigue_report.reading.table.layout import Layout, Request, remark_of
from fatigue_report.reading.table.row_outcomes import Verdicts
from fatigue_report.reading.table.rows import Entry, Rows, is_ditto, is_void
from fatigue_report.reading.table.second_lives import marks_beside
from fatigue_report.reading.values import bounds
from fatigue_report.reading.values.cells import Quantity, text_of, within
from fatigue_report.reading.values.numbers import DecimalSign
from fatigue_report.reading.values.outcomes import is_outcome, outcome_in
from fatigue_report.study import Assumption, Specimen, Tally

_FEWEST_PLAUSIBLE_CYCLES = 5000


@dataclass
class Records:
    """Reads the entries of one table. `noted` lists, by the code of an assumption, the rows that it concerns."""

    grid: Grid
    layout: Layout
    request: Request
    rows: Rows
    problems: Problems
    assumptions: list[Assumption] = field(default_factory=list)
    noted: dict[str, set[int]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        grid, layout, keys, entries = self.grid, self.layout, self.request.keys, self.rows.entries
        stresses = {entry.row: entry.stress for entry in entries if entry.stress}
        lives = {entry.row: entry.life for entry in entries if entry.life}
        scale = scales.stress_scale(grid, layout, keys.units.stress, self.rows.notes)
        self.stress_scale = self._settled(scale, layout.stress, stresses, lives)
        self.life_scale = None
        self._cycles: dict[int, float] = {}
        if layout.cycles is not None:
            scale = scales.cycles_scale(grid, layout, layout.cycles, keys.units.cycles, self.rows.notes)
            self.life_scale = self._settled(scale, layout.cycles, lives, stresses)
            self._cycles = {row: self.life_scale.apply(life) for row, life in lives.items()}
            self._check_whole(self.life_scale)
        self.marks = marks_beside(grid, layout, self._cycles)

    def _settled(
        self, scale: scales.Scale, column: int, own: dict[int, Quantity], other: dict[int, Quantity]
    ) -> scales.Scale:
        life, name = column == self.layout.cycles, self.layout.name(column)
        if any(quantity.factor is None for quantity in own.values()):
            self.assumptions += scales.assumptions_of(scale, name, life=life)
        if any(quantity.factor not in (None, 1) for quantity in own.values()):
            self.assumptions.append(Assumption(code="units_in_cells", values={"column": name}))
        if sign := self.request.keys.decimal:
            return replace(scale, decimal=sign)
        row = next((row for row, quantity in own.items() if quantity.number.ambiguous), None)
        if row is None:
            return scale
        text, numbers = self.grid.text(row, column), [quantity.number for quantity in own.values()]
        elsewhere: DecimalSign | None = scales.proven_sign([quantity.number for quantity in other.values()])
        if self.grid.delimiter == "comma" and ("." in text or (life and scale.unit.factor == 1)):
            elsewhere = elsewhere or "."
        settled, number = scales.with_decimal(scale, numbers, elsewhere, life=life), own[row].number
        if settled is None:
            place = self.grid.place(row, column)
            raise Refusal("number_ambiguous", place, value=text, point=number.point, comma=number.comma)
        evident = bool(scales.proven_sign(numbers) or scale.logarithm) or ("." in text and settled.decimal == ".")
        values = {"column": name, "text": text, "value": number.value(settled.decimal)}
        self.assumptions.append(Assumption(code="decimal", values=values, affects_numbers=not evident))
        return settled

    def _check_whole(self, scale: scales.Scale) -> None:
        """Small lives with fractions are thousands or millions that nobody labelled."""
        if scale.stated or scale.logarithm or scale.unit.factor != 1:
            return
        row = next((row for row, value in self._cycles.items() if 0 < value < 1000 and value % 1), None)
        if row is not None and statistics.median(self._cycles.values()) < _FEWEST_PLAUSIBLE_CYCLES:
            place = self.grid.place(row, self.layout.cycles)
            raise Refusal("life_fractional", place, value=self.grid.text(row, self.layout.cycles))

    def _stresses(self) -> dict[int, float]:
        """By row. A blank is the stress above, unless the table's habit is to repeat its stresses."""
        grid, column, entries = self.grid, self.layout.stress, self.rows.entries
        blanks = sum(grid.cell(entry.row, column) == "" for entry in entries)
        repeats = sum(bool(a.stress) and a.stress == b.stress for a, b in itertools.pairwise(entries))
        found: dict[int, float] = {}
        above, faulty = None, False
        for entry in entries:
            cell = grid.cell(entry.row, column)
            try:
                if entry.stress:
                    above = within(self.stress_scale.apply(entry.stress), bounds.STRESS, "stress", cell)
                elif cell != "" and not is_ditto(text_of(cell)):
                    raise Refusal("not_a_number", what="stress", value=text_of(cell))
                elif above and (cell != "" or blanks >= repeats or (entry.row, column) in grid.merged):
                    self.noted.setdefault("stress_as_above", set()).add(entry.row)
                elif faulty and not above:
                    continue
                else:
                    raise Refusal("stress_missing")
                found[entry.row] = above
            except Refusal as refusal:
                self.problems.add(refusal.code, grid.place(entry.row, column), **refusal.values)
                above, faulty = None, True
        return found

    def _specimen(self, entry: Entry, stress: float, verdicts: Verdicts) -> Specimen:
        grid, layout, row = self.grid, self.layout, entry.row
        cell, life, mark = grid.cell(row, layout.cycles), None, None
        if entry.life and self.life_scale:
            life, mark = self._cycles[row], entry.life.outcome
            mark = mark or next((marks[row] for marks in self.marks.values() if row in marks), None)
        elif is_outcome(text_of(cell)):
            mark = outcome_in(text_of(cell))
        elif not is_void(text_of(cell)):
            raise Refusal("not_a_number", what="cycles", value=text_of(cell))
        outcome = verdicts.outcome(row, life, mark)
        if life is not None:
            life = None if outcome == "invalid" and life == 0 else within(life, bounds.CYCLES, "cycles", cell)
        elif outcome != "invalid" and not self.request.staircase:
            if outcome != "runout" or not self.request.test_base:
                raise Refusal("runout_life_missing" if outcome == "runout" else "life_missing")
            life = self.request.test_base
            self.noted.setdefault("life_is_base", set()).add(row)
        remarks = [text for column in layout.remarks if (text := remark_of(grid, layout, row, column))]
        if outcome == "invalid" and not remarks:
            remarks = [text for column in layout.outcomes if outcome_in(text := grid.text(row, column)) == "invalid"]
        remark = "; ".join(remarks)
        name = grid.text(row, layout.id)
        if max(len(remark), len(name)) > bounds.TEXT:
            raise Refusal("text_too_long", grid.place(row), limit=bounds.TEXT)
        return Specimen(id=name, stress=stress, cycles=life, outcome=outcome, remark=remark or None)

    def specimens(self, verdicts: Verdicts) -> dict[int, Specimen]:
        """By row. A specimen that the table does not name has an empty id."""
        stresses, found = self._stresses(), {}
        for entry in self.rows.entries:
            try:
                # A row with a faulty stress is still read, for the sake of its other faults.
                specimen = self._specimen(entry, stresses.get(entry.row, 1), verdicts)
            except Refusal as refusal:
                place = refusal.place or self.grid.place(entry.row, self.layout.cycles)
                self.problems.add(refusal.code, place, **refusal.values)
            else:
                found[entry.row] = specimen
        return found

    def tallies(self, failures: int, runouts: int) -> dict[int, Tally]:
        found = {}
        for row, stress in self._stresses().items():
            texts = {column: self.grid.text(row, column) for column in (failures, runouts)}
            counts = {column: _count(text) for column, text in texts.items()}
            for column in (column for column, count in counts.items() if count is None):
                self.problems.add("not_a_count", self.grid.place(row, column), value=texts[column])
            found[row] = Tally(stress=stress, failures=counts[failures] or 0, runouts=counts[runouts] or 0)
        return found


def _count(text: str) -> int | None:
    if text in ("", "-", "–", "—"):
        return 0
    found = re.fullmatch(r"([0-9]{1,6})(?:[.,]0)?", text)
    return int(found[1]) if found and int(found[1]) <= bounds.SPECIMENS else None
