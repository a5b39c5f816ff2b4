"""Rewords a message for torsion, and for a part tested by a force or a moment, whose loads keep their own unit.

The catalogues are written for stresses in MPa. The two Ukrainian nouns decline alike, so one stem replaces the other.
"""

import html
import re

from fatigue_report.language import catalogue
from fatigue_report.language.numbers import Language

_WORDS = {"stresses": "loads", "stress": "load", "напружен": "навантажен"}
_OF_STRESS = re.compile(r"<fixed>.*?</fixed>|σ|\b(?:MPa|МПа|Pa|Па|[Ss]tress(?:es)?)\b|[Нн]апружен")


def unit_name(unit: str, language: Language) -> str:
    """Such as кН·м for kN·m. A part that the catalogue lacks stays as it was typed."""
    keys = {part: f"unit.name.{part}" for part in unit.split("·")}
    return "·".join(catalogue.pattern(key, language) if catalogue.has(key) else part for part, key in keys.items())


def reworded(literal: str, unit: str, language: Language) -> str:
    """`literal` is a message's own text, never a user's."""

    def for_load(found: re.Match[str]) -> str:
        if found[0].startswith("<"):
            return found[0]
        if found[0] == "σ":
            return "<i>M</i>" if "·" in unit else "<i>F</i>"
        if word := _WORDS.get(found[0].lower()):
            return word.capitalize() if found[0][0].isupper() else word
        return html.escape(unit_name(unit, language))

    return _OF_STRESS.sub(for_load, literal)


def in_shear(literal: str) -> str:
    return _OF_STRESS.sub(lambda found: "τ" if found[0] == "σ" else found[0], literal)
