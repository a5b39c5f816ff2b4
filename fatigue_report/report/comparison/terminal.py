"""The answer of a comparison in a few lines of plain text."""

from collections.abc import Iterator

from fatigue_report.analysis.study_results import StudyResults
from fatigue_report.language.messages import say, write
from fatigue_report.language.numbers import Language
from fatigue_report.report.comparison import sentences
from fatigue_report.report.comparison.view import ComparisonView


def comparison_lines(results: StudyResults, language: Language) -> Iterator[str]:
    view = ComparisonView.of(results)
    for entry in view.entries:
        yield f"{write(entry.title, '', language)} [{entry.id}]"
        for assumption in entry.input.assumptions:
            if assumption.affects_numbers:
                yield "  " + say(f"assumption.{assumption.code}", language, **assumption.values)
        for finding in entry.warnings:
            yield "  ! " + say(f"finding.{finding.code}", language, **finding.values)
    yield from (write(sentence, "", language) for sentence in sentences.answer(view))
    for finding in view.findings("warning"):
        yield "! " + say(f"finding.{finding.code}", language, **finding.values)
