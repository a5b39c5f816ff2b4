"""The series of a comparison as its pages name them: by a number, and by a label where that says more."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from fatigue_report.analysis.comparison.merging import qualified, spellings
from fatigue_report.analysis.comparison.results import Compared, Comparison
from fatigue_report.analysis.series_results import SeriesResults
from fatigue_report.language.messages import Message
from fatigue_report.study import LOADINGS, Series, Text, Translations

_CONDITIONS = ("loading", "stress_ratio", "stress_measure", "temperature", "environment")


def phrase(key: str, /, **values: Any) -> Message:
    return Message(f"comparison.{key}", values)


def joined(items: Sequence[Any]) -> Any:
    """a, b and c"""
    return phrase("and", rest=list(items[:-1]), last=items[-1]) if len(items) > 1 else items[0]


@dataclass(frozen=True)
class Entry:
    number: int
    label: Text | Message
    """Empty where it would only repeat the number."""
    results: SeriesResults
    compared: Compared
    is_reference: bool

    @property
    def id(self) -> str:
        return self.results.id

    @property
    def input(self) -> Series:
        return self.results.input

    @property
    def title(self) -> Message:
        return phrase("title" if self.label else "chart.panel", number=self.number, label=self.label)

    @property
    def aside(self) -> Message | str:
        """The label in brackets, to follow the number in a sentence."""
        return phrase("aside", label=self.label) if self.label else ""

    @property
    def standing(self) -> str:
        """How its strength stands to the reference's: the last part of the key `comparison.standing.*`."""
        verdict, strength = self.compared.verdict, self.compared.strength
        if verdict == "more_than_scatter" and strength and strength.ratio:
            return "stronger" if strength.ratio > 1 else "weaker"
        return "reference" if self.is_reference else verdict or "untested"

    @property
    def knee_cycles(self) -> float | None:
        """To two digits."""
        lg_knee = self.compared.curve.lg_knee if self.compared.curve else None
        return float(f"{10**lg_knee:.2g}") if lg_knee is not None and 0 < lg_knee < 100 else None

    @property
    def conditions(self) -> list[Message | Text]:
        """As it was tested."""
        stated = {name: getattr(self.input.conditions, name) for name in _CONDITIONS}
        return [worded(name, value, self.input.unit) for name, value in stated.items() if value is not None]


def entries_of(series: Sequence[SeriesResults], found: Comparison) -> tuple[Entry, ...]:
    uses = Counter(key for one in series for key in spellings(one.input.label))
    return tuple(
        Entry(number, _label(one.input, number, uses), one, compared, one.id == found.reference)
        for number, (one, compared) in enumerate(zip(series, found.series, strict=True), 1)
    )


def _label(series: Series, number: int, uses: Counter[str]) -> Text | Message:
    label = series.label
    if any(uses[key] > 1 for key in spellings(label)):
        return qualified(label, series.id)
    if not isinstance(label, str) or not re.fullmatch(r"[\d.]+", label):
        return label
    material = series.material if series.material != label else None
    if label == str(number):
        return material or ""
    return phrase("numbered_material" if material else "numbered", label=label, material=material)


def worded(condition: str, value: Any, unit: str | None = None) -> Message | Text:
    if condition == "stress_ratio":
        return Message("summary.ratio", {"value": value})
    if condition == "temperature":
        return Message("unit.temperature", {"value": value})
    if condition == "stress_measure":
        return Message(f"term.measure.{value}", {"load_unit": unit} if unit else {})
    if condition == "loading" and value in LOADINGS:
        return Message(f"term.loading.{value}")
    return Translations(**value) if isinstance(value, dict) else value
