"""A comparison as the templates ask for it: what to show, chosen but not computed. Series go by their numbers."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import groupby
from typing import Any

from fatigue_report.analysis.basis.findings import Finding
from fatigue_report.analysis.comparison.audit import Audit
from fatigue_report.analysis.comparison.results import Comparison
from fatigue_report.analysis.comparison.trends import RampError
from fatigue_report.analysis.comparison.values import Value
from fatigue_report.analysis.results import StudyResults
from fatigue_report.language.messages import Message, write
from fatigue_report.language.numbers import spans
from fatigue_report.report.comparison.entries import Entry, entries_of, joined, worded
from fatigue_report.report.comparison.remarks import Row, rows_of
from fatigue_report.report.digits import CurveDigits, curve_digits
from fatigue_report.study import PublishedCurve, Text

_MOST_NAMED = 12
_MOST_RUNS = 30
_MOST_GROUPS = 6


def _squeezed(text: Message | Text) -> str:
    return "".join(write(text, "", "en").split())


@dataclass(frozen=True)
class ComparisonView:
    found: Comparison
    entries: tuple[Entry, ...]

    @classmethod
    def of(cls, results: StudyResults) -> "ComparisonView":
        if results.comparison is None:
            raise ValueError("the study's report does not ask for a comparison")
        return cls(results.comparison, entries_of(results.series, results.comparison))

    @cached_property
    def compared(self) -> list[Entry]:
        """Those whose stresses stand on one footing, if there are two."""
        standing = [entry for entry in self.entries if not entry.compared.not_ranked]
        return standing if len(standing) > 1 else []

    @cached_property
    def apart(self) -> list[Entry]:
        """The others, so far as they have anything to show."""
        rest = [entry for entry in self.entries if entry.compared.not_ranked or not self.compared]
        return [entry for entry in rest if entry.compared.curve or entry.compared.limit]

    @cached_property
    def restated(self) -> list[Entry]:
        return [entry for entry in self.compared if entry.compared.restated]

    @cached_property
    def by_id(self) -> dict[str, Entry]:
        return {entry.id: entry for entry in self.entries}

    @property
    def reference(self) -> Entry:
        return self.by_id[self.found.reference]

    @cached_property
    def with_curves(self) -> list[Entry]:
        return [entry for entry in self.compared if entry.compared.curve]

    @cached_property
    def ranked(self) -> list[Entry]:
        """By falling strength; then those without a curve, by falling endurance limit."""
        leading = [self.by_id[name] for name in self.found.ranking]
        rest = [entry for entry in self.compared if entry.id not in self.found.ranking]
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

    @property
    def many(self) -> bool:
        """The names are then given in the table of series and in that of strengths, and elsewhere only numbers."""
        return len(self.entries) > _MOST_NAMED

    def _runs(self, ids: Iterable[str]) -> list[str]:
        return spans((self.by_id[name].number for name in ids), least=3)

    def numbers(self, ids: Iterable[str]) -> str:
        """1–4, 7, 9"""
        return ", ".join(self._runs(ids))

    def named(self, ids: Sequence[str], form: str = "subject") -> Message:
        """The word "series" with the numbers: to open a sentence (`subject`) or within one (`within`).

        Where the list would be long, it is only their count.
        """
        runs = self._runs(ids)
        if len(runs) > _MOST_RUNS:
            return Message("count.series", {"count": len(ids)})
        numbers = joined(runs) if len(ids) == 2 else ", ".join(runs)
        return Message(f"comparison.named.{form}.{'one' if len(ids) == 1 else 'many'}", {"numbers": numbers})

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
        return Message("comparison.group.condition", {"series": series, "value": worded(condition, group["value"])})

    @cached_property
    def shared_conditions(self) -> list[Message | Text]:
        """Those that hold for every series, which the table then need not repeat."""
        every = [entry.conditions for entry in self.entries]
        return [one for one in every[0] if all(one in stated for stated in every)]

    @cached_property
    def own_conditions(self) -> dict[str, list[Message | Text]]:
        """The others, for each series whose name does not already give them."""
        found = {}
        for entry in self.entries:
            parts = _squeezed(entry.label).split(",")
            own = [one for one in entry.conditions if one not in self.shared_conditions]
            if own := [one for one in own if _squeezed(one) not in parts]:
                found[entry.id] = own
        return found

    @cached_property
    def remarks(self) -> list[Row]:
        return rows_of(self.entries)

    @property
    def warned(self) -> set[str]:
        return {name for remark in self.remarks if remark.warning for name in remark.series}

    @cached_property
    def excess_digits(self) -> str:
        """Of a difference from the reference in per cent: whole, unless all are small."""
        rows = [entry.compared for entry in self.compared]
        ratios = [row.strength.ratio if row.strength else row.limit_ratio for row in rows]
        return ".1f" if all(abs(ratio - 1) < 0.095 for ratio in ratios if ratio) else ".0f"

    def values(self, kind: str, columns: Sequence[int] | None = None) -> list[Value]:
        """The cells of the table of `strengths` or of `lives`."""
        rows = [getattr(entry.compared, kind) for entry in self.with_curves]
        return [row[column] for row in rows for column in columns or range(len(row))]

    @property
    def models(self) -> set[str]:
        """Those whose equations the pages use."""
        named = {curve.model for entry in self.entries for curve in entry.input.curves}
        studied = {*self.found.ramp_trends, *(trend.model for trend in self.found.knee_trends)}
        return named | studied | ({"power"} if any(entry.compared.curve for entry in self.entries) else set())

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

    @property
    def slopes(self) -> list[Entry]:
        """The series with the steepest curve and the one with the flattest, unless all print alike."""
        slopes = {one.id: round(one.compared.curve.curve.slope, 2) for one in self.compared if one.compared.curve}
        ordered = sorted(self.with_curves, key=lambda one: slopes[one.id])
        return [ordered[0], ordered[-1]] if len(set(slopes.values())) > 1 else []
