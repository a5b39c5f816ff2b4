"""The spec's keys as fields of a form, read from its JSON schema, and what is typed into them as values."""

import datetime
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import Any, Literal

from fatigue_report.errors import InputError, Place, Problem
from fatigue_report.language import catalogue
from fatigue_report.language.messages import say
from fatigue_report.language.numbers import LANGUAGES, Language
from fatigue_report.reading.spec.keys import json_schema
from fatigue_report.reading.values import bounds
from fatigue_report.study import LOADINGS
from fatigue_report.workbench.spec_file import Steps, as_list

Kind = Literal["text", "word", "number", "date", "switch", "choice", "choices", "list", "file", "table", "rows", "map"]

_DATES = {"date", "received", "tested_from", "tested_to"}
# The program writes these itself.
_NOT_TYPED = {"format", "assumptions", "counted", "kept"}
# Where the report already has the words for a key's choices.
_TERMS = {
    "model": "term.model",
    "method": "term.method",
    "stress_measure": "term.measure",
    "loading": "term.loading",
    "outcome": "term.outcome",
    "outcomes": "term.outcome",
    "mean_stress.rule": "term.mean_rule",
    "rule": "term.rule",
    "detail_category": "term.category_rule",
}


@dataclass(frozen=True)
class Field:
    """A `text` may be in two languages and a `word` in one. A `table` has fields, and `rows` are a list of such.

    The `choices` of a text are those that the report words itself.
    """

    key: str
    within: str
    """The key of the table that holds it."""
    kind: Kind
    choices: tuple[Any, ...] = ()
    fields: dict[str, "Field"] = field(default_factory=dict)
    default: Any = None
    word: str | None = None
    """The word of a `map` whose meaning this field gives."""
    in_place: "Field | None" = None
    """The form of a key that takes a file or, in its place, the rows or the numbers themselves."""

    def _message(self, topic: str, ending: str = "") -> str | None:
        keys = (f"field.{topic}{self.within}.{self.key}{ending}", f"field.{topic}{self.key}{ending}")
        return next(filter(catalogue.has, keys), None)

    @property
    def label(self) -> str | None:
        """The key of its message."""
        return self._message("")

    @property
    def hint(self) -> str | None:
        return self._message("hint.")

    def choice_label(self, choice: Any) -> str | None:
        if isinstance(choice, bool):
            return "workbench.yes" if choice else "workbench.no"
        term = f"{_TERMS.get(f'{self.within}.{self.key}') or _TERMS.get(self.key)}.{choice}"
        return self._message("choice.", f".{choice}") or (term if catalogue.has(term) else None)


def _forms(node: dict[str, Any], definitions: dict[str, Any]) -> Iterator[dict[str, Any]]:
    """The forms that a value may take."""
    if "$ref" in node:
        yield from _forms(definitions[node["$ref"].rpartition("/")[2]], definitions)
    elif alternatives := node.get("anyOf") or node.get("oneOf"):
        for alternative in alternatives:
            yield from _forms(alternative, definitions)
    elif isinstance(node.get("type"), list):
        yield from ({"type": kind} for kind in node["type"])
    elif node.get("type") != "null":
        yield node


def _choices(forms: Sequence[dict[str, Any]]) -> tuple[Any, ...]:
    """Empty unless they are all that the key takes."""
    listed = [[True, False] if one.get("type") == "boolean" else one.get("enum") or [one.get("const")] for one in forms]
    return () if [None] in listed else tuple(choice for some in listed for choice in some)


def _fields(key: str, table: dict[str, Any], definitions: dict[str, Any]) -> dict[str, Field]:
    keys = table["properties"].items()
    return {name: _field(name, key, node, definitions) for name, node in keys if name not in _NOT_TYPED}


def _field(key: str, within: str, node: dict[str, Any], definitions: dict[str, Any]) -> Field:
    forms = list(_forms(node, definitions))
    lists = [one for one in forms if one.get("type") == "array"]
    items = [form for one in lists for form in _forms(one.get("items") or one["prefixItems"][0], definitions)]
    tables, rows = ([one for one in some if "properties" in one] for some in (forms, items))
    kind: Kind
    if any(one["properties"].keys() == set(LANGUAGES) for one in tables):
        return Field(key, within, "text", LOADINGS if key == "loading" else ())
    if tables or rows:
        table, row = (_fields(key, some[0], definitions) if some else None for some in (tables, rows))
        listed = Field(key, within, "rows" if row else "list", fields=row or {}) if lists else None
        if listed and (not tables or tables[0] in rows):
            return listed
        return Field(key, within, "table", fields=table or {}, in_place=listed)
    if maps := [one["additionalProperties"] for one in forms if isinstance(one.get("additionalProperties"), dict)]:
        return Field(key, within, "map", _choices(list(_forms(maps[0], definitions))))
    if choices := _choices(items or forms):
        kind = (
            "choices" if items else "switch" if choices == (True, False) and node.get("default") is False else "choice"
        )
    elif key == "file" or key in _DATES:
        kind = "file" if key == "file" else "date"
    else:
        kind = "list" if items else "number" if any(_is_numeric(one, forms) for one in forms) else "word"
    return Field(key, within, kind, choices, default=node.get("default"))


def _is_numeric(form: dict[str, Any], forms: Sequence[dict[str, Any]]) -> bool:
    """An id that may be typed without quotes is still a word."""
    return form.get("type") == "number" or (form.get("type") == "integer" and len(forms) == 1)


@cache
def spec_fields() -> Field:
    schema = json_schema()
    return _field("spec", "", schema, schema["$defs"])


def field_at(steps: Steps) -> Field | None:
    found: Field | None = spec_fields()
    for step in steps:
        if found and isinstance(step, str):
            found = found.fields.get(step)
        elif found:
            found = found.in_place or found
    return found


def tongues(language: Language) -> list[Language]:
    """Those of a text's boxes: the page's own first."""
    return sorted(LANGUAGES, key=lambda each: each != language)


def _slot(text: str, language: Language) -> Language:
    """The box in which a text in no stated language is shown."""
    return "uk" if re.search("[а-яіїєґ]{3}", text) else language


def _written(value: Any, language: Language) -> str:
    if isinstance(value, datetime.date) and language == "uk":
        return f"{value:%d.%m.%Y}"
    if isinstance(value, bool):
        return str(value).lower()
    return "" if value is None else f"{value:.15g}" if isinstance(value, float) else str(value)


def shown(one: Field, value: Any, language: Language) -> list[str]:
    """The value as its boxes show it."""
    if one.kind == "text" and value in one.choices:
        return [say(str(one.choice_label(value)), language), ""]
    if one.kind == "text":
        texts = value if isinstance(value, dict) else {_slot(str(value), language): value}
        return [_written(texts.get(each), language) for each in tongues(language)]
    if one.kind in ("choices", "list"):
        items = [_written(item, language) for item in as_list(value)]
        return items if one.kind == "choices" else ["; ".join(items)]
    if isinstance(value, dict) and value.keys() <= set(LANGUAGES):
        value = value.get(language) or next(iter(value.values()), None)
    return [_written(value, language)]


def _number(text: str) -> str | float:
    """A number where TOML would write it just so. The reader takes the others as text, with commas and units."""
    if re.fullmatch(r"-?(0|[1-9]\d{0,14})", text):
        return int(text)
    return float(text) if re.fullmatch(r"-?\d+\.\d+", text) and str(float(text)) == text else text


def typed(one: Field, boxes: Sequence[str], language: Language) -> Any:
    """The inverse of `shown`; None for no value."""
    texts = [text.replace("\r\n", "\n").strip() for text in boxes]
    if any(len(text) > bounds.TEXT for text in texts):
        raise InputError(Problem("input.text_too_long", Place(), {"limit": bounds.TEXT}))
    if not any(texts):
        return None
    match one.kind:
        case "text":
            named = (choice for choice in one.choices if shown(one, choice, language) == [t.lower() for t in texts])
            if known := next(named, None) or (len(texts) == 1 and texts[0]):
                return known
            given = {each: text for each, text in zip(tongues(language), texts, strict=False) if text}
            (first, text), *others = given.items()
            return given if others or _slot(text, language) != first else text
        case "choices":
            return [text for text in texts if text]
        case "list":
            return [_number(item.strip()) for item in texts[0].split(";") if item.strip()]
        case "number":
            return _number(texts[0])
    return next((choice for choice in one.choices if _written(choice, language) == texts[0]), texts[0])
