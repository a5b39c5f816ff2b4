"""Whether a series' run-outs show an endurance limit, and which limit model describes it."""

from dataclasses import dataclass, field

from fatigue_report.analysis.basis.endurance_limit import EnduranceLimit
from fatigue_report.analysis.basis.findings import Findings
from fatigue_report.analysis.basis.ranking import Candidate
from fatigue_report.analysis.limits.bilinear import Bilinear
from fatigue_report.analysis.limits.limit_model import Bracketed, LimitFit
from fatigue_report.analysis.limits.random_limit import RandomLimit
from fatigue_report.analysis.lines.curve_fits import Fits, Lives
from fatigue_report.study import Series

LIMIT_MODELS: tuple[type[LimitFit], ...] = (Bilinear, RandomLimit)

# A smaller difference in AIC is no evidence for either of two models.
CLEAR_DIFFERENCE = 2


@dataclass
class Plateau:
    fits: dict[str, LimitFit] = field(default_factory=dict)
    bracket: tuple[float, float] | None = None
    """The two tested stresses between which the limit lies, when that is all that the data say."""
    candidates: dict[str, Candidate] = field(default_factory=dict)
    shown_by: tuple[type[LimitFit], ...] = ()
    """The models that are clearly better than a straight line, the preferred one first."""

    def usable(self, model: str | None) -> bool:
        """Whether it may be the headline when the spec asks for it."""
        fit = self.fits.get(model or "")
        return fit is not None and (fit.health.sound or not fit.flaw)

    @property
    def best(self) -> Candidate | None:
        """The one for the headline. A preferred straight model that is not eligible leaves its finite-life branch."""
        models = self.shown_by[:1] if self.shown_by and self.shown_by[0].straight else self.shown_by
        return next((one for model in models if (one := self.candidates[model.name]).eligible), None)

    def endurance_limit(self, requested: str | None) -> EnduranceLimit | None:
        name = requested
        if not self.usable(name):
            # Of models that are not eligible, a straight one reads the limit from the outcomes, not from a shape.
            shown = max(self.shown_by, key=lambda model: model.straight, default=None)
            name = self.best.model if self.best else shown.name if shown else None
        return self.fits[name].limit() if name in self.fits else None


def has_long_runouts(lives: Lives, fits: Fits) -> bool:
    """Whether a run-out outlasted the failures' own line. One that did not is what the line expects."""
    fit, runouts = fits.get("power", {}).get("life_on_stress"), lives.sample.where(~lives.sample.failed)
    return fit is not None and bool((runouts.lg_cycles > fit.curve.lg_life(runouts.stress)).any())


def find_plateau(series: Series, lives: Lives, fits: Fits, findings: Findings) -> Plateau:
    plateau, options, line = Plateau(), series.options, fits.get("power", {}).get("likelihood")
    if line is None or line.log_likelihood is None:
        return plateau
    telling = has_long_runouts(lives, fits)
    wanted = (model for model in LIMIT_MODELS if model.wanted(options, lives.sample, telling, findings))
    if not lives.sample.size:
        if any(wanted):
            findings.note("limit_needs_specimens", "models")
        return plateau
    for model in wanted:
        with findings.attempt("models"):
            _enter(plateau, model, lives, options.confidence)
    if telling:
        plateau.shown_by = _clearly_better(plateau, Candidate.of("power", 3, line.log_likelihood))
    if lives.sample.runouts and not plateau.shown_by:
        findings.note("no_plateau", "limit")
    return plateau


def _enter(plateau: Plateau, model: type[LimitFit], lives: Lives, confidence: float) -> None:
    flaw: str | None
    try:
        plateau.fits[model.name] = fit = model.fit(lives.sample, confidence=confidence)
    except Bracketed as gap:
        plateau.bracket = (gap.values["lower"], gap.values["upper"])
        likelihood, flaw = gap.log_likelihood, gap.code
    else:
        likelihood, flaw = fit.log_likelihood, fit.flaw
    plateau.candidates[model.name] = Candidate.of(model.name, model.parameter_count, likelihood, flaw)


def _clearly_better(plateau: Plateau, line: Candidate) -> tuple[type[LimitFit], ...]:
    """A model that is not eligible still shows a plateau, if it puts the limit among the tested stresses."""
    better = [
        model
        for model in LIMIT_MODELS
        if (one := plateau.candidates.get(model.name))
        and one.aic < line.aic - CLEAR_DIFFERENCE
        and (one.eligible or model.name not in plateau.fits or plateau.fits[model.name].among_tests)
    ]
    # A straight model is the simpler to use, so another must be clearly better to displace it.
    return tuple(sorted(better, key=lambda one: plateau.candidates[one.name].aic - CLEAR_DIFFERENCE * one.straight))
