"""A lower tolerance bound that leans neither on a straight line nor on a constant scatter.

It is the least of the bounds of a small family. The median of lg N is a polynomial in lg σ, and the scatter is
log-linear in lg σ, with a fixed ratio between its values at the lowest and the highest failure stress.
"""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Self

import numpy as np
from scipy import special

from fatigue_report.analysis.basis.distributions import DISTRIBUTIONS, LOGNORMAL, Distribution
from fatigue_report.analysis.basis.equations import Floats
from fatigue_report.analysis.basis.sample import Flags, level_indices
from fatigue_report.analysis.lines.likelihood import LEAST_SCATTER, Points
from fatigue_report.study import LEVEL_TOLERANCE

_RATIOS = np.array([1, 1.5, 2, 3, 4, 6])
# Differences of log-likelihood, set by simulation. Within the first, a ratio of scatters is as good as the best; within
# the second, a Weibull life is as good as a lognormal one; beyond the third, a cubic is better than a parabola.
_SAME_SCATTER = 0.35
_SAME_LAW = 0.7
_BETTER_SHAPE = 1.0
_MOST_STEPS = 60
_MOST_LEVELS = 30


@dataclass(frozen=True, eq=False)
class _Polynomial:
    """Its maximum-likelihood fits, one row for each ratio of scatters. t is 0 at the highest failure, 1 at the lowest.

    With θ = (γ, τ) and z = (τ·y − γ·(1, t, …))/ratioᵗ, the log-likelihood is concave.
    """

    distribution: Distribution
    ratios: Floats
    theta: Floats
    information: Floats
    log_likelihood: Floats

    @classmethod
    def fit(cls, t: Floats, points: Points, degree: int, ratios: Floats, distribution: Distribution) -> Self:
        _, y, failed, weight = points
        spread = ratios[:, None] ** np.clip(t, 0, 1)
        u = np.column_stack([-np.vander(t, degree + 1, increasing=True), y]) / spread[..., None]
        across, failures = np.swapaxes(u, 1, 2), float(weight @ failed)
        sums = (across * weight * failed) @ u
        theta = np.column_stack([-np.linalg.solve(sums[:, :-1, :-1], sums[:, :-1, -1:])[..., 0], np.ones(len(ratios))])
        residuals = (u @ theta[..., None])[..., 0]
        telling = np.where(failed | (residuals > 0), residuals, 0)
        theta /= np.maximum(np.sqrt(telling**2 @ weight / failures), LEAST_SCATTER)[:, None]
        for _ in range(_MOST_STEPS):
            value, first, second = distribution.terms((u @ theta[..., None])[..., 0], failed)
            gradient, information = (
                (across @ (first * weight)[..., None])[..., 0],
                (across * (second * weight)[:, None]) @ u,
            )
            gradient[:, -1] += failures / theta[:, -1]
            information[:, -1, -1] += failures / theta[:, -1] ** 2
            step = np.linalg.solve(information, gradient[..., None])[..., 0]
            gain = np.abs(np.sum(step * gradient, axis=1)) / failures
            if gain.max() < 1e-14:
                break
            # A step of this length at most halves τ.
            theta = theta + step / np.maximum(1, 2 * np.sqrt(gain))[:, None]
        log_likelihood = value @ weight + failures * np.log(theta[:, -1]) - np.log(spread) @ (weight * failed)
        return cls(distribution, ratios, theta, information, log_likelihood)

    @property
    def restricted(self) -> Floats:
        """The log-likelihood with the coefficients integrated out, by which the ratios are compared."""
        of_mean = self.information[:, :-1, :-1]
        return np.asarray(
            self.log_likelihood - np.linalg.slogdet(of_mean)[1] / 2 - of_mean.shape[1] * np.log(self.theta[:, -1])
        )

    @property
    def best(self) -> float:
        return float(self.log_likelihood[np.argmax(self.restricted)])

    def only(self, kept: Flags) -> "_Polynomial":
        rows = (self.ratios, self.theta, self.information, self.log_likelihood)
        return _Polynomial(self.distribution, *(array[kept] for array in rows))

    def plausible(self, *, lead: float = -np.inf) -> "_Polynomial":
        """A constant scatter, and the ratios that are about the best and beat it by `lead`."""
        restricted = self.restricted
        near_best = restricted >= max(restricted.max() - _SAME_SCATTER, restricted[0] + lead)
        return self.only(near_best | (self.ratios == 1))

    def _powers(self, t: Floats) -> Floats:
        return np.vander(t, self.theta.shape[1] - 1, increasing=True).T

    def median(self, t: Floats) -> Floats:
        return np.asarray(self.theta[0, :-1] @ self._powers(t) / self.theta[0, -1])

    @cached_property
    def _uncertainty(self) -> tuple[Floats, Floats, Floats]:
        """From the information: the coefficients' part that does not move with the scatter, their covariance at a
        fixed scatter, and the count of results that the scatter rests on."""
        covariance = np.linalg.inv(self.information)
        of_tau = covariance[:, -1, -1:]
        steady, count = covariance[:, :-1, -1] / of_tau, self.theta[:, -1:] ** 2 / (2 * of_tau)
        return steady, np.linalg.inv(self.information[:, :-1, :-1]).astype(float), count

    def lower_bound(self, t: Floats, survival: float, confidence: float) -> Floats:
        """The non-central t bound: exact for lognormal lives without run-outs, and otherwise an approximation."""
        (steady, covariance, count), powers, tau = self._uncertainty, self._powers(t), self.theta[:, -1:]
        freedom, root = np.maximum(count - len(powers), 0.5), np.sqrt(np.sum(covariance @ powers * powers, axis=1))
        z = self.distribution.quantile(1 - survival) * self.ratios[:, None] ** np.clip(t, 0, 1)
        # With run-outs a part of the median moves with the scatter, as the rest of the quantile does.
        z = z + (self.theta[:, :-1] - steady * tau) @ powers
        bound = steady @ powers - np.sqrt(count / freedom) / tau * root * special.nctdtrit(
            freedom, -z / root, confidence
        )
        return np.asarray(np.where(np.isnan(bound), -np.inf, bound).min(axis=0))


@dataclass(frozen=True, eq=False)
class PlausibleCurves:
    failure_range: tuple[float, float]
    levels: Floats
    """The tested stresses, rising; an even choice of them when there are very many."""
    members: tuple[_Polynomial, ...]
    """The line first."""
    shape_seen: bool
    """Whether there are failures enough, on three levels, to show a bend."""
    _at_levels: dict[tuple[float, float], Floats] = field(default_factory=dict)

    @classmethod
    def of(cls, points: Points, distribution: Distribution = LOGNORMAL) -> Self | None:
        """None unless three specimens failed, on two levels."""
        failing = points.stress[points.failed]
        # A polynomial needs a level for each coefficient, and a failure more for the scatter.
        highest = min(len(np.unique(level_indices(failing))) - 1, round(points.weight[points.failed].sum()) - 2, 3)
        if highest < 1:
            return None
        span = (float(failing.min()), float(failing.max()))
        t = _place(points.stress, span)
        try:
            line, *bent = (_Polynomial.fit(t, points, n + 1, _RATIOS, distribution) for n in range(highest))
            members = [line.plausible(), *(one.plausible(lead=_SAME_SCATTER) for one in bent)]
            if len(bent) > 1 and bent[1].best < bent[0].best + _BETTER_SHAPE:
                members.pop()
            # Sums per level do not show the law of the lives.
            if distribution is LOGNORMAL and (points.weight == 1).all():
                skewed = _Polynomial.fit(t, points, 1, _RATIOS[:1], DISTRIBUTIONS["weibull"])
                members += [skewed] if skewed.best > line.best - _SAME_LAW else []
        except np.linalg.LinAlgError:
            return None
        levels = np.unique(points.stress)
        chosen = np.linspace(0, len(levels) - 1, min(len(levels), _MOST_LEVELS)).round().astype(int)
        return cls(span, levels[chosen], tuple(members), bool(bent))

    def median(self, stress: Floats) -> Floats:
        """lg N on the straight line."""
        return self.members[0].median(_place(stress, self.failure_range))

    def lower_bound(self, stress: Floats, survival: float, confidence: float) -> Floats:
        """lg N that the share `survival` outlives; −inf above the tests. A higher level's bound holds below it too."""
        if (survival, confidence) not in self._at_levels:
            self._at_levels[survival, confidence] = self._least(self.levels, survival, confidence)
        higher = np.where(self.levels >= stress[:, None], self._at_levels[survival, confidence], -np.inf)
        return np.asarray(np.maximum(self._least(stress, survival, confidence), higher.max(axis=1)))

    def _least(self, stress: Floats, survival: float, confidence: float) -> Floats:
        t = _place(stress, self.failure_range)
        bound = np.min([member.lower_bound(t, survival, confidence) for member in self.members], axis=0)
        known = stress <= self.levels[-1] * (1 + LEVEL_TOLERANCE)
        if not self.shape_seen:
            known &= (t >= 1) | (np.abs(stress[:, None] / self.levels - 1) <= LEVEL_TOLERANCE).any(axis=1)
        return np.where(known, bound, -np.inf)

    def lower_strength(self, lg_cycles: float, survival: float, confidence: float) -> float | None:
        """The highest stress at which `lower_bound` reaches the life, down to half of the lowest tested one."""
        grid = np.union1d(np.geomspace(self.levels[0] / 2, self.levels[-1], 16), self.levels)
        for _ in range(3):
            excess = self.lower_bound(grid, survival, confidence) - lg_cycles
            if not (reaching := np.flatnonzero(excess >= 0)).size:
                return None
            last = reaching[-1]
            if last == len(grid) - 1:
                return float(grid[last])
            grid, ends = np.linspace(grid[last], grid[last + 1], 9), excess[last : last + 2]
        return float(grid[0] + (grid[-1] - grid[0]) * ends[0] / (ends[0] - ends[1]))


def _place(stress: Floats, span: tuple[float, float]) -> Floats:
    return np.asarray(np.log(span[1] / stress) / np.log(span[1] / span[0]))
