"""Reads built reports as their reader would."""

import html
import re

import pypdf

import fatigue_report
from fatigue_report.analysis.results import analyze_study
from fatigue_report.report.compose import report_of
from fatigue_report.report.document import Renderer
from fatigue_report.study import Particulars, Specimen, Study
from tests.published import INPUTS


def specimens(rows):
    """From (stress, cycles), or (stress, cycles, outcome)."""
    return tuple(
        Specimen(id=str(number), stress=row[0], cycles=row[1], outcome=row[2] if len(row) > 2 else "failure")
        for number, row in enumerate(rows, 1)
    )


def study_of(*series, **particulars):
    return Study(stem="study", series=series, report=Particulars(**particulars))


def markup(study, edition="en"):
    study = fatigue_report.load(INPUTS / f"{study}.toml") if isinstance(study, str) else study
    return Renderer(report_of(analyze_study(study)), edition).markup()


def text(page):
    """The visible text, with a raised part as ^(…) and plain spaces."""
    page = re.sub(r"<(style|script|head)\b.*?</\1>", "", page, flags=re.DOTALL)
    page = re.sub(r"<sup>(.*?)</sup>", r"^(\1)", page)
    page = re.sub(r"</?(?:i|b|sub|span)>", "", page)
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", page)).split())


def pdf_pages(path):
    return [" ".join(page.extract_text().split()) for page in pypdf.PdfReader(path).pages]
