"""A detail's category and the life under a spectrum, as page 1 gives them."""

import re
from collections.abc import Iterator

from fatigue_report.language.messages import Message
from fatigue_report.report.main_results import within
from fatigue_report.verification.statements import lexicon
from fatigue_report.verification.statements.facts import Facts, among
from fatigue_report.verification.statements.text import NUMBER, PageText, numbers_in

# The cell after a label, which a bilingual page gives twice.
_VALUE = re.compile(rf"(?:\n[^\W\d][^\n]*){{0,2}}?\n({NUMBER})(?:\s[^\W\d]+)?\n")


def faults(page: PageText, facts: Facts) -> Iterator[Message]:
    """Of a lone series. In a report of many, they are checked as far as they are requirements."""
    if len(facts.series) > 1:
        return
    category, spectra = within(facts.series[0], "detail_category"), within(facts.series[0], "spectra")
    lives = [within(one, "life_cycles", "elementary") for one in spectra or ()]
    labels = [match for _, match in lexicon.found("category.name", page.body, facts.languages[0])]
    rows = [(label, within(category, "category")) for label in filter(lexicon.fills_its_runs, labels)][:1]
    titles = (match for _, match in lexicon.found("spectrum.title", page.body, facts.languages[0]))
    rows += zip(filter(lexicon.fills_its_runs, titles), lives[:2], strict=False)
    for label, value in rows:
        cell = _VALUE.match(page.body, label.end())
        if value and cell and not among(numbers_in(cell[1])[0], value):
            yield page.fault("misstated", label.start(), cell.end())
    for prefix, pool in (("category.detail", category), ("spectrum.detail_design", spectra)):
        for _, match in lexicon.found(prefix, page.body) if pool else ():
            shown = [text for name, text in match.groupdict().items() if name in ("stress", "cycles")]
            if not all(among(number, pool) for text in shown for number in numbers_in(text)):
                yield page.fault("misstated", *match.span())
