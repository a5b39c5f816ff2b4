"""Where an axis has its ticks and how they are written: plain numbers, but for powers of ten on an axis of life."""

import math
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike

from fatigue_report.analysis.basis.equations import Floats
from fatigue_report.language import numbers
from fatigue_report.language.numbers import Language
from fatigue_report.report.charts.chart import Axis
from fatigue_report.report.digits import given_digits

_PERCENTS = (0.01, 0.1, 1, 5, 20, 50, 80, 95, 99, 99.9, 99.99)


@dataclass(frozen=True)
class Ticks:
    """Positions run from 0 to 1 along the axis."""

    major: list[float]
    labels: list[str]
    minor: list[float]


def position(axis: Axis, values: ArrayLike) -> Floats:
    """Values as fractions of the axis. Those far outside, infinite ones too, are held a good way off its ends."""
    array, (low, high) = np.atleast_1d(np.asarray(values, dtype=float)), (axis.low, axis.high)
    if axis.scale == "log":
        array, low, high = np.log10(np.maximum(array, 1e-300)), math.log10(low), math.log10(high)
    return np.asarray(np.clip((array - low) / (high - low), -50, 50))


def _multiples(axis: Axis, factors: tuple[float, ...]) -> list[float]:
    decades = range(math.floor(math.log10(axis.low)), math.ceil(math.log10(axis.high)) + 1)
    return [factor * 10.0**decade for decade in decades for factor in factors]


def _values(axis: Axis, most: int) -> list[float]:
    if axis.scale == "log" and axis.high > 4 * axis.low:
        for factors in ((1, 1.5, 2, 3, 4, 5, 7), (1, 2, 5), (1, 3), (1,)):
            values = [value for value in _multiples(axis, factors) if abs(position(axis, value) - 0.5) < 0.5 + 1e-6]
            if len(values) <= most + 1:
                break
        return values[:: math.ceil(len(values) / (most + 1))]
    locator = MaxNLocator(most, steps=[1, 2, 5, 10], integer=axis.scale == "whole")
    return [float(f"{value:.12g}") for value in locator.tick_values(axis.low, axis.high)]


def ticks(axis: Axis, language: Language, most: int) -> Ticks:
    minor: list[float] = []
    if axis.scale == "cycles":
        decades = range(math.floor(axis.low), math.ceil(axis.high) + 1)
        values = [float(decade) for decade in decades[:: math.ceil(len(decades) / (most + 1))]]
        labels = [numbers.power_of_ten(int(value)) for value in values]
        if len(values) == len(decades):
            minor = [decade + math.log10(factor) for decade in decades for factor in range(2, 10)]
    elif axis.scale == "probability":
        values = [NormalDist().inv_cdf(percent / 100) for percent in _PERCENTS]
        labels = [numbers.significant(percent, 4, language) for percent in _PERCENTS]
    else:
        values = list(axis.ticks or _values(axis, most))
        decimals = int(given_digits(values)[1:-1])
        labels = [
            numbers.significant(value, 6, language) if axis.scale == "log" else numbers.fixed(value, decimals, language)
            for value in values
        ]
    shown = [
        (at, text) for at, text in zip(position(axis, values).tolist(), labels, strict=True) if -1e-6 < at < 1 + 1e-6
    ]
    return Ticks(
        [at for at, _ in shown], [text for _, text in shown], [at for at in position(axis, minor) if 0 < at < 1]
    )
