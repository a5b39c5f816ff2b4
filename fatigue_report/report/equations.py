"""The displayed equations: their LaTeX, and the drawings that `tools/make_equations.py` makes of it."""

import re
import tomllib
from functools import cache

from fatigue_report.report.assets import data_url
from fatigue_report.resources import TEMPLATES

FOLDER = TEMPLATES / "equations"


@cache
def equation_texts() -> dict[str, str]:
    """The LaTeX of each equation, which is its alternative text."""
    files = sorted(FOLDER.glob("*.toml"))
    return {name: text for file in files for name, text in tomllib.loads(file.read_text(encoding="utf-8")).items()}


def in_language(latex: str, language: str) -> str:
    """With the language's decimal sign and logarithm."""
    if language == "uk":
        latex = re.sub(r"(?<=\d)\.(?=\d)", r"\\text{,}", latex)
    latex = re.sub(r"\\lg(?![a-z])", r"\\operatorname{lg}\\," if language == "uk" else r"\\log_{10}\\,", latex)
    return latex.replace(r"\, (", "(")


@cache
def equation_url(name: str, language: str) -> str:
    own, shared = (FOLDER / file for file in (f"{name}.{language}.svg", f"{name}.svg"))
    return data_url((own if own.exists() else shared).read_bytes(), "image/svg+xml")
