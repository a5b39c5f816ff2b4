"""Every curve model of a series by every method that its data allow."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import get_args

from fatigue_report.analysis.basis.equations import Model, Power, model_named, published_curve
from fatigue_report.analysis.basis.findings import Findings, Unsupported
from fatigue_report.analysis.basis.fit import Fit
from fatigue_report.analysis.basis.sample import Sample, Sums
from fatigue_report.analysis.lines.least_squares import fit_least_squares, usable
from fatigue_report.analysis.lines.likelihood import fit_likelihood
from fatigue_report.analysis.lines.shift import Shift, find_shift
from fatigue_report.study import CurveModel, Method, Regression, Series

Fits = dict[str, dict[str, Fit]]

CURVE_MODELS: tuple[CurveModel, ...] = get_args(CurveModel)
_FITTED: tuple[Method, ...] = (*get_args(Regression), "likelihood")


@dataclass(frozen=True, eq=False)
class Lives:
    """A series' tests at constant amplitude: specimens, or sums per level with an empty sample."""

    sample: Sample
    sums: Sums

    @classmethod
    def of(cls, series: Series) -> "Lives":
        if series.levels:
            return cls(Sample.of_specimens(()), Sums.of_levels(series.levels))
        sample = Sample.of_specimens(series.specimens)
        return cls(sample, sample.sums())

    @property
    def data(self) -> Sample | Sums:
        return self.sample if self.sample.size else self.sums

    @cached_property
    def obstacle(self) -> Unsupported | None:
        """Why the failures give no falling line, if they do not."""
        try:
            usable(self.sums, Power())
        except Unsupported as reason:
            return reason
        return None


def shift_of(series: Series, lives: Lives, findings: Findings) -> Shift | None:
    if lives.obstacle:
        return None
    with findings.attempt("shifted"):
        shift = find_shift(lives.sums, series.shift)
        if shift.health.on_bound:
            findings.note("shift_at_zero" if shift.A == 0 else "shift_at_lowest_stress", "shifted")
        elif not shift.health.converged:
            raise Unsupported("not_converged", model="weibull_shifted")
        return shift
    return None


def fit_curves(
    series: Series,
    lives: Lives,
    shift: Shift | None,
    limit: float | None,
    findings: Findings,
    models: tuple[CurveModel, ...] = CURVE_MODELS,
) -> Fits:
    fits: Fits = {}
    for name in () if lives.obstacle else models:
        if (name == "weibull" and limit is None) or (name == "weibull_shifted" and shift is None):
            continue
        model = model_named(name, endurance_limit=limit, shift=shift.A if shift else None)
        for method in _FITTED:
            with findings.attempt("models"):
                if fit := _fit(series, lives, model, method, limit):
                    health = shift.health if shift and name == "weibull_shifted" else fit.health
                    fits.setdefault(name, {})[method] = replace(fit, health=health)
    if limit is not None and "weibull" in fits:
        _note_left_out(lives.sums, limit, findings)
    for published in series.curves:
        with findings.attempt("models"):
            curve = published_curve(published, limit)
            fit = Fit(curve, stress_range=published.stress_range, r2=published.r2, lg_knee=curve.lg_knee(limit))
            fits.setdefault(published.model, {}).setdefault("published", fit)
    return fits


def _fit(series: Series, lives: Lives, model: Model, method: Method, limit: float | None) -> Fit | None:
    options = series.options
    try:
        if method == "likelihood":
            return fit_likelihood(
                lives.data,
                model,
                life_distribution=options.life_distribution,
                endurance_limit=limit,
                confidence=options.confidence,
            )
        if method != "published":
            return fit_least_squares(lives.sums, model, method, endurance_limit=limit, confidence=options.confidence)
    except Unsupported as reason:
        # The power line falls, so the general sentence would be untrue. No scatter is said once, of the headline.
        if reason.code == "life_does_not_fall":
            raise Unsupported("line_does_not_fall", model=model.name) from reason
        if reason.code != "no_scatter":
            raise
    return None


def _note_left_out(sums: Sums, limit: float, findings: Findings) -> None:
    below = sums.stress <= limit
    if below.any():
        lowest, highest = sums.stress[below][[0, -1]].tolist()
        count = int(sums.count[below].sum())
        if lowest == highest:
            findings.note("failures_left_out_at", "models", count=count, stress=lowest)
        else:
            findings.note("failures_left_out", "models", count=count, lowest=lowest, highest=highest)
