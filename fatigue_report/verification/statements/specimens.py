"""The specimens on a page. A series need not be listed, but one that is must be listed whole, and with no other."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal

from fatigue_report.language.messages import Message
from fatigue_report.study import Series, Specimen
from fatigue_report.verification.statements import lexicon
from fatigue_report.verification.statements.facts import Facts
from fatigue_report.verification.statements.text import NUMBER, PageText, numbers_in, shows_in_column

_CELLS_BEFORE = re.compile(rf"(?:\n({NUMBER}))?\n(?:> )?({NUMBER}|–)\n\Z")
# "400 MPa: 82 800 (A1); > 10 000 000 (A2)".
_LIFE = rf"(>\s)?({NUMBER})(?:\s\((?:[^()]|\([^()]*\)){{1,400}}?\))?"
_LEVEL = re.compile(rf"({NUMBER})(?:\s[^\W\d]{{1,3}}(?:\s·\s[^\W\d]{{1,3}})?)?\s:\s((?:{_LIFE}\s;\s)*{_LIFE})")
_STEPS = re.compile(rf"(?:{NUMBER}\s[×○]\s;\s)+{NUMBER}\s[×○]")
_SEVERAL = re.compile(rf"(?:{NUMBER}\s[,;]\s)+{NUMBER}")
_FEWEST_LIVES = 4

_Key = tuple[float, float | None, str]


@dataclass(frozen=True)
class _Shown:
    """`readings` are a stress and a life: a staircase's table has no lives, so the first number may be an id."""

    readings: tuple[tuple[Decimal, Decimal | None], ...]
    outcome: str
    span: tuple[int, int]


def _key(one: Specimen) -> _Key:
    return one.stress, one.cycles, one.outcome if one.excluded is None else "excluded"


def _in_tables(page: PageText) -> Iterator[_Shown]:
    outcomes = lexicon.found("term.outcome.", page.body)
    outcomes += [("excluded", match) for _, match in lexicon.found("specimens.excluded", page.body)]
    last = None
    for outcome, match in sorted(outcomes, key=lambda one: one[1].start()):
        if not lexicon.fills_its_runs(match):
            continue
        if cells := _CELLS_BEFORE.search(match.string, max(match.start() - 80, 0), match.start()):
            first, second = (None if cell in (None, "–") else Decimal(cell) for cell in cells.groups())
            readings = [(stress, life) for stress, life in ((first, second), (second, None)) if stress is not None]
            last = _Shown(tuple(readings), outcome, (cells.start() + 1, match.end())) if readings else None
            yield from [last] if last else []
        elif last and match.start() - last.span[1] <= 3 and outcome != last.outcome:
            # The second language of a bilingual cell.
            yield _Shown(last.readings, f"{last.outcome}, {outcome}", (last.span[0], match.end()))


def _in_lists(page: PageText, stresses: set[float]) -> Iterator[_Shown]:
    for level in _LEVEL.finditer(page.body):
        stress, before = Decimal(level[1]), level.string[max(level.start() - 2, 0) : level.start()]
        if (before.endswith("\n") or before == ". ") and any(shows_in_column(stress, one) for one in stresses):
            for life in re.finditer(_LIFE, level[2]):
                yield _Shown(((stress, Decimal(life[2])),), "runout" if life[1] else "failure", level.span())


class _Specimens:
    """Finds the specimens that a row could be. Several may be printed alike."""

    def __init__(self, keys: set[_Key]) -> None:
        self._by_life = defaultdict[tuple[int | None, str], list[_Key]](list)
        for key in keys:
            for life in {None} if key[1] is None else {int(key[1]), int(key[1]) + 1}:
                self._by_life[life, key[2]].append(key)

    def fitting(self, row: _Shown) -> list[_Key]:
        return [
            key
            for stress, life in row.readings
            for key in self._by_life.get((None if life is None else int(life), row.outcome), ())
            if shows_in_column(stress, key[0]) and (life is None or abs(float(life) - (key[1] or 0)) <= 0.5001)
        ]


def _missing(one: Specimen, series: Series) -> Message:
    values = {"id": one.id, "stress": one.stress, "cycles": one.cycles or "–", "series": series.label}
    return Message("verify.specimen_lost", values)


def _listed(page: PageText, facts: Facts) -> Iterator[Message]:
    groups = [
        (series, group) for series in facts.study.series for group in (series.specimens, series.staircase) if group
    ]
    every = Counter(_key(one) for _, group in groups for one in group)
    specimens, seen = _Specimens(set(every)), Counter[_Key]()
    places: dict[_Key, tuple[int, int]] = {}
    for row in [*_in_tables(page), *_in_lists(page, {key[0] for key in every})]:
        if not (fitting := specimens.fitting(row)):
            yield page.fault("no_such_specimen", *row.span)
            continue
        key = max(fitting, key=lambda key: every[key] - seen[key])
        seen[key] += 1
        places[key] = row.span
    for series, group in sorted(groups, key=lambda one: len(one[1])):
        kinds = {_key(one) for one in group if one.counts}
        listed = 2 * sum(seen[key] > 0 for key in kinds) > len(kinds)
        for one in group:
            if seen[key := _key(one)] > 0 and (listed or not one.counts):
                seen[key] -= 1
            elif listed and one.counts:
                yield _missing(one, series)
    yield from (page.fault("no_such_specimen", *places[key]) for key in +seen)


def _lives(page: PageText, series: Series) -> Iterator[Message]:
    """In a table of any other shape: if most lives are there to the cycle, so must be the rest."""
    failures = {one.cycles: one for one in series.specimens if one.cycles and one.counts and one.outcome == "failure"}
    lost = [
        one for life, one in failures.items() if all(abs(float(shown) - life) > 0.5001 for shown in page.near(life))
    ]
    if len(failures) >= _FEWEST_LIVES and 3 * len(lost) < len(failures):
        yield from (_missing(one, series) for one in lost)


def _nearly(shown: Sequence[Decimal], values: Sequence[float]) -> float:
    """The share of a list's places that agree."""
    return sum(map(shows_in_column, shown, values)) / len(values) if len(shown) == len(values) else 0


def _sequences(page: PageText, facts: Facts) -> Iterator[Message]:
    """Fracture stresses under a rising load, and the steps of a staircase as a comparison lists them."""
    lists = [(numbers_in(found[0]), found) for found in _SEVERAL.finditer(page.body)]
    for values in (ramp.fracture_stress for series in facts.study.series for ramp in series.ramps):
        best = max(lists, key=lambda one: _nearly(one[0], values), default=None) if len(values) > 2 else None
        if best and 0.5 < _nearly(best[0], values) < 1:
            yield page.fault("no_such_specimen", *best[1].span())
    staircases = [[one for one in series.staircase if one.counts] for series in facts.study.series]
    for found in _STEPS.finditer(page.body) if facts.study.report.comparison else ():
        shown, signs = numbers_in(found[0]), "".join(re.findall("[×○]", found[0]))
        if not any(
            "".join("×" if one.outcome == "failure" else "○" for one in part) == signs
            and _nearly(shown, [one.stress for one in part]) == 1
            for steps in staircases
            for part in (steps[: len(shown)], steps[-len(shown) :])
        ):
            yield page.fault("no_such_specimen", *found.span())


def faults(page: PageText, facts: Facts) -> Iterator[Message]:
    found = list(_listed(page, facts))
    yield from found or (fault for series in facts.study.series for fault in _lives(page, series))
    yield from _sequences(page, facts)
