"""A fit of a life model that is more than a straight line. It describes itself, so no caller asks which it is."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from typing import ClassVar, NamedTuple, Self

from fatigue_report.analysis.basis.equations import Curve, Floats
from fatigue_report.analysis.basis.fit import Fit, Health, Interval
from fatigue_report.analysis.basis.life_model import LifeModel
from fatigue_report.analysis.basis.sample import Sample
from fatigue_report.study import HeadlineModel


class Branch(NamedTuple):
    """A model's straight finite-life branch, and the weight of each specimen in it."""

    fit: Fit
    weights: Floats


class ModelFit(ABC):
    """A subclass is a frozen dataclass, whose fields are the model's keys in the results."""

    name: ClassVar[HeadlineModel]
    """Also the name of its equation and the last part of its messages' keys."""
    parameter_count: ClassVar[int]
    source: ClassVar[str | None] = None
    """The reference that a report cites for it."""
    straight: ClassVar[bool] = False
    """Whether finite lives follow one power line, with one scatter."""

    log_likelihood: float
    intervals: Mapping[str, Interval]
    health: Health
    life_model: LifeModel

    @classmethod
    @abstractmethod
    def fit(cls, sample: Sample, *, confidence: float = 0.95) -> Self:
        """Raises `Unsupported` when the data give no estimate."""

    @property
    @abstractmethod
    def curve(self) -> Curve:
        """The equation that a report prints."""

    @property
    def statistics(self) -> dict[str, float]:
        """What a table of parameters gives besides those of the curve, by the message `curve.name.<key>`."""
        return {}

    @property
    def flaw(self) -> str | None:
        """Why it is not sound enough to head a report unasked: the message `term.ineligible.<flaw>`."""
        return None if self.health.sound else "on_bound"

    def branch(self, sample: Sample) -> Branch | None:
        """Only a `straight` model has one."""
        return None
