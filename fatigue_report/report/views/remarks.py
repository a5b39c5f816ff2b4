"""Warnings and notes gathered over the series of a report, so that each is printed once."""

from collections.abc import Iterable
from dataclasses import dataclass

from fatigue_report.analysis.basis.findings import Finding
from fatigue_report.language.messages import Message
from fatigue_report.language.numbers import spans
from fatigue_report.study import Assumption


@dataclass(frozen=True)
class Remark:
    message: Message
    series: tuple[int, ...]
    """The numbers of those that it holds for."""

    @property
    def runs(self) -> list[str]:
        """The numbers in brief, such as 1–4 and 7."""
        return spans(self.series)


def message_of(said: Finding | Assumption, unit: str | None) -> Message:
    domain = "finding" if isinstance(said, Finding) else "assumption"
    return Message(f"{domain}.{said.code}", {"load_unit": unit, **said.values})


def gather(by_series: Iterable[Iterable[Message]]) -> list[Remark]:
    """In the order of their first appearance."""
    found: dict[str, tuple[Message, dict[int, None]]] = {}
    for number, messages in enumerate(by_series, 1):
        for message in messages:
            found.setdefault(repr(message), (message, {}))[1][number] = None
    return [Remark(message, tuple(numbers)) for message, numbers in found.values()]
