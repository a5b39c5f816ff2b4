"""Fatigue tests simulated from known materials, for the benchmarks and the tests."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import optimize, stats

from fatigue_report.analysis.basis.sample import Sample
from fatigue_report.study import Ramp, Specimen


@dataclass(frozen=True)
class Material:
    """lg N = C − m·lg σ + s_lg_life·z above each specimen's own limit, or with σ less that limit if `curved`."""

    m: float
    C: float
    s_lg_life: float
    endurance_limit: float | None = None
    s_lg_limit: float = 0.0
    curved: bool = False
    weibull: bool = False

    @property
    def scatter(self):
        """Of median 0, with the deviation s_lg_life."""
        if not self.weibull:
            return stats.norm(scale=self.s_lg_life)
        scale = self.s_lg_life * math.sqrt(6) / math.pi
        return stats.gumbel_l(-scale * math.log(math.log(2)), scale)

    def _median(self, stress, limit):
        effective = np.where(stress > limit, stress - limit * self.curved, 1)
        return np.where(stress > limit, self.C - self.m * np.log10(effective), np.inf)

    def test(self, stress, base, rng):
        """One specimen at each stress, stopped at `base` cycles."""
        stress = np.asarray(stress, dtype=float)
        limit = (self.endurance_limit or 0) * 10 ** (self.s_lg_limit * rng.standard_normal(len(stress)))
        cycles = 10 ** (self._median(stress, limit) + self.scatter.rvs(len(stress), random_state=rng))
        return Sample.of(stress, np.minimum(cycles, base), cycles <= base)

    def failure_probability(self, stress, lg_cycles):
        """Averaged over the limits at 20 000 evenly spaced probabilities."""
        z = stats.norm.ppf((np.arange(20_000) + 0.5) / 20_000) if self.endurance_limit else np.zeros(1)
        limits = (self.endurance_limit or 0) * 10 ** (self.s_lg_limit * z)
        return float(self.scatter.cdf(np.maximum(lg_cycles - self._median(stress, limits), -100)).mean())

    def quantile(self, stress, failure_probability):
        """lg N; infinite if that share never fails."""
        if self.failure_probability(stress, 20) < failure_probability:
            return math.inf
        return optimize.brentq(lambda y: self.failure_probability(stress, y) - failure_probability, 0, 20)

    def base_for(self, stress, share):
        """The test base at which that share of the specimens runs out, on average."""
        if not share:
            return math.inf
        return 10 ** optimize.brentq(
            lambda y: np.mean([1 - self.failure_probability(one, y) for one in stress]) - share, 0, 20
        )


@dataclass(frozen=True)
class Shaped:
    """lg N is normal about any median curve, with a deviation that may change with the stress."""

    median: Callable
    deviation: Callable

    def test(self, stress, base, rng):
        stress = np.asarray(stress, dtype=float)
        cycles = 10 ** (self.median(stress) + self.deviation(stress) * rng.standard_normal(len(stress)))
        return Sample.of(stress, np.minimum(cycles, base), cycles <= base)

    def quantile(self, stress, failure_probability):
        return float(self.median(stress) + self.deviation(stress) * stats.norm.ppf(failure_probability))


@dataclass(frozen=True)
class Kinked:
    """No limit: the slope changes at a knee, and lg σ is what scatters."""

    knee_stress: float
    lg_knee: float
    slopes: tuple[float, float]
    s_lg_stress: float

    def _lg_life(self, stress, z):
        x = np.log10(stress / self.knee_stress) - self.s_lg_stress * z
        return self.lg_knee - x * np.where(x > 0, *self.slopes)

    def test(self, stress, base, rng):
        stress = np.asarray(stress, dtype=float)
        cycles = 10 ** self._lg_life(stress, rng.standard_normal(len(stress)))
        return Sample.of(stress, np.minimum(cycles, base), cycles <= base)

    def quantile(self, stress, failure_probability):
        return float(self._lg_life(stress, stats.norm.ppf(failure_probability)))


def strength(material, cycles, failure_probability, between):
    """The stress at which that share fails by the life."""
    return optimize.brentq(
        lambda stress: min(material.quantile(stress, failure_probability), 30) - math.log10(cycles), *between, xtol=1e-3
    )


def ramps(material, rates, count, rng):
    """Fracture stresses of a `curved` material under linear damage, `count` at each rate in MPa per cycle."""

    def fractures(rate):
        limits = material.endurance_limit * 10 ** (material.s_lg_limit * rng.standard_normal(count))
        capacity = 10 ** (material.C + material.s_lg_life * rng.standard_normal(count))
        return limits + (rate * (material.m + 1) * capacity) ** (1 / (material.m + 1))

    return tuple(Ramp(rate=rate, fracture_stress=tuple(fractures(rate).tolist())) for rate in rates)


LINE = Material(m=10, C=30.5, s_lg_life=0.2)
BILINEAR = Material(m=9, C=28.3, s_lg_life=0.18, endurance_limit=280, s_lg_limit=0.02)
RANDOM_LIMIT = Material(m=2, C=9, s_lg_life=0.15, endurance_limit=280, s_lg_limit=0.02, curved=True)
# The stresses of a test, by its number of specimens.
LINE_PLANS = {12: np.repeat([260, 290, 320, 350], 3), 30: np.repeat([260, 282, 305, 327, 350], 6)}
LIMIT_PLANS = {
    12: np.repeat([275, 290, 320, 360], 3),
    30: np.repeat([270, 280, 290, 305, 330, 360], 5),
}


def specimens(sample):
    rows = zip(sample.stress.tolist(), sample.lg_cycles.tolist(), sample.failed.tolist(), strict=True)
    return tuple(
        Specimen(id=str(number), stress=stress, cycles=10**lg_cycles, outcome="failure" if failed else "runout")
        for number, (stress, lg_cycles, failed) in enumerate(rows, 1)
    )


def staircase(mean, sd, *, start, step, count, rng):
    """An up-and-down test of specimens whose limits are normal."""
    tests, stress = [], start
    for number, limit in enumerate(rng.normal(mean, sd, count).tolist(), 1):
        tests.append(Specimen(id=str(number), stress=stress, outcome="failure" if stress > limit else "runout"))
        stress += -step if stress > limit else step
    return tuple(tests)
