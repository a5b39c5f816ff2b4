"""One spelling for text that people type in many ways."""

import re
import unicodedata
from functools import lru_cache

_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺"
_LOWERED = str.maketrans(_RAISED, "0123456789-+")
_POWER = re.compile(f"[{_RAISED}]+")
_SIGNS = str.maketrans(
    {"ё": "е", "ä": "ae", "ö": "oe", "ü": "ue", "’": "'", "ʼ": "'", "_": " ", "∆": "δ", "ϭ": "σ", "ơ": "σ"}
    | dict.fromkeys("−–—‐‑", "-")
    | dict.fromkeys("×⋅∙•", "·")
    | dict.fromkeys("\u200b\u200e\u200f\u2060\u00ad", "")
)
_LATIN_I = re.compile("(?<=[а-я])i|i(?=[а-я])")


@lru_cache(maxsize=4096)
def fold(text: str) -> str:
    """Lower case, single spaces, plain dashes, and 10⁶ as 10^6."""
    if not text.isascii():
        # Before normalising, which would turn 10⁶ into 106.
        text = _POWER.sub(lambda power: "^" + power[0].translate(_LOWERED), text)
        text = _LATIN_I.sub("і", unicodedata.normalize("NFKC", text).casefold())
    return " ".join(text.lower().translate(_SIGNS).split())
