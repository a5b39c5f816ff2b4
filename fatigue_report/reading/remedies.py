"""Tries the keys that a refusal proposes, and offers those under which the table gives a sound reading."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from pydantic import ValidationError

from fatigue_report.errors import Problem, Remedy
from fatigue_report.reading.files import public_name
from fatigue_report.reading.options import as_options, as_toml, merged, steps_of
from fatigue_report.reading.problems import Proposal
from fatigue_report.reading.spec.context import Context
from fatigue_report.reading.spec.keys import SeriesKeys
from fatigue_report.reading.spec.series import ReadSeries
from fatigue_report.reading.table.table_keys import TableKeys
from fatigue_report.study import Series

Read = Callable[[SeriesKeys, Context], list[ReadSeries]]

# They stand in, during a trial, for what only the user knows.
_STAND_INS = {"test_base": 1e9, "conditions.frequency": 50}
_UNSOUND = {"runouts_too_short", "not_results", "stress_unlikely", "life_unlikely", "unlike_pooled"}
_MOST_OFFERED, _MOST_STEPS, _MOST_TRIALS, _CELLS_TRIED = 6, 3, 60, 1_000_000


def _is_curve(series: Series) -> bool:
    """In a fatigue test some life is long, and lives differ more than stresses do."""
    points = [(one.stress, one.cycles) for one in series.specimens if one.counts and one.cycles]
    stresses, lives = [stress for stress, _ in points], [life for _, life in points]
    return not points or (max(lives) > 100 and max(lives) / min(lives) >= max(stresses) / min(stresses))


def _sound(found: list[ReadSeries], proposal: Proposal) -> bool:
    """A spec that pools says so on page 1 whatever the remedy, but no remedy may bring that about."""
    unsound = _UNSOUND - (set() if proposal.get("split_by") is False else {"unlike_pooled"})
    doubted = sum(
        not _is_curve(one) or any(note.code in unsound for note in one.assumptions)
        for one in (read.series for read in found)
    )
    outcomes = {one.outcome for read in found for one in (*read.series.specimens, *read.series.staircase)}
    return doubted <= len(found) / 5 and ("failure" in outcomes or not outcomes)


def _table_keys(table: TableKeys) -> dict[str, Any]:
    return table.model_dump(exclude_defaults=True)


@dataclass
class _Trials:
    read: Read
    keys: SeriesKeys
    table: str
    context: Context
    left: int

    def patch(self, proposal: Proposal, *, trial: bool) -> dict[str, Any]:
        """The keys of the series that change."""
        patch = {self.table: _table_keys(getattr(self.keys, self.table))}
        for key, value in proposal.items():
            patch = merged(
                patch, steps_of(key, self.table), _STAND_INS.get(key, 10) if value is None and trial else value
            )
        return patch

    def attempt(self, proposal: Proposal) -> tuple[list[ReadSeries], list[tuple[Problem, list[Proposal]]]] | None:
        self.left -= 1
        patch, context = self.patch(proposal, trial=True), self.context.afresh()
        try:
            patch[self.table] = TableKeys.model_validate(patch[self.table])
        except ValidationError:
            return None
        patch["conditions"] = self.keys.conditions.model_copy(update=patch.get("conditions", {}))
        found = self.read(self.keys.model_copy(update=patch), context)
        return found, [(one, context.problems.proposals[index]) for index, one in enumerate(context.problems.kept)]

    def completed(self, proposal: Proposal, others: list[Problem], steps: int) -> list[Proposal]:
        """The proposal, with whatever more it takes. `others` are the faults that it need not mend."""
        if self.left <= 0 or not (result := self.attempt(proposal)):
            return []
        found, faults = result
        if not (fresh := [(problem, more) for problem, more in faults if problem not in others]):
            return [proposal] if _sound(found, proposal) else []
        further = next((more for _, more in fresh if more), [])
        return [
            whole
            for more in (further if steps < _MOST_STEPS else [])
            if not more.keys() & (proposal.keys() - {"omit", "sheet"})
            for whole in self.completed(_joined(proposal, more), others, steps + 1)
        ]


def _joined(first: Proposal, second: Proposal) -> Proposal:
    omitted = {"omit": [*first["omit"], *second["omit"]]} if "omit" in first and "omit" in second else {}
    return first | second | omitted


def _table_of(problem: Problem, keys: SeriesKeys) -> str | None:
    """The key of the table that a fault is in; one of a whole series is in its specimens."""
    tables = {key: one for key in ("specimens", "staircase") if isinstance(one := getattr(keys, key), TableKeys)}
    named = (key for key, table in tables.items() if problem.place.file in (table.file, public_name(table.file)))
    return next(named, next(iter(tables), None) if problem.place.key and "spectrum" not in problem.place.key else None)


def _remedy(trials: _Trials, proposal: Proposal, index: int, *, bare: bool) -> Remedy:
    keys = {steps_of(key, trials.table): value for key, value in proposal.items()}
    if bare:
        return Remedy(keys, as_options(proposal), bare=True)
    lines = [f"{'.'.join(steps)} = {as_toml(value)}" for steps, value in keys.items() if steps[0] != trials.table]
    if len(lines) < len(keys):
        lines.insert(0, f"{trials.table} = {as_toml(trials.patch(proposal, trial=False)[trials.table])}")
    return Remedy(keys, tuple(lines), index)


def with_remedies(read: Read, keys: SeriesKeys, index: int, context: Context, *, bare: bool) -> list[ReadSeries]:
    """Reads the [[series]] with this index, and adds to its faults the remedies that work."""
    problems, start = context.problems, len(context.problems.kept)
    found = read(keys, context)
    faults = dict(list(enumerate(problems.kept))[start:])
    proposing = [position for position in faults if problems.proposals[position]]
    budget = max(8, min(_MOST_TRIALS, _CELLS_TRIED // max(context.cells, 1))) if proposing else 0
    for position in proposing:
        if not (table := _table_of(faults[position], keys)):
            continue
        trials = _Trials(read, keys, table, context, max(4, budget // len(proposing)))
        others = [problem for other, problem in faults.items() if other != position]
        whole = [one for proposal in problems.proposals[position] for one in trials.completed(proposal, others, 1)]
        remedies = tuple(_remedy(trials, one, index, bare=bare) for one in whole[:_MOST_OFFERED])
        problems.kept[position] = replace(faults[position], remedies=remedies)
    return found
