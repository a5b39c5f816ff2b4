"""A history, or a table of blocks, from the columns of a file."""

import re
from dataclasses import dataclass

import numpy as np

from fatigue_report.reading.histories.classes import carried
from fatigue_report.reading.histories.columns import Columns
from fatigue_report.reading.histories.file_keys import ColumnsKeys
from fatigue_report.reading.histories.nests import Floats
from fatigue_report.reading.histories.rainflow import count_cycles
from fatigue_report.reading.problems import Refusal
from fatigue_report.reading.table import headings
from fatigue_report.reading.values import bounds, units
from fatigue_report.reading.values.words import fold
from fatigue_report.study import Block, CountedHistory, StressMeasure

_NO_LOAD = re.compile(r"strain|деформ|dehnung|ε|relativ|відносн|относит")
_NO_STRESS = re.compile(r"force|kraft|сила|зусилля|усилие|moment|момент")
_MEAN = re.compile(r"mean|середн|средн|mittel|(?<!\w)(?:σ|sigma|s) ?m\b")
_COUNT = re.compile(r"count|cycles|цикл(?:ів|ов|и|ы)\b|кількість|количество|число|anzahl|spiel|^n ?i?$")
_CUMULATIVE = re.compile(r"cumul|exceed|накопич|накопл|summen")


@dataclass(frozen=True)
class Target:
    """What the numbers must become. `unit` is None for MPa, and `scale` is the spec's factor, if it gives one."""

    unit: str | None
    measure: StressMeasure | None
    scale: float | None


@dataclass(frozen=True)
class Origin:
    """The column that the stresses came from, and the factor of its unit."""

    column: str
    factor: float


def _origin(columns: Columns, column: int, target: Target) -> Origin:
    """A heading that tells of another quantity than the series' needs a scale."""
    title = columns.title(column)
    stress, load = headings.stress_units(title), units.load_unit_in(title)
    wanted = units.load_unit(target.unit) if target.unit else None
    if stress and not target.unit:
        factor = stress[0].factor
    elif load and wanted and load.moment == wanted.moment:
        factor = load.factor / wanted.factor
    else:
        unnamed = _NO_LOAD.search(fold(title)) or (not target.unit and _NO_STRESS.search(fold(title)))
        if (stress or load or headings.has_other_unit(title) or unnamed) and target.scale is None:
            raise Refusal("history_quantity", columns.where.place(), title=title)
        factor = 1
    return Origin(columns.names([column])[0], factor)


def _stresses(columns: Columns, column: int, target: Target) -> tuple[Floats, Origin]:
    origin = _origin(columns, column, target)
    return columns.values(column) * origin.factor, origin


def history_in(columns: Columns, keys: ColumnsKeys, target: Target) -> tuple[Floats, Origin]:
    """The named column; else the only one that is neither time nor a row's number; else the only stress."""
    if keys.column:
        return _stresses(columns, columns.named(keys.column), target)
    found = columns.numeric
    if len(found) > 1 and columns.rises(found[0]):
        found = found[1:]
    stresses = [column for column in found if headings.heading(columns.title(column)).role == "stress"]
    if len(stresses or found) > 1:
        raise Refusal("history_column", columns.where.place(), columns=columns.names(found))
    return _stresses(columns, (stresses or found)[0], target)


def counted(history: Floats | tuple[float, ...], file: str | None, scale: float, *, keep_means: bool) -> CountedHistory:
    values = np.asarray(history, dtype=float) * scale
    if not len(values):
        raise Refusal("history_empty")
    if np.ptp(values) < bounds.STRESS[0]:
        raise Refusal("history_constant", value=float(values[0]))
    if (largest := float(np.abs(values).max())) > bounds.STRESS[1]:
        raise Refusal("absurd", what="stress", value=f"{largest:g}")
    return carried(count_cycles(values), points=len(values), file=file, keep_means=keep_means)


def blocks_in(columns: Columns, keys: ColumnsKeys, target: Target) -> tuple[list[Block], Origin]:
    """Stress, cycles and perhaps the mean: by their headings, or the first two in that order. Empty classes go."""
    titles = {column: fold(columns.title(column)) for column in columns.numeric}
    means = [column for column, title in titles.items() if _MEAN.search(title)]
    rest = [column for column in titles if column not in means and headings.heading(titles[column]).role != "id"]
    counts = [column for column in rest if _COUNT.search(titles[column])] or (rest[1:] if len(rest) == 2 else [])
    counts = [column for column in counts if not _CUMULATIVE.search(titles[column])]
    stresses = [columns.named(keys.column)] if keys.column else [column for column in rest if column not in counts]
    if len(stresses) > 1:
        stresses = [column for column in stresses if headings.heading(columns.title(column)).role == "stress"]
    place = columns.where.place()
    if len(counts) != 1 or len(stresses) != 1 or len(means) > 1 or counts == stresses:
        raise Refusal("blocks_columns", place, columns=columns.names(columns.numeric))
    measure = headings.measure_in(columns.title(stresses[0]))
    if measure and target.measure and measure != target.measure:
        raise Refusal("spectrum_measure_clash", place, table=measure, spec=target.measure)
    stress, origin = _stresses(columns, stresses[0], target)
    cycles = columns.values(counts[0]) * (
        units.power_in(titles[counts[0]]) or units.multiple_in(titles[counts[0]]) or 1
    )
    mean = _stresses(columns, means[0], target)[0].tolist() if means else [None] * len(stress)
    if len(stress) > bounds.SPECIMENS:
        raise Refusal("too_many_items", place, limit=bounds.SPECIMENS)
    if min(stress.min(), cycles.min()) < 0:
        raise Refusal("blocks_negative", place)
    rows = zip(stress.tolist(), cycles.tolist(), mean, strict=True)
    return [Block(stress=one, cycles=count, mean=middle) for one, count, middle in rows if one and count], origin
