"""A series' results as the templates ask for them: what to show, chosen but not computed."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import get_args

from fatigue_report.analysis.accelerated.locati import Locati
from fatigue_report.analysis.accelerated.ramp import RampPrediction, RampResult
from fatigue_report.analysis.basis.equations import Curve, cycles_from
from fatigue_report.analysis.basis.findings import Finding
from fatigue_report.analysis.basis.fit import Fit, Interval
from fatigue_report.analysis.basis.levels import Level
from fatigue_report.analysis.basis.life_model import StrengthRow
from fatigue_report.analysis.basis.model_fit import ModelFit
from fatigue_report.analysis.judging.design_values import beyond_tests, horizontal_branch, outside
from fatigue_report.analysis.series_results import SeriesResults
from fatigue_report.report.digits import CurveDigits, curve_digits
from fatigue_report.study import Appendix, LocatiTest, Series, Specimen

# A longer list is attached as a file, and the pages give the summary of each level.
MOST_LISTED = 300
_MOST_LEVELS = 40


@dataclass(frozen=True)
class ShownCurve:
    """A fit or a limit model in one form. `values` are its statistics other than the curve's parameters."""

    model: str
    method: str
    curve: Curve
    values: Mapping[str, float]
    intervals: Mapping[str, Interval]
    stress_range: tuple[float, float] | None
    fit: ModelFit | None = None
    """Set for a model that is more than its line."""


def _shown(model: str, method: str, curve: Curve, fit: object, stress_range: tuple[float, float] | None) -> ShownCurve:
    names = ("endurance_limit", "s_lg_life", "s_lg_limit", "r2", "lg_knee", "weibull_shape", "T_N", "T_S")
    values = {name: value for name in names if (value := getattr(fit, name, None)) is not None}
    intervals = {
        name: one for name, one in getattr(fit, "intervals", {}).items() if name in {*values, *curve.parameters}
    }
    return ShownCurve(model, method, curve, values, intervals, stress_range)


@dataclass(frozen=True)
class SeriesView:
    results: SeriesResults
    chosen: tuple[Appendix, ...] | None
    """The appendices that the spec asks for."""
    alone: bool
    """Whether it is the report's only series."""

    @property
    def input(self) -> Series:
        return self.results.input

    @property
    def limit(self) -> float | None:
        return self.results.endurance_limit.value if self.results.endurance_limit else None

    @property
    def tested(self) -> bool:
        series = self.input
        measured = any(ramp.fracture_stress for ramp in series.ramps)
        return bool(self.results.levels or series.staircase or series.tallies or series.locati or measured)

    @property
    def planned(self) -> bool:
        """Nothing is known but the endurance limit."""
        return not (self.tested or self.input.specimens or self.input.curves)

    @cached_property
    def stress_range(self) -> tuple[float, float] | None:
        """Of the tests at constant amplitude."""
        stresses = [one.stress for one in self.input.specimens if one.counts] + [
            row.stress for row in self.input.levels
        ]
        return (min(stresses), max(stresses)) if stresses else None

    def shown(self, model: str, method: str) -> ShownCurve:
        if fit := self.results.models.get(model):
            return replace(_shown(model, method, fit.curve, fit, self.stress_range), fit=fit)
        line = self.results.fits[model][method]
        return _shown(model, method, line.curve, line, line.stress_range)

    @cached_property
    def headline(self) -> ShownCurve | None:
        headline = self.results.headline
        return self.shown(headline.model, headline.method) if headline else None

    @cached_property
    def design_curve(self) -> ShownCurve | None:
        """The curve that the bounds belong to. It is the headline, unless that was fitted the other way."""
        design = self.results.design
        return self.shown(design.design_basis.model, design.design_basis.method) if design else None

    @property
    def limit_models(self) -> list[ShownCurve]:
        return [self.shown(model, "likelihood") for model in self.results.models]

    @property
    def knee_cycles(self) -> float | None:
        lg_knee = self.headline.values.get("lg_knee") if self.headline else None
        return cycles_from(lg_knee) if lg_knee is not None and 0 < lg_knee < 100 else None

    @property
    def model_fits(self) -> dict[str, Fit]:
        """The three classic models by the series' method, and the shifted one if it is the headline."""
        fits, method = self.results.fits, self.results.method
        models = ["power", "exponential", "weibull"]
        models += ["weibull_shifted"] if self.headline and self.headline.model == "weibull_shifted" else []
        return {model: fits[model][method] for model in models if method and method in fits.get(model, {})}

    @property
    def published(self) -> dict[str, Fit]:
        """Published curves that stand beside the series' own."""
        if self.results.method == "published":
            return {}
        return {model: fits["published"] for model, fits in self.results.fits.items() if "published" in fits}

    @property
    def best_model(self) -> str | None:
        """The one with the least scatter, if all were fitted to the same specimens."""
        scatter = {model: fit.s_lg_life for model, fit in self.model_fits.items() if fit.s_lg_life}
        if len(scatter) < 2 or len({fit.count for fit in self.model_fits.values()}) > 1:
            return None
        return min(scatter, key=lambda model: scatter[model])

    def digits(self, *curves: Curve) -> CurveDigits:
        """Enough for the tested stresses, the endurance limit and the high-cycle range."""
        stresses = [level.stress for level in self.results.levels] + list(self.stress_range or ())
        # A curve with a small exponent reaches 10⁴ cycles only at a stress that no material bears.
        highest = 3 * max(stresses, default=math.inf)
        stresses += [min(curve.strength(cycles), highest) for curve in curves for cycles in (1e4, 1e6)]
        stresses += [self.limit] if self.limit and all(not curve.model.shift for curve in curves) else []
        return curve_digits(curves, [stress for stress in stresses if 0 < stress < math.inf])

    @property
    def listed(self) -> bool:
        return max(len(self.input.specimens), len(self.input.staircase)) <= MOST_LISTED

    @property
    def staircase_count(self) -> int:
        staircase = self.results.staircase
        return sum(tally.failures + tally.runouts for tally in staircase.tallies) if staircase else 0

    @property
    def set_aside(self) -> list[Specimen]:
        return [one for one in (*self.input.specimens, *self.input.staircase) if not one.counts]

    @property
    def warnings(self) -> list[Finding]:
        return [finding for finding in self.results.findings if finding.severity == "warning"]

    def notes(self, *topics: str) -> list[Finding]:
        return [one for one in self.results.findings if one.severity == "note" and one.topic in topics]

    def has(self, appendix: Appendix) -> bool:
        results, studies = self.results, self.results.studies
        data = {
            "regressions": studies.conjugate,
            "shifted": "weibull_shifted" in results.curves or studies.individual_limits,
            "composite": studies.composite and studies.composite.join,
            "conversions": studies.conversions,
            "predictions": not self.planned and (studies.predicted or studies.test_base_advice),
            "diagnostics": results.diagnostics and (results.diagnostics.checks or results.diagnostics.residuals),
        }
        return bool(data[appendix])

    @cached_property
    def appendices(self) -> tuple[Appendix, ...]:
        """Those asked for; by default, the checks of a lone series and the studies that the spec's keys call for."""
        series, published_only = self.input, bool(self.input.curves) and not self.results.levels
        by_default = {
            "regressions": self.alone and not self.results.counts.runouts,
            "diagnostics": self.alone,
            "shifted": series.shift is not None or series.options.model == "weibull_shifted",
            "conversions": series.upper_stress is not None or (published_only and not series.ramps),
        }
        wanted = self.chosen if self.chosen is not None else [name for name, shown in by_default.items() if shown]
        return tuple(name for name in get_args(Appendix) if name in wanted and self.has(name))

    @property
    def unplaced_notes(self) -> list[Finding]:
        """The notes of sections that are absent for want of data: they say why. Studies not asked for stay silent."""
        results = self.results
        shown = {
            "specimens": self.input.specimens or self.input.levels,
            "curve": self.headline,
            "staircase": results.staircase,
            "limit": self.limit_models,
            "design": results.design,
            "models": len(self.model_fits) > 1 or self.published,
            "ramps": results.ramps,
            "accelerated": results.accelerated_limits,
            "conformity": results.verdicts,
            **{name: self.has(name) for name in get_args(Appendix)},
        }
        shown["predictions"] = shown["predictions"] or self.planned
        # A failed check of the headline matters even where its appendix is not printed.
        shown["diagnostics"] = "diagnostics" in self.appendices
        return [one for one in results.findings if one.severity == "note" and not shown.get(one.topic)]

    @property
    def models(self) -> set[str]:
        """Those whose equations the pages use."""
        shown = {one.model for one in (self.headline, self.design_curve, *self.limit_models) if one}
        shown |= {*self.model_fits, *self.published}
        shown |= {"weibull", "weibull_shifted"} & set(self.results.curves) if "shifted" in self.appendices else set()
        if self.planned or {"predictions", "conversions"} & set(self.appendices):
            shown |= {"power", "exponential", "weibull"}
        return shown

    @property
    def methods(self) -> set[str]:
        shown = {one.method for one in (self.headline, self.design_curve, *self.limit_models) if one}
        shown |= {self.results.method} if self.results.method else set()
        return shown | ({"life_on_stress"} if "regressions" in self.appendices else set())

    def fit_of(self, model: str) -> Fit:
        """The fit behind the curve that the derived results use."""
        curve = self.results.curves[model]
        return next((fit for fit in self.results.fits.get(model, {}).values() if fit.curve == curve), Fit(curve))

    @property
    def spanned_lives(self) -> tuple[float, float] | None:
        """The lives of a straight headline curve at the top and at the bottom of its range."""
        headline = self.headline
        if not headline or not headline.stress_range or headline.fit:
            return None
        longest, shortest = (headline.curve.life(stress) for stress in headline.stress_range)
        return (shortest, longest) if 1 <= shortest <= longest < 1e12 else None

    @property
    def horizontal_branch(self) -> float:
        """The stress below which the design's sloping line no longer describes the specimens; 0 if there is none."""
        design = self.results.design
        return horizontal_branch(design.life_model, self.limit) if design else 0

    def extrapolates(self, row: StrengthRow, stress: float | None) -> bool:
        """Whether one strength of a row lies beyond the tested stresses or lives."""
        if stress is None or self.results.design is None:
            return False
        basis = self.results.design.design_basis
        return beyond_tests(row.cycles, basis) or (not row.at_limit and outside(stress, basis.stress_range))

    @property
    def extrapolates_strength(self) -> bool:
        rows = self.results.design.strengths if self.results.design else ()
        return any(self.extrapolates(row, stress) for row in rows for stress in (*row.stresses, row.lower_stress))

    @property
    def summarised_levels(self) -> tuple[Level, ...]:
        """Nothing where the levels would only repeat the list of specimens; an even choice where they are very many."""
        levels = self.results.levels
        if self.input.specimens and self.listed and 2 * len(levels) > self.results.counts.specimens:
            return ()
        return levels[:: math.ceil(len(levels) / _MOST_LEVELS) or 1]

    @property
    def screened(self) -> bool:
        """Whether the pages use Smirnov's criterion."""
        tests = [level.smirnov for level in self.summarised_levels] + [ramp.smirnov for ramp in self.results.ramps]
        return any(tests) or bool(self.results.ramp_errors)

    @property
    def leading_ramps(self) -> list[RampResult]:
        """The one that page 1 quotes: the first that was measured, or else the first.

        None if the limit came from these tests, which would then only agree with themselves.
        """
        if (limit := self.results.endurance_limit) and limit.origin in ("prot", "ramp"):
            return []
        return sorted((ramp for ramp in self.results.ramps if ramp.models), key=lambda ramp: not ramp.measured)[:1]

    @property
    def ramp_predictions(self) -> list[RampPrediction]:
        return [one for ramp in self.results.ramps for one in ramp.models.values()]

    @property
    def limits_from_fractures(self) -> dict[str, tuple[float, ...]]:
        """By model, where there are enough to draw."""
        found = self.results.accelerated_limits
        return {model: one.values for model, one in found.from_curve.items() if len(one.values) > 2} if found else {}

    @property
    def locati_tests(self) -> list[tuple[int, LocatiTest, Locati]]:
        found = self.results.accelerated_limits
        pairs = zip(self.input.locati, (found and found.locati) or (), strict=False)
        return [(number, test, result) for number, (test, result) in enumerate(pairs, 1) if result]
