"""Which curve page 1 gives, which method feeds the derived results, and the design values that go with them."""

from collections.abc import Container, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import cast

from fatigue_report.analysis.basis.distributions import DISTRIBUTIONS
from fatigue_report.analysis.basis.endurance_limit import EnduranceLimit
from fatigue_report.analysis.basis.equations import Curve, Model
from fatigue_report.analysis.basis.findings import Findings, Unsupported
from fatigue_report.analysis.basis.life_model import Design, DesignBasis, LifeModel
from fatigue_report.analysis.basis.model_fit import ModelFit
from fatigue_report.analysis.judging.design_values import design_values
from fatigue_report.analysis.limits.plateau import Plateau
from fatigue_report.analysis.lines.bootstrap_bounds import likelihood_bounds
from fatigue_report.analysis.lines.curve_fits import Fits, Lives
from fatigue_report.analysis.lines.exact_bounds import exact_bounds
from fatigue_report.analysis.lines.likelihood import censored_line
from fatigue_report.study import LEVEL_TOLERANCE, HeadlineModel, Method, Options, Series


@dataclass(frozen=True)
class Headline:
    """The curve that page 1 gives, and the reason why it is this one: the message `term.reason.<reason>`."""

    model: HeadlineModel
    method: Method
    reason: str


def choose_method(options: Options, lives: Lives, fits: Fits, plateau: Plateau) -> Method | None:
    """The spec's if it gave a curve. Beside a plateau the default is the failures' line: the finite-life branch."""
    censored = lives.sample.runouts or options.life_distribution == "weibull"
    likelihood: Method | None = "likelihood" if censored and not plateau.shown_by else None
    wishes: tuple[Method | None, ...] = (options.method, likelihood, "life_on_stress", "published")
    return next((method for method in wishes if any(method in by_method for by_method in fits.values())), None)


def curves_of(fits: Fits, method: Method | None) -> dict[str, Curve]:
    return {name: by_method[method].curve for name, by_method in fits.items() if method and method in by_method}


def choose_headline(
    series: Series, fits: Fits, method: Method | None, plateau: Plateau, findings: Findings, curved: Container[str]
) -> Headline | None:
    if method is None:
        return None
    options = series.options
    headline = _requested(options, fits, method, plateau, curved) or _default(series, fits, method, plateau)
    if options.model and options.model != headline.model:
        findings.warn("model_unavailable", "curve", wanted=options.model, model=headline.model)
    if options.method and options.method != method:
        findings.warn("method_unavailable", "curve", wanted=options.method, method=headline.method)
    return headline


def _requested(
    options: Options, fits: Fits, method: Method, plateau: Plateau, curved: Container[str]
) -> Headline | None:
    if options.model is None:
        return None
    if plateau.usable(options.model) or options.model in curved:
        return Headline(options.model, "likelihood", "requested")
    if method in fits.get(options.model, {}):
        return Headline(options.model, method, "requested")
    if options.method is None and "published" in fits.get(options.model, {}):
        return Headline(options.model, "published", "requested")
    return None


def _default(series: Series, fits: Fits, method: Method, plateau: Plateau) -> Headline:
    asked = series.options.method == method
    if plateau.best and not (asked and method != "likelihood"):
        eligible = [one.aic for one in plateau.candidates.values() if one.eligible]
        simpler = plateau.best.aic > min(eligible)
        return Headline(plateau.best.model, "likelihood", "plateau_simpler" if simpler else "plateau")
    if method == "published":
        given = [curve.model for curve in series.curves if "published" in fits.get(curve.model, {})]
        return Headline("power" if "power" in given else given[0], method, "published")
    model = cast(HeadlineModel, next(iter(curves_of(fits, method))))
    if asked:
        return Headline(model, method, "requested_method")
    if plateau.shown_by:
        return Headline(model, method, "finite_life_branch")
    censored = method == "likelihood" and any(one.outcome == "runout" and one.counts for one in series.specimens)
    return Headline(model, method, "runouts_on_line" if censored else "default")


def design_of(
    series: Series,
    lives: Lives,
    headline: Headline,
    fits: Fits,
    plateau: Plateau,
    limit: EnduranceLimit | None,
    level_stresses: Sequence[float],
    curved: Mapping[str, ModelFit],
) -> Design | None:
    """None when life has no known scatter."""
    options, sample = series.options, lives.sample
    if lives.obstacle:
        return None
    # Run-outs show how far the tests really went; without them the stated base is all that there is to go by.
    base = None if sample.runouts else series.test_base
    longest = max(10 ** float(sample.lg_cycles.max()), base or 0) if sample.size else base
    basis = DesignBasis(
        headline.model,
        "likelihood",
        "nominal",
        options.confidence,
        options.survival,
        options.failure_probabilities,
        (level_stresses[-1], level_stresses[0]),
        longest,
    )
    life_model: LifeModel
    if fit := {**plateau.fits, **curved}.get(headline.model):
        life_model, basis = fit.life_model, replace(basis, band="pointwise")
    else:
        model = fits[headline.model][headline.method].curve.model
        try:
            life_model, basis = _line(options, lives, headline, model, basis)
        except Unsupported:
            return None
        if lives.sums.stress[0] <= model.shift:
            # The equation would promise an unlimited life where specimens have failed.
            level_stresses = [stress for stress in level_stresses if stress > model.shift]
        # These bounds take the shift as known.
        if (model.name == "weibull" and limit and limit.estimated) or fitted_shift(series, headline):
            basis = replace(basis, bound="nominal")
    return design_values(
        life_model,
        basis,
        level_stresses,
        at_stresses=options.at_stresses,
        at_cycles=options.at_cycles,
        endurance_limit=limit.value if limit else None,
    )


def fitted_shift(series: Series, headline: Headline) -> bool:
    return headline.model == "weibull_shifted" and (series.shift is None or headline.method == "published")


def _line(
    options: Options, lives: Lives, headline: Headline, model: Model, basis: DesignBasis
) -> tuple[LifeModel, DesignBasis]:
    runouts = bool((~lives.sample.failed & (lives.sample.stress > model.shift)).any())
    if headline.method == "likelihood" and (runouts or options.life_distribution != "lognormal"):
        line = censored_line(lives.data, model, DISTRIBUTIONS[options.life_distribution])
        bounds = likelihood_bounds(line, confidence=options.confidence)
        return bounds, replace(
            basis,
            bound="simulated" if bounds.simulation else "nominal",
            stress_range=_range_of_evidence(lives, bounds.curve),
            life_distribution=options.life_distribution,
        )
    exact, used = exact_bounds(lives.sums, model, confidence=options.confidence), lives.sums.above(model.shift).stress
    # Run-outs among or above the failures' stresses are lives that the line has not seen.
    ignored = (~lives.sample.failed & (lives.sample.stress >= used[0] * (1 - LEVEL_TOLERANCE))).any()
    stress_range = (float(used[0]), float(used[-1]))
    return exact, replace(
        basis, method="life_on_stress", bound="nominal" if ignored else "exact", stress_range=stress_range
    )


def _range_of_evidence(lives: Lives, curve: Curve) -> tuple[float, float]:
    """A run-out far short of its expected life does not test the line at its stress."""
    sample = lives.sample
    telling = sample.failed | (sample.lg_cycles > curve.lg_life(sample.stress) - 1)
    stress = sample.stress[telling & (sample.stress > curve.model.shift)]
    return float(stress[0]), float(stress[-1])
