"""When the curved models are fitted, and what they say of the headline curve."""

from collections.abc import Iterable, Mapping

import numpy as np
from scipy import special

from fatigue_report.analysis.basis.findings import Findings, Unsupported
from fatigue_report.analysis.basis.ranking import BETTER_AIC, FAR_BETTER_AIC, Candidate
from fatigue_report.analysis.curved.box_cox import BoxCox
from fatigue_report.analysis.curved.curved_model import CurvedFit
from fatigue_report.analysis.curved.nishijima import Nishijima
from fatigue_report.analysis.lines.curve_fits import Fits, Lives
from fatigue_report.study import Options

CURVED_MODELS: tuple[type[CurvedFit], ...] = (BoxCox, Nishijima)

_FAILURES_OF_A_LARGE_SERIES = 20
_MOST_SPECIMENS_UNASKED = 2000
_SIGNIFICANCE = 0.01


def _rejects_line(lives: Lives, fits: Fits) -> bool:
    """By the likelihood ratio against the Box–Cox model, which holds the line and has two parameters more."""
    line = fits.get("power", {}).get("likelihood")
    large = lives.sums.size >= _FAILURES_OF_A_LARGE_SERIES and lives.sample.size <= _MOST_SPECIMENS_UNASKED
    if not large or line is None or line.log_likelihood is None:
        return False
    try:
        gain = BoxCox.optimum(lives.sample)[1].log_likelihood - line.log_likelihood
    except Unsupported:
        return False
    return bool(special.chdtrc(2, max(2 * gain, 0)) < _SIGNIFICANCE)


def fit_curved(options: Options, lives: Lives, fits: Fits, findings: Findings) -> dict[str, CurvedFit]:
    """All of them if the spec asks or a large series rejects the line, and in any case one that the spec names."""
    every = _rejects_line(lives, fits) if options.curved is None else options.curved
    wanted = [model for model in CURVED_MODELS if every or model.name == options.model]
    if wanted and (lives.obstacle or not lives.sample.size):
        findings.note("curved_needs_specimens", "curved")
        return {}
    found: dict[str, CurvedFit] = {}
    for model in wanted:
        with findings.attempt("curved"):
            found[model.name] = model.fit(lives.sample, confidence=options.confidence)
    return found


def _quantiles_fall(fit: CurvedFit, options: Options, lives: Lives) -> bool:
    tested = [lives.sample.stress[0], lives.sample.stress[-1], *options.at_stresses]
    stress = np.geomspace(min(tested), max(tested), 100)
    curves = [fit.life_model.quantile(stress, p) for p in (*options.failure_probabilities, 1 - options.survival)]
    return all(np.all(lives[:-1] >= lives[1:]) for lives in curves)


def review_curved(
    curved: Mapping[str, CurvedFit],
    headline: str,
    ranking: Iterable[Candidate],
    options: Options,
    lives: Lives,
    findings: Findings,
) -> None:
    """A curved model heads a report only when the spec names it, so a clearly better one is advised."""
    falling = [fit for fit in curved.values() if _quantiles_fall(fit, options, lives)]
    if shown := curved.get(headline):
        if shown not in falling:
            findings.warn("quantiles_rise", "curve")
        if shown.flaw:
            findings.warn("curved_on_bound", "curve")
    aic = shown.aic if shown else next((one.aic for one in ranking if one.model == headline), None)
    best = min((fit for fit in falling if not fit.flaw), key=lambda fit: fit.aic, default=None)
    if aic is not None and best and (difference := aic - best.aic) > BETTER_AIC:
        report = findings.warn if difference > FAR_BETTER_AIC else findings.note
        report("curved_better", "curved", model=best.name, difference=difference)
