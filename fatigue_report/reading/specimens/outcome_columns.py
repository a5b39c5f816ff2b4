"""What each mark in a column of outcomes means: by its word, by the heading, or by the results beside it."""

import re

from fatigue_report.reading.sheets.grid import Grid
from fatigue_report.reading.specimens.evident_runouts import Point, mark_of_runouts, mark_of_steps_up
from fatigue_report.reading.table.headings import Flag
from fatigue_report.reading.table.layout import Layout, width_of
from fatigue_report.reading.table.rows import is_ditto, is_void
from fatigue_report.reading.values.outcomes import Word, flag, outcome_in
from fatigue_report.reading.values.words import fold
from fatigue_report.study import Outcome

OPPOSITE: dict[str, Word | None] = {"failure": "runout", "runout": "failure", "invalid": None}
# The marks of a staircase chart.
_CROSSES, _NOUGHTS = {"x", "х", "·"}, {"o", "о", "○"}


class OutcomeColumn:
    """An outcome column, with the meaning of each of its distinct texts."""

    def __init__(self, grid: Grid, layout: Layout, column: int, rows: list[int], given: dict[str, Outcome]) -> None:
        self.index, self.name, self.yes = column, layout.name(column), layout.heading(column).yes
        self.texts = undittoed({row: grid.text(row, column) for row in rows})
        distinct = set(self.texts.values())
        self._given: dict[str, Word] = {**_legend(self.name, self.yes), **given}
        marks = set(map(fold, distinct)) - {""}
        self._charted = bool(marks & _NOUGHTS) and marks <= _CROSSES | _NOUGHTS
        # Under "Run-out", the only mark among blanks says yes, whatever it is.
        self._sole = len(marks) == 1 and "" in distinct and len(min(marks)) <= 2 and not is_void(min(marks))
        self.flagged = False
        self.words = {text: self._word(text) for text in distinct}
        self.settled: str | None = None
        """The mark that the lives show to mean a run-out, where nothing else tells."""
        self.uniform: str | None = None
        """The one mark of a column in which every test is a failure."""

    def settle(self, points: dict[int, Point], steps: dict[int, float], *, headed: bool) -> None:
        """By the lives in `points`, or the `steps` of a staircase."""
        unknown = [text for text, word in self.words.items() if word is None and not is_void(text)]
        if not unknown:
            return
        valid = {row: point for row, point in points.items() if self.words[self.texts[row]] != "invalid"}
        if headed and len(self.words) == 1 and flag(unknown[0]) is not None and len(set(valid.values())) > 5:
            # Run-outs would not all stop at different lives.
            lives = {point.cycles for point in valid.values()}
            self.words = {unknown[0]: "failure" if len(lives) > len(valid) / 2 else None}
            self.uniform = unknown[0] if self.words[unknown[0]] else None
        elif mark := mark_of_steps_up(self.texts, steps) or mark_of_runouts(self.texts, valid, headed=headed):
            marks = {self.texts[row] for row in steps or valid}
            read: dict[str, Word] = {text: "runout" if text == mark else "failure" for text in marks}
            if all(self.words[text] in (None, word) for text, word in read.items()):
                self.words, self.settled = self.words | read, mark

    def _word(self, text: str) -> Word | None:
        if fold(text) in self._given:
            return self._given[fold(text)]
        if self._charted and text:
            return "failure" if fold(text) in _CROSSES else "runout"
        said = True if self._sole and text and flag(text) is None and not outcome_in(text) else flag(text)
        if self.yes and said is not None:
            self.flagged = self.yes in ("failure", "runout")
            if self.yes == "valid":
                return None if said else "invalid"
            return self.yes if said else OPPOSITE[self.yes]
        return outcome_in(text)

    @property
    def blank_means(self) -> Outcome | None:
        """Where only one outcome is ever marked, the rows without a mark have the other."""
        words = set(self.words.values())
        if "failure" not in words:
            return "failure"
        return "runout" if self.flagged and "runout" not in words else None


def _legend(heading: str, yes: Flag | None) -> dict[str, Word]:
    """The key in a heading such as "Status (1 = failure, 0 = run-out)" or "Failed (0 = yes)"."""
    legend: dict[str, Word] = {}
    for digit, text in re.findall(r"(?<!\w)([01]) ?[-=:] ?([^,;)0-9]+)", fold(heading)):
        said = flag(text.strip(" /"))
        word = outcome_in(text) if said is None or yes not in OPPOSITE else yes if said else OPPOSITE[yes]
        if word == "failure" or word == "runout":
            legend[digit] = word
            legend.setdefault("1" if digit == "0" else "0", "runout" if word == "failure" else "failure")
    return legend


def undittoed(texts: dict[int, str]) -> dict[int, str]:
    dittos = {text for text in set(texts.values()) if len(text) < 10 and is_ditto(text)}
    above = ""
    return {row: (above := above if text in dittos else text) for row, text in texts.items()}


def flag_columns(grid: Grid, layout: Layout, rows: list[int]) -> list[int]:
    """Those of 0 and 1, under no heading that is known."""
    free = (column for column in range(min(width_of(grid, layout), 20)) if not layout.heading(column).role)
    return [
        column
        for column in free
        if column not in layout.used and {flag(grid.text(row, column)) for row in rows[:2000]} == {True, False}
    ]
