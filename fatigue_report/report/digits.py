"""How many digits a printed number gets."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from fatigue_report.analysis.basis.equations import Curve
from fatigue_report.language import numbers
from fatigue_report.language.numbers import Language

# A printed equation must give back the life within 1 %; this leaves a margin.
_LG_LIFE_TOLERANCE = math.log10(1.007)
_MOST_DECIMALS = 12
_STATISTICS = {
    **dict.fromkeys(("endurance_limit", "centre_stress"), "bare"),
    **dict.fromkeys(("s_lg_limit", "s_lg_strength"), ".4f"),
    **dict.fromkeys(("s_lg_life", "s_lg_life_at_centre", "r2", "T_S"), ".3f"),
    **dict.fromkeys(("lg_knee", "weibull_shape", "T_N", "scatter_power"), ".2f"),
}


@dataclass(frozen=True)
class CurveDigits:
    """Placeholder specs for a curve's m or K and C, and for its shift."""

    parameters: str
    shift: str

    def of(self, name: str) -> str:
        """The spec of a parameter or a statistic, by its key in the results."""
        if name in ("A", "shift", "asymptote"):
            return self.shift
        return _STATISTICS.get(name, self.parameters)


def _life_error(curve: Curve, stress: list[float], decimals: int, shift_digits: int) -> float:
    printed = curve.rounded(decimals, shift_digits)
    above = [value for value in stress if value > curve.model.shift]
    if not printed.slope:
        return math.inf
    return float(np.max(np.abs(printed.lg_life(above) - curve.lg_life(above)), initial=0))


def curve_digits(curves: Iterable[Curve], stresses: Iterable[float], least: int = 2) -> CurveDigits:
    """The fewest digits with which every curve, as printed, gives back its life at every one of the stresses."""
    curves, stress = list(curves), list(stresses)

    def enough(decimals: int, shift_digits: int) -> bool:
        return all(_life_error(curve, stress, decimals, shift_digits) < _LG_LIFE_TOLERANCE for curve in curves)

    decimals = next((count for count in range(least, _MOST_DECIMALS) if enough(count, 17)), _MOST_DECIMALS)
    return CurveDigits(f".{decimals}f", f".{next((count for count in range(4, 17) if enough(decimals, count)), 17)}g")


def computed_digits(values: Iterable[float | None], digits: int = 3) -> str:
    """Fixed decimals for a column of computed values, so that the largest has `digits` significant digits."""
    largest = max((abs(value) for value in values if value and math.isfinite(value)), default=1)
    return f".{min(max(digits - 1 - math.floor(math.log10(largest)), 0), _MOST_DECIMALS)}f"


def given_digits(values: Iterable[float | None]) -> str:
    """Fixed decimals for a column of the user's own values: as typed, up to five significant digits.

    Longer ones were computed, such as stresses from loads, and get four.
    """
    given = [value for value in values if value is not None]
    most = int(computed_digits(given, 5)[1:-1])
    exact = (count for count in range(most + 1) if all(math.isclose(round(value, count), value) for value in given))
    return f".{next(exact, max(most - 1, 0))}f"


def life(cycles: float | None, language: Language) -> str:
    """A computed life in a table: three significant digits, written out so that the column lines up."""
    if cycles is None:
        return "–"
    if math.isinf(cycles):
        return "∞"
    return numbers.significant(cycles, 3, language) if 1 <= cycles < 1e10 else numbers.scientific(cycles, 2, language)


def beside(value: float | None, required: float, is_life: bool, language: Language) -> str:
    """A value that is judged against a requirement, with enough digits to show on which side of it it lies."""
    if value is None or math.isinf(value):
        return life(value, language)
    digits = next(
        (n for n in range(3, 17) if np.sign(float(f"{value:.{n}g}") - required) == np.sign(value - required)), 17
    )
    if digits == 3 and not is_life:
        return numbers.stress(value, language)
    return numbers.significant(value, digits, language)


@dataclass(frozen=True)
class Judged:
    """A stress as the value of a message, with the digits of `beside`."""

    value: float
    required: float

    def in_language(self, language: Language) -> str:
        return beside(self.value, self.required, False, language)
