"""A comparison's results as a document."""

from fatigue_report.analysis.comparison.limits import compared_limit
from fatigue_report.analysis.comparison.merging import SIMULATED
from fatigue_report.analysis.results import StudyResults
from fatigue_report.language.messages import Message
from fatigue_report.report.comparison import charts, data, sections, sentences, trend_charts
from fatigue_report.report.comparison.sources import Citations
from fatigue_report.report.comparison.view import ComparisonView
from fatigue_report.report.document import Attachment, Document
from fatigue_report.report.embedded import Embedded
from fatigue_report.report.result_tables import as_csv, specimen_rows


def comparison_of(results: StudyResults) -> Document:
    """`results` are those of a study whose report asks for a comparison."""
    study, view = results.study, ComparisonView.of(results)
    listed = data.listed(study.series)
    context = {
        "study": study,
        "kind": "comparison",
        "subject": Message("count.series", {"count": len(study.series)}),
        "view": view,
        "c": view.found,
        "charts": charts,
        "trend_charts": trend_charts,
        "data": data,
        "sections": sections,
        "sentences": sentences,
        "cited": Citations(study.series).canonical,
        "listed": listed,
        "own_limit": compared_limit,
    }
    if simulated := [series.id for series in study.series if SIMULATED in series.assumptions]:
        context["simulated_notice"] = Message("comparison.partly_simulated", {"series": view.named(simulated)})
    attachments = []
    if not listed:
        table = as_csv(specimen_rows(results))
        attachments.append(Attachment("specimens.csv", "text/csv", table, Message("specimens.file")))
    embedded = Embedded("comparison", (results,))
    return Document(
        study.stem, "comparison.html", study.report, study.laboratory, context, tuple(attachments), embedded
    )
