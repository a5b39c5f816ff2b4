"""What was tested and how, as rows of a table. A row's label is the message `items.<key>`."""

from typing import Any

from fatigue_report.language.messages import Message
from fatigue_report.report.phrases import reference
from fatigue_report.study import LOADINGS, Equipment, Series

Facts = dict[str, Any]
"""A value is a text, a number or a `Message`, or a list of them for as many lines."""


def _quantity(series: Series, key: str, value: float | None, unit: str) -> Message | None:
    """In the form in which the spec states it. A material's strength is in MPa, whatever the unit of the loads."""
    if stated := series.stated.get(key):
        ends = {"first": stated.numbers[0], "last": stated.numbers[-1]} if stated.numbers else {}
        return Message(f"stated.{stated.form}", {**ends, "unit": stated.unit, "load_unit": None})
    return None if value is None else Message("stated.value", {"first": value, "unit": unit, "load_unit": None})


def _instrument(one: Equipment) -> Message:
    known = [name for name in ("serial", "calibration") if getattr(one, name)]
    return Message("_".join(["items.instrument", *known]), dict(one))


def loading_of(series: Series) -> Any:
    loading = series.conditions.loading
    return Message(f"term.loading.{loading}") if loading in LOADINGS else loading


def facts_of(series: Series) -> Facts:
    item, conditions, unit = series.item, series.conditions, {"load_unit": series.unit}
    measure, base, limit = conditions.stress_measure, series.test_base, series.endurance_limit
    facts = {
        "material": series.material,
        "description": item.description,
        "condition": item.condition,
        "heat": item.heat,
        "treatment": item.treatment,
        "tensile_strength": _quantity(series, "tensile_strength", series.tensile_strength, "mpa"),
        "yield_strength": _quantity(series, "yield_strength", series.yield_strength, "mpa"),
        "shape": item.shape,
        "size": item.size,
        "kt": item.kt,
        "finish": item.finish,
        "loading": loading_of(series),
        "stress_ratio": conditions.stress_ratio,
        "stress_measure": measure and Message(f"term.measure.{measure}", unit),
        "frequency": _quantity(series, "frequency", conditions.frequency, "hz"),
        "temperature": _quantity(series, "temperature", conditions.temperature, "celsius"),
        "humidity": _quantity(series, "humidity", conditions.humidity, "percent"),
        "environment": conditions.environment,
        "failure_criterion": conditions.failure_criterion,
        "test_base": base and Message("unit.cycles", {"value": base}),
        "machine": conditions.machine,
        "equipment": [_instrument(one) for one in conditions.equipment] or None,
        "uncertainty": conditions.uncertainty,
        "endurance_limit": limit and Message("unit.stress", {"value": limit, **unit}),
        "source": series.source and reference(series.source),
    }
    return {key: value for key, value in facts.items() if value is not None}


def common_facts(every: list[Facts]) -> Facts:
    return {key: value for key, value in every[0].items() if all(other.get(key) == value for other in every)}
