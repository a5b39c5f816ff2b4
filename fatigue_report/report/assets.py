"""Fonts and images as data URLs, so that a report is one file that fetches nothing."""

import base64
from functools import cache

from fatigue_report.resources import TEMPLATES

FONT_FAMILY = "Report Serif"
FONT_STYLES = ("Regular", "Bold", "Italic")


def data_url(data: bytes, media_type: str) -> str:
    return f"data:{media_type};base64,{base64.b64encode(data).decode()}"


# A PDF gets its fonts by these names from `pdf.py`, unpacked: as data URLs they would take long to parse.
PDF_FONTS = {f"report-font:{style}": TEMPLATES / "fonts" / f"ReportSerif-{style}.ttf" for style in FONT_STYLES}


@cache
def font_url(style: str, medium: str) -> str:
    if medium == "pdf":
        return f"report-font:{style}"
    return data_url((TEMPLATES / "fonts" / f"ReportSerif-{style}.woff2").read_bytes(), "font/woff2")


def css_string(text: str) -> str:
    """A quoted CSS string in which nothing can end the string, the rule or the style element."""
    return '"' + "".join(sign if sign.isalnum() or sign == " " else f"\\{ord(sign):06x} " for sign in text) + '"'
