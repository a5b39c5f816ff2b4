"""Decides each row's outcome from its outcome columns, its remark, a mark on its life and the test base."""

import re
from collections import defaultdict

from fatigue_report.reading.problems import Refusal
from fatigue_report.reading.sheets.grid import Grid
from fatigue_report.reading.table.headings import Flag
from fatigue_report.reading.table.layout import Layout, Request, remark_of
from fatigue_report.reading.table.rows import about_rows, is_ditto, is_void
from fatigue_report.reading.values.outcomes import Word, flag, outcome_in
from fatigue_report.reading.values.words import fold
from fatigue_report.study import Assumption, Outcome

_OPPOSITE: dict[str, Word | None] = {"failure": "runout", "runout": "failure", "invalid": None}
# The marks of a staircase chart.
_CROSSES, _NOUGHTS = {"x", "х", "·"}, {"o", "о", "○"}


class _Column:
    """An outcome column, with the meaning of each of its distinct texts."""

    def __init__(self, grid: Grid, layout: Layout, column: int, rows: list[int], given: dict[str, Outcome]) -> None:
        self.index, self.name, self.yes = column, layout.name(column), layout.heading(column).yes
        self.texts = _undittoed({row: grid.text(row, column) for row in rows})
        distinct = set(self.texts.values())
        self._given: dict[str, Word] = {**_legend(self.name, self.yes), **given}
        marks = set(map(fold, distinct)) - {""}
        self._charted = bool(marks & _NOUGHTS) and marks <= _CROSSES | _NOUGHTS
        self.flagged = False
        self.words = {text: self._word(text) for text in distinct}

    def _word(self, text: str) -> Word | None:
        if fold(text) in self._given:
            return self._given[fold(text)]
        if self._charted and text:
            return "failure" if fold(text) in _CROSSES else "runout"
        if self.yes and (said := flag(text)) is not None:
            self.flagged = self.yes in ("failure", "runout")
            if self.yes == "valid":
                return None if said else "invalid"
            return self.yes if said else _OPPOSITE[self.yes]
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
        word = outcome_in(text) if said is None or yes not in _OPPOSITE else yes if said else _OPPOSITE[yes]
        if word == "failure" or word == "runout":
            legend[digit] = word
            legend.setdefault("1" if digit == "0" else "0", "runout" if word == "failure" else "failure")
    return legend


def _undittoed(texts: dict[int, str]) -> dict[int, str]:
    dittos = {text for text in set(texts.values()) if len(text) < 10 and is_ditto(text)}
    above = ""
    return {row: (above := above if text in dittos else text) for row, text in texts.items()}


class Verdicts:
    """Remembers which rows needed more than a plain word, to say so afterwards."""

    def __init__(self, grid: Grid, layout: Layout, request: Request, rows: list[int]) -> None:
        self._grid, self._layout, self._base = grid, layout, request.test_base
        self._given = {fold(text): outcome for text, outcome in request.keys.outcomes.items()}
        columns = [_Column(grid, layout, column, rows, self._given) for column in layout.outcomes]
        self._columns = [column for column in columns if any(column.words)]
        self._main = next((column for column in self._columns if column.yes not in ("valid", "invalid")), None)
        self._remarks = {
            column: _undittoed({row: remark_of(grid, layout, row, column) for row in rows}) for column in layout.remarks
        }
        self._noted: dict[str, set[int]] = defaultdict(set)
        self._blank = self._main.blank_means if self._main else None

    @property
    def stated(self) -> bool:
        told = self._noted.keys() & {"runouts_marked", "runouts_from_remarks"} or "no_outcome" not in self._noted
        return bool(self._main or self._base or told)

    def outcome(self, row: int, life: float | None, mark: Word | None) -> Outcome:
        reached = bool(self._base and life and life >= self._base)
        word = self._from_columns(row)
        remark = self._from_remarks(row)
        if word == "invalid" or mark == "invalid":
            return "invalid"
        if word and mark and word != mark and "stopped" not in (word, mark):
            raise Refusal("outcome_clash", self._grid.place(row, self._layout.cycles))
        if word and remark in ("invalid", _OPPOSITE.get(word, "invalid")):
            self._noted["remark_disagrees"].add(row)
        if mark == "runout" and word != "runout":
            self._noted["runouts_marked"].add(row)
        said: Word | None = (mark if word == "stopped" else None) or word or mark
        if not said and remark:
            said = remark
            if remark in ("runout", "invalid"):
                self._noted["runouts_from_remarks" if remark == "runout" else "invalid_from_remarks"].add(row)
        if said in ("failure", "runout", "invalid"):
            return said
        if reached and said != "unclear":
            self._noted["runouts_at_base"].add(row)
            return "runout"
        if said:
            raise self._doubt(row, said, from_remark=not word and not mark, mark=bool(mark))
        return self._unstated(row)

    def _doubt(self, row: int, said: Word, *, from_remark: bool, mark: bool) -> Refusal:
        columns = self._layout.remarks if from_remark else [self._layout.cycles or 0] if mark else self._layout.outcomes
        texts = {column: remark_of(self._grid, self._layout, row, column) for column in columns}
        column = next((column for column, text in texts.items() if outcome_in(text) == said), columns[0])
        return Refusal(f"outcome_{said}", self._grid.place(row, column), value=texts[column])

    def _from_columns(self, row: int) -> Word | None:
        words = set()
        for column in self._columns:
            text = column.texts[row]
            word = column.words[text]
            if column is self._main and word is None and not is_void(text):
                code = "outcome_unknown" if flag(text) is None else "outcome_flag"
                raise Refusal(code, self._grid.place(row, column.index), value=text, heading=column.name)
            if column is self._main or word in ("failure", "runout", "invalid"):
                words.add(word)
        words.discard(None)
        if "invalid" in words:
            return "invalid"
        if len(words) > 1:
            raise Refusal("outcome_clash", self._grid.place(row))
        return words.pop() if words else None

    def _from_remarks(self, row: int) -> Word | None:
        texts = filter(None, (column[row] for column in self._remarks.values()))
        words = {self._given.get(fold(text)) or outcome_in(text) for text in texts} - {None}
        if len(words) > 1:
            words.discard("stopped")
        return "invalid" if "invalid" in words else "unclear" if len(words) > 1 else next(iter(words), None)

    def _unstated(self, row: int) -> Outcome:
        if self._main is None:
            self._noted["no_outcome"].add(row)
            return "failure"
        if self._blank is None:
            raise Refusal("outcome_blank", self._grid.place(row, self._main.index))
        self._noted[f"blank_is_{self._blank}"].add(row)
        return self._blank

    def assumptions(self, rows: list[int]) -> list[Assumption]:
        """Those that concern these rows."""
        found = []
        if self._main and self._main.flagged:
            found.append(Assumption(code=f"flag_is_{self._main.yes}", values={"column": self._main.name}))
        for code, noted in self._noted.items():
            plain = code in ("no_outcome", "runouts_marked")
            found += about_rows(code, [row for row in rows if row in noted], affects_numbers=not plain, base=self._base)
        return found
