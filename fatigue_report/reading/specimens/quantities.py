"""One quantity of a table, read for each row."""

from dataclasses import dataclass, field

from fatigue_report.reading.problems import Refusal
from fatigue_report.reading.sheets.grid import Grid
from fatigue_report.reading.specimens import scales
from fatigue_report.reading.table.layout import Layout, Request
from fatigue_report.reading.values.cells import Quantity
from fatigue_report.study import Assumption


@dataclass
class Values:
    """`noted` lists, by the code of an assumption, the rows that it concerns. `roles` names the other columns used."""

    scale: scales.Scale | None = None
    by_row: dict[int, float] = field(default_factory=dict)
    faults: dict[int, Refusal] = field(default_factory=dict)
    assumptions: list[Assumption] = field(default_factory=list)
    noted: dict[str, set[int]] = field(default_factory=dict)
    roles: dict[int, str] = field(default_factory=dict)

    def note(self, code: str, row: int) -> None:
        self.noted.setdefault(code, set()).add(row)

    def settle(
        self,
        scale: scales.Scale,
        where: tuple[Grid, Layout, int],
        request: Request,
        own: dict[int, Quantity],
        other: dict[int, Quantity],
    ) -> scales.Scale:
        """Fixes the column's decimal sign, and says how its numbers are taken."""
        grid, layout, column = where
        name = layout.name(column)
        if any(quantity.factor is None for quantity in own.values()):
            self.assumptions += scales.assumptions_of(scale, name, life=column == layout.cycles)
        if any(quantity.factor not in (None, 1) for quantity in own.values()):
            self.assumptions.append(Assumption(code="units_in_cells", values={"column": name}))
        self.scale, notes = scales.settled(scale, grid, layout, column, own, other, request.keys.decimal)
        self.assumptions += notes
        return self.scale
