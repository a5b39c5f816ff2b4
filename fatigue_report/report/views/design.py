"""The tables of lives and strengths, without the values that the tests do not support."""

import math
from dataclasses import dataclass
from functools import cached_property

from fatigue_report.analysis.basis.life_model import Design, LifeRow, StrengthRow
from fatigue_report.analysis.judging.design_values import beyond_tests, horizontal_branch, outside
from fatigue_report.report.view import SeriesView


@dataclass(frozen=True)
class Cell:
    value: float | None = None
    note: str | None = None
    """Why it is marked or missing: the message `design.note.<note>`."""


@dataclass(frozen=True)
class Row:
    given: float
    """The stress of a row of lives, or the life of a row of strengths."""
    cells: tuple[Cell, ...]
    """At each failure probability, and then the guarded lower bound: the one that a verdict compares."""
    note: str | None = None


def notes_of(rows: list[Row]) -> list[str]:
    return sorted({one.note for row in rows for one in (Cell(note=row.note), *row.cells) if one.note})


@dataclass(frozen=True)
class DesignTables:
    view: SeriesView
    design: Design
    asked_only: bool
    """Only the stresses and lives that the spec names."""

    @cached_property
    def lives(self) -> list[Row]:
        rows = {row.stress: row for row in (*(() if self.asked_only else self.design.design), *self.design.lives)}
        return [self._lives(rows[stress]) for stress in sorted(rows, reverse=True)]

    @cached_property
    def strengths(self) -> list[Row]:
        """Unless asked for, only those within the tests and short of the endurance limit, which page 1 gives."""
        rows, limit = self.design.strengths, self.view.stated_limit
        if not self.view.input.options.at_cycles:
            end = min((limit and limit.cycles) or math.inf, self.view.knee_cycles or math.inf)
            within = tuple(row for row in rows if row.cycles < end and not row.at_limit and not row.extrapolated)
            rows = () if self.asked_only else within
        return [self._strengths(row) for row in rows]

    @property
    def base(self) -> float | None:
        limit = self.view.stated_limit
        return (limit and limit.cycles) or self.design.design_basis.longest_cycles

    @property
    def example(self) -> tuple[float, float, float] | None:
        """A stress within the tests, its median life and its bound."""
        medians = {row.stress: row.median_cycles for row in (*self.design.design, *self.design.lives)}
        for row in self.lives:
            if not any(one.note for one in row.cells) and not row.note and (bound := row.cells[-1].value):
                return row.given, medians[row.given], bound
        return None

    @cached_property
    def _floor(self) -> float:
        """The stress below which a sloping line no longer describes the specimens; 0 if there is none."""
        limit = self.view.stated_limit
        on_line = limit is None or limit.origin == self.design.design_basis.model
        return horizontal_branch(self.design.life_model, limit.value if limit and not on_line else None)

    @cached_property
    def _unmeasured_knee(self) -> tuple[float, float] | None:
        """The stress and the life of the knee of a model that could not measure how its limit scatters."""
        shown = self.view.design_curve
        if not shown or "endurance_limit" not in shown.values or "s_lg_limit" in shown.values:
            return None
        return shown.values["endurance_limit"], self.view.knee_cycles or math.inf

    def _lives(self, row: LifeRow) -> Row:
        basis, knee = self.design.design_basis, self._unmeasured_knee
        unmeasured = knee and (row.stress <= knee[0] or math.inf in row.cycles)
        cells = [
            Cell(note="unmeasured") if unmeasured and share != 0.5 else self._life(row.stress, cycles, share)
            for share, cycles in zip(basis.failure_probabilities, row.cycles, strict=True)
        ]
        bound = self.view.results.guard.life(row.stress, row.lower_cycles)
        cells.append(self._life(row.stress, bound, 1 - basis.survival, bound=True))
        shown = row.extrapolated and (outside(row.stress, basis.stress_range) or not self._over(row.median_cycles))
        note = "below_limit" if row.stress <= self._floor else "extrapolated" if shown else None
        return Row(row.stress, tuple(cells), note)

    def _over(self, cycles: float) -> bool:
        """Whether all that can be said is that a life is longer than the tests."""
        levels_off = bool(self.view.design_curve and self.view.design_curve.fit)
        return math.isinf(cycles) or (levels_off and cycles > (self.base or math.inf))

    def _life(self, stress: float, cycles: float | None, share: float, *, bound: bool = False) -> Cell:
        if cycles is None or (self._over(cycles) and not self.base):
            return Cell(note="no_value")
        over = self._over(cycles)
        if (over or bound) and self.view.witnesses.contradict(stress, math.inf if over else cycles, share):
            return Cell(note="contradicted")
        return Cell(self.base, "over_base") if over else Cell(cycles)

    def _strengths(self, row: StrengthRow) -> Row:
        basis, knee, limit = self.design.design_basis, self._unmeasured_knee, self.view.stated_limit
        at_base = row.at_limit or (limit and not limit.given and math.isclose(row.cycles, limit.cycles or 0))
        cells = []
        for share, stress in zip(basis.failure_probabilities, row.stresses, strict=True):
            if share != 0.5 and knee and row.cycles >= knee[1]:
                cells.append(Cell(note="unmeasured"))
            else:
                cells.append(Cell(limit.value) if limit and at_base and share == 0.5 else self._strength(row, stress))
        bound = self._strength(row, self.view.results.guard.strength(row.cycles, row.lower_stress))
        if bound.value and self.view.witnesses.contradict(bound.value, row.cycles, 1 - basis.survival):
            bound = Cell(note="contradicted")
        elif bound.value and not bound.note and limit and bound.value < limit.value:
            bound = Cell(bound.value, "under_limit_bound")
        return Row(row.cycles, (*cells, bound))

    def _strength(self, row: StrengthRow, stress: float | None) -> Cell:
        basis, series = self.design.design_basis, self.view.input
        if stress is None or stress < self._floor:
            return Cell(note="under_limit" if stress or row.at_limit else "no_value")
        if not series.unit and stress > (series.tensile_strength or math.inf):
            return Cell(note="over_strength")
        extrapolated = beyond_tests(row.cycles, basis) or (not row.at_limit and outside(stress, basis.stress_range))
        return Cell(stress, "extrapolated" if extrapolated else None)
