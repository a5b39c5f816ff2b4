"""A study as one document: what kind it is, and what its series have in common."""

from dataclasses import dataclass, replace
from functools import cached_property

from fatigue_report.analysis.results import StudyResults
from fatigue_report.language.messages import Message
from fatigue_report.report.view import MOST_LISTED
from fatigue_report.report.views.facts import Facts, common_facts
from fatigue_report.report.views.remarks import Remark, gather, message_of
from fatigue_report.report.views.series import SeriesPages
from fatigue_report.study import Source

# The summary of more series than this cannot share page 1 with the figure.
_MOST_ON_PAGE_ONE = 6


@dataclass(frozen=True)
class StudyPages:
    results: StudyResults

    @property
    def _protocol(self) -> bool:
        return self.results.study.report.form == "protocol"

    @cached_property
    def _each(self) -> list[SeriesPages]:
        series, chosen = self.results.series, self.results.study.report.sections
        return [
            SeriesPages(one, chosen, len(series) == 1, number, self._protocol, self.shear)
            for number, one in enumerate(series, 1)
        ]

    @cached_property
    def series(self) -> list[SeriesPages]:
        shared = frozenset(repr(one.message) for one in (*self.shared_notes, *self.cautions))
        return [replace(one, shared=shared) for one in self._each] if shared else self._each

    @cached_property
    def kind(self) -> str:
        """Only the laboratory's own tests make a test report, with someone to sign for having run them."""
        study, tested = self.results.study, [one for one in self.series if one.has_results]
        report = study.report
        published = all(one.input.source for one in tested) or (report.external_data and not study.laboratory.name)
        if tested and (report.tested_from or report.tested_to or not published):
            return "test"
        return "plan" if all(one.planned for one in self.series) else "calculation"

    @property
    def source(self) -> Source | None:
        """The one publication that all the series come from."""
        first, *others = (one.input.source for one in self.series)
        return first if all(one == first for one in others) else None

    @property
    def credits_external_data(self) -> bool:
        """Whether page 1 credits other people's data in the spec's own words, for want of one source."""
        return self.kind != "test" and self.source is None

    @property
    def fits_page_one(self) -> bool:
        return len(self.series) <= _MOST_ON_PAGE_ONE

    @cached_property
    def running_text(self) -> bool:
        """Whether the specimens are too many for tables, each of whose cells costs a PDF time and memory."""
        count = sum(len(one.input.specimens) + len(one.input.staircase) for one in self.series)
        return self._protocol and len(self.series) > 1 and count > MOST_LISTED

    @cached_property
    def units(self) -> list[str | None]:
        return list(dict.fromkeys(one.input.unit for one in self.series))

    @property
    def unit(self) -> str | None:
        """That of the loads, if all the series have the same."""
        return self.units[0] if len(self.units) == 1 else None

    @cached_property
    def shear(self) -> bool:
        """Where torsion stands beside other loadings, σ is any stress."""
        return all(one.unit is None and one.conditions.loading == "torsion" for one in self.results.study.series)

    @cached_property
    def facts(self) -> Facts:
        return common_facts([one.facts for one in self.series])

    def own_facts(self, series: SeriesPages) -> Facts:
        """Its heading names a series by its material, if it has no other name."""
        told = {*self.facts, *(() if series.input.name else ("material",))}
        return {key: value for key, value in series.facts.items() if key not in told}

    @cached_property
    def warnings(self) -> list[Remark]:
        return gather([message_of(found, one.input.unit) for found in one.warnings] for one in self._each)

    @cached_property
    def warning_numbers(self) -> dict[int, list[int]]:
        """By a series' number, the places of its warnings in that list."""
        numbers: dict[int, list[int]] = {one.number: [] for one in self._each}
        for place, remark in enumerate(self.warnings, 1):
            for number in remark.series:
                numbers[number].append(place)
        return numbers

    @cached_property
    def shared_notes(self) -> list[Remark]:
        if self._protocol:
            return []
        notes = gather([message_of(found, one.input.unit) for found in one.all_notes] for one in self._each)
        return [one for one in notes if len(one.series) > 1 and one not in self.cautions]

    @cached_property
    def cautions(self) -> list[Remark]:
        """Those that no section before the signatures gives: all in a protocol, or else the shared and the checks'."""
        of_checks = {
            f"finding.{found.code}" for one in self._each for found in one.cautions if found.topic == "diagnostics"
        }
        notes = gather([message_of(found, one.input.unit) for found in one.cautions] for one in self._each)
        return [one for one in notes if self._protocol or len(one.series) > 1 or one.message.key in of_checks]

    @cached_property
    def readings(self) -> list[Remark]:
        return gather(one.readings for one in self._each)

    @property
    def methods(self) -> list[Remark]:
        """A sentence on each method behind the results on page 1."""
        return gather(_methods(one) for one in self._each)


def _methods(series: SeriesPages) -> list[Message]:
    headline, limit, staircase = series.headline, series.stated_limit, series.results.staircase
    said: dict[str, dict[str, str]] = {}
    if headline:
        kind = headline.method if headline.method in ("likelihood", "published") else "least_squares"
        law = series.input.options.life_distribution
        said[f"curve.{kind}"] = {"model": headline.model, "method": headline.method, "law": law}
    if limit and staircase and limit.origin == "staircase":
        said[f"limit.{staircase.estimator}"] = {}
    elif limit and (limit.accelerated or limit.origin == "levels"):
        said[f"limit.{limit.origin}"] = {}
    elif limit and not limit.given:
        said["limit.curve"] = {"model": limit.origin}
    if series.accelerated.leading_ramp:
        said["ramp"] = {}
    return [Message(f"protocol.{key}", {"load_unit": series.input.unit, **values}) for key, values in said.items()]
