"""A series takes its name and its conditions from the columns that set it apart."""

import re
from dataclasses import dataclass

from fatigue_report.reading.grouping.factors import Factor, labels_in
from fatigue_report.reading.grouping.splitting import Split
from fatigue_report.reading.table.locating import Table
from fatigue_report.reading.table.parts import Group
from fatigue_report.study import Text, Translations

_CONDITIONS = {"ratio": "stress_ratio", "temperature": "temperature"}


@dataclass(frozen=True)
class _Trait:
    """What one column says of one series. `setting` is its ratio or its temperature."""

    factor: Factor
    heading: str
    label: str
    setting: float | None

    @property
    def bare_number(self) -> bool:
        return not self.label or bool(re.fullmatch(r"[-−+]?[\d.,]+", self.label))

    def worded(self, decimal: str = ".") -> str:
        role = self.factor.role
        if self.setting is not None:
            number = f"{self.setting:g}".replace(".", decimal).replace("-", "−")
            return f"R = {number}" if role == "ratio" else f"{number} °C"
        if not self.bare_number or (self.label and role == "material"):
            return self.label
        return (
            f"{self.heading} {self.label}"
            if self.label and role == "series"
            else f"{self.heading} = {self.label or '—'}"
        )

    @property
    def id(self) -> str:
        if self.setting is not None:
            return f"{'R' if self.factor.role == 'ratio' else 'T'}={self.setting:g}"
        plain = not self.bare_number or (self.label and self.factor.role in ("series", "material"))
        return self.label if plain else f"{self.heading}={self.label or '—'}"


def _label(table: Table, factor: Factor, row: int) -> str:
    """Close values of a property share a label, but a series is named by its own."""
    return (labels_in(table, factor.column) if factor.role == "property" else factor.labels)[row]


def _name(traits: list[_Trait]) -> Text:
    ordered = sorted(traits, key=lambda trait: trait.factor.role in _CONDITIONS)
    uk, en = (", ".join(trait.worded(sign) for trait in ordered) for sign in ",.")
    return en if uk == en else Translations(uk=uk, en=en)


def group_of(table: Table, found: Split, rows: list[int], varying: list[Factor], *, named: bool) -> Group:
    """`varying` are the factors that differ among all the rows. If the spec `named` one column, its value is the id."""
    traits = [
        _Trait(factor, table.layout.name(factor.column), _label(table, factor, rows[0]), factor.setting(rows))
        for factor in found.factors
        if len(factor.groups(rows)) == 1
    ]
    conditions = {
        _CONDITIONS[one.factor.role]: one.setting
        for one in reversed(traits)
        if one.factor.role and one.setting is not None and (one.factor.role == "ratio" or one.setting > -273.15)
    }
    material = next((one.label for one in traits if one.factor.role == "material" and one.label), None)
    if not (parting := [one for one in traits if one.factor in found.used]):
        return Group(material=material, conditions=conditions)
    telling = [one for one in traits if one.label and one.factor in varying]
    # A curve's number is no name. Of the many columns that go with it, the first few are.
    extra = [one for one in telling if one not in parting and one.factor.role in ("material", *_CONDITIONS)][:3]
    kinds = [one for one in telling if one.factor.role == "type" or (one.factor.role == "property" and one in parting)]
    others = ", ".join(one.id for one in parting if one.factor.role != "ratio")
    return Group(
        label=parting[0].label
        if named and len(parting) == 1 and parting[0].label
        else ", ".join(one.id for one in parting),
        name=_name(parting + extra),
        material=material,
        description=", ".join(one.worded() for one in kinds) or None,
        conditions=conditions,
        apart_from_ratio=others if any(factor.role == "ratio" for factor in varying) else None,
        selection={str(table.layout.key_for(one.factor.column)): one.factor.labels[rows[0]] for one in parting},
    )
