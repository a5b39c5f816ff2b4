"""The specimens of a series as the pages list them."""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby

from fatigue_report.analysis.basis.levels import Level
from fatigue_report.report.view import MOST_LISTED, SeriesView
from fatigue_report.study import Specimen

_MOST_LEVELS = 40


@dataclass(frozen=True)
class Listing:
    """A table of specimens, with only the columns that they fill."""

    specimens: tuple[Specimen, ...]

    @cached_property
    def lives(self) -> bool:
        return any(one.cycles for one in self.specimens)

    @property
    def remarks(self) -> bool:
        return any(one.remark or one.excluded for one in self.specimens)

    @property
    def kept(self) -> list[str]:
        """The headings of the log's own columns."""
        return list(dict.fromkeys(heading for one in self.specimens for heading in one.kept))

    @property
    def narrow(self) -> bool:
        """Whether two halves of it fit side by side on paper."""
        short = all(len(one.id) <= 10 for one in self.specimens)
        return short and len(self.specimens) > 8 and not self.remarks and not self.kept

    @property
    def by_stress(self) -> list[tuple[float, list[Specimen]]]:
        """Those that count, for running text."""
        ordered = sorted((one for one in self.specimens if one.counts), key=lambda one: -one.stress)
        return [(stress, list(level)) for stress, level in groupby(ordered, key=lambda one: one.stress)]


@dataclass(frozen=True)
class SpecimensView:
    view: SeriesView

    @property
    def listed(self) -> bool:
        return max(len(self.view.input.specimens), len(self.view.input.staircase)) <= MOST_LISTED

    @property
    def set_aside(self) -> tuple[Specimen, ...]:
        series = self.view.input
        return tuple(one for one in (*series.specimens, *series.staircase) if not one.counts)

    @property
    def staircase_count(self) -> int:
        staircase = self.view.results.staircase
        return sum(tally.failures + tally.runouts for tally in staircase.tallies) if staircase else 0

    @property
    def levels(self) -> tuple[Level, ...]:
        """Nothing where the levels would only repeat the list of specimens; an even choice where they are very many."""
        results = self.view.results
        if self.view.input.specimens and self.listed and 2 * len(results.levels) > results.counts.specimens:
            return ()
        return results.levels[:: math.ceil(len(results.levels) / _MOST_LEVELS) or 1]

    @property
    def screened_levels(self) -> list[Level]:
        """Those that Smirnov's criterion was applied to."""
        return [level for level in self.levels if level.smirnov]
