"""A series' curves and limit as the pages, the figures and the terminal show them: chosen, but not computed."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

from fatigue_report.analysis.basis.equations import Curve, cycles_from
from fatigue_report.analysis.basis.findings import Finding
from fatigue_report.analysis.basis.fit import Fit, Interval
from fatigue_report.analysis.basis.model_fit import ModelFit
from fatigue_report.analysis.series_results import SeriesResults
from fatigue_report.report.digits import CurveDigits, curve_digits
from fatigue_report.report.views.limit import StatedLimit, stated_limit
from fatigue_report.report.views.witnesses import Witnesses
from fatigue_report.study import Appendix, Series

# A longer list is attached as a file, and the pages give the summary of each level.
MOST_LISTED = 300
_RESTATED = ("lg_knee", "T_N", "T_S")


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

    @property
    def parameters(self) -> dict[str, float]:
        """Without the statistics that only restate them."""
        return {**self.curve.parameters, **{name: one for name, one in self.values.items() if name not in _RESTATED}}


def _shown(model: str, method: str, curve: Curve, fit: object, stress_range: tuple[float, float] | None) -> ShownCurve:
    names = ("endurance_limit", "s_lg_life", "s_lg_limit", "r2", "lg_knee", "weibull_shape", "T_N", "T_S")
    values = {name: value for name in names if (value := getattr(fit, name, None)) is not None}
    # The endurance limit has one bound, on page 1, so a model's asymptote is given none.
    bounded = {*values, *curve.parameters} - {"endurance_limit", *_RESTATED}
    intervals = {name: one for name, one in getattr(fit, "intervals", {}).items() if name in bounded}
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
        """The one that the derived curves rest on, which may be an asymptote."""
        return self.results.endurance_limit.value if self.results.endurance_limit else None

    @cached_property
    def stated_limit(self) -> StatedLimit | None:
        return stated_limit(self.results, self.witnesses)

    @cached_property
    def witnesses(self) -> Witnesses:
        return Witnesses.of(self.input)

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
        if fit := self.results.model_fits.get(model):
            shown = _shown(model, method, fit.curve, fit, self.stress_range)
            return replace(shown, values={**shown.values, **fit.statistics}, fit=fit)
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
        return self.knee_of(self.headline.values.get("lg_knee") if self.headline else None)

    @staticmethod
    def knee_of(lg_knee: float | None) -> float | None:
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

    def digits(self, *curves: Curve) -> CurveDigits:
        """Enough for the tested stresses, the endurance limit and the high-cycle range."""
        stresses = [level.stress for level in self.results.levels] + list(self.stress_range or ())
        # A curve with a small exponent reaches 10⁴ cycles only at a stress that no material bears.
        highest = 3 * max(stresses, default=math.inf)
        stresses += [min(curve.strength(cycles), highest) for curve in curves for cycles in (1e4, 1e6)]
        stresses += [self.limit] if self.limit and all(not curve.model.shift for curve in curves) else []
        return curve_digits(curves, [stress for stress in stresses if 0 < stress < math.inf])

    @property
    def warnings(self) -> list[Finding]:
        return [finding for finding in self.results.findings if finding.severity == "warning"]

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
