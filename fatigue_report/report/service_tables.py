"""The rows that a fixed slope, detail categories, spectra and mean stress give to the result tables."""

from collections.abc import Iterator, Mapping
from typing import Any

_Json = Mapping[str, Any]
_BY_RULE = ("damage", "life_blocks", "life_cycles")


def _without(row: _Json, *keys: str) -> dict[str, Any]:
    return {key: value for key, value in row.items() if key not in keys}


def fixed_slope_rows(series: _Json) -> Iterator[_Json]:
    if fixed := series.get("fixed_slope"):
        yield {"model": "power", "method": "fixed_slope", **_without(fixed, "method")}


def category_rows(series: _Json) -> Iterator[_Json]:
    found = series.get("detail_category", {})
    for rule, stress in found.get("characteristic", {}).items():
        own = {"k": found["k"][rule], "characteristic": stress, "category": found["categories"][rule]}
        shared = {key: found[key] for key in ("mean_strength", "m", "C", "s_lg_life", "failures")}
        yield {"rule": rule, "adopted": rule == found["rule"], **own, **shared}


def spectrum_rows(series: _Json) -> Iterator[_Json]:
    for found in series.get("spectra", ()):
        shared = {key: found[key] for key in ("cycles_per_block", "largest_stress", "damage_sum", "means")}
        for curve, life in (("median", found), ("design", found.get("design"))):
            for rule in life["damage"] if life else ():
                values = {key: life[key][rule] for key in _BY_RULE}
                yield {"spectrum": found["number"], "curve": curve, "rule": rule, **values, **shared}


def spectrum_test_rows(series: _Json) -> Iterator[_Json]:
    return ({"spectrum": one["number"], **test} for one in series.get("spectra", ()) for test in one.get("tests", ()))


def mean_stress_rows(materials: list[_Json], series: _Json) -> Iterator[_Json]:
    """The series' points of the Haigh diagram, each with its line's ψ and its material's γ."""
    for material in materials:
        for line in material["haigh"]:
            shared = {"psi": line.get("psi"), "gamma": material.get("walker", {}).get("gamma")}
            own = (point for point in line["points"] if point["series"] == series["id"])
            yield from ({"cycles": line.get("cycles"), **point, **shared} for point in own)
