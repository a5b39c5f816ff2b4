"""Whether a series' run-outs show an endurance limit, and which limit model describes it."""

from dataclasses import dataclass, field
from typing import Literal

from fatigue_report.analysis.bilinear import Bilinear, Bracketed, fit_bilinear
from fatigue_report.analysis.curve_fits import Fits, Lives
from fatigue_report.analysis.findings import Findings
from fatigue_report.analysis.limit import EnduranceLimit
from fatigue_report.analysis.random_limit import RandomLimit, fit_random_limit, has_enough_failures
from fatigue_report.analysis.ranking import Candidate
from fatigue_report.study import Series

LimitModel = Literal["bilinear", "random_limit"]

# A smaller difference in AIC is no evidence for either of two models.
CLEAR_DIFFERENCE = 2
_PARAMETERS = 5
# Unless it is asked for, the random-limit model is not fitted to more specimens: each needs an integral.
_MOST_FOR_RANDOM_LIMIT = 2000


@dataclass
class Plateau:
    bilinear: Bilinear | None = None
    random_limit: RandomLimit | None = None
    bracket: tuple[float, float] | None = None
    """The two tested stresses between which the limit lies, when that is all that the data say."""
    candidates: dict[LimitModel, Candidate] = field(default_factory=dict)
    limits: dict[LimitModel, EnduranceLimit] = field(default_factory=dict)
    shown_by: tuple[LimitModel, ...] = ()
    """The models that are clearly better than a straight line, the preferred one first."""

    def fit(self, model: str) -> Bilinear | RandomLimit | None:
        return {"bilinear": self.bilinear, "random_limit": self.random_limit}.get(model)

    def usable(self, model: str | None) -> bool:
        """Whether it may be the headline when the spec asks for it."""
        fit = self.fit(model or "")
        return fit is not None and (
            fit.health.sound or any(one.eligible for one in self.candidates.values() if one.model == model)
        )

    @property
    def best(self) -> LimitModel | None:
        """The one for the headline. A preferred bilinear model that is not eligible leaves its finite-life branch."""
        models = self.shown_by[:1] if self.shown_by[:1] == ("bilinear",) else self.shown_by
        return next((model for model in models if self.candidates[model].eligible), None)

    def endurance_limit(self, requested: str | None) -> EnduranceLimit | None:
        asked = [model for model in self.limits if model == requested and self.usable(model)]
        # Of two models that are not eligible, the bilinear one reads the limit from the outcomes, not from a shape.
        model = next(iter(asked), self.best) or ("bilinear" if "bilinear" in self.shown_by else "random_limit")
        return self.limits.get(model) if asked or self.shown_by else None


def has_long_runouts(lives: Lives, fits: Fits) -> bool:
    """Whether a run-out outlasted the failures' own line. One that did not is what the line expects."""
    fit, runouts = fits.get("power", {}).get("life_on_stress"), lives.sample.where(~lives.sample.failed)
    return fit is not None and bool((runouts.lg_cycles > fit.curve.lg_life(runouts.stress)).any())


def find_plateau(series: Series, lives: Lives, fits: Fits, findings: Findings) -> Plateau:
    plateau, options, line = Plateau(), series.options, fits.get("power", {}).get("likelihood")
    if line is None or line.log_likelihood is None:
        return plateau
    telling = has_long_runouts(lives, fits)
    random_limit = options.model == "random_limit" or options.random_limit
    if not lives.sample.size:
        if random_limit or options.model == "bilinear":
            findings.note("limit_needs_specimens", "models")
        return plateau
    if telling or options.model == "bilinear":
        with findings.attempt("models"):
            _add_bilinear(plateau, lives, options.confidence)
    if random_limit is None and telling and has_enough_failures(lives.sums):
        random_limit = lives.sample.size <= _MOST_FOR_RANDOM_LIMIT
        if not random_limit:
            findings.note("random_limit_skipped", "models", most=_MOST_FOR_RANDOM_LIMIT)
    if random_limit:
        with findings.attempt("models"):
            plateau.random_limit = fit_random_limit(lives.sample, confidence=options.confidence)
            _enter(plateau, "random_limit", plateau.random_limit)
    if telling:
        plateau.shown_by = _clearly_better(plateau, Candidate.of("power", 3, line.log_likelihood))
    if lives.sample.runouts and not plateau.shown_by:
        findings.note("no_plateau", "limit")
    return plateau


def _add_bilinear(plateau: Plateau, lives: Lives, confidence: float) -> None:
    try:
        plateau.bilinear = fit_bilinear(lives.sample, confidence=confidence)
    except Bracketed as gap:
        plateau.bracket = (gap.values["lower"], gap.values["upper"])
        plateau.candidates["bilinear"] = Candidate.of("bilinear", _PARAMETERS, gap.log_likelihood, "limit_bracketed")
    else:
        _enter(plateau, "bilinear", plateau.bilinear)


def _enter(plateau: Plateau, model: LimitModel, fit: Bilinear | RandomLimit) -> None:
    interval, reason = fit.intervals["endurance_limit"], None
    if interval.lower is None or interval.upper is None:
        reason = "limit_open"
    elif model == "random_limit" and not fit.health.sound:
        # With one level of both outcomes the bilinear limit's scatter vanishes, but its line and its limit stand.
        reason = "on_bound"
    plateau.candidates[model] = Candidate.of(model, _PARAMETERS, fit.log_likelihood, reason)
    plateau.limits[model] = fit.life_model.endurance_limit(model)


def _clearly_better(plateau: Plateau, line: Candidate) -> tuple[LimitModel, ...]:
    """A model that is not eligible still shows a plateau, if it puts the limit among the tested stresses."""
    better = [
        model
        for model, one in plateau.candidates.items()
        if one.aic < line.aic - CLEAR_DIFFERENCE
        and (one.eligible or model not in plateau.limits or not plateau.limits[model].extrapolated)
    ]
    # The bilinear model is the simpler to use, so the other must be clearly better to displace it.
    return tuple(
        sorted(better, key=lambda model: plateau.candidates[model].aic - CLEAR_DIFFERENCE * (model == "bilinear"))
    )
