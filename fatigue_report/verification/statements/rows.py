"""Finds the rows of a table that has one for each series, by the number and the name with which each begins."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from fatigue_report.language.messages import write
from fatigue_report.study import Series
from fatigue_report.verification.statements.facts import Facts
from fatigue_report.verification.statements.text import tokens

# A row's cells, and at a page break the running header and the table's own.
_LONGEST_ROW, _LAST_ROW = 1200, 250
_NUMBERED = re.compile(r"(?<=\n)([0-9]{1,4})(?:\s\.)?(?=\s)")


@dataclass(frozen=True)
class Row:
    """`series` counts from 0. The cells after the name lie between `cells` and `end`."""

    series: int
    start: int
    cells: int
    end: int


def _after_name(text: str, start: int, series: Series, facts: Facts) -> int | None:
    """Where the name ends, if it begins here. It may be broken anywhere, and its user's words blotted out."""
    name = "".join(tokens(write(series.label, "", facts.languages[0])))
    found = re.compile("".join(rf"\s?[{re.escape(sign)}_]" for sign in name[:200])).match(text, start)
    return found.end() if found else None


def _heads(text: str, start: int, facts: Facts) -> Iterator[tuple[int, int, int]]:
    seen = set[int]()
    while numbered := _NUMBERED.search(text, start, min(start + _LONGEST_ROW, len(text))):
        for found in _NUMBERED.finditer(text, numbered.start(), start + _LONGEST_ROW):
            place = int(found[1]) - 1
            if 0 <= place < len(facts.study.series):
                series = facts.study.series[place]
                end = _after_name(text, found.end(), series, facts)
                if end := end or (found.end() if series.label == found[1] else None):
                    break
        else:
            return
        if place in seen:
            return
        seen.add(place)
        yield place, found.start(), end
        start = end


def rows_after(text: str, start: int, facts: Facts) -> list[Row]:
    """They end where a series comes again, or none follows."""
    heads = list(_heads(text, start, facts))
    ends = [head[1] for head in heads[1:]]
    ends += [
        head[2] + _LAST_ROW * (len(facts.languages) + len(facts.main[head[0]].verdicts) // 3) for head in heads[-1:]
    ]
    return [Row(*head, end) for head, end in zip(heads, ends, strict=True)]
