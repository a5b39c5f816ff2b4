"""A comparison as the templates ask for it: what to show, chosen but not computed. Series go by their numbers."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import groupby
from typing import Any

from fatigue_report.analysis.basis.findings import Finding
from fatigue_report.analysis.comparison.audit import Audit
from fatigue_report.analysis.comparison.merging import qualified, spellings
from fatigue_report.analysis.comparison.results import Compared, Comparison
from fatigue_report.analysis.comparison.trends import RampError
from fatigue_report.analysis.comparison.values import Value
from fatigue_report.analysis.results import StudyResults
from fatigue_report.analysis.series_results import SeriesResults
from fatigue_report.language.messages import Message, write
from fatigue_report.report.digits import CurveDigits, curve_digits
from fatigue_report.study import LOADINGS, PublishedCurve, Series, Text, Translations

_MOST_RUNS = 14
_MOST_GROUPS = 6


def phrase(key: str, /, **values: Any) -> Message:
    return Message(f"comparison.{key}", values)


def joined(items: Sequence[Any]) -> Any:
    """a, b and c"""
    return phrase("and", rest=list(items[:-1]), last=items[-1]) if len(items) > 1 else items[0]


@dataclass(frozen=True)
class Entry:
    number: int
    label: Text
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
        return Message("summary.numbered", {"number": self.number, "label": self.label, "mark": ""})

    @property
    def standing(self) -> str:
        """How its strength stands to the reference's: the last part of the key `comparison.standing.*`."""
        verdict, strength = self.compared.verdict, self.compared.strength
        if verdict == "more_than_scatter" and strength and strength.ratio:
            return "stronger" if strength.ratio > 1 else "weaker"
        return "reference" if self.is_reference else verdict or "untested"

    @property
    def warnings(self) -> list[Finding]:
        return [finding for finding in self.results.findings if finding.severity == "warning"]


@dataclass(frozen=True)
class ComparisonView:
    found: Comparison
    entries: tuple[Entry, ...]

    @classmethod
    def of(cls, results: StudyResults) -> "ComparisonView":
        found = results.comparison
        if found is None:
            raise ValueError("the study's report does not ask for a comparison")
        uses = Counter(key for one in results.series for key in spellings(one.input.label))
        entries = []
        for number, (one, compared) in enumerate(zip(results.series, found.series, strict=True), 1):
            label = one.input.label
            label = qualified(label, one.id) if any(uses[key] > 1 for key in spellings(label)) else label
            entries.append(Entry(number, label, one, compared, one.id == found.reference))
        return cls(found, tuple(entries))

    @cached_property
    def by_id(self) -> dict[str, Entry]:
        return {entry.id: entry for entry in self.entries}

    @property
    def reference(self) -> Entry:
        return self.by_id[self.found.reference]

    @cached_property
    def with_curves(self) -> list[Entry]:
        return [entry for entry in self.entries if entry.compared.curve]

    @cached_property
    def ranked(self) -> list[Entry]:
        """By falling strength; then those without a curve, by falling endurance limit."""
        leading = [self.by_id[name] for name in self.found.ranking]
        rest = [entry for entry in self.entries if entry.id not in self.found.ranking]
        return leading + sorted(rest, key=lambda entry: -(entry.compared.endurance_limit or 0))

    def leading(self, most: int) -> list[Entry | None]:
        """The ranking, or its two ends and the reference, with None where rows are left out."""
        ranked = self.ranked
        if len(ranked) <= most:
            return list(ranked)
        last = len(self.found.ranking) if len(self.found.ranking) >= most else len(ranked)
        top = most // 2
        ends = {entry.id for entry in (*ranked[:top], *ranked[last - (most - top - 2) : last], self.reference)}
        runs = groupby(ranked, key=lambda entry: entry.id in ends)
        return [row for shown, run in runs for row in (list[Entry | None](run) if shown else [None])]

    def numbers(self, ids: Iterable[str]) -> str:
        """1–4, 7, 9"""
        ordered = sorted(self.by_id[name].number for name in ids)
        runs = [[number for _, number in run] for _, run in groupby(enumerate(ordered), lambda at: at[1] - at[0])]
        parts = [f"{run[0]}–{run[-1]}" if len(run) > 2 else ", ".join(map(str, run)) for run in runs]
        return ", ".join(parts[:_MOST_RUNS] + ["…"] * (len(parts) > _MOST_RUNS))

    def named(self, ids: Sequence[str], form: str = "subject") -> Message:
        """The word "series" with the numbers: to open a sentence (`subject`) or within one (`within`)."""
        key = f"comparison.named.{form}.{'one' if len(ids) == 1 else 'many'}"
        return Message(
            key,
            {
                "numbers": joined(sorted(self.by_id[name].number for name in ids))
                if len(ids) == 2
                else self.numbers(ids)
            },
        )

    def findings(self, severity: str, *topics: str) -> list[Finding]:
        """With their series worded by number."""
        chosen = (
            one for one in self.found.findings if one.severity == severity and one.topic in (topics or [one.topic])
        )
        return [replace(one, values=self._worded(dict(one.values))) for one in chosen]

    def _worded(self, values: dict[str, Any]) -> dict[str, Any]:
        if "series" in values:
            values["series"] = self.named(values["series"])
        if "base" in values:
            values["base"] = self.by_id[values["base"]].number
        if groups := values.get("groups"):
            shown = [self._group(group, values.get("condition")) for group in groups[:_MOST_GROUPS]]
            values["groups"] = shown + ["…"] * (len(groups) > _MOST_GROUPS)
        return values

    def _group(self, group: dict[str, Any], condition: str | None) -> Message:
        series = self.named(group["series"], "within")
        if condition is None:
            return Message("comparison.group.copies", {"series": series, "base": self.by_id[group["base"]].number})
        return Message("comparison.group.condition", {"series": series, "value": _worded(condition, group["value"])})

    @staticmethod
    def conditions(entry: Entry) -> list[Message | Text]:
        stated = entry.input.conditions
        names = ("loading", "stress_ratio", "stress_measure", "temperature", "environment")
        return [_worded(name, value) for name in names if (value := getattr(stated, name)) is not None]

    @cached_property
    def shared_conditions(self) -> list[Message | Text]:
        """Those that hold for every series, which the table then need not repeat."""
        every = [self.conditions(entry) for entry in self.entries]
        return [one for one in every[0] if all(one in stated for stated in every)]

    @cached_property
    def own_conditions(self) -> bool:
        return any(len(self.conditions(entry)) > len(self.shared_conditions) for entry in self.entries)

    @property
    def remarks(self) -> list[tuple[str, Message, list[str]]]:
        """The series' own warnings, and what reading took for granted: each once, with the series that it concerns."""
        found: dict[str, tuple[str, Message, list[str]]] = {}
        for entry in self.entries:
            said = [("warning", Message(f"finding.{one.code}", one.values)) for one in entry.warnings]
            assumed = (one for one in entry.input.assumptions if one.affects_numbers)
            said += [("finding", Message(f"assumption.{one.code}", one.values)) for one in assumed]
            for kind, text in said:
                found.setdefault(write(text, "", "en"), (kind, text, []))[2].append(entry.id)
        return list(found.values())

    def values(self, kind: str, columns: Sequence[int] | None = None) -> list[Value]:
        """The cells of the table of `strengths` or of `lives`."""
        rows = [getattr(entry.compared, kind) for entry in self.with_curves]
        return [row[column] for row in rows for column in columns or range(len(row))]

    @property
    def models(self) -> set[str]:
        """Those whose equations the pages use."""
        named = {curve.model for entry in self.entries for curve in entry.input.curves}
        studied = {*self.found.ramp_trends, *(trend.model for trend in self.found.knee_trends)}
        return named | studied | ({"power"} if self.with_curves else set())

    @cached_property
    def ramp_rows(self) -> list[tuple[RampError, dict[str, RampError]]]:
        """Each test under rising load, with its errors by model."""
        rows: dict[tuple[int, float, float], dict[str, RampError]] = {}
        for model, trend in self.found.ramp_trends.items():
            for one in trend.points:
                rows.setdefault((self.by_id[one.series].number, one.rate, one.measured), {})[model] = one
        return [(next(iter(rows[key].values())), rows[key]) for key in sorted(rows)]

    def unaudited(self, entry: Entry) -> list[PublishedCurve]:
        audited = [one.input for one in self.found.audit if one.series == entry.id]
        return [curve for curve in entry.input.curves if curve not in audited]

    @cached_property
    def digits(self) -> CurveDigits:
        """Enough for every curve over its own range."""
        curves = [entry.compared.curve for entry in self.entries if entry.compared.curve]
        each = (curve_digits([one.curve], one.curve.stress_at([*one.lg_lives, 4, 7]).tolist()) for one in curves)
        return max(each, key=lambda digits: int(digits.parameters[1:-1]), default=CurveDigits(".2f", ".4g"))

    @cached_property
    def audited(self) -> list[tuple[Entry, list[Audit]]]:
        return [(self.by_id[name], list(audits)) for name, audits in groupby(self.found.audit, lambda one: one.series)]

    def extremes(self, quantity: str) -> tuple[Entry, Entry] | None:
        """The series with the least and with the greatest of a curve's `slope` or `lg_knee`."""
        curves = {entry.id: entry.compared.curve for entry in self.entries if entry.compared.curve}
        values = {name: one.curve.slope if quantity == "slope" else one.lg_knee for name, one in curves.items()}
        ordered = sorted((value, name) for name, value in values.items() if value is not None)
        return (self.by_id[ordered[0][1]], self.by_id[ordered[-1][1]]) if len(ordered) > 1 else None


def _worded(condition: str, value: Any) -> Message | Text:
    if condition == "stress_ratio":
        return Message("summary.ratio", {"value": value})
    if condition == "temperature":
        return Message("unit.temperature", {"value": value})
    if condition == "stress_measure":
        return Message(f"term.measure.{value}")
    if condition == "loading" and value in LOADINGS:
        return Message(f"term.loading.{value}")
    return Translations(**value) if isinstance(value, dict) else value
