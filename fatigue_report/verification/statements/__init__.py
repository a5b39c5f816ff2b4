"""Reads a page's verdicts, headline values and specimens from its text alone, and holds them against the report's data.

Nothing here makes a page, so it works alike for every version, every template and both media. It knows a statement by
its wording in any release. It may use `report.main_results`, `language` and `verification.wording`.
"""

from collections.abc import Iterator, Sequence

from fatigue_report.language.messages import Message
from fatigue_report.verification.carried import Carried
from fatigue_report.verification.statements import comparison, headline, service, specimens, verdicts
from fatigue_report.verification.statements.facts import Facts
from fatigue_report.verification.statements.text import PageText, Run

__all__ = ["Run", "misstatements"]


def misstatements(carried: Carried, runs: Sequence[Run], medium: str) -> Iterator[Message]:
    """What the page states otherwise than the embedded study and results do, or fails to state."""
    facts = Facts(carried)
    page = PageText(runs, medium)
    own = page.without(facts.quoted_statements())
    yield from headline.marks(page, facts)
    yield from verdicts.faults(own, facts)
    yield from (comparison if carried.study.report.comparison else headline).faults(own, facts)
    yield from service.faults(own, facts)
    yield from specimens.faults(page, facts)
