"""The rows of a table as specimens, in cycles and in MPa or the unit of their load."""

import re
from dataclasses import dataclass, field

from fatigue_report.reading.problems import Refusal
from fatigue_report.reading.specimens import plausibility, sections
from fatigue_report.reading.specimens.evident_runouts import Point
from fatigue_report.reading.specimens.lives import STATIC_LIVES, read_lives
from fatigue_report.reading.specimens.row_outcomes import Outcomes
from fatigue_report.reading.specimens.scales import load_unit_missing
from fatigue_report.reading.specimens.second_lives import marks_beside
from fatigue_report.reading.specimens.stresses import read_stresses
from fatigue_report.reading.table.doubts import doubt
from fatigue_report.reading.table.layout import Request, remark_of
from fatigue_report.reading.table.locating import Table
from fatigue_report.reading.table.rows import Entry, is_void
from fatigue_report.reading.values import bounds
from fatigue_report.reading.values.cells import text_of, within
from fatigue_report.reading.values.outcomes import is_outcome, is_static, outcome_in
from fatigue_report.study import Assumption, Specimen, Tally

_LONGEST_STATIC = 10


@dataclass
class Records:
    """Reads the chosen `entries` of a table. Those of static tests move to `static`."""

    table: Table
    request: Request
    entries: list[Entry]
    faults: list[tuple[int, Refusal]] = field(default_factory=list)
    assumptions: list[Assumption] = field(default_factory=list)

    def __post_init__(self) -> None:
        table, request, everything = self.table, self.request, self.entries
        self.grid, self.layout = table.grid, table.layout
        self.lives = read_lives(table, request, everything)
        self.static = {entry.row for entry in everything if self._is_static(entry)}
        self.entries = [entry for entry in everything if entry.row not in self.static] or everything
        self.stresses = read_stresses(table, request, self.entries)
        self.marks = marks_beside(self.grid, self.layout, self.lives.by_row)
        stresses, lives = self.stresses.by_row, self.lives.by_row
        self.points = {
            row: Point(abs(stress), lives[row])
            for row, stress in stresses.items()
            if 0 < abs(stress) < 1e30 and 0 < lives.get(row, 0) < 1e30 and row not in self.lives.faults
        }
        rows = [entry.row for entry in table.rows.entries]
        self.outcomes = Outcomes(
            self.grid, self.layout, request, rows, self.points, stresses if request.staircase else {}
        )
        self._check_sense(everything)
        if len(self.static) == len(everything):
            raise Refusal("only_static", self.grid.place())
        self._per_load = self._sections()

    @property
    def unit(self) -> str | None:
        load = self.stresses.scale and self.stresses.scale.load
        return load.symbol if load and not self.request.keys.stress_from else None

    def _is_static(self, entry: Entry) -> bool:
        life = self.lives.by_row.get(entry.row)
        if life in STATIC_LIVES or (life or 0) > _LONGEST_STATIC:
            return life in STATIC_LIVES
        return any(isinstance(cell, str) and is_static(cell) for cell in self.grid.rows[entry.row][:100])

    def _check_sense(self, entries: list[Entry]) -> None:
        """A spec that names the unit of the lives vouches for them, and gets only a warning."""
        grid, layout, lives = self.grid, self.layout, self.lives.by_row
        first = {
            entry.row: Point(abs(entry.stress.number.value()), lives[entry.row])
            for entry in entries
            if entry.row in self.static and entry.stress and entry.stress.number.value() and lives.get(entry.row, 0) > 0
        }
        points = dict(sorted((first | self.points).items()))
        stated = bool(self.outcomes.columns) or any(entry.life and entry.life.outcome for entry in entries)
        if kind := plausibility.not_results(points, self.table, outcomes=stated):
            if not self.request.keys.units.cycles:
                raise Refusal(kind, layout.place(grid, layout.cycles))
            self.assumptions.append(doubt("not_results", kind=kind))

    def _sections(self) -> dict[int, float]:
        keys, scale = self.request.keys.stress_from, self.stresses.scale
        if keys is None:
            return {}
        if not (scale and scale.load):
            place, name = self.layout.place(self.grid, self.layout.stress), self.layout.name(self.layout.stress)
            raise (
                Refusal("not_a_load", place, heading=name) if scale and scale.stated else load_unit_missing(place, name)
            )
        return sections.stresses_per_load(self.table, keys, scale.load, self.request.keys.decimal, self.stresses)

    def _loads(self, rows: list[int]) -> dict[int, tuple[float, float | None]]:
        """By row, a series' stresses and their nominal values. Compression counts by magnitude, if all of it is so."""
        stresses, column = self.stresses, self.layout.stress
        signed = {row: stresses.by_row[row] for row in rows if row in stresses.by_row and row not in stresses.faults}
        self.faults += [(row, stresses.faults[row]) for row in rows if row in stresses.faults]
        compressed = all(value < 0 for value in signed.values())
        nominal = sections.nominal({row: self._per_load[row] for row in signed if row in self._per_load})
        found = {}
        for row, value in signed.items():
            if compressed:
                stresses.note("compression", row)
            load = -value if compressed else value
            own = float(f"{load * self._per_load[row]:.7g}") if row in self._per_load else None
            usual = float(f"{load * nominal[row]:.7g}") if row in nominal else None
            try:
                found[row] = within(own or load, bounds.STRESS, "stress", self.grid.cell(row, column)), usual
            except Refusal as refusal:
                self.faults.append((row, Refusal(refusal.code, self.grid.place(row, column), **refusal.values)))
        return found

    def _specimen(self, entry: Entry, stress: float, nominal: float | None) -> Specimen:
        grid, layout, row = self.grid, self.layout, entry.row
        cell, life, mark = grid.cell(row, layout.cycles), None, None
        if entry.life:
            life, mark = None if row in self.lives.faults else self.lives.by_row.get(row), entry.life.outcome
            mark = mark or next((marks[row] for marks in self.marks.values() if row in marks), None)
        elif is_outcome(text_of(cell)):
            mark = outcome_in(text_of(cell))
        elif not is_void(text_of(cell)):
            raise Refusal("not_a_number", what="cycles", value=text_of(cell))
        outcome = self.outcomes.outcome(row, life, mark)
        if row in self.lives.faults and outcome != "invalid":
            raise self.lives.faults[row]
        if life is not None:
            life = None if outcome == "invalid" and life == 0 else within(life, bounds.CYCLES, "cycles", cell)
        elif outcome != "invalid" and not self.request.staircase:
            if outcome != "runout":
                raise Refusal("life_missing")
            if not self.request.test_base:
                raise Refusal("runout_life_missing").proposing({"test_base": None})
            life = self.request.test_base
            self.lives.note("life_is_base", row)
        remarks = [text for column in layout.remarks if (text := remark_of(grid, layout, row, column))]
        if outcome == "invalid" and not remarks:
            remarks = [text for column in layout.outcomes if outcome_in(text := grid.text(row, column)) == "invalid"]
        remark, name = "; ".join(remarks), grid.text(row, layout.id)
        kept = {layout.name(column): grid.text(row, column) for column in layout.kept}
        if max(map(len, (remark, name, *kept.values()))) > bounds.TEXT:
            raise Refusal("text_too_long", grid.place(row), limit=bounds.TEXT)
        # The steps of a staircase are those of its loads.
        stress, nominal = (nominal or stress, None) if self.request.staircase else (stress, nominal)
        known = {"stress": stress, "nominal_stress": nominal, "cycles": life, "outcome": outcome}
        return Specimen(id=name, remark=remark or None, kept=kept, **known)

    def specimens(self, groups: list[list[int]]) -> dict[int, Specimen]:
        """By row. A specimen that the table does not name has an empty id."""
        loads = {row: load for rows in groups for row, load in self._loads(rows).items()}
        found: dict[int, Specimen] = {}
        for entry in self.entries:
            try:
                # A row with a faulty stress is still read, for the sake of its other faults.
                specimen = self._specimen(entry, *loads.get(entry.row, (1, None)))
            except Refusal as refusal:
                refusal.place = refusal.place or self.grid.place(entry.row, self.layout.cycles)
                self.faults.append((entry.row, refusal))
            else:
                found |= {entry.row: specimen} if entry.row in loads else {}
        marked = any(one.outcome == "runout" for one in found.values())
        for row in self.outcomes.evident_runouts(groups, marked) & found.keys():
            found[row] = found[row].model_copy(update={"outcome": "runout"})
        return found

    def tallies(self, groups: list[list[int]], failures: int, runouts: int) -> dict[int, Tally]:
        found = {}
        for row, (stress, _) in (item for rows in groups for item in self._loads(rows).items()):
            texts = {column: self.grid.text(row, column) for column in (failures, runouts)}
            counts = {column: _count(text) for column, text in texts.items()}
            for column in (column for column, count in counts.items() if count is None):
                self.faults.append((row, Refusal("not_a_count", self.grid.place(row, column), value=texts[column])))
            found[row] = Tally(stress=stress, failures=counts[failures] or 0, runouts=counts[runouts] or 0)
        return found


def _count(text: str) -> int | None:
    if text in ("", "-", "–", "—"):
        return 0
    found = re.fullmatch(r"([0-9]{1,6})(?:[.,]0)?", text)
    return int(found[1]) if found and int(found[1]) <= bounds.SPECIMENS else None
