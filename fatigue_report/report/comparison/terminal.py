"""The answer of a comparison in a few lines of plain text."""

from collections.abc import Iterator

from fatigue_report.analysis.results import StudyResults
from fatigue_report.language.messages import Message, write
from fatigue_report.language.numbers import Language
from fatigue_report.report.comparison import sentences
from fatigue_report.report.comparison.entries import phrase
from fatigue_report.report.comparison.view import ComparisonView

_MOST_LISTED = 12


def comparison_lines(results: StudyResults, language: Language) -> Iterator[str]:
    view = ComparisonView.of(results)

    def worded(said: object) -> str:
        return write(said, "", language, load_unit=view.found.footing.unit)

    shown = view.leading(_MOST_LISTED) if view.compared else view.entries[:_MOST_LISTED]
    for entry in sorted(filter(None, shown), key=lambda entry: entry.number):
        yield f"{worded(entry.title)} [{entry.id}]"
    yield from map(worded, (*sentences.answer(view), *sentences.conversions(view)))
    for finding in view.findings("warning"):
        yield "! " + worded(Message(f"finding.{finding.code}", finding.values))
        if finding.code == "conditions_differ" and finding.values["condition"] == "stress_ratio":
            yield "  " + worded(phrase("hint.convert"))
        if finding.code == "not_ranked":
            yield "  " + worded(phrase(f"hint.{finding.values['reason']}"))
    for remark in view.remarks:
        example = f" {worded(phrase('remarks.example', number=remark.example))}" if remark.example else ""
        yield f"! {worded(view.named(remark.series))}. {worded(remark.said)}{example}"
