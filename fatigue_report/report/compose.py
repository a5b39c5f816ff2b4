"""A study's results as a test report."""

from typing import Any, get_args

from fatigue_report.analysis.results import StudyResults
from fatigue_report.language.messages import Message
from fatigue_report.report.charts import curve, limit, studies
from fatigue_report.report.document import Attachment, Document
from fatigue_report.report.embedded import Embedded
from fatigue_report.report.result_tables import as_csv, specimen_rows
from fatigue_report.report.view import MOST_LISTED
from fatigue_report.report.views.design import notes_of
from fatigue_report.report.views.specimens import Listing
from fatigue_report.report.views.study import StudyPages
from fatigue_report.study import Appendix

_CHARTS: dict[str, Any] = {
    "band": curve.band_chart,
    "probability": curve.probability_chart,
    "models": curve.models_chart,
    "limit_models": curve.limit_models_chart,
    "series": curve.series_chart,
    "staircase": limit.staircase_chart,
    "ramp": limit.ramp_chart,
    "prot": limit.prot_chart,
    "locati": limit.locati_chart,
    "estimates": limit.estimates_chart,
    "conjugate": studies.conjugate_chart,
    "shift": studies.shift_chart,
    "individual_limits": studies.individual_limits_chart,
    "composite": studies.composite_chart,
    "conversion": studies.conversion_chart,
    "predicted": studies.predicted_chart,
    "knee": studies.knee_chart,
    "diagnostics": studies.diagnostics_chart,
    "headline": curve.headline_chart,
}


def _charts(results: StudyResults) -> dict[str, Any]:
    if not (results.mean_stress or any(series.service for series in results.series)):
        return _CHARTS
    from fatigue_report.report.charts import service

    return _CHARTS | service.CHARTS


def _specimen_file(results: StudyResults) -> Attachment:
    return Attachment("specimens.csv", "text/csv", as_csv(specimen_rows(results)), Message("specimens.file"))


def report_of(results: StudyResults) -> Document:
    study, whole = results.study, StudyPages(results)
    views = whole.series
    context = {
        "study": study,
        "results": results,
        "whole": whole,
        "views": views,
        "kind": whole.kind,
        "appendices": {
            "limit": [one for one in views if one.limit_models and not one.protocol],
            "curved": [one for one in views if one.curved_models],
            **{name: [one for one in views if name in one.appendices] for name in get_args(Appendix)},
        },
        "charts": _charts(results),
        "subject": Message("page.subject", {"label": views[0].input.label}) if len(views) == 1 else None,
        "shown_models": {model for one in views for model in one.models},
        "model_fits": [shown.fit for one in views for shown in (*one.limit_models, *one.curved_models)],
        "shown_methods": {method for one in views for method in one.methods},
        "most_listed": MOST_LISTED,
        "listing": Listing,
        "notes_of": notes_of,
    }
    attachments = () if all(one.specimens.listed for one in views) else (_specimen_file(results),)
    embedded = Embedded("report", (results,))
    return Document(
        study.stem, "report.html", study.report, study.laboratory, context, attachments, embedded, whole.shear
    )
