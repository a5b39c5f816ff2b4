"""The answer of a comparison in a few lines of plain text."""

from collections.abc import Iterator

from fatigue_report.analysis.results import StudyResults
from fatigue_report.language.messages import say, write
from fatigue_report.language.numbers import Language
from fatigue_report.report.comparison import sentences
from fatigue_report.report.comparison.view import ComparisonView

_MOST_LISTED = 12


def comparison_lines(results: StudyResults, language: Language) -> Iterator[str]:
    view = ComparisonView.of(results)
    for entry in sorted(filter(None, view.leading(_MOST_LISTED)), key=lambda entry: entry.number):
        yield f"{write(entry.title, '', language)} [{entry.id}]"
    yield from (write(sentence, "", language) for sentence in sentences.answer(view))
    for finding in view.findings("warning"):
        yield "! " + say(f"finding.{finding.code}", language, **finding.values)
    for _, said, ids in view.remarks:
        yield f"! {write(view.named(ids), '', language)}. {write(said, '', language)}"
