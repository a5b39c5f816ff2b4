"""Bounds about a maximum-likelihood line: a parametric bootstrap-t, or the normal approximation for large samples.

The test is simulated from the fitted line and refitted. With t* = (q* − q̂)/se(q*) for a quantile q of lg N, the
lower bound is q̂ − t*(confidence)·se(q̂) (Jeng and Meeker, Technometrics 42 (2), 2000).
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from fatigue_report.analysis.censored import CensoredRows, Maxima, maximise
from fatigue_report.analysis.curves import Floats
from fatigue_report.analysis.likelihood import CensoredLine
from fatigue_report.analysis.line import Line
from fatigue_report.analysis.sample import level_indices

_SEED = 1870
_REFITS = 4000
_FEWEST_REFITS = 1000
# Simulated specimens in all, and at a time. Beyond the first the approximation takes over.
_BUDGET = 1_000_000
_BATCH = 12_000


def _quantiles(fits: Maxima, x: Floats, z: float) -> tuple[Floats, Floats]:
    """q = (a + b·x + z)/τ and its standard error by the delta method, for each fit (rows) and x (columns)."""
    a, b, tau = fits.theta.T[:, :, None]
    c = fits.covariance.transpose(1, 2, 0)[..., None]
    q = (a + b * x + z) / tau
    variance = c[0, 0] + x * (2 * c[0, 1] + x * c[1, 1]) + q * (q * c[2, 2] - 2 * c[0, 2] - 2 * x * c[1, 2])
    return q, np.sqrt(np.maximum(variance, 1e-300)) / tau


def _line_distance(fits: Maxima, truth: Floats) -> Floats:
    """The largest |t| of the median over all x: the Mahalanobis distance of the line's two coefficients."""
    coefficients = fits.theta[:, :2] / fits.theta[:, 2:]
    jacobian = np.concatenate([np.broadcast_to(np.eye(2), (len(coefficients), 2, 2)), -coefficients[..., None]], axis=2)
    covariance = jacobian @ fits.covariance @ jacobian.transpose(0, 2, 1) / fits.theta[:, 2, None, None] ** 2
    error = coefficients - truth[:2] / truth[2]
    squared = np.einsum("ki,kij,kj->k", error, np.linalg.pinv(covariance, hermitian=True), error)
    return np.asarray(np.sqrt(np.abs(squared)))


@dataclass(frozen=True)
class LikelihoodLine(Line):
    """A `LifeModel`. Without `refits` its bounds are the normal approximation."""

    line: CensoredLine
    refits: Maxima | None
    confidence: float

    def _margin(self, x: Floats, survival: float) -> Floats:
        x, z = self.line.standard(x), float(self.distribution.quantile(1 - survival))
        estimate, error = _quantiles(self.line.best, x, z)
        if self.refits is None:
            t = np.full(len(x), special.ndtri(self.confidence))
        else:
            simulated, simulated_error = _quantiles(self.refits, x, z)
            t = np.quantile((simulated - estimate) / simulated_error, self.confidence, axis=0)
        return np.asarray(-z * self.scale + np.maximum(t, 0) * error[0] * self.line.y_unit)

    def _half_band(self, x: Floats) -> Floats:
        if self.refits is None:
            factor = math.sqrt(special.chdtri(2, 1 - self.confidence))
        else:
            factor = float(np.quantile(_line_distance(self.refits, self.line.best.theta[0]), self.confidence))
        return np.asarray(factor * _quantiles(self.line.best, self.line.standard(x), 0)[1][0] * self.line.y_unit)


def likelihood_bounds(line: CensoredLine, *, confidence: float = 0.95) -> LikelihoodLine:
    """The same line gives the same bounds: the simulation has a fixed seed."""
    wanted = max(_REFITS, round(20 / (1 - confidence)))
    count = min(wanted, _BUDGET // len(line.stress))
    refits = _refit(line, count) if count >= _FEWEST_REFITS else None
    return LikelihoodLine(line.curve, line.scale, line.rows.distribution, line, refits, confidence)


def _stops(line: CensoredLine) -> Floats:
    """The y at which each test ends: a run-out's own, and for a failure that of the longest test of all."""
    rows, x = line.rows, line.model.x(line.stress).tolist()
    if rows.failed.all():
        return np.full(len(x), np.inf)
    origin = np.array([line.lg_life(one, 0) for one in x]) / line.y_unit
    return np.where(rows.failed, np.max(origin + rows.u[:, 2]) - origin, rows.u[:, 2])


def _refit(line: CensoredLine, count: int) -> Maxima | None:
    """Fits of those simulated tests that, like the real one, have three failures on two levels or more."""
    rng, rows = np.random.default_rng(_SEED), line.rows
    a, b, tau = line.best.theta[0]
    x, stops, level = -rows.u[:, 1], _stops(line), level_indices(line.stress)
    batches = []
    for batch in np.array_split(np.arange(count), math.ceil(count * len(x) / _BATCH)):
        y = (a + b * x + rows.distribution.quantile(rng.uniform(1e-16, 1, (len(batch), len(x))))) / tau
        failed = y <= stops
        spread = np.where(failed, level, 0).max(axis=1) > np.where(failed, level, level[-1]).min(axis=1)
        kept = spread & (failed.sum(axis=1) >= 3)
        simulated = CensoredRows.of(x, np.minimum(y, stops)[kept], failed[kept], rows.weight, rows.distribution)
        fits = maximise(simulated, np.repeat(line.best.theta, kept.sum(), axis=0))
        batches.append([field[fits.converged] for field in vars(fits).values()])
    refits = Maxima(*(np.concatenate(parts) for parts in zip(*batches, strict=True)))
    return refits if len(refits.theta) >= _FEWEST_REFITS / 10 else None
