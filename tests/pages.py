"""Reads built reports as their reader would."""

import html
import re
from dataclasses import replace
from functools import cache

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


def printed(study, edition="en", form="full"):
    """The markup of a PDF, quickly: its figures are left undrawn."""
    results = analyze_study(study) if isinstance(study, Study) else study
    return Renderer(report_of(in_form(results, form)), edition, draw=lambda *_: b"").markup("pdf")


def in_form(results, form):
    report = results.study.report.model_copy(update={"form": form})
    return replace(results, study=results.study.model_copy(update={"report": report}))


@cache
def analysed(name):
    return analyze_study(fatigue_report.load(INPUTS / f"{name}.toml"))


def page_one(page):
    return text(page.partition('<p id="summary-end">')[0])


def table(page, title):
    """The texts of the cells in the body of the table with that title; no rows if there is none."""
    found = re.search(rf"<caption>[^<]*{title}.*?<tbody.*?>(.*?)</tbody>", page, flags=re.DOTALL)
    rows = re.findall(r"<tr.*?</tr>", found[1], flags=re.DOTALL) if found else []
    return [[text(cell) for cell in re.findall(r"<t[dh]\b.*?</t[dh]>", row, flags=re.DOTALL)] for row in rows]


def text(page):
    """The visible text, with a raised part as ^(…) and plain spaces."""
    page = re.sub(r"<(style|script|head)\b.*?</\1>", "", page, flags=re.DOTALL)
    page = re.sub(r"<sup>(.*?)</sup>", r"^(\1)", page)
    page = re.sub(r"</?(?:i|b|sub|span)>", "", page)
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", page)).split())


def pdf_pages(path):
    return [" ".join(page.extract_text().split()) for page in pypdf.PdfReader(path).pages]
