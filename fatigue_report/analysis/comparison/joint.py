"""Lines through several series at once, by maximum likelihood, with any of their parameters shared.

As in `censored`, z = τ·y − a − b·x, and the log-likelihood is concave in (a, b, τ). Here each series may have an a and
a b of its own, and all share the scatter 1/τ. Without run-outs the maxima are those of least squares.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from fatigue_report.analysis.basis.distributions import LOGNORMAL
from fatigue_report.analysis.basis.equations import Floats
from fatigue_report.analysis.basis.findings import Unsupported
from fatigue_report.analysis.basis.sample import Flags

Lines = Literal["one", "parallel", "separate"]

_MOST_STEPS = 200
# Of the log-likelihood per specimen: what the next Newton step may still gain at a maximum.
_TOLERANCE = 1e-14


@dataclass(frozen=True, eq=False)
class Rows:
    """x = lg σ and y = lg N of a series' tests."""

    x: Floats
    y: Floats
    failed: Flags
    weight: Floats

    @property
    def failures(self) -> int:
        return round(float(self.weight[self.failed].sum()))


@dataclass(frozen=True, eq=False)
class Maximum:
    """`theta` is every a, then every b, then τ; x and y are measured from `centre`."""

    theta: Floats
    log_likelihood: float
    information: Floats
    centre: tuple[float, float]

    @property
    def scatter(self) -> float:
        return 1 / float(self.theta[-1])


class Joint:
    def __init__(self, series: Sequence[Rows]) -> None:
        self.count = len(series)
        self.group = np.repeat(np.arange(self.count), [len(rows.x) for rows in series])
        x, y = np.concatenate([rows.x for rows in series]), np.concatenate([rows.y for rows in series])
        self.failed = np.concatenate([rows.failed for rows in series])
        self.weight = np.concatenate([rows.weight for rows in series])
        self.failures = sum(rows.failures for rows in series)
        self.centre = float(x[self.failed].mean()), float(y[self.failed].mean())
        self.u = np.column_stack([-np.ones(len(x)), self.centre[0] - x, y - self.centre[1]])

    def maximum(self, lines: Lines, start: Maximum | None = None, *, spent: int = 0) -> Maximum:
        """`start` is a maximum of the same or of fewer lines.

        `spent` takes that many degrees of freedom from the scatter, as the divisor n − 2 does in least squares.
        """
        positions, slopes = (1 if lines == "one" else self.count), (self.count if lines == "separate" else 1)
        shared = np.full(len(self.group), positions + slopes)
        columns = np.column_stack([self.group % positions, positions + self.group % slopes, shared])
        theta = self._widened(start.theta if start else self._first_guess(), positions, slopes)
        value, gradient, information = self._evaluate(theta, columns, spent)
        for _ in range(_MOST_STEPS):
            step = np.linalg.solve(information, gradient)
            if step @ gradient < _TOLERANCE * len(self.group):
                return Maximum(theta, value, information, self.centre)
            for length in (0.25**halvings for halvings in range(20)):
                if (trial := theta + length * step)[-1] > 0:
                    found = self._evaluate(trial, columns, spent)
                    if found[0] >= value - 1e-10 * len(self.group):
                        theta, (value, gradient, information) = trial, found
                        break
        raise Unsupported("not_converged", model="power")

    def _widened(self, theta: Floats, positions: int, slopes: int) -> Floats:
        had = 1 if len(theta) == 3 else self.count
        return np.concatenate([np.resize(theta[:had], positions), np.resize(theta[had:-1], slopes), theta[-1:]])

    def _first_guess(self) -> Floats:
        """The failures' own line. A run-out under it says little about the scatter."""
        x, y = -self.u[:, 1], self.u[:, 2]
        slope = x[self.failed] @ y[self.failed] / (x[self.failed] @ x[self.failed])
        residual = y - slope * x
        tau = 1 / math.sqrt(np.mean(residual[self.failed | (residual > 0)] ** 2))
        return np.array([0, slope * tau, tau])

    def _evaluate(self, theta: Floats, columns: np.ndarray, spent: int) -> tuple[float, Floats, Floats]:
        """The log-likelihood, its gradient and the observed information."""
        size, tau, freedom = len(theta), float(theta[-1]), self.failures - spent
        value, first, second = LOGNORMAL.terms(np.sum(self.u * theta[columns], axis=1), self.failed)
        gradient = np.bincount(columns.ravel(), (self.u * (first * self.weight)[:, None]).ravel(), size)
        cells = columns[:, :, None] * size + columns[:, None, :]
        products = self.u[:, :, None] * self.u[:, None, :] * (second * self.weight)[:, None, None]
        information = np.bincount(cells.ravel(), products.ravel(), size**2).reshape(size, size)
        gradient[-1] += freedom / tau
        information[-1, -1] += freedom / tau**2
        total = float(value @ self.weight) + freedom * math.log(tau)
        return total, np.asarray(gradient, dtype=float), np.asarray(information, dtype=float)
