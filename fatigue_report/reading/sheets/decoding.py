"""Bytes to text, in the encodings that laboratories' computers write."""

import codecs
import re

from fatigue_report.errors import Place
from fatigue_report.reading.problems import Refusal

CODE_PAGES = ("Windows-1251", "Windows-1252")
_MARKS = {
    codecs.BOM_UTF32_LE: "UTF-32",
    codecs.BOM_UTF32_BE: "UTF-32",
    codecs.BOM_UTF8: "UTF-8",
    codecs.BOM_UTF16_LE: "UTF-16",
    codecs.BOM_UTF16_BE: "UTF-16",
}
_SAMPLE = 200_000
_CONTROL = re.compile(b"[\x01-\x08\x0e-\x19\x1c-\x1f]")


def _code_page(sample: bytes) -> str:
    """Cyrillic words are made of high bytes alone; Western ones mix them with ASCII letters."""
    sample = re.sub(rb"(?<=[\d ])\xd7(?= ?1)|\xd8(?= ?\d)", b"A\xd7", sample)
    words = [word for word in re.findall(rb"[A-Za-z\xb2\xb3\xba\xbf-\xff]+", sample) if not word.isascii()]
    cyrillic = sum(len(word) for word in words if not re.search(rb"[A-Za-z]", word) or re.search(rb"[^A-z]{3}", word))
    return CODE_PAGES[0] if cyrillic and cyrillic >= len(words) / 2 else CODE_PAGES[1]


def _detect(data: bytes) -> str:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    even, odd = data[:2000:2].count(0), data[1:2000:2].count(0)
    if abs(even - odd) > min(len(data), 2000) / 8:
        return "UTF-16-BE" if even > odd else "UTF-16-LE"
    try:
        data.decode()
    except UnicodeDecodeError as error:
        sample = data[max(0, error.start - _SAMPLE) : error.start + _SAMPLE]
        text = sample.decode(errors="replace")
        # UTF-8 with a few damaged bytes is still UTF-8: a code page would garble all the rest.
        if len(re.findall("[^\x00-\x7f\ufffd]", text)) <= text.count("\ufffd"):
            return _code_page(sample)
    return "UTF-8"


def decode(data: bytes, name: str, encoding: str | None = None) -> tuple[str, str]:
    """The text, with "\\n" for every line end, and the name of its encoding."""
    encoding = encoding or _detect(data)
    if not encoding.upper().startswith(("UTF-16", "UTF-32")) and len(_CONTROL.findall(data, 0, 2000)) > 20:
        raise Refusal("not_text", Place(name))
    try:
        text = data.decode(encoding)
        text.encode()
    except UnicodeError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise Refusal("undecodable", Place(name, line=line), encoding=encoding) from None
    except (LookupError, ValueError):
        raise Refusal("unknown_encoding", value=encoding) from None
    text = text.replace("\ufeff", "").replace("\0", "").rstrip("\x1a")
    return re.sub("\r{1,2}\n|\r", "\n", text), encoding
