"""The options of a bare table as the keys of a series, and keys spelled as options or as TOML."""

import json
import re
from collections.abc import Iterable, Mapping
from typing import Any

from fatigue_report.reading.files import repaired
from fatigue_report.reading.problems import Proposal, Refusal
from fatigue_report.reading.table.table_keys import TableKeys

Steps = tuple[str, ...]
_OWN_OPTIONS = ("sheet", "test_base", "split_by")


def steps_of(key: str, table: str) -> Steps:
    """The path from the [[series]] to a key that is named as --set names it. A word of outcome may hold a point."""
    steps = tuple(key.removeprefix("specimens.").split(".", 1))
    return (table, *steps) if steps[0] in TableKeys.model_fields else steps


def merged(table: Mapping[str, Any], steps: Steps, value: Any) -> dict[str, Any]:
    """With this key set. Rows to omit are added to those that already are."""
    inner = table.get(steps[0])
    if len(steps) > 1:
        value = merged(inner if isinstance(inner, Mapping) else {}, steps[1:], value)
    elif steps[0] == "omit" and inner:
        value = [*inner, *value]
    return {**table, steps[0]: value}


def _lines(value: Any) -> list[Any]:
    return (
        repaired(value).split("\n")
        if isinstance(value, str)
        else list(value)
        if isinstance(value, Iterable)
        else [value]
    )


def _column(text: Any) -> Any:
    if not isinstance(text, str):
        return text
    return False if text == "false" else int(text) if re.fullmatch("[1-9][0-9]{0,2}", text) else text


def _value(key: str, text: str) -> Any:
    if key.startswith("columns."):
        return _column(text)
    if key in ("omit", "keep", "at_stresses", "at_cycles"):
        return [part.strip() for part in text.split(",")]
    return {"true": True, "false": False}.get(text, text)


def _pairs(lines: list[str]) -> list[tuple[str, str]]:
    if unparted := [line for line in lines if "=" not in line]:
        raise Refusal("option_pair", value=unparted[0])
    return [(key.strip(), value.strip()) for key, _, value in (line.rpartition("=") for line in lines)]


def as_keys(name: str, value: Any) -> list[tuple[str, Any]]:
    """One option as keys. From the command line, a repeated option comes as a text with an item on each line."""
    if name == "split_by":
        columns = [False] if value is False else [_column(one) for one in _lines(value)]
        return [(name, columns[0] if len(columns) == 1 else columns)]
    if name == "select" and isinstance(value, str) and ("=" in value or "\n" in value):
        chosen: dict[str, list[str]] = {}
        for column, text in _pairs(_lines(value)):
            chosen.setdefault(column, []).append(text)
        return [(name, chosen)]
    if name == "keys":
        return (
            [(key, _value(key, text)) for key, text in _pairs(_lines(value))]
            if isinstance(value, str)
            else [*value.items()]
        )
    return [(name, dict(value) if isinstance(value, Mapping) else repaired(str(value)))]


def as_options(proposal: Proposal) -> tuple[str, ...]:
    def text(value: Any) -> str:
        return "…" if value is None else "false" if value is False else str(value)

    def quoted(word: str) -> str:
        return word if re.fullmatch(r"[\w.=…/·][\w.,=…/·-]*", word) else '"' + re.sub(r'(["$`\\])', r"\\\1", word) + '"'

    words = []
    for key, value in proposal.items():
        values = [text(one) for one in (value if isinstance(value, list) else [value])]
        if key in _OWN_OPTIONS:
            words += [f"--{key.replace('_', '-')} {quoted(one)}" for one in values]
        else:
            words.append(f"--set {quoted(f'{key}=' + ','.join(values))}")
    return tuple(words)


def as_toml(value: Any) -> str:
    """On one line."""
    if isinstance(value, Mapping):
        keys = (key if re.fullmatch("[A-Za-z_]+", key) else as_toml(key) for key in value)
        return "{ " + ", ".join(f"{key} = {as_toml(one)}" for key, one in zip(keys, value.values(), strict=True)) + " }"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(as_toml, value))}]"
    return "…" if value is None else json.dumps(value, ensure_ascii=False)
