"""One series in a test report: which sections, appendices and notes it gets."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import get_args

from fatigue_report.analysis.basis.findings import Finding
from fatigue_report.analysis.studies.conjugate import StrengthByLine
from fatigue_report.language.messages import Message
from fatigue_report.report.view import SeriesView, ShownCurve
from fatigue_report.report.views.accelerated import AcceleratedView
from fatigue_report.report.views.design import DesignTables
from fatigue_report.report.views.facts import Facts, facts_of
from fatigue_report.report.views.remarks import message_of
from fatigue_report.report.views.specimens import SpecimensView
from fatigue_report.study import Appendix, Options

# Scatters of lg N within this fraction of each other give no reason to prefer either equation.
_EQUAL_SCATTER = 0.03
# The topics of notes that bear on the use of the main results, and so must stand before the signatures.
_ON_USE = ("specimens", "curve", "limit", "staircase", "ramps", "conformity", "diagnostics")
_OF_ABSENCE = ("no_endurance_limit", "limit_not_established", "ramp_needs_curve", "ramp_needs_limit")


@dataclass(frozen=True)
class SeriesPages(SeriesView):
    number: int = 1
    protocol: bool = False
    shear: bool = False
    shared: frozenset[str] = frozenset()
    """The notes, by the `repr` of their messages, that are printed once for the whole report."""

    @cached_property
    def specimens(self) -> SpecimensView:
        return SpecimensView(self)

    @cached_property
    def accelerated(self) -> AcceleratedView:
        return AcceleratedView(self)

    @cached_property
    def design(self) -> DesignTables | None:
        tables = self.results.design and DesignTables(self, self.results.design, asked_only=self.protocol)
        return tables if tables and (tables.lives or tables.strengths) else None

    @cached_property
    def facts(self) -> Facts:
        return facts_of(self.input)

    @property
    def has_results(self) -> bool:
        return self.tested or bool(self.input.specimens)

    @property
    def limit_index(self) -> str:
        """Of the endurance limit's symbol. σ₋₁ would be taken for an amplitude of normal stress."""
        conditions = self.input.conditions
        lettered = conditions.loading != "torsion" or self.shear or self.input.unit
        return "−1" if lettered and conditions.stress_measure != "range" and conditions.stress_ratio == -1 else "R"

    @property
    def stated_knee(self) -> float | None:
        """A line's knee is its life at σR, so it is stated only beside that same limit."""
        own = self.headline and self.headline.fit
        return self.knee_cycles if own or (self.stated_limit and self.stated_limit.value == self.limit) else None

    @property
    def stated_confidence(self) -> tuple[float, float]:
        """The levels that the wording of its decision rules names."""
        return self.input.options.confidence, self.input.options.survival

    @cached_property
    def leading_figure(self) -> str | None:
        """That of page 1: one with measured points, where there are any."""
        results, accelerated = self.results, self.accelerated
        figures = {
            "category": results.service and results.service.detail_category,
            "headline": self.input.levels or (self.input.specimens and (self.headline or not results.staircase)),
            "staircase": results.staircase,
            "prot": accelerated.prot_line,
            "ramp": accelerated.measured and accelerated.computed,
            "locati": accelerated.locati_tests,
            "curve": self.headline,
            "predicted": self.planned and results.studies.predicted,
        }
        return next((name for name, data in figures.items() if data), None) if self.alone else None

    @property
    def probability_figure(self) -> bool:
        """It repeats the table of lives, so it is drawn only when the spec chooses the probabilities."""
        return self.input.options.failure_probabilities != Options().failure_probabilities

    @cached_property
    def curved_models(self) -> list[ShownCurve]:
        """Only where the spec asks for them or the report speaks of them."""
        results = self.results
        spoken = any(one.topic == "curved" for one in results.findings)
        wanted = self.input.options.curved or spoken or (self.headline and self.headline.model in results.curved)
        return [self.shown(model, "likelihood") for model in results.curved] if wanted and not self.protocol else []

    @cached_property
    def uses_lines(self) -> bool:
        """Whether the pages hold results that are derived from the three classic equations."""
        return bool(self.accelerated.computed or {"conversions", "composite"} & set(self.appendices))

    @property
    def compares_equations(self) -> bool:
        """Beside a model that is more than a line, the classic equations matter only for what is derived from them."""
        wanted = not (self.headline and self.headline.fit) or self.uses_lines
        return bool(self.published or (wanted and len(self.model_fits) > 1))

    @property
    def best_models(self) -> list[str]:
        """Those with the least scatter, or practically as little, if all were fitted to the same specimens."""
        scatter = {model: fit.s_lg_life for model, fit in self.model_fits.items() if fit.s_lg_life}
        if len(scatter) < 2 or len({fit.count for fit in self.model_fits.values()}) > 1:
            return []
        return [model for model, value in scatter.items() if value <= min(scatter.values()) * (1 + _EQUAL_SCATTER)]

    @property
    def equal_coordinates(self) -> bool:
        found = self.results.studies.coordinates
        return bool(
            found and abs(found.log_log - found.semi_log) <= _EQUAL_SCATTER * min(found.log_log, found.semi_log)
        )

    @property
    def conjugate_strengths(self) -> list[StrengthByLine]:
        """At the lives at which every line is still above the endurance limit."""
        found = self.results.studies.conjugate
        rows = found.strengths if found else ()
        return [row for row in rows if min(one.value for one in row.stress.values()) >= (self.limit or 0)]

    @property
    def screened(self) -> bool:
        """Whether Smirnov's criterion was applied."""
        ramps = any(ramp.smirnov for ramp in self.results.ramps) or self.results.ramp_errors
        return bool(self.specimens.screened_levels or ramps)

    def has(self, appendix: Appendix) -> bool:
        results, studies = self.results, self.results.studies
        checked = results.diagnostics and (results.diagnostics.checks or results.diagnostics.residuals)
        data = {
            "regressions": studies.conjugate,
            "shifted": "weibull_shifted" in results.curves or studies.individual_limits,
            "composite": studies.composite and studies.composite.join,
            "conversions": studies.conversions,
            "predictions": not self.planned and (studies.predicted or studies.test_base_advice),
            "diagnostics": checked or self.screened,
        }
        return bool(data[appendix])

    @cached_property
    def appendices(self) -> tuple[Appendix, ...]:
        """Those asked for; by default, the checks of a lone series and the studies that the spec's keys call for."""
        if self.protocol:
            return ()
        series, published_only = self.input, bool(self.input.curves) and not self.results.levels
        by_default = {
            "regressions": self.alone and not (self.results.counts.runouts or (self.headline and self.headline.fit)),
            "diagnostics": self.alone,
            "shifted": series.shift is not None or series.options.model == "weibull_shifted",
            "conversions": series.upper_stress is not None or (published_only and not series.ramps),
        }
        wanted = self.chosen if self.chosen is not None else [name for name, shown in by_default.items() if shown]
        return tuple(name for name in get_args(Appendix) if name in wanted and self.has(name))

    @cached_property
    def _placed(self) -> Mapping[str, object]:
        """By a note's topic, whether there is a section for it."""
        results = self.results
        return {
            "specimens": self.has_results,
            "curve": self.headline,
            "staircase": results.staircase,
            "limit": self.headline,
            "design": self.design or results.readings,
            "curved": self.curved_models,
            "models": self.compares_equations,
            "ramps": self.accelerated.computed,
            "accelerated": results.accelerated_limits,
            "conformity": results.verdicts and self.alone,
            "choice": self.limit_models,
            **{name: name in self.appendices for name in get_args(Appendix)},
            "predictions": self.planned or "predictions" in self.appendices,
        }

    def _silent(self, note: Finding) -> bool:
        """It speaks of something that the report was not asked for. A failed check of the headline always matters."""
        if note.code == "methods_use_failures":
            return not self.uses_lines
        if note.code == "no_plateau":
            # The curve's own section has just said so.
            return bool(self.results.headline and self.results.headline.reason == "runouts_on_line")
        if note.code == "limit_from_same_ramps":
            return self.protocol and not self.accelerated.leading_ramp
        if note.code in ("no_endurance_limit", "limit_not_established"):
            return self.stated_limit is not None
        if self._placed.get(note.topic) or note.topic == "diagnostics":
            return False
        if note.topic == "models":
            return bool(self.headline and self.headline.fit)
        return note.topic in get_args(Appendix) and note.topic not in (self.chosen or ())

    @cached_property
    def all_notes(self) -> list[Finding]:
        """Those on a limit model that was not adopted go with the choice of the model."""
        others = set(self.results.models) - {self.headline and self.headline.model}
        notes = (one for one in self.results.findings if one.severity == "note" and not self._silent(one))
        return [replace(one, topic="choice") if one.values.get("model") in others else one for one in notes]

    @property
    def cautions(self) -> list[Finding]:
        return [one for one in self.all_notes if one.topic in _ON_USE and one.code not in _OF_ABSENCE]

    def _own(self, notes: list[Finding]) -> list[Finding]:
        return [one for one in notes if repr(message_of(one, self.input.unit)) not in self.shared]

    def notes(self, *topics: str) -> list[Finding]:
        return self._own([one for one in self.all_notes if one.topic in topics])

    @property
    def unplaced_notes(self) -> list[Finding]:
        """The notes of sections that are absent for want of data: they say why."""
        return self._own([one for one in self.all_notes if not self._placed.get(one.topic)])

    @property
    def readings(self) -> list[Message]:
        """What reading took for granted, where the numbers depend on it."""
        return [message_of(one, self.input.unit) for one in self.input.assumptions if one.affects_numbers]

    @property
    def models(self) -> set[str]:
        """Those whose equations the pages use."""
        shown = {
            one.model for one in (self.headline, self.design_curve, *self.limit_models, *self.curved_models) if one
        }
        shown |= {*self.model_fits, *self.published} if self.compares_equations else set()
        shown |= {one.model for one in self.results.ranking or ()} if self.limit_models else set()
        shown |= {"power"} if self.curved_models else set()
        shown |= {"weibull", "weibull_shifted"} & set(self.results.curves) if "shifted" in self.appendices else set()
        if self.planned or {"predictions", "conversions"} & set(self.appendices):
            shown |= {"power", "exponential", "weibull"}
        return shown

    @property
    def methods(self) -> set[str]:
        shown = {
            one.method for one in (self.headline, self.design_curve, *self.limit_models, *self.curved_models) if one
        }
        shown |= {self.results.method} if self.results.method and self.compares_equations else set()
        return shown | ({"life_on_stress"} if "regressions" in self.appendices else set())
