"""The results as flat tables, for a spreadsheet or a DataFrame. Columns are named as the keys of the results."""

import csv
import datetime
import io
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import partial
from typing import Any

from fatigue_report.analysis.basis.serialise import plain
from fatigue_report.analysis.limits.plateau import LIMIT_MODELS
from fatigue_report.analysis.results import StudyResults
from fatigue_report.language.messages import write
from fatigue_report.report import service_tables

Row = dict[str, Any]
_Json = Mapping[str, Any]


def _flat(value: Any, name: str = "") -> Row:
    """Nested keys joined by points, and a list's items by their positions."""
    if isinstance(value, list):
        value = dict(enumerate(value))
    if not isinstance(value, dict):
        return {name: value}
    return {
        key: cell for part, item in value.items() for key, cell in _flat(item, f"{name}.{part}".lstrip(".")).items()
    }


def _nested(tree: _Json, outer: str, inner: str) -> Iterator[Row]:
    return ({outer: first, inner: second, **row} for first, rows in tree.items() for second, row in rows.items())


def _ramps(series: _Json) -> Iterator[Row]:
    for ramp in series["ramps"]:
        shared = {key: ramp.get(key) for key in ("rate", "start_stress", "measured_mean")}
        for model in ("power", "exponential", "weibull"):
            if model in ramp:
                yield {**shared, "model": model} | {k: v for k, v in ramp[model].items() if not isinstance(v, list)}


def _at_probabilities(series: _Json, rows: Iterable[_Json], key: str, prefix: str) -> Iterator[Row]:
    for row in rows:
        shares = zip(series["design_basis"]["failure_probabilities"], row[key], strict=True)
        yield {name: value for name, value in row.items() if name != key} | {
            f"{prefix}_p{100 * share:g}": value for share, value in shares
        }


def _limits(series: _Json) -> Iterator[Row]:
    if "endurance_limit" in series:
        yield {"method": "used", **series["endurance_limit"]}
    if "limit_at_base" in series:
        yield {"method": "at_base", **series["limit_at_base"]}
    staircase, accelerated = series.get("staircase", {}), series.get("accelerated_limits", {})
    found: dict[str, _Json] = {model.name: series[model.name] for model in LIMIT_MODELS if model.name in series}
    found |= {name: staircase[name] for name in ("dixon_mood", "probit") if name in staircase}
    found |= {
        f"{kind}.{name}": one for kind in ("prot", "from_curve") for name, one in accelerated.get(kind, {}).items()
    }
    found |= {"locati": accelerated["locati_limits"]} if "locati_limits" in accelerated else {}
    for method, one in found.items():
        rest = {key: value for key, value in one.items() if key not in ("endurance_limit", "mean", "values")}
        yield {"method": method, "value": one.get("endurance_limit", one.get("mean")), **rest}


_TABLES: dict[str, Callable[[_Json], Iterable[_Json]]] = {
    "levels": lambda series: series["levels"],
    "fits": lambda series: (
        *_nested(series.get("fits", {}), "model", "method"),
        *service_tables.fixed_slope_rows(series),
    ),
    "limits": _limits,
    "lives": lambda one: _at_probabilities(one, one.get("design", []) + one.get("lives", []), "cycles", "cycles"),
    "strengths": lambda series: _at_probabilities(series, series.get("strengths", []), "stresses", "stress"),
    "ramps": _ramps,
    "conversions": lambda series: _nested(series.get("conversions", {}), "pair", "method"),
    "predicted": lambda series: ({"key": key, **row} for key, row in series.get("predicted", {}).items()),
    "detail_categories": service_tables.category_rows,
    "spectra": service_tables.spectrum_rows,
    "spectrum_tests": service_tables.spectrum_test_rows,
    "verdicts": lambda series: series.get("verdicts", []),
    "findings": lambda series: series["findings"],
}


def specimen_rows(results: StudyResults) -> list[Row]:
    return [
        {
            "series": series.id,
            "test": test,
            "id": one.id,
            "stress": one.stress,
            "cycles": one.cycles,
            "outcome": one.outcome,
            "excluded": one.excluded and write(one.excluded, "", "en"),
            "remark": one.remark and write(one.remark, "", "en"),
            **({"unit": series.unit} if series.unit else {}),
            **{f"kept.{heading}": text for heading, text in one.kept.items()},
        }
        for series in results.study.series
        for test, specimens in (("specimens", series.specimens), ("staircase", series.staircase))
        for one in specimens
    ]


def tables_of(results: StudyResults) -> dict[str, list[Row]]:
    """Every table by its name; one that the data do not give has no rows."""
    every = plain(results.series)
    tables = _TABLES | {"mean_stress": partial(service_tables.mean_stress_rows, plain(results.mean_stress))}
    return {"specimens": specimen_rows(results)} | {
        name: [{"series": series["id"], **_flat(dict(row))} for series in every for row in rows(series)]
        for name, rows in tables.items()
    }


def _columns(rows: list[Row]) -> list[str]:
    return list(dict.fromkeys(key for row in rows for key in row))


def as_csv(rows: list[Row]) -> bytes:
    """UTF-8 with the mark that Excel needs. A text that a spreadsheet would run as a formula gets a leading quote."""
    file = io.StringIO()
    writer = csv.DictWriter(file, _columns(rows))
    writer.writeheader()
    writer.writerows({key: _inert(cell) for key, cell in row.items()} for row in rows)
    return file.getvalue().encode("utf-8-sig")


def _inert(cell: Any) -> Any:
    dangerous = isinstance(cell, str) and (
        cell.lstrip().startswith(("=", "+", "-", "@")) or cell.startswith(("\t", "\r"))
    )
    return f"'{cell}" if dangerous else cell


def as_workbook(tables: Mapping[str, list[Row]]) -> bytes:
    """A sheet for each table that has rows. Text is never taken for a formula or a link."""
    import xlsxwriter

    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False}) as book:
        book.set_properties({"created": datetime.datetime(2000, 1, 1)})
        bold = book.add_format({"bold": True})
        for name, rows in tables.items():
            if not rows:
                continue
            sheet, columns = book.add_worksheet(name), _columns(rows)
            sheet.write_row(0, 0, columns, bold)
            for number, row in enumerate(rows, 1):
                for place, cell in enumerate(row.get(column) for column in columns):
                    # `write` would take "{=…}" for an array formula, whatever the options say.
                    (sheet.write_string if isinstance(cell, str) else sheet.write)(number, place, cell)
            sheet.freeze_panes(1, 0)
            sheet.autofit()
    return file.getvalue()
