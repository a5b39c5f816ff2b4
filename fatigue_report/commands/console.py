"""What the commands print: in the user's language, safe for any terminal."""

import io
import locale
import os
import re
import sys
from typing import Any

from fatigue_report.errors import FatigueReportError, InputError, OperationError, Place, Problem
from fatigue_report.language.messages import say
from fatigue_report.language.numbers import Language

# Control characters and bidirectional overrides would let a text in the input drive the terminal.
_UNSAFE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")
_PLAIN_SIGNS = {
    **dict(zip("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-", strict=True)),
    **dict(zip("−–—·×“”«»’\u00a0іІїЇєЄґҐ", '---*x""""\' iIiIеЕгГ', strict=True)),
    "σ": "sigma_",
    "α": "alpha",
    "…": "...",
    "≤": "<=",
    "≥": ">=",
    "±": "+/-",
    "№": "No.",
    "₁": "1",
    "₀": "0",
}
_POWER = re.compile("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+")
_chosen: Language | None = None
_passing = 0


def prepare_streams() -> None:
    """Output that goes to a file or a pipe is UTF-8, since Windows' code page for those may lack Ukrainian."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            as_it_is = stream.isatty() or os.environ.get("PYTHONIOENCODING")
            stream.reconfigure(encoding=None if as_it_is else "utf-8", errors="backslashreplace")


def choose_language(chosen: Language | None) -> None:
    global _chosen
    _chosen = chosen


def language() -> Language:
    """The language that the command line chose, or else the locale's."""
    if _chosen:
        return _chosen
    settings = (os.environ.get(name) for name in ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG"))
    name = next(filter(None, settings), None) or locale.getlocale()[0] or ""
    return "uk" if name.lower().startswith("uk") else "en"


def word(key: str, /, **values: Any) -> str:
    return say(key, language(), **values)


def _fits(text: str, encoding: str) -> bool:
    try:
        text.encode(encoding)
    except UnicodeEncodeError:
        return False
    return True


def _encoding(stream: object) -> str | None:
    """A program started from an icon has no streams."""
    return getattr(stream, "encoding", None)


def printable(text: str, encoding: str | None = None) -> str:
    """The text without control characters, and with signs that the console's encoding lacks spelt out."""
    encoding = encoding or _encoding(sys.stdout) or "utf-8"
    text = _UNSAFE.sub("?", text)
    if _fits(text, encoding):
        return text
    text = _POWER.sub(lambda power: "^" + "".join(_PLAIN_SIGNS[sign] for sign in power[0]), text)
    text = "".join(sign if _fits(sign, encoding) else _PLAIN_SIGNS.get(sign, sign) for sign in text)
    return text.encode(encoding, "backslashreplace").decode(encoding)


def in_passing(text: str) -> None:
    """A line on the terminal that the next one takes the place of."""
    global _passing
    if text or _passing:
        text = printable(text, _encoding(sys.stderr))
        print(f"\r{text:<{_passing}}\r", end="", file=sys.stderr, flush=True)
        _passing = len(text)


def show(text: str) -> None:
    """A line of the command's result, on standard output."""
    in_passing("")
    print(printable(text), flush=True)


def tell(text: str) -> None:
    """A message, on standard error."""
    in_passing("")
    print(printable(text, _encoding(sys.stderr)), file=sys.stderr, flush=True)


def status_of(error: FatigueReportError) -> int:
    return 2 if isinstance(error, InputError) else 1


def unexpected(error: Exception, place: Place) -> FatigueReportError:
    """A fault of ours as a message, unless FATIGUE_REPORT_DEBUG asks for the traceback."""
    if os.environ.get("FATIGUE_REPORT_DEBUG"):
        raise error
    return OperationError(Problem("cli.unexpected", place, {"reason": f"{type(error).__name__}: {error}"}))
