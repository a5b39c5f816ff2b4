"""Checks a table of the spec against its keys, and words each fault for the person who typed it."""

import difflib
import re
from collections.abc import Iterator
from functools import cache
from typing import Any, TypeVar, cast

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from fatigue_report.errors import Place
from fatigue_report.reading.problems import Problems, Refusal, under
from fatigue_report.reading.spec.keys import Spec
from fatigue_report.reading.spec.toml_text import REFUSED
from fatigue_report.reading.values.typed_keys import kinds_in

Model = TypeVar("Model", bound=BaseModel)
Steps = tuple[str | int, ...]

_EXPECTED = {
    "float": "number",
    "finite": "number",
    "int": "whole",
    "string": "text",
    "bool": "switch",
    "tuple": "list",
    "list": "list",
    "model": "table",
    "dict": "table",
}
_BOUNDS = {"greater_than": "gt", "greater_than_equal": "ge", "less_than": "lt", "less_than_equal": "le"}
_SYNONYMS = {
    "ua": "uk",
    "alpha": "rate",
    "sigma_r": "endurance_limit",
    "fatigue_limit": "endurance_limit",
    "r": "stress_ratio",
    "data": "specimens",
    "file": "specimens",
    "path": "file",
    "life": "cycles",
    "comment": "remark",
    "client": "customer",
}


def _inner(model: type[BaseModel], key: str) -> list[type[BaseModel]]:
    kinds = kinds_in(model.model_fields[key].annotation) if key in model.model_fields else ()
    return [kind for kind in kinds if isinstance(kind, type) and issubclass(kind, BaseModel)]


def _keys_at(model: type[BaseModel], location: Steps) -> list[str]:
    models = [model]
    for step in location:
        if step in ("<table>", "<rows>"):
            models = models[:1] if step == "<table>" else models[1:]
        elif isinstance(step, str) and step != "Translations":
            models = [inner for one in models for inner in _inner(one, step)]
    return [key for one in models for key in one.model_fields]


@cache
def _homes() -> dict[str, str]:
    """The table in which each key belongs: the shallowest, where several have it."""
    homes: dict[str, str] = {}
    level: list[tuple[str, type[BaseModel]]] = [("", Spec)]
    for _ in range(3):
        for path, model in level:
            for key in model.model_fields:
                homes.setdefault(key, f"{path}{key}")
        level = [
            (f"{path}{key}.", inner) for path, one in level for key in one.model_fields for inner in _inner(one, key)
        ]
    return homes


def _unknown(key: str, known: list[str]) -> Refusal:
    lowered = {one.lower(): one for one in known}
    word = re.sub("[- ]", "_", key[:100].lower())
    if key in _homes() and not difflib.get_close_matches(word, lowered, 1, 0.85) and _SYNONYMS.get(word) not in known:
        return Refusal("key_misplaced", home=_homes()[key])
    word = _SYNONYMS[word] if _SYNONYMS.get(word) in known else word
    nearest = difflib.get_close_matches(word, lowered, 1) or [one for one in lowered if len(word) > 3 and word in one]
    return Refusal("key_unknown_near", nearest=lowered[nearest[0]]) if nearest else Refusal("key_unknown", keys=known)


def _refusal(error: ErrorDetails, model: type[BaseModel]) -> Refusal:
    kind, context, value = error["type"], error.get("ctx", {}), error["input"]
    if isinstance(context.get("error"), Refusal):
        return cast("Refusal", context["error"])
    if kind == "extra_forbidden":
        return _unknown(str(error["loc"][-1]), _keys_at(model, error["loc"][:-1]))
    if kind == "missing":
        return Refusal("key_missing")
    if kind == "literal_error":
        return Refusal("choice", value=str(value), choices=re.findall("'([^']*)'", context["expected"]) or ["1"])
    if kind in _BOUNDS:
        return Refusal(f"bound_{_BOUNDS[kind]}", value=str(value), bound=context[_BOUNDS[kind]])
    if kind in ("too_long", "string_too_long"):
        return Refusal("too_many_items" if kind == "too_long" else "text_too_long", limit=context["max_length"])
    if kind == "too_short":
        return Refusal("list_empty")
    return Refusal("wrong_kind", expected=_EXPECTED.get(kind.partition("_")[0], "other"))


def _faults(errors: list[ErrorDetails], model: type[BaseModel]) -> Iterator[tuple[Steps, Refusal]]:
    parents = {error["loc"][:depth] for error in errors for depth in range(len(error["loc"]))}
    for error in errors:
        location, value = error["loc"], error["input"]
        # A text is a string or a table of languages. Only the form that was meant is worth a message.
        other_form = location[-1:] == ("str" if isinstance(value, dict) else "Translations",)
        if other_form and error["type"] != "extra_forbidden":
            continue
        if value is REFUSED or (error["type"] == "too_short" and location in parents):
            continue
        steps = [step for step in location[:-1] if step not in ("<table>", "<rows>", "Translations")]
        tagged = location[-1:] in (("<table>",), ("<rows>",), ("str",)) and error["type"] != "extra_forbidden"
        yield (*steps, *(() if tagged else location[-1:])), _refusal(error, model)


def validated(model: type[Model], table: Any, place: Place, problems: Problems) -> tuple[Model, set[str]]:
    """The table without its faulty keys, so that the rest can still be checked; and those keys.

    The model must have a default for every key.
    """
    try:
        return model.model_validate(table), set()
    except ValidationError as failure:
        errors = failure.errors(include_url=False)
    for steps, refusal in _faults(errors, model):
        problems.add(refusal.code, under(place, *steps), **refusal.values)
    if not isinstance(table, dict):
        return model(), set(model.model_fields)
    faulty = {str(error["loc"][0]) for error in errors}
    return model.model_validate({key: value for key, value in table.items() if key not in faulty}), faulty
