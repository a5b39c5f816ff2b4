"""A series that was tested under a force or a moment has its limits and requirements in that unit too."""

from typing import Any

from fatigue_report.errors import Place
from fatigue_report.reading.problems import Problems, under
from fatigue_report.reading.spec.keys import SeriesKeys
from fatigue_report.reading.table.parts import Part
from fatigue_report.reading.values import units
from fatigue_report.reading.values.cells import load_in

_LOADS = {"stress", "endurance_limit", "upper_stress", "shift", "at_stresses", "start_stress", "fracture_stress"}


def without_load_units(table: Any) -> tuple[Any, set[str]]:
    """A [[series]] with "20 kN" as the plain number, and the units that it used: "MPa" for any unit of stress."""
    used = set()

    def plain(value: Any, key: str) -> Any:
        if isinstance(value, dict):
            return {
                name: one if name in ("columns", "units", "kept", "select") else plain(one, name)
                for name, one in value.items()
            }
        if isinstance(value, list):
            row = key in ("specimens", "staircase") and value and not isinstance(value[0], list | dict)
            return [plain(one, "stress" if row and not index else key) for index, one in enumerate(value)]
        if key not in _LOADS or not isinstance(value, str) or not (found := load_in(value)):
            return value
        if found.load or found.factor:
            used.add(found.load.symbol if found.load else "MPa")
        return found.number.value() if found.load and not (found.number.ambiguous and "," in value) else value

    if not isinstance(table, dict):
        return table, used
    results = [table.get(key) for key in ("specimens", "staircase")]
    plain({"specimens": results[0], "staircase": results[1]}, "")
    # Only the results can say that a series is in a load. Beside stresses, "25 kN" is a slip.
    if len(own := used - {"MPa"}) == 1:
        table = {"unit": min(own)} | table
    elif not table.get("unit") and not any(isinstance(one, str | dict) for one in results):
        return table, set()
    return plain(table, ""), used


def unit_of(keys: SeriesKeys, parts: tuple[Part, Part], place: Place, problems: Problems) -> str | None:
    """None for stresses. The tables and the key `unit` must agree."""
    named = units.load_unit(keys.unit or "")
    if keys.unit and not named and units.stress_unit(keys.unit) != units.MPA:
        problems.add("load_unit_unknown", under(place, "unit"), value=keys.unit)
    found = {part.unit or "MPa" for part in parts if part.table} | ({named.symbol} if named else set())
    if len(found) > 1:
        problems.add("units_differ", place, units=sorted(found))
    return min(found - {"MPa"}, default=None)
