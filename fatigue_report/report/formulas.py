"""Displayed formulas as SVG, since WeasyPrint has no MathML."""

import re
from functools import cache

from fatigue_report.language.numbers import Language

_SIZE = 14.5


@cache
def formula(latex: str, language: Language) -> str:
    """In `latex`, \\lg is the decimal logarithm and a point between digits is the decimal sign of the language."""
    from ziamath.config import config
    from ziamath.zmath import Latex

    if language == "uk":
        latex = re.sub(r"(?<=\d)\.(?=\d)", r"\\text{,}", latex)
    latex = re.sub(r"\\lg(?![a-z])", r"\\operatorname{lg}\\," if language == "uk" else r"\\log_{10}\\,", latex)
    latex = latex.replace(r"\,(", "(").replace(r"\,\left", r"\left")
    # Plain paths: WeasyPrint draws them faster than symbols that are defined and then used.
    config.svg2 = False
    config.precision = 2
    return str(Latex(latex, size=_SIZE).svg())
