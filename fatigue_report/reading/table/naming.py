"""A series takes its name and its conditions from the columns that set it apart."""

import re

from fatigue_report.reading.table.factors import Factor
from fatigue_report.reading.table.locating import Table
from fatigue_report.reading.table.parts import Group
from fatigue_report.reading.table.splitting import Split
from fatigue_report.study import Text, Translations

_CONDITIONS = {"ratio": "stress_ratio", "temperature": "temperature"}


def _worded(table: Table, factor: Factor, label: str, decimal: str = ".") -> str:
    """A bare number says nothing without its heading."""
    if label in factor.numbers:
        number = label.replace(".", decimal).replace("-", "−")
        return f"R = {number}" if factor.role == "ratio" else f"{number} °C"
    if label and not re.fullmatch(r"[-−+]?[\d.,]+", label):
        return label
    name = table.layout.name(factor.column)
    if label and factor.role in ("series", "material"):
        return label if factor.role == "material" else f"{name} {label}"
    return f"{name} = {label or '—'}"


def _name(table: Table, labels: list[tuple[Factor, str]]) -> Text:
    uk, en = (", ".join(_worded(table, factor, label, sign) for factor, label in labels) for sign in ",.")
    return en if uk == en else Translations(uk=uk, en=en)


def _id(labels: list[tuple[Factor, str]], *, plain: bool) -> str:
    def part(factor: Factor, label: str) -> str:
        return (
            label or "—"
            if plain or label not in factor.numbers
            else f"{'R' if factor.role == 'ratio' else 'T'}={label}"
        )

    return ", ".join(part(*pair) for pair in labels)


def group_of(table: Table, found: Split, rows: list[int], varying: list[Factor], *, named: bool) -> Group:
    """`varying` are the factors that differ among all the rows. If the spec `named` one column, its value is the id."""
    own = {factor.column: set(factor.groups(rows)) for factor in found.factors}
    even = [(factor, min(own[factor.column])) for factor in found.factors if len(own[factor.column]) == 1]
    parting = [(factor, label) for factor, label in even if factor in found.used]
    telling = [(factor, label) for factor, label in even if label and factor in varying]
    conditions = {
        _CONDITIONS[factor.role]: factor.numbers[label]
        for factor, label in reversed(even)
        if factor.role in _CONDITIONS and label in factor.numbers and label not in factor.blurred
        if factor.role == "ratio" or factor.numbers[label] > -273.15
    }
    material = next((label for factor, label in even if factor.role == "material" and label), None)
    if not parting:
        return Group(material=material, conditions=conditions)
    # A curve's number is no name. Of the many columns that go with it, the first few are.
    extra = [pair for pair in telling if pair not in parting and pair[0].role in ("material", *_CONDITIONS)][:3]
    kinds = [_worded(table, factor, label) for factor, label in telling if factor.role == "type"]
    ratios = any(factor.role == "ratio" for factor in varying)
    return Group(
        label=_id(parting, plain=named and len(parting) == 1),
        name=_name(table, sorted(parting + extra, key=lambda pair: pair[0].role in _CONDITIONS)),
        material=material,
        description=", ".join(kinds) or None,
        conditions=conditions,
        apart_from_ratio=_id([pair for pair in parting if pair[0].role != "ratio"], plain=False) if ratios else None,
        selection={str(table.layout.key_for(factor.column)): label for factor, label in parting},
    )
