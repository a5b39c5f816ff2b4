"""Fatigue curves. Every model is a straight line lg N = C − slope·x; a model only says what x is."""

import math
from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import ClassVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from fatigue_report.analysis.basis.findings import Unsupported
from fatigue_report.study import CurveModel, HeadlineModel, PublishedCurve

Floats = NDArray[np.float64]


@dataclass(frozen=True)
class Model(ABC):
    name: ClassVar[HeadlineModel]
    logarithmic: ClassVar[bool] = True
    """Whether x is lg(σ − shift) or the stress itself."""
    has_knee: ClassVar[bool] = True
    shift: float = 0.0
    """The stress at and below which life is unlimited."""

    @abstractmethod
    def x(self, stress: ArrayLike) -> Floats: ...

    @abstractmethod
    def stress(self, x: ArrayLike) -> Floats: ...

    @abstractmethod
    def parameters(self, slope: float) -> dict[str, float]: ...

    def curve(self, parameters: Mapping[str, float]) -> "Curve":
        """The inverse of `Curve.parameters`."""
        return Curve(self, parameters["m"], parameters["C"])

    @property
    def form(self) -> str:
        """How its equation is printed: the message `page.equation.<form>`."""
        return self.name


class Power(Model):
    """σ^m·N = 10^C"""

    name: ClassVar[HeadlineModel] = "power"

    def x(self, stress: ArrayLike) -> Floats:
        with np.errstate(divide="ignore"):
            return np.asarray(np.log10(np.maximum(np.asarray(stress, dtype=float) - self.shift, 0)))

    def stress(self, x: ArrayLike) -> Floats:
        with np.errstate(over="ignore"):
            return np.asarray(10 ** np.asarray(x, dtype=float) + self.shift)

    def parameters(self, slope: float) -> dict[str, float]:
        return {"m": slope}

    @property
    def form(self) -> str:
        return "shifted" if self.shift else "power"


class Weibull(Power):
    """(σ − σR)^m·N = 10^C, the Weibull equation; its shift is the endurance limit."""

    name: ClassVar[HeadlineModel] = "weibull"
    has_knee = False


class ShiftedWeibull(Power):
    """(σ − A)^m·N = 10^C"""

    name: ClassVar[HeadlineModel] = "weibull_shifted"

    def parameters(self, slope: float) -> dict[str, float]:
        return {"m": slope, "A": self.shift}


class Exponential(Model):
    """10^(σ/K)·N = 10^C"""

    name: ClassVar[HeadlineModel] = "exponential"
    logarithmic = False

    def x(self, stress: ArrayLike) -> Floats:
        return np.asarray(stress, dtype=float)

    def stress(self, x: ArrayLike) -> Floats:
        return np.asarray(x, dtype=float)

    def parameters(self, slope: float) -> dict[str, float]:
        return {"K": 1 / slope}

    def curve(self, parameters: Mapping[str, float]) -> "Curve":
        return Curve(self, 1 / parameters["K"] if parameters["K"] else 0, parameters["C"])


@dataclass(frozen=True)
class Curve:
    """lg N = C − slope·x(σ). The slope is the papers' m, or 1/K for the exponential model."""

    model: Model
    slope: float
    C: float

    def lg_life(self, stress: ArrayLike) -> Floats:
        """Infinite at and below the model's shift."""
        return np.asarray(self.C - self.slope * self.model.x(stress))

    def stress_at(self, lg_cycles: ArrayLike) -> Floats:
        return self.model.stress((self.C - np.asarray(lg_cycles, dtype=float)) / self.slope)

    def life(self, stress: float) -> float:
        """Cycles to failure at a stress."""
        return cycles_from(float(self.lg_life(stress)))

    def strength(self, cycles: float) -> float:
        """The stress that gives a life."""
        return float(self.stress_at(math.log10(cycles)))

    def lg_knee(self, endurance_limit: float | None) -> float | None:
        """lg of the life at the endurance limit, where the curve has a knee there."""
        if endurance_limit is None or not self.model.has_knee or endurance_limit <= self.model.shift:
            return None
        return float(self.lg_life(endurance_limit))

    @property
    def parameters(self) -> dict[str, float]:
        """m or K, A where it applies, and C."""
        return {**self.model.parameters(self.slope), "C": self.C}

    def rounded(self, decimals: int, shift_digits: int) -> "Curve":
        """As it is printed. Its slope is 0 where too few decimals are left of it."""
        model = replace(self.model, shift=float(f"{self.model.shift:.{shift_digits}g}"))
        return model.curve({name: round(value, decimals) for name, value in self.parameters.items()})

    def as_json(self) -> dict[str, float]:
        return self.parameters


def cycles_from(lg_cycles: float) -> float:
    """10^lg N, infinite where a float cannot hold it."""
    return math.inf if lg_cycles > 300 else float(10**lg_cycles)


def model_named(name: CurveModel, *, endurance_limit: float | None = None, shift: float | None = None) -> Model:
    if name == "weibull":
        if endurance_limit is None:
            raise Unsupported("needs_endurance_limit")
        return Weibull(endurance_limit)
    if name == "weibull_shifted":
        return ShiftedWeibull(shift or 0.0)
    return Power() if name == "power" else Exponential()


def published_curve(published: PublishedCurve, endurance_limit: float | None) -> Curve:
    model = model_named(published.model, endurance_limit=endurance_limit, shift=published.A)
    slope = 1 / published.K if published.K else published.m
    if slope is None:
        raise ValueError("a published curve needs m or K")
    return Curve(model, slope, published.C)
