"""The few results that a report stands or falls by, read from their JSON form.

So they can be had of a report by any version, without computing it again: for an amendment, the archive's catalogue
and verification.
"""

from collections.abc import Mapping
from typing import Any, Literal

from pydantic import BaseModel, ConfigDict

from fatigue_report.analysis.judging.conformity import Decision
from fatigue_report.study import Series, Study, Text

AT_BASE = "limit_at_base"


class Plain(BaseModel):
    """Keys that a later version adds are passed over."""

    model_config = ConfigDict(frozen=True, allow_inf_nan=False, defer_build=True)


class Judged(Plain):
    """A requirement with its verdict."""

    kind: str
    stress: float | None = None
    cycles: float | None = None
    decision: Decision

    @property
    def asked(self) -> tuple[str, float | None, float | None]:
        return self.kind, self.stress, self.cycles


class MainResults(Plain):
    """Of one series."""

    id: str
    label: Text
    unit: str | None = None
    failures: int = 0
    runouts: int = 0
    model: str | None = None
    parameters: dict[Literal["m", "K", "C"], float] = {}
    limit: float | None = None
    """As page 1 gives it."""
    verdicts: tuple[Judged, ...] = ()


def within(holder: Any, *keys: Any) -> Any:
    """The value under these keys, or None. The results may be a stranger's, and have any shape."""
    for key in keys:
        holder = holder.get(key) if isinstance(holder, dict) and isinstance(key, str) else None
    return holder


def headline_fit(results: Any) -> dict[str, Any]:
    model, method = within(results, "headline", "model"), within(results, "headline", "method")
    places = (within(results, "fits", model, method), within(results, model), within(results, "curved", model))
    return next((fit for fit in places if isinstance(fit, dict)), {})


def with_former_limit(results: Any) -> Any:
    """A series' results as version 0.1.0 stated them: it had no limit at the base, and gave the model's instead."""
    if not isinstance(results, dict):
        return results
    return {AT_BASE: {"value": within(results, "endurance_limit", "value")}} | results


def _of_series(series: Series, results: Any) -> MainResults:
    fit = headline_fit(results)
    return MainResults.model_validate(
        {
            "id": series.id,
            "label": series.label,
            "unit": series.unit,
            "failures": within(results, "counts", "failures") or 0,
            "runouts": within(results, "counts", "runouts") or 0,
            "model": within(results, "headline", "model"),
            "parameters": {name: fit[name] for name in ("m", "K", "C") if fit.get(name)},
            "limit": within(results, AT_BASE, "value"),
            "verdicts": within(results, "verdicts") or (),
        }
    )


def main_results(study: Study, results: Mapping[str, Any]) -> tuple[MainResults, ...]:
    """Raises ValueError if `results` are not of the shape that `analyze` prints for this study."""
    if not isinstance(found := results.get("series"), list):
        raise ValueError("series")
    return tuple(_of_series(*pair) for pair in zip(study.series, found, strict=True))
