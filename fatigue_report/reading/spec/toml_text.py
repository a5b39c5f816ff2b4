"""TOML as it is typed in Notepad: any encoding, Windows paths, dates as 18.12.2026, curly and nested quotes."""

import math
import re
import tomllib
from typing import Any

from fatigue_report.errors import Place
from fatigue_report.reading.problems import Problems, Refusal, under
from fatigue_report.reading.sheets.decoding import decode
from fatigue_report.reading.values import bounds

# Strings and comments are matched too, so that nothing inside them is taken for a slip.
_TOKEN = re.compile(
    r'''"""(?s:.*?)(?:"""|\Z)|\'\'\'(?s:.*?)(?:\'\'\'|\Z)|\#.*|'[^'\n]*'?
    |(?<==)[ \t]*+"(?P<nested>[^"\\\n]*[ ]"\w[^=\#\\\n]*?)"(?=[ \t]*(?:$|[\#}]|,[ ]*\w+[ ]*=))
    |"(?P<string>(?:[^"\\\n]|\\.)*+)"?
    |(?<==)[ \t\u00a0]*+(?:
        (?P<date>\d{1,4}[./]\d\d?[./]\d{1,4})
      | (?P<number>-?\d+(?:(?:,\d+)+|(?:[ \u00a0]\d{3})+)(?:[eE][-+]?\d+)?|(?:[\d.,]+[·*×])?10\^\d+)(?=[ \t]*(?:\#|$))
      | [“„«”](?P<curly>[^"“”«»\n]*)[”“»]
    )|(?P<space>[\u00a0\u3000])''',
    re.VERBOSE | re.MULTILINE,
)
_ESCAPE = re.compile(r'\\(?:[btnfr"\\]|u[0-9a-fA-F]{4}|U[0-9a-fA-F]{8})')
_DEEPEST = 8

# Stands in for a value that has been reported already.
REFUSED = object()


def _mended_token(token: re.Match[str]) -> str:
    if token["string"] and "\\" in _ESCAPE.sub("", token["string"]):
        return re.sub(r'\\\\|\\(?!")', r"\\\\", token[0])
    if value := token["date"] or token["number"] or token["curly"] or token["nested"]:
        return ' "' + value.replace("\\", "\\\\").replace('"', '\\"') + '"'
    return " " if token["space"] else token[0]


def _parsed(text: str) -> tuple[str, dict[str, Any]]:
    try:
        return text, tomllib.loads(text)
    except tomllib.TOMLDecodeError:
        text = _TOKEN.sub(_mended_token, text)
        return text, tomllib.loads(text)


def mended(text: str) -> str:
    """The text itself if it is valid TOML, and otherwise with its slips mended. Raises if that is not enough."""
    return _parsed(text)[0]


def _syntax_refusal(error: tomllib.TOMLDecodeError, text: str, name: str) -> Refusal:
    lines = text.rstrip().split("\n")
    found = re.search(r"at line (\d+)", str(error))
    line = min(int(found[1]), len(lines)) if found else len(lines)
    repeated = re.match("Cannot (?:overwrite|declare|redefine|mutate)|Duplicate", str(error))
    return Refusal("toml_repeated" if repeated else "toml_syntax", Place(name, line=line), text=lines[line - 1].strip())


def read_toml(data: bytes, name: str, problems: Problems) -> tuple[dict[str, Any], str]:
    """The table and the file's encoding."""
    text, encoding = decode(data, name)
    try:
        table = _parsed(text)[1]
    except tomllib.TOMLDecodeError as error:
        raise _syntax_refusal(error, text, name) from None
    except (RecursionError, ValueError):
        raise Refusal("toml_unreadable", Place(name)) from None
    _prune(table, Place(name), (), problems)
    return table, encoding


def _fault(value: object, depth: int) -> Refusal | None:
    if isinstance(value, str):
        return Refusal("text_too_long", limit=bounds.TEXT) if len(value) > bounds.TEXT else None
    if isinstance(value, int | float):
        return Refusal("number_absurd") if abs(value) > bounds.LARGEST_NUMBER or math.isnan(value) else None
    if isinstance(value, list | dict) and len(value) > bounds.SPECIMENS:
        return Refusal("too_many_items", limit=bounds.SPECIMENS)
    return Refusal("toml_unreadable") if depth > _DEEPEST else None


def _prune(node: Any, file: Place, steps: tuple[str | int, ...], problems: Problems) -> None:
    """Reports values that are too large for any key, and marks them as refused."""
    for step, value in node.items() if isinstance(node, dict) else enumerate(node):
        if fault := _fault(value, len(steps)):
            problems.add(fault.code, under(file, *steps, step), **fault.values)
            node[step] = REFUSED
        elif isinstance(value, list | dict):
            _prune(value, file, (*steps, step), problems)
