"""Fonts, equations and images as data URLs, so that a report is one file that fetches nothing."""

import base64
import tomllib
from functools import cache

from fatigue_report.resources import TEMPLATES

FONT_FAMILY = "Report Serif"


def data_url(data: bytes, media_type: str) -> str:
    return f"data:{media_type};base64,{base64.b64encode(data).decode()}"


# A PDF gets its fonts by these names from `pdf.py`, unpacked: as data URLs they would take long to parse.
PDF_FONTS = {
    f"report-font:{style}": TEMPLATES / "fonts" / f"ReportSerif-{style}.ttf" for style in ("Regular", "Bold", "Italic")
}


@cache
def font_url(style: str, medium: str) -> str:
    if medium == "pdf":
        return f"report-font:{style}"
    return data_url((TEMPLATES / "fonts" / f"ReportSerif-{style}.woff2").read_bytes(), "font/woff2")


@cache
def equation_texts() -> dict[str, str]:
    """The LaTeX of each equation, which is its alternative text."""
    return tomllib.loads((TEMPLATES / "equations" / "equations.toml").read_text(encoding="utf-8"))


@cache
def equation_url(name: str, language: str) -> str:
    own, shared = (TEMPLATES / "equations" / file for file in (f"{name}.{language}.svg", f"{name}.svg"))
    return data_url((own if own.exists() else shared).read_bytes(), "image/svg+xml")


def css_string(text: str) -> str:
    """A quoted CSS string in which nothing can end the string, the rule or the style element."""
    return '"' + "".join(sign if sign.isalnum() or sign == " " else f"\\{ord(sign):06x} " for sign in text) + '"'
