"""The series' own warnings, and what reading took for granted: each kind once, with the series that it concerns."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from fatigue_report.language.messages import Message
from fatigue_report.report.comparison.entries import Entry
from fatigue_report.report.views.remarks import Remark, gather, message_of

# A remark with more wordings than this, which differ only in their figures, is given by its first.
_MOST_WORDINGS = 2


@dataclass(frozen=True)
class Row:
    said: Message
    series: Sequence[str]
    example: int | None
    """The number of the series whose figures it gives, if the others have their own."""

    @property
    def warning(self) -> bool:
        return self.said.key.startswith("finding.")


def _said(entry: Entry) -> list[Message]:
    warnings = [one for one in entry.results.findings if one.severity == "warning"]
    assumed = [one for one in entry.input.assumptions if one.affects_numbers]
    return [message_of(one, entry.input.unit) for kind in (warnings, assumed) for one in kind]


def rows_of(entries: Sequence[Entry]) -> list[Row]:
    """Warnings first, and among them those that concern the most series."""
    kinds: dict[str, list[Remark]] = defaultdict(list)
    for remark in gather(map(_said, entries)):
        kinds[remark.message.key].append(remark)
    rows = []
    for remarks in kinds.values():
        every = sorted({number for remark in remarks for number in remark.series})
        merged = len(remarks) > _MOST_WORDINGS and len(every) > 1
        for one in [Remark(remarks[0].message, tuple(every))] if merged else remarks:
            rows.append(Row(one.message, [entries[at - 1].id for at in one.series], every[0] if merged else None))
    return sorted(rows, key=lambda row: (not row.warning, -len(row.series)))
