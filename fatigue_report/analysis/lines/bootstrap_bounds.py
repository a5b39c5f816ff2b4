"""Bounds about a maximum-likelihood line: the likelihood ratio calibrated by a parametric bootstrap.

The test is simulated from the fitted line and refitted. For a quantile q of lg N, r = ±√(2(ℓmax − ℓ(q))) is the signed
root of the likelihood ratio. The lower bound is the q at which r reaches the `confidence` quantile of its simulated
values (Jeng and Meeker, Iowa State University preprint 97-39). A large sample gets the normal approximation.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from fatigue_report.analysis.basis.equations import Floats
from fatigue_report.analysis.basis.sample import level_indices
from fatigue_report.analysis.lines.censored import CensoredRows, Maxima, maximise, profile_maxima
from fatigue_report.analysis.lines.likelihood import CensoredLine
from fatigue_report.analysis.lines.line import Line

_SEED = 1870
_REFITS = 2000
_FEWEST_REFITS = 1000
# Simulated specimens in all, and at a time. Beyond the first the approximation takes over.
_BUDGET = 400_000
_BATCH = 30_000
_TOLERANCE = 1e-6
# The critical r changes slowly with x. It is simulated at these shares of the tested range, and interpolated.
_KNOTS = np.array([-2, -0.5, 0, 0.25, 0.5, 0.75, 1, 1.5, 3])


def _uniform(stream: np.random.PCG64, shape: tuple[int, int]) -> Floats:
    """In (0, 1), from the raw bits: numpy promises to keep those, and not what a `Generator` makes of them."""
    return np.asarray(1e-16 + (1 - 1e-16) * ((stream.random_raw(shape) >> np.uint64(11)) * 2.0**-53))


def _standard_error(fit: Maxima, x: Floats, z: float) -> Floats:
    """Of q = (a + b·x + z)/τ, by the delta method."""
    a, b, tau = fit.theta[0]
    gradient = np.array([np.ones_like(x), x, -(a + b * x + z) / tau]) / tau
    return np.asarray(np.sqrt(np.abs(np.einsum("ik,ij,jk->k", gradient, fit.covariance[0], gradient))))


def _line_distance(fits: Maxima, truth: Floats) -> Floats:
    """The largest |t| of the median over all x: the Mahalanobis distance of the line's two coefficients."""
    coefficients = fits.theta[:, :2] / fits.theta[:, 2:]
    jacobian = np.concatenate([np.broadcast_to(np.eye(2), (len(coefficients), 2, 2)), -coefficients[..., None]], axis=2)
    covariance = jacobian @ fits.covariance @ jacobian.transpose(0, 2, 1) / fits.theta[:, 2, None, None] ** 2
    error = coefficients - truth[:2] / truth[2]
    squared = np.einsum("ki,kij,kj->k", error, np.linalg.pinv(covariance, hermitian=True), error)
    return np.asarray(np.sqrt(np.abs(squared)))


def _stops(line: CensoredLine) -> Floats:
    """The y at which each test ends: a run-out's own, and for a failure that of the longest test of all."""
    rows, x = line.rows, line.model.x(line.stress).tolist()
    if rows.failed.all():
        return np.full(len(x), np.inf)
    origin = np.array([line.lg_life(one, 0) for one in x]) / line.y_unit
    return np.where(rows.failed, np.max(origin + rows.u[:, 2]) - origin, rows.u[:, 2])


class Simulation:
    """Refits of those simulated tests that, like the real one, have three failures on two levels or more."""

    def __init__(self, line: CensoredLine, count: int, confidence: float) -> None:
        stream, rows = np.random.PCG64(_SEED), line.rows
        x, stops, level = -rows.u[:, 1], _stops(line), level_indices(line.stress)
        self.truth, self.confidence = line.best.theta[0], confidence
        self.knots = x[0] + (x[-1] - x[0]) * _KNOTS
        self._roots: dict[tuple[float, float], float] = {}
        self._batches: list[tuple[CensoredRows, Maxima]] = []
        a, b, tau = self.truth
        for batch in np.array_split(np.arange(count), math.ceil(count * len(x) / _BATCH)):
            y = (a + b * x + rows.distribution.quantile(_uniform(stream, (len(batch), len(x))))) / tau
            failed = y <= stops
            spread = np.where(failed, level, 0).max(axis=1) > np.where(failed, level, level[-1]).min(axis=1)
            kept = spread & (failed.sum(axis=1) >= 3)
            tests = CensoredRows.of(x, np.minimum(y, stops)[kept], failed[kept], rows.weight, rows.distribution)
            self._batches.append((tests, self._refit(tests)))
        self.count = sum(int(fits.converged.sum()) for _, fits in self._batches)

    def _refit(self, tests: CensoredRows, holding: Floats | None = None) -> Maxima:
        return maximise(tests, np.tile(self.truth, (len(tests.u), 1)), holding=holding, tolerance=_TOLERANCE)

    def _critical_root(self, x: float, z: float) -> float:
        if (x, z) not in self._roots:
            a, b, tau = self.truth
            # The quantile has its true value q where a + b·x − q·τ = −z.
            holding, roots = np.array([1, x, -(a + b * x + z) / tau]), []
            for tests, fits in self._batches:
                deviance = 2 * np.maximum(fits.log_likelihood - self._refit(tests, holding).log_likelihood, 0)
                roots.append((np.sign(fits.theta @ holding + z) * np.sqrt(deviance))[fits.converged])
            self._roots[x, z] = float(np.quantile(np.concatenate(roots), self.confidence))
        return self._roots[x, z]

    def critical_roots(self, x: Floats, z: float) -> Floats:
        """Only the knots on either side of some x are simulated."""
        before, after = np.searchsorted(self.knots, x + 1e-9) - 1, np.searchsorted(self.knots, x - 1e-9)
        knots = self.knots[np.unique(np.clip([before, after], 0, len(self.knots) - 1))]
        return np.maximum(np.interp(x, knots, [self._critical_root(knot, z) for knot in knots.tolist()]), 0)

    def band_factor(self) -> float:
        distances = [_line_distance(fits, self.truth)[fits.converged] for _, fits in self._batches]
        return float(np.quantile(np.concatenate(distances), self.confidence))


@dataclass(frozen=True)
class LikelihoodLine(Line):
    """A `LifeModel`. Without a simulation its bounds are the normal approximation."""

    line: CensoredLine
    simulation: Simulation | None
    confidence: float

    def _margin(self, x: Floats, survival: float) -> Floats:
        line, x, z = self.line, self.line.standard(x), float(self.distribution.quantile(1 - survival))
        if self.simulation is None or not len(x):
            error = special.ndtri(self.confidence) * _standard_error(line.best, x, z)
            return np.asarray(-z * self.scale + error * line.y_unit)
        forms = -np.column_stack(np.broadcast_arrays(1.0, x, z))
        ends = profile_maxima(line.rows, line.best, self.simulation.critical_roots(x, z) ** 2, forms)
        a, b, tau = line.best.theta[0]
        depth = np.array([math.inf if end is None else end for end in ends])
        return np.asarray(np.maximum((a + b * x) / tau + depth, 0) * line.y_unit)

    def _half_band(self, x: Floats) -> Floats:
        factor = self.simulation.band_factor() if self.simulation else math.sqrt(special.chdtri(2, 1 - self.confidence))
        return factor * _standard_error(self.line.best, self.line.standard(x), 0) * self.line.y_unit


def likelihood_bounds(line: CensoredLine, *, confidence: float = 0.95) -> LikelihoodLine:
    """The same line gives the same bounds: the simulation has a fixed seed."""
    count = min(max(_REFITS, round(20 / (1 - confidence))), _BUDGET // len(line.stress))
    simulation = Simulation(line, count, confidence) if count >= _FEWEST_REFITS else None
    if simulation and simulation.count < _FEWEST_REFITS / 10:
        simulation = None
    return LikelihoodLine(line.curve, line.scale, line.rows.distribution, line, simulation, confidence)
