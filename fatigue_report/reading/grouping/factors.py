"""The columns that tell unlike tests apart, and each row's value in them."""

import itertools
import re
import statistics
from collections import Counter
from dataclasses import dataclass, field

from fatigue_report.reading.specimens.stresses import companion
from fatigue_report.reading.table import headings
from fatigue_report.reading.table.layout import sample, width_of
from fatigue_report.reading.table.locating import Table
from fatigue_report.reading.table.rows import is_ditto, is_void
from fatigue_report.reading.values import bounds
from fatigue_report.reading.values import column_words as words
from fatigue_report.reading.values.cells import is_number, load_in
from fatigue_report.reading.values.column_words import Role
from fatigue_report.reading.values.numbers import read_number
from fatigue_report.reading.values.words import fold

ROLES: tuple[Role, ...] = ("series", "material", "type", "ratio", "temperature", "property")
# A log may give measured values. Neighbours this close are one setting, unless all of them span more than the second.
_SAME_SETTING: dict[Role | None, tuple[float, float]] = {"ratio": (0.03, 0.06), "temperature": (7, 25)}
_LARGEST_SETTING = 1e6
# In any scale of temperature. Tests are run at 1,200 degrees, and none is logged at 1.200.
_HOTTEST = 3000
_ROOM = (15, 30)
_SAME_PROPERTY = 0.05


@dataclass(eq=False)
class Factor:
    """`labels` gives each row's value, and `numbers` the ratio or the °C that a label stands for.

    `blurred` labels cover a wider range than one setting would.
    """

    column: int
    role: Role | None
    labels: dict[int, str]
    numbers: dict[str, float] = field(default_factory=dict)
    blurred: set[str] = field(default_factory=set)
    measured: dict[int, float] = field(default_factory=dict)

    def setting(self, rows: list[int]) -> float | None:
        """The ratio or the temperature of these rows, which share a label."""
        values = [self.measured[row] for row in rows if row in self.measured]
        return statistics.median_low(values) + 0.0 if values and self.labels[rows[0]] not in self.blurred else None

    def groups(self, rows: list[int]) -> dict[str, list[int]]:
        found: dict[str, list[int]] = {}
        for row in rows:
            found.setdefault(self.labels[row], []).append(row)
        return found


def labels_in(table: Table, column: int) -> dict[int, str]:
    """By row, in one spelling. A blank is "as above" unless the column's habit is to repeat its values."""
    if column not in table.labels:
        rows = sorted({*(entry.row for entry in table.rows.entries), *table.rows.faults})
        texts = [table.grid.text(row, column)[: bounds.TEXT] for row in rows]
        repeats = sum(bool(a) and a == b for a, b in itertools.pairwise(texts))
        sparing = repeats <= 0.1 * sum(map(bool, texts)) or bool(table.grid.origin)
        spellings: dict[str, str] = {}
        labels, above = {}, ""
        for row, text, below in zip(rows, texts, [*texts[1:], ""], strict=True):
            if not is_ditto(text) and (text or not (sparing or fold(below) == fold(above))):
                above = spellings.setdefault(fold(text), "" if is_void(text) and fold(text) != "none" else text)
            labels[row] = above
        table.labels[column] = labels
    return table.labels[column]


def number_in(text: str, most: float = 0) -> float | None:
    """Of the two readings of "1,200", the larger if it is at most `most`, and otherwise the smaller."""
    found = read_number(re.sub(r"^[rtт] ?= ?", "", fold(text)))
    plain = found and re.fullmatch(r"(?:°|o|deg\w*)? ?[cсkкf]?", found.rest)
    if not (found and plain):
        return None
    smaller, larger = sorted((found.value("."), found.value(",")), key=abs)
    return larger if 0 < larger <= most else smaller


def _celsius(text: str, name: str) -> float | None:
    if (value := number_in(text, _HOTTEST)) is None:
        return None
    unit = re.search(r"(?:(?<=\d)|[,(\[° ])([kкf])[)\]]?$", fold(text) if re.search(r"\D$", text) else fold(name))
    return value if not unit else round((value - 32) / 1.8 if unit[1] == "f" else value - 273.15, 1)


def _settings(column: int, role: Role, texts: dict[int, str], values: dict[int, float | None]) -> Factor:
    """With values that are close together under the label of their median."""
    values = {row: one if one is not None and abs(one) < _LARGEST_SETTING else None for row, one in values.items()}
    counts = Counter(value for value in values.values() if value is not None)
    gap, span = _SAME_SETTING[role]
    clusters: list[list[float]] = []
    for value in sorted(counts):
        scale = max(1, abs(value)) if role == "ratio" else 1
        in_a_room = role == "temperature" and clusters and _ROOM[0] <= clusters[-1][-1] < value <= _ROOM[1]
        if not clusters or (value - clusters[-1][-1] > gap * scale and not in_a_room):
            clusters.append([])
        clusters[-1].append(value)
    factor = Factor(column, role, {}, measured={row: one for row, one in values.items() if one is not None})
    names: dict[float, str] = {}
    for cluster in clusters:
        middle = statistics.median_low(value for value in cluster for _ in range(counts[value])) + 0.0
        names |= dict.fromkeys(cluster, label := f"{middle:g}")
        factor.numbers[label] = middle
        if cluster[-1] - cluster[0] > span * (max(1, abs(middle)) if role == "ratio" else 1):
            factor.blurred.add(label)
    # "RT" beside 20 is the same setting.
    room = next(
        (label for label, value in factor.numbers.items() if role == "temperature" and _ROOM[0] <= value <= _ROOM[1]),
        None,
    )
    for row, own in values.items():
        text = room if room and words.ROOM_TEMPERATURE.fullmatch(fold(texts[row])) else texts[row]
        factor.labels[row] = text if own is None else names[own]
    return factor


def _alike_as_one(texts: dict[int, str]) -> dict[int, str]:
    """Strengths and contents that differ by a few per cent are those of one material."""
    numbers = sorted((number, text) for text in set(texts.values()) if (number := number_in(text)) is not None)
    names = {text: text for text in texts.values()}
    for (lower, first), (upper, second) in itertools.pairwise(numbers):
        if upper - lower <= _SAME_PROPERTY * upper:
            names[second] = names[first]
    return {row: names[text] for row, text in texts.items()}


def _ratio(peak: float, other: float, measure: str | None, role: Role | None) -> float | None:
    """From the stress in its measure, and the cycle's minimum or mean."""
    if measure == "maximum":
        highest, lowest = peak, other if role == "minimum" else 2 * other - peak
    else:
        amplitude = abs(peak) / 2 if measure == "range" else abs(peak)
        lowest = other if role == "minimum" else other - amplitude
        highest = lowest + 2 * amplitude
    return round(lowest / highest, 2) if highest else None


def _from_companion(table: Table, column: int, rows: list[int], measure: str | None) -> Factor:
    """Tests run at a constant ratio or at a constant mean: whichever gives fewer groups."""
    role, texts, wanted = table.layout.heading(column).role, labels_in(table, column), set(rows)
    plain = Factor(column, None, {row: texts[row] for row in rows})
    measure = headings.measure_in(table.layout.name(table.layout.stress)) or measure
    ratios: dict[int, float | None] = {}
    peak = None
    for entry in (entry for entry in table.rows.entries if entry.row in wanted):
        peak, other = entry.stress or peak, load_in(texts[entry.row])
        ratios[entry.row] = _ratio(peak.number.value(), other.number.value(), measure, role) if peak and other else None
    derived = _settings(column, "ratio", dict.fromkeys(rows, ""), dict.fromkeys(rows) | ratios)
    fewer = len(set(derived.labels.values())) <= len(set(plain.labels.values()))
    return derived if measure and fewer and not derived.blurred else plain


def factor_of(table: Table, column: int, rows: list[int], measure: str | None) -> Factor:
    role, name = table.layout.heading(column).role, table.layout.name(column)
    if role in ("minimum", "mean") and column == companion(table, role):
        return _from_companion(table, column, rows, measure)
    every = labels_in(table, column)
    texts = {row: every[row] for row in rows}
    if role not in ("ratio", "temperature"):
        return Factor(column, role, _alike_as_one(texts) if role == "property" else texts)
    numbers = {text: number_in(text) if role == "ratio" else _celsius(text, name) for text in set(texts.values())}
    return _settings(column, role, texts, {row: numbers[text] for row, text in texts.items()})


def grouping_columns(table: Table) -> list[int]:
    """Those whose heading names a condition of the tests, the most telling first; with no headings, those of text."""
    layout = table.layout
    columns = [column for role in ROLES for column in layout.having(role) if column not in layout.used]
    if not layout.header_rows:
        free = (column for column in range(min(width_of(table.grid, layout), 20)) if column not in layout.used)
        columns = [column for column in free if not any(map(is_number, sample(table.grid, layout, column)))]
    others = (companion(table, "minimum"), companion(table, "mean"))
    return columns + ([] if layout.having("ratio") else [column for column in others if column is not None][:1])
