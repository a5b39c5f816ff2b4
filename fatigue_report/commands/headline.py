"""The headline results in a few lines for the terminal."""

from collections.abc import Iterator
from typing import Any

from fatigue_report.analysis.results import StudyResults
from fatigue_report.commands.service_lines import mean_stress_lines, service_lines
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
    yield from mean_stress_lines(results, language)


def _lines(view: SeriesView, language: Language) -> Iterator[str]:
    """What page 1 says, in the series' own unit."""

    def word(key: str, /, **values: Any) -> str:
        return say(key, language, **{"load_unit": view.input.unit, **values})

    if headline := view.headline:
        spec = view.digits(headline.curve).parameters
        values = [f"{name} = {write(value, spec, language)}" for name, value in headline.curve.parameters.items()]
        yield word("cli.curve", model=headline.model, method=headline.method, values="; ".join(values))
    if limit := view.stated_limit:
        yield word("cli.limit", value=limit.printed(limit.value), origin=limit.origin)
    yield from service_lines(view.results, language)
    for verdict in view.results.verdicts or ():
        requirement = word(f"conformity.requirement.{verdict.kind}", stress=verdict.stress, cycles=verdict.cycles)
        yield f"{requirement}: {word(f'conformity.decision.{verdict.decision}')}"
    for assumption in view.input.assumptions:
        if assumption.affects_numbers:
            yield word(f"assumption.{assumption.code}", **assumption.values)
    for finding in view.warnings:
        yield "! " + word(f"finding.{finding.code}", **finding.values)
