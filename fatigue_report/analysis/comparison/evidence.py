"""What a series' own tests say about its line, in the form that the tests of difference need."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass

import numpy as np
from scipy import special

from fatigue_report.analysis.basis.equations import Curve, Floats, Power
from fatigue_report.analysis.basis.fit import Interval
from fatigue_report.analysis.basis.sample import Sample, Sums
from fatigue_report.analysis.comparison.joint import Joint, Rows
from fatigue_report.analysis.lines.curve_fits import Lives

# A run-out that is less likely than this to lie on the finite-life branch is left to the plateau.
_LEAST_WEIGHT = 1e-6
_FEWEST_SHARED = 3


@dataclass(frozen=True, eq=False)
class Evidence:
    """A power line with its uncertainty. `centre` is the lg σ at which the life is known best."""

    rows: Rows
    curve: Curve
    scatter: float
    centre: float
    centre_variance: float
    slope_variance: float
    restricted_likelihood: float
    """The greatest log-likelihood once the line has taken its two degrees of freedom from the scatter."""

    @classmethod
    def of(cls, rows: Rows) -> "Evidence":
        """Variances are raised by n/(n − 2), n the failures, which makes them exact without run-outs."""
        joint = Joint([rows])
        best = joint.maximum("one")
        (a, b, tau), (x, y) = best.theta.tolist(), best.centre
        inflation = rows.failures / (rows.failures - 2)
        derivatives = np.array([[1, 0, -a / tau], [0, 1, -b / tau]]) / tau
        (at_x, both), (_, slope) = (inflation * derivatives @ np.linalg.solve(best.information, derivatives.T)).tolist()
        return cls(
            rows,
            Curve(Power(), -b / tau, y + (a - b * x) / tau),
            best.scatter * math.sqrt(inflation),
            x - both / slope,
            at_x - both**2 / slope,
            slope,
            joint.maximum("one", best, spent=2).log_likelihood,
        )

    @property
    def freedom(self) -> int:
        return self.rows.failures - 2

    @property
    def censored(self) -> bool:
        return not self.rows.failed.all()

    def variance(self, x: Floats) -> Floats:
        """Of the line's lg N at lg σ = x."""
        return self.centre_variance + self.slope_variance * (x - self.centre) ** 2

    def slope_interval(self, confidence: float) -> Interval:
        half = float(special.stdtrit(self.freedom, (1 + confidence) / 2)) * math.sqrt(self.slope_variance)
        return Interval(self.curve.slope - half, self.curve.slope + half)

    def strength_interval(self, cycles: float, confidence: float) -> Interval | None:
        """Fieller's: the stresses at which the line is within t standard errors of the life. None if unbounded."""
        t2, m = float(special.stdtrit(self.freedom, (1 + confidence) / 2)) ** 2, self.curve.slope
        gap, firmness = self.curve.C - m * self.centre - math.log10(cycles), m**2 - t2 * self.slope_variance
        if firmness <= 0:
            return None
        half = math.sqrt(t2 * (gap**2 * self.slope_variance + firmness * self.centre_variance))
        low, high = (self.centre + (m * gap + side * half) / firmness for side in (-1, 1))
        return Interval(10**low, 10**high) if high - low < 2 else None


def rows_of_sums(sums: Sums) -> Rows:
    """Two points stand for a level: its mean and its sum of squares are all that a normal law sees."""
    y = (sums.mean[:, None] + np.sqrt(sums.squares / sums.count)[:, None] * np.array([-1, 1])).ravel()
    return Rows(np.repeat(np.log10(sums.stress), 2), y, np.ones(len(y), dtype=bool), np.repeat(sums.count / 2, 2))


def rows_of_sample(sample: Sample, weights: Floats | None = None) -> Rows:
    weights = np.ones(sample.size) if weights is None else weights
    kept = weights > _LEAST_WEIGHT
    return Rows(np.log10(sample.stress)[kept], sample.lg_cycles[kept], sample.failed[kept], weights[kept])


def _fingerprints(lives: Lives, restate: Callable[[Floats], Floats]) -> tuple[set[Hashable], set[Hashable]]:
    """Each failure, and each level of several failures, to the digits that survive retyping."""
    failures, sums = lives.sample.where(lives.sample.failed), lives.sums
    levels = zip(np.log10(restate(sums.stress)).round(3), sums.count, sums.mean.round(3), strict=True)
    return (
        set(zip(np.log10(restate(failures.stress)).round(3), failures.lg_cycles.round(4), strict=True)),
        {level for level in levels if level[1] > 1},
    )


def repeated_data(
    lives: Mapping[str, Lives], reference: str, restate: Mapping[str, Callable[[Floats], Floats]]
) -> dict[str, str]:
    """The series most of whose failures are those of another, each with that other.

    The reference is kept in preference, then the larger series, then the earlier.
    """
    owners: dict[Hashable, list[str]] = defaultdict(list)
    sizes: dict[str, list[int]] = {}
    repeats = {}
    for name in sorted(lives, key=lambda name: (name != reference, -lives[name].sums.size)):
        prints = _fingerprints(lives[name], restate.get(name, np.asarray))
        for kind, (own, fewest) in enumerate(zip(prints, (_FEWEST_SHARED, 2), strict=True)):
            for other, shared in Counter(other for key in own for other in owners[key]).most_common(1):
                if shared >= fewest and 2 * shared > min(len(own), sizes[other][kind]):
                    repeats[name] = other
        if name not in repeats:
            sizes[name] = [len(own) for own in prints]
            for key in prints[0] | prints[1]:
                owners[key].append(name)
    return repeats
