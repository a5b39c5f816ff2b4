"""A fitted curve with its statistics, whichever method gave it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from fatigue_report.analysis.basis.equations import Curve
from fatigue_report.analysis.basis.serialise import INLINE, NULLABLE


@dataclass(frozen=True)
class Interval:
    """A two-sided confidence interval. An end that is None is open: the data do not bound it."""

    lower: float | None = field(metadata=NULLABLE)
    upper: float | None = field(metadata=NULLABLE)

    def mapped(self, function: Callable[[float], float | None]) -> "Interval":
        return Interval(*(None if end is None else function(end) for end in (self.lower, self.upper)))

    def reversed(self) -> "Interval":
        """With its ends swapped, to be mapped by a falling function."""
        return Interval(self.upper, self.lower)

    def contains(self, value: float) -> bool:
        return (self.lower is None or self.lower <= value) and (self.upper is None or value <= self.upper)


@dataclass(frozen=True)
class Health:
    """How a search for an optimum ended. `on_bound` names the parameters that stopped at an end of their range."""

    converged: bool = True
    on_bound: tuple[str, ...] = ()

    @property
    def sound(self) -> bool:
        return self.converged and not self.on_bound


@dataclass(frozen=True)
class LackOfFit:
    F: float
    degrees_of_freedom: tuple[int, int]
    p: float


@dataclass(frozen=True)
class Point:
    stress: float
    cycles: float


@dataclass(frozen=True)
class Fit:
    curve: Curve = field(metadata=INLINE)
    count: int | None = None
    """The specimens that the fit used."""
    stress_range: tuple[float, float] | None = None
    r2: float | None = None
    s_lg_life: float | None = None
    lg_knee: float | None = None
    centre: Point | None = None
    """The mean of the data in the model's coordinates, where the conjugate lines cross."""
    log_likelihood: float | None = None
    lack_of_fit: LackOfFit | None = None
    intervals: Mapping[str, Interval] = field(default_factory=dict)
    """By parameter: `m` or `K`, `C`, `s_lg_life`, `lg_knee`."""
    health: Health | None = None
    weibull_shape: float | None = None
    """Set when life is Weibull-distributed. The curve is still the median, and `s_lg_life` the deviation of lg N."""
