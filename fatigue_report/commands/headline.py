"""The headline results in a few lines for the terminal."""

from collections.abc import Iterator

from fatigue_report.analysis.results import StudyResults
from fatigue_report.language.messages import say, write
from fatigue_report.language.numbers import Language
from fatigue_report.report.view import SeriesView


def headline_lines(results: StudyResults, language: Language) -> Iterator[str]:
    if results.comparison:
        from fatigue_report.report.comparison.terminal import comparison_lines

        yield from comparison_lines(results, language)
        return
    for series in results.series:
        yield write(series.input.label, "", language)
        yield from (f"  {line}" for line in _lines(SeriesView(series, None, True), language))


def _lines(view: SeriesView, language: Language) -> Iterator[str]:
    if headline := view.headline:
        spec = view.digits(headline.curve).parameters
        values = [f"{name} = {write(value, spec, language)}" for name, value in headline.curve.parameters.items()]
        yield say("cli.curve", language, model=headline.model, method=headline.method, values="; ".join(values))
    if limit := view.results.endurance_limit:
        yield say("cli.limit", language, value=limit.value, origin=limit.origin)
    for verdict in view.results.verdicts or ():
        requirement = say(
            f"conformity.requirement.{verdict.kind}", language, stress=verdict.stress, cycles=verdict.cycles
        )
        yield f"{requirement}: {say(f'conformity.decision.{verdict.decision}', language)}"
    for assumption in view.input.assumptions:
        if assumption.affects_numbers:
            yield say(f"assumption.{assumption.code}", language, **assumption.values)
    for finding in view.warnings:
        yield "! " + say(f"finding.{finding.code}", language, **finding.values)
