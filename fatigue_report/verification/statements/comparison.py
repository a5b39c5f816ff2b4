"""The answer of a comparison: its leading sentences and its ranking."""

import re
from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from fatigue_report.language.messages import Message
from fatigue_report.report.main_results import within
from fatigue_report.verification.statements import lexicon
from fatigue_report.verification.statements.facts import Facts, not_shown, number_in
from fatigue_report.verification.statements.rows import rows_after
from fatigue_report.verification.statements.text import PageText, numbers_in, shows, shows_in_column

_OF_STRENGTH = ("two", "many", "equal")
_OF_LIMIT = ("limit", "limit_alone", "limit_equal")
_SCATTER = ("more_than_scatter", "unlike", "within_scatter", "extrapolated", "untested", "same_data", "inconclusive")
_LIMIT_SCATTER = ("limit_more_than_scatter", "limit_within_scatter", "limit_untested")
_SIGNS = {"above": 1, "below": -1}
# The cells of a row of the ranking, before its standing: numbers, marks and dashes.
_VALUES = re.compile(r"(?:\s(?:[0-9][0-9.e]*|[^\w\s]))*")


def _excess(ratio: Any) -> float | None:
    return 100 * (ratio - 1) if number_in(ratio) else None


class _Compared:
    def __init__(self, facts: Facts) -> None:
        self.found = facts.carried.results.get("comparison")
        listed = within(self.found, "series")
        self.series = {within(one, "id"): one for one in (listed if isinstance(listed, list) else ())}
        self.numbers = {series.id: number for number, series in enumerate(facts.study.series, 1)}

    def values(self, lead: Any, *, of_limit: bool) -> dict[str, Any]:
        """What the placeholders of a lead's sentences hold."""
        roles = {role: within(lead, role) for role in ("first", "second", "last")}
        path = ("endurance_limit",) if of_limit else ("strength", "stress")
        stresses = {f"{role}_stress": within(self.series.get(name), *path) for role, name in roles.items()}
        return {
            **{role: self.numbers.get(name) for role, name in roles.items()},
            **stresses,
            "stress": stresses["first_stress"],
            "cycles": within(self.found, "cycles"),
            "excess": _excess(within(lead, "ratio")),
            "over_last": _excess(within(lead, "ratio_to_last")),
        }

    def against_reference(self, match: re.Match[str], sign: int) -> bool:
        """Whether the series that it names is that much above or below the reference, in strength or in its limit."""
        named = next((self.series.get(name) for name, at in self.numbers.items() if str(at) == match["number"]), None)
        reference = self.series.get(within(self.found, "reference"))
        limits = [number_in(within(one, "endurance_limit")) for one in (named, reference)]
        ratios = [within(named, "strength", "ratio"), limits[0] and limits[1] and limits[0] / limits[1]]
        excesses = filter(None, map(_excess, ratios))
        return any(sign * one > 0 and shows_in_column(Decimal(match["excess"]), one) for one in excesses)

    def standing(self, name: str) -> str:
        verdict, ratio = within(self.series[name], "verdict"), within(self.series[name], "strength", "ratio")
        if verdict == "more_than_scatter" and number_in(ratio):
            return "stronger" if ratio > 1 else "weaker"
        return "reference" if name == within(self.found, "reference") else verdict or "untested"


def _holds(match: re.Match[str], values: dict[str, Any]) -> bool:
    holes = ((values[name], numbers_in(text)) for name, text in match.groupdict().items() if name in values)
    return all(number_in(value) is not None and shows_in_column(shown[0], value) for value, shown in holes if shown)


def _sentences(page: PageText, compared: _Compared) -> Iterator[Message]:
    lead, limit_lead = within(compared.found, "lead"), within(compared.found, "limit_lead")
    for language in ("uk", "en"):
        said = lexicon.found("comparison.answer.", page.body, language)
        for name, match in said:
            of_limit = name in _OF_LIMIT + _LIMIT_SCATTER
            own = limit_lead if of_limit else lead
            verdict = name.removeprefix("limit_").replace("unlike", "more_than_scatter")
            if (name in _SCATTER + _LIMIT_SCATTER and verdict != within(own, "verdict")) or (
                name in _OF_STRENGTH + _OF_LIMIT + _SCATTER
                and not _holds(match, compared.values(own, of_limit=of_limit))
            ):
                yield page.fault("misstated", *match.span())
            if name in _SIGNS and not compared.against_reference(match, _SIGNS[name]):
                yield page.fault("misstated", *match.span())
        names = {name for name, _ in said}
        # Half of the answer in a known wording, and half in another, is no template's doing.
        if bool(names & {"two", "many"}) != bool(names & set(_SCATTER)) and "equal" not in names:
            yield Message("verify.answer_lost")


def _ranking(page: PageText, facts: Facts, compared: _Compared) -> Iterator[Message]:
    heads = lexicon.found("comparison.summary.strength", page.body)
    if not heads or not lexicon.fills_its_runs(heads[0][1]):
        return
    last, stresses = heads[0][1].end(), list[float]()
    for row in rows_after(page.body, last, facts):
        name = facts.study.series[row.series].id
        # The ranking may leave series out, and another table then begins with them.
        if name not in compared.series or (stresses and row.start - last > 150):
            return
        # The name in the second language may come first.
        cells = page.body[row.cells : row.end]
        values = max(_VALUES.finditer(cells[:400]), key=lambda found: len(numbers_in(found[0])))
        strength, last = within(compared.series[name], "strength"), row.cells + values.end()
        wanted = [within(compared.series[name], "endurance_limit"), within(strength, "stress")]
        wanted += [_excess(within(strength, "ratio"))] if "%" in values[0] else []
        for value in filter(number_in, wanted):
            if not any(shows_in_column(shown, value) for shown in numbers_in(cells[: values.end()])):
                yield page.fault("row_lacks", row.start, row.cells, value=f"{value:.6g}")
        stresses.append(within(strength, "stress") or 0)
        standing = compared.standing(name)
        for language in facts.languages if strength else ():
            standings = lexicon.found("comparison.standing.", cells, language)
            said = next((name for name, match in standings if lexicon.fills_its_runs(match)), None)
            if (said or "%" in values[0]) and said != standing:
                known = standing in lexicon.names("comparison.standing.")
                wording = Message(f"comparison.standing.{standing}") if known else standing
                yield page.fault("row_lacks", row.start, row.cells, value=wording)
                break


def faults(page: PageText, facts: Facts) -> Iterator[Message]:
    compared = _Compared(facts)
    for key, of_limit in (("lead", False), ("limit_lead", True)):
        stress = number_in(compared.values(within(compared.found, key), of_limit=of_limit)["stress"])
        if stress and not facts.carried.custom_templates and not any(shows(one, stress) for one in page.near(stress)):
            yield not_shown(f"{stress:.6g}")
    yield from _sentences(page, compared)
    yield from _ranking(page, facts, compared)
