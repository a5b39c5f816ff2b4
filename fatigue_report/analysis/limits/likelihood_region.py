"""The maximum of a likelihood with bounded parameters, and the extremes of any quantity over a likelihood region.

The ends of a likelihood-ratio interval of g(θ) are the least and the greatest g over 2(ℓmax − ℓ(θ)) ≤ a deviance.
"""

import copy
import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
from scipy import special

from fatigue_report.analysis.basis.equations import Floats
from fatigue_report.analysis.basis.fit import Health, Interval
from fatigue_report.analysis.lines.exact_bounds import tolerance_factor

# A value and its gradient.
Quantity = Callable[[Floats], tuple[float, Floats]]

# Log-likelihoods this close are the same to the search.
_SAME = 1e-5
_RESTARTS = (0, 0.1, 0.3, 0.6, 1)


class Likelihood(ABC):
    names: tuple[str, ...]
    lowest: Floats
    highest: Floats
    scales: Floats
    """About how far each parameter could be from its estimate if there were one specimen."""
    count: int
    corners: tuple[tuple[str, int], ...]
    """The parameters whose least (−1) or greatest (+1) values lie in far corners of a region."""

    @abstractmethod
    def __call__(self, theta: Floats) -> tuple[float, Floats]:
        """ℓ and its gradient."""

    @abstractmethod
    def starts(self) -> list[Floats]:
        """Where to search from; the likelihood may have several maxima."""

    def is_sharp_at(self, theta: Floats) -> bool:
        """Whether the curvature there misleads about the size of the region, as where a step has no width."""
        return bool(self.at_bounds(theta))

    def stops(self, theta: Floats, names: tuple[str, ...]) -> bool:
        """Whether one of `names` is at an end of its range, or any parameter at the top of it."""
        at_top = self.highest - theta <= 1e-6 * self.scales
        return bool(at_top.any() or set(self.at_bounds(theta)) & set(names))

    def at_bounds(self, theta: Floats) -> tuple[str, ...]:
        near = np.minimum(theta - self.lowest, self.highest - theta) <= 1e-6 * self.scales
        return tuple(name for name, flag in zip(self.names, near, strict=True) if flag)


@dataclass(frozen=True, eq=False)
class Optimum:
    likelihood: Likelihood
    theta: Floats
    log_likelihood: float
    health: Health
    rivals: tuple["Optimum", ...] = ()
    """Where the other searches ended."""

    @cached_property
    def axes(self) -> Floats:
        """Columns along which a region is about round, so that a search in it needs few steps."""
        likelihood, scales = self.likelihood, self.likelihood.scales
        if likelihood.is_sharp_at(self.theta):
            return np.asarray(np.diag(scales) / math.sqrt(likelihood.count))
        gradient = likelihood(self.theta)[1]
        change = np.array([gradient - likelihood(self.theta + 1e-6 * step)[1] for step in np.diag(scales)])
        information = change * scales / 1e-6
        sizes, directions = np.linalg.eigh((information + information.T) / 2)
        return np.asarray(scales[:, None] * directions / np.sqrt(np.maximum(np.abs(sizes), 1)))


def _climb(likelihood: Likelihood, start: Floats, lowest: Floats, highest: Floats) -> Optimum:
    from scipy.optimize import Bounds, minimize

    scales, count = likelihood.scales, likelihood.count

    def loss(scaled: Floats) -> tuple[float, Floats]:
        value, gradient = likelihood(np.minimum(np.maximum(scaled * scales, lowest), highest))
        return -value / count, -gradient * scales / count

    bounds = Bounds(lowest / scales, highest / scales)
    scaled = np.clip(start, lowest, highest) / scales
    found = minimize(loss, scaled, jac=True, method="SLSQP", bounds=bounds, options={"ftol": 1e-13, "maxiter": 300})
    theta = np.clip(found.x * scales, lowest, highest)
    return Optimum(likelihood, theta, -found.fun * count, Health(bool(found.success), likelihood.at_bounds(theta)))


def find_optimum(likelihood: Likelihood, *, may_vanish: tuple[str, ...]) -> Optimum:
    """The best of all starts. The likelihood flattens as a scatter nears zero, so each is also tried at its floor."""
    lowest, highest = likelihood.lowest, likelihood.highest
    climbs = [_climb(likelihood, start, lowest, highest) for start in likelihood.starts()]
    best = max(climbs, key=lambda one: one.log_likelihood + _SAME * one.health.converged)
    for name in may_vanish:
        pinned = np.where([one == name for one in likelihood.names], lowest, highest)
        floor = _climb(likelihood, best.theta, lowest, pinned)
        if floor.log_likelihood > best.log_likelihood - _SAME:
            freed = _climb(likelihood, floor.theta, lowest, highest)
            best = freed if freed.log_likelihood > floor.log_likelihood + _SAME else floor
    return replace(best, rivals=tuple(one for one in climbs if one.log_likelihood < best.log_likelihood - _SAME))


def chi_square_deviance(confidence: float) -> float:
    """The large-sample deviance of a two-sided interval."""
    return float(special.chdtri(1, 1 - confidence))


def matched_deviance(count: float, means: int, confidence: float, survival: float = 0.5) -> float:
    """The deviance whose one-sided bound would be exact for `count` normal results with `means` fitted coefficients.

    It is the profile deviance at their exact tolerance bound, and tends to the large-sample z² from above.
    """
    freedom = max(count - means, 1)
    count = freedom + means
    z = float(special.ndtri(survival))
    d = float(tolerance_factor(freedom, 1 / count, survival, confidence)) * math.sqrt(count / freedom)
    ratio = (d * z + math.sqrt((d * z) ** 2 + 4 * (1 + d * d))) / (2 * (1 + d * d))
    return count * (ratio**2 - 1 - 2 * math.log(ratio) + (d * ratio - z) ** 2)


class Region:
    """The parameters within a deviance of the optimum. `points` collects the extremes that were found in it."""

    def __init__(self, optimum: Optimum, deviance: float) -> None:
        self.optimum, self.likelihood, self.deviance = optimum, optimum.likelihood, deviance
        self.least = optimum.log_likelihood - deviance / 2
        self.points = [one.theta for one in (optimum, *optimum.rivals) if one.log_likelihood >= self.least]
        # A search from the optimum may miss a far corner, so the corners are among the starting points.
        for name, sign in self.likelihood.corners:
            self.end(self.parameter(name), sign, ())

    def copy(self) -> "Region":
        twin = copy.copy(self)
        twin.points = list(self.points)
        return twin

    def greatest(self, quantity: Quantity) -> Floats | None:
        """Where the quantity is greatest, or None if the search failed."""
        for step in _RESTARTS:
            start = max(self.points, key=lambda theta: quantity(theta)[0])
            # On the edge, or where a scatter has vanished, the search can stall at once. It starts again further in.
            start = start + step * (np.mean(self.points, axis=0) - start)
            theta, done = self._search(quantity, start)
            self.points.append(theta)
            if done:
                return max(self.points, key=lambda theta: quantity(theta)[0])
        return None

    def _search(self, quantity: Quantity, start: Floats) -> tuple[Floats, bool]:
        from scipy.optimize import minimize

        axes, low, high = self.optimum.axes, self.likelihood.lowest, self.likelihood.highest
        origin, gradient = quantity(start)
        unit = (float(np.linalg.norm(gradient @ axes)) or 1) / math.sqrt(self.deviance)
        inside, scales = [start], self.likelihood.scales
        walls = np.concatenate([axes, -axes]) / np.tile(scales, 2)[:, None]

        def point(step: Floats) -> Floats:
            return np.minimum(np.maximum(start + axes @ step, low), high)

        def loss(step: Floats) -> tuple[float, Floats]:
            value, gradient = quantity(point(step))
            return (origin - value) / unit, -gradient @ axes / unit

        @lru_cache(maxsize=1)
        def room(*step: float) -> tuple[Floats, Floats]:
            """What is left of the likelihood and of each parameter's range, with the derivatives."""
            theta, free = point(np.array(step)), start + axes @ step
            value, gradient = self.likelihood(theta)
            if value >= self.least - _SAME:
                inside.append(theta)
            left = np.concatenate([[value - self.least], (free - low) / scales, (high - free) / scales])
            return left, np.concatenate([[gradient @ axes], walls])

        limits: Any = {"type": "ineq", "fun": lambda step: room(*step)[0], "jac": lambda step: room(*step)[1]}
        found: Any = minimize(
            loss,
            np.zeros(len(start)),
            jac=True,
            method="SLSQP",
            constraints=limits,
            options={"ftol": 1e-6, "maxiter": 100},
        )
        # SLSQP also reports success when it merely stalls. At an extreme the constraints balance the gradient.
        slope = loss(found.x)[1]
        balanced = np.linalg.norm(slope - found.multipliers @ room(*found.x)[1]) <= 0.1 * np.linalg.norm(slope) + 1e-4
        return max(inside[-8:], key=lambda theta: quantity(theta)[0]), bool(found.success and balanced)

    def end(self, quantity: Quantity, sign: int, opened_by: tuple[str, ...]) -> float | None:
        """The least (−1) or greatest (+1) value. It is open where the range of a parameter stops it."""

        def signed(theta: Floats) -> tuple[float, Floats]:
            value, gradient = quantity(theta)
            return sign * value, sign * gradient

        theta = self.greatest(signed)
        if theta is None or self.likelihood.stops(theta, opened_by):
            return None
        return quantity(theta)[0]

    def interval(self, quantity: Quantity, *opened_by: str) -> Interval:
        return Interval(self.end(quantity, -1, opened_by), self.end(quantity, 1, opened_by))

    def parameter(self, name: str) -> Quantity:
        index = self.likelihood.names.index(name)
        gradient = np.eye(len(self.likelihood.names))[index]
        return lambda theta: (float(theta[index]), gradient)

    def interval_of(self, name: str, *opened_by: str) -> Interval:
        return self.interval(self.parameter(name), name, *opened_by)
