"""Makes a document show what it changes in the report that it replaces."""

from dataclasses import replace

from fatigue_report.report.changes import Earlier
from fatigue_report.report.document import Document

__all__ = ["Earlier", "amended"]


def amended(document: Document, earlier: Earlier | None) -> Document:
    if earlier is None or document.embedded is None or document.report.amends is None:
        return document
    return replace(document, embedded=replace(document.embedded, earlier=earlier))
