"""Decides each row's outcome from its outcome columns, its remark, a mark on its life and the test base."""

import re
from collections import defaultdict
from typing import cast

from fatigue_report.reading.grid import Grid
from fatigue_report.reading.layout import Layout, Request, remark_of
from fatigue_report.reading.outcomes import Word, flag, outcome_in
from fatigue_report.reading.problems import Refusal
from fatigue_report.reading.rows import is_ditto, is_void, row_ranges
from fatigue_report.reading.words import fold
from fatigue_report.study import Assumption, Outcome

_OPPOSITE: dict[str, Word | None] = {"failure": "runout", "runout": "failure", "invalid": None}
# The marks of a staircase chart.
_CROSSES, _NOUGHTS = {"x", "х", "·"}, {"o", "о", "○"}


class _Column:
    """An outcome column, with the meaning of each of its distinct texts."""

    def __init__(self, grid: Grid, layout: Layout, column: int, rows: list[int], given: dict[str, Outcome]) -> None:
        self.index, self.name, self.yes = column, layout.name(column), layout.heading(column).yes
        self.texts: dict[int, str] = {}
        above = ""
        for row in rows:
            text = grid.text(row, column)
            above = self.texts[row] = above if is_ditto(text) else text
        distinct = set(self.texts.values())
        self._given = _legend(self.name) | given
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


def _legend(heading: str) -> dict[str, Outcome]:
    """The key in a heading such as "Status (1 = failure, 0 = run-out)"."""
    pairs = re.findall(r"(?<!\w)([01]) ?[-=:] ?([^,;/)0-9]+)", fold(heading))
    words = {digit: outcome_in(text) for digit, text in pairs}
    legend = {digit: word for digit, word in words.items() if word in ("failure", "runout")}
    for digit, word in list(legend.items()):
        legend.setdefault("1" if digit == "0" else "0", "runout" if word == "failure" else "failure")
    return cast("dict[str, Outcome]", legend)


class Verdicts:
    """Remembers which rows needed more than a plain word, to say so afterwards."""

    def __init__(self, grid: Grid, layout: Layout, request: Request, rows: list[int]) -> None:
        self._grid, self._layout, self._base = grid, layout, request.test_base
        self._given = {fold(text): outcome for text, outcome in request.keys.outcomes.items()}
        columns = [_Column(grid, layout, column, rows, self._given) for column in layout.outcomes]
        self._columns = [column for column in columns if any(column.words)]
        self._main = next((column for column in self._columns if column.yes not in ("valid", "invalid")), None)
        self._noted: dict[str, list[int]] = defaultdict(list)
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
            self._noted["remark_disagrees"].append(row)
        if mark == "runout" and word != "runout":
            self._noted["runouts_marked"].append(row)
        said: Word | None = (mark if word == "stopped" else None) or word or mark
        if not said and remark:
            said = remark
            if remark in ("runout", "invalid"):
                self._noted["runouts_from_remarks" if remark == "runout" else "invalid_from_remarks"].append(row)
        if said in ("failure", "runout", "invalid"):
            return said
        if reached and said != "unclear":
            self._noted["runouts_at_base"].append(row)
            return "runout"
        if said:
            raise self._doubt(row, said, from_remark=not word and not mark, mark=bool(mark))
        return self._unstated(row)

    def _doubt(self, row: int, said: Word, *, from_remark: bool, mark: bool) -> Refusal:
        columns = self._layout.remarks if from_remark else [self._layout.cycles or 0] if mark else self._layout.outcomes
        column = next((one for one in columns if outcome_in(self._grid.text(row, one)) == said), columns[0])
        return Refusal(f"outcome_{said}", self._grid.place(row, column), value=self._grid.text(row, column))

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
        texts = filter(None, (remark_of(self._grid, self._layout, row, column) for column in self._layout.remarks))
        words = {self._given.get(fold(text)) or outcome_in(text) for text in texts} - {None}
        if len(words) > 1:
            words.discard("stopped")
        return "invalid" if "invalid" in words else "unclear" if len(words) > 1 else next(iter(words), None)

    def _unstated(self, row: int) -> Outcome:
        if self._main is None:
            self._noted["no_outcome"].append(row)
            return "failure"
        if self._blank is None:
            raise Refusal("outcome_blank", self._grid.place(row, self._main.index))
        self._noted[f"blank_is_{self._blank}"].append(row)
        return self._blank

    def assumptions(self, rows: set[int]) -> list[Assumption]:
        """Those that concern these rows."""
        found = []
        if self._main and self._main.flagged:
            found.append(Assumption(code=f"flag_is_{self._main.yes}", values={"column": self._main.name}))
        for code, noted in self._noted.items():
            if own := [row for row in noted if row in rows]:
                values: dict[str, object] = {"rows": row_ranges(own), "count": len(own)}
                values |= {"base": self._base} if code == "runouts_at_base" else {}
                plain = code in ("no_outcome", "runouts_marked")
                found.append(Assumption(code=code, values=values, affects_numbers=not plain))
        return found
