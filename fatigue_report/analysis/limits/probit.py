"""The endurance limit from counts of failures and run-outs, by probit likelihood."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from scipy import special

from fatigue_report.analysis.basis.distributions import log_density
from fatigue_report.analysis.basis.equations import Floats
from fatigue_report.analysis.basis.findings import Unsupported
from fatigue_report.analysis.basis.fit import Health, Interval
from fatigue_report.analysis.basis.tallies import LevelTally, require_both_outcomes
from fatigue_report.analysis.limits.likelihood_region import Likelihood, Region, find_optimum, matched_deviance


@dataclass(frozen=True)
class Probit:
    mean: float | None
    """None when no level has both outcomes: the data then only bound it."""
    sd: float | None
    """None when it ran to zero: the outcomes overlap at one level at most."""
    lower_bound: float | None
    """The one-sided lower confidence bound of the mean; None where it is open. All bounds are nominal."""
    lower_tolerance: float | None
    """The one-sided lower confidence bound of the stress that the share `survival` endures."""
    log_likelihood: float
    intervals: Mapping[str, Interval]
    """By parameter: `mean`, `sd`."""
    health: Health


class ProbitLikelihood(Likelihood):
    """θ = (mean, sd) in units of the tests' mean stress."""

    names = ("mean", "sd")
    corners = (("sd", 1),)

    def __init__(self, tallies: Sequence[LevelTally]) -> None:
        stress, self.failures, self.runouts = np.array(
            sorted((tally.stress, tally.failures, tally.runouts) for tally in tallies)
        ).T
        tests = self.failures + self.runouts
        self.count, self.unit = int(tests.sum()), float(np.average(stress, weights=tests))
        self.x = stress / self.unit
        self.scales = np.full(2, math.sqrt(np.average((self.x - 1) ** 2, weights=tests)))
        self.lowest = np.array([0, np.diff(self.x).min() / 20])
        self.highest = np.array([2 * self.x[-1], 1])

    def starts(self) -> list[Floats]:
        return [np.array([1, self.scales[1]]), np.array([self.x[self.failures > 0][0], self.lowest[1]])]

    def __call__(self, theta: Floats) -> tuple[float, Floats]:
        z = (self.x - theta[0]) / theta[1]
        fails, survives, density = special.log_ndtr(z), special.log_ndtr(-z), log_density(z)
        pull = (self.runouts * np.exp(density - survives) - self.failures * np.exp(density - fails)) / theta[1]
        return float(self.failures @ fails + self.runouts @ survives), np.array([pull.sum(), pull @ z])


def fit_probit(tallies: Sequence[LevelTally], *, confidence: float = 0.95, survival: float = 0.9) -> Probit:
    """The normal law of the endurance limit that maximises Π P^failures·(1 − P)^runouts, P = Φ((σ − mean)/sd).

    The steps may be unequal and the order of the tests does not matter. Bounds are by the likelihood ratio, widened
    for a small test. Raises `Unsupported` unless failures grow more frequent with the stress.
    """
    require_both_outcomes(tallies)
    likelihood = ProbitLikelihood(tallies)
    optimum = find_optimum(likelihood, may_vanish=("sd",))
    if not optimum.health.converged:
        raise Unsupported("probit_not_converged")
    mean, sd = optimum.theta.tolist()
    if likelihood.stops(optimum.theta, ("mean",)):
        raise Unsupported("staircase_no_trend")
    lowest_failure = min(tally.stress for tally in tallies if tally.failures)
    highest_runout = max(tally.stress for tally in tallies if tally.runouts)
    # As the deviation runs to zero, the mean tends to the one level that has both outcomes.
    estimate = lowest_failure if lowest_failure == highest_runout else mean * likelihood.unit

    def region(confidence: float, survival: float = 0.5) -> Region:
        # An outcome tells about half as much as a measured limit would.
        return Region(optimum, matched_deviance(likelihood.count / 2, 1, confidence, survival))

    def lower_bound(survival: float) -> float | None:
        form = np.array([1, -special.ndtri(survival)])
        end = region(confidence, survival).end(lambda theta: (float(form @ theta), form), -1, ("mean",))
        return end * likelihood.unit if end is not None and end > 0 else None

    two_sided = region((1 + confidence) / 2)
    return Probit(
        mean=None if lowest_failure > highest_runout else estimate,
        sd=sd * likelihood.unit if optimum.health.sound else None,
        lower_bound=lower_bound(0.5),
        lower_tolerance=lower_bound(survival),
        log_likelihood=optimum.log_likelihood,
        intervals={
            name: two_sided.interval_of(name).mapped(lambda end: end * likelihood.unit) for name in likelihood.names
        },
        health=optimum.health,
    )
