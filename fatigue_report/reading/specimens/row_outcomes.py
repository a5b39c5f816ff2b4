"""Decides each row's outcome from its outcome columns, its remark, a mark on its life, and the base."""

import re
from collections import defaultdict

from fatigue_report.reading.problems import Proposal, Refusal
from fatigue_report.reading.sheets.grid import Grid
from fatigue_report.reading.specimens.evident_runouts import Point, at_round_base
from fatigue_report.reading.specimens.outcome_columns import OPPOSITE, OutcomeColumn, flag_columns, undittoed
from fatigue_report.reading.table.doubts import about_rows, doubt
from fatigue_report.reading.table.layout import Layout, Request, remark_of
from fatigue_report.reading.table.rows import is_void
from fatigue_report.reading.values.outcomes import Word, flag, outcome_in
from fatigue_report.reading.values.words import fold
from fatigue_report.study import Assumption, Outcome


def _meanings(text: str, *outcomes: Outcome) -> list[Proposal]:
    return [{f"outcomes.{text}": outcome} for outcome in outcomes]


class Outcomes:
    """Remembers which rows needed more than a plain word, to say so afterwards.

    `points` are the rows that are read; the words of the whole table's `rows` tell what a blank means.
    """

    def __init__(
        self,
        grid: Grid,
        layout: Layout,
        request: Request,
        rows: list[int],
        points: dict[int, Point],
        steps: dict[int, float],
    ) -> None:
        self._grid, self._layout, self._base, self._points = grid, layout, request.test_base, points
        self._given = {fold(text): outcome for text, outcome in request.keys.outcomes.items()}
        columns = [OutcomeColumn(grid, layout, column, rows, self._given) for column in layout.outcomes]
        self._columns = [column for column in columns if any(column.words)]
        self._main = next((column for column in self._columns if column.yes not in ("valid", "invalid")), None)
        if self._main:
            self._main.settle(points, steps, headed=layout.heading(self._main.index).role == "outcome")
        elif request.keys.columns.outcome is None:
            self._adopt_flags(rows)
        self._remarks = {
            column: undittoed({row: remark_of(grid, layout, row, column) for row in rows}) for column in layout.remarks
        }
        self._noted: dict[str, set[int]] = defaultdict(set)
        self._blank = self._main.blank_means if self._main else None
        self._bases: dict[int, float] = {}
        self._refusals: dict[str, Refusal] = {}

    def _adopt_flags(self, rows: list[int]) -> None:
        for index in flag_columns(self._grid, self._layout, rows):
            column = OutcomeColumn(self._grid, self._layout, index, rows, self._given)
            column.settle(self._points, {}, headed=False)
            if all(column.words.values()):
                self._main = column
                self._columns.append(column)
                return

    @property
    def columns(self) -> list[int]:
        return [column.index for column in self._columns]

    @property
    def stated(self) -> bool:
        told = self._noted.keys() & {"runouts_marked", "runouts_from_remarks"} or "no_outcome" not in self._noted
        return bool(self._main or self._base or told or self._bases or "" in self._given)

    @property
    def unused_words(self) -> list[str]:
        """Those of the spec that no cell holds."""
        columns = [*(column.texts for column in self._columns), *self._remarks.values()]
        held = {fold(text) for texts in columns for text in set(texts.values())} if self._given else set()
        return [text for text in self._given if text and text not in held]

    def evident_runouts(self, groups: list[list[int]], marked: bool) -> set[int]:
        """The rows without an outcome that stop at a round base, unless the log `marked` its run-outs itself."""
        unstated = self._noted.get("no_outcome", set()) | self._noted.get("blank_is_failure", set())
        if marked or self._base or "" in self._given:
            return set()
        for rows in [*groups, list(self._points)][: None if len(groups) > 1 else 1]:
            found = at_round_base({row: self._points[row] for row in rows if row in self._points})
            self._bases |= {row: base for row, base in found.items() if row in unstated}
        for noted in self._noted.values():
            noted -= self._bases.keys()
        return set(self._bases)

    def outcome(self, row: int, life: float | None, mark: Word | None) -> Outcome:
        reached = bool(self._base and life and life >= self._base)
        word = self._from_columns(row)
        remark = self._from_remarks(row, beside=word)
        if word == "invalid" or mark == "invalid":
            return "invalid"
        if word and remark == "invalid":
            self._noted["invalid_from_remarks"].add(row)
            return "invalid"
        if word and mark and word != mark and "stopped" not in (word, mark):
            raise Refusal("outcome_clash", self._grid.place(row, self._layout.cycles))
        if word and remark and remark == OPPOSITE.get(word):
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
        refusal = Refusal(f"outcome_{said}", self._grid.place(row, column), value=texts[column])
        return refusal.proposing(*_meanings(texts[column], "runout", "invalid" if said == "stopped" else "failure"))

    def _unknown(self, row: int, column: OutcomeColumn) -> Refusal:
        text, place = column.texts[row], self._grid.place(row, column.index)
        unknown = sorted(one for one, word in column.words.items() if word is None and not is_void(one))
        ignored = [] if any(column.words.values()) else [{"columns.outcome": False}]
        # One cause, and so one message, where the whole column is in a code.
        if ignored:
            place = self._grid.place(next(r for r, one in column.texts.items() if one in unknown), column.index)
            text = column.texts[next(r for r, one in column.texts.items() if one in unknown)]
        code = "outcome_unknown" if flag(text) is None else "outcome_flag"
        refusal = Refusal(code, place, value=text, heading=column.name)
        if not ignored or len(unknown) == 1:
            own = {row for row in self._points if column.texts[row] == text}
            stopped = bool(own) and own <= at_round_base(self._points).keys()
            return refusal.proposing(
                *_meanings(text, "runout") if stopped else _meanings(text, "failure", "runout", "invalid")
            )
        if len(unknown) > 2:
            return refusal.proposing(*ignored)
        return refusal.proposing(
            *({f"outcomes.{a}": "failure", f"outcomes.{b}": "runout"} for a, b in (unknown, unknown[::-1]))
        )

    def _from_columns(self, row: int) -> Word | None:
        words = set()
        for column in self._columns:
            text = column.texts[row]
            word = column.words[text]
            if column is self._main and word is None and not is_void(text):
                if text not in self._refusals:
                    self._refusals[text] = self._unknown(row, column)
                raise self._refusals[text].with_traceback(None)
            if column is self._main or word in ("failure", "runout", "invalid"):
                words.add(word)
        words.discard(None)
        if "invalid" in words:
            return "invalid"
        if len(words) > 1:
            raise Refusal("outcome_clash", self._grid.place(row))
        return words.pop() if words else None

    def _from_remarks(self, row: int, beside: Word | None) -> Word | None:
        if not (texts := [text for column in self._remarks.values() if (text := column[row])]):
            return None
        # Beside a failure, a void is where the crack began.
        texts = [text for text in texts if not (beside and re.match(r"void\b", fold(text)))]
        words = {self._given.get(fold(text)) or outcome_in(text) for text in texts} - {None}
        if len(words) > 1:
            words.discard("stopped")
        return "invalid" if "invalid" in words else "unclear" if len(words) > 1 else next(iter(words), None)

    def _unstated(self, row: int) -> Outcome:
        if said := self._given.get(""):
            return said
        if self._main is None:
            self._noted["no_outcome"].add(row)
            return "failure"
        if self._blank is None:
            refusal = Refusal("outcome_blank", self._grid.place(row, self._main.index))
            raise refusal.proposing(*_meanings("", "failure", "runout", "invalid"))
        self._noted[f"blank_is_{self._blank}"].add(row)
        return self._blank

    def assumptions(self, rows: list[int]) -> list[Assumption]:
        """Those that concern these rows."""
        found = []
        if self._main and self._main.flagged:
            mark = next(
                (text for text in self._main.words if text and flag(text) is None and not outcome_in(text)), None
            )
            values = {"column": self._main.name} | ({"mark": mark} if mark and self._main.words[mark] else {})
            found.append(
                Assumption(code=f"{'mark' if 'mark' in values else 'flag'}_is_{self._main.yes}", values=values)
            )
        if self._main and self._main.uniform:
            found.append(
                Assumption(code="mark_uniform", values={"column": self._main.name, "mark": self._main.uniform})
            )
        if self._main and self._main.settled:
            found.append(doubt("runout_mark_inferred", column=self._main.name, mark=self._main.settled))
        for base in sorted({self._bases[row] for row in rows if row in self._bases}):
            stopped = [row for row in rows if self._bases.get(row) == base]
            found += about_rows("runouts_inferred", self._grid, stopped, warning=True, base=base)
        for code, noted in self._noted.items():
            plain, own = code in ("no_outcome", "runouts_marked"), [row for row in rows if row in noted]
            found += about_rows(code, self._grid, own, affects_numbers=not plain, base=self._base)
        return found
