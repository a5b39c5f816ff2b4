"""Edits a TOML file key by key, and leaves its other keys, its order and its comments as they were."""

import hashlib
import itertools
import re
import tomllib
from collections.abc import Mapping
from functools import lru_cache
from pathlib import Path
from typing import Any

import tomlkit
from tomlkit.exceptions import TOMLKitError
from tomlkit.items import AoT, Array, InlineTable

from fatigue_report.errors import InputError, OperationError, Place, Problem
from fatigue_report.files import write_files
from fatigue_report.reading.files import Files
from fatigue_report.reading.problems import Problems
from fatigue_report.reading.sheets.decoding import decode
from fatigue_report.reading.spec.toml_text import mended, read_toml

Steps = tuple[str | int, ...]
"""The way to a value: keys, and places in lists counted from 0."""


class ConflictError(OperationError):
    """The value is no longer the one that the page showed."""

    def __init__(self) -> None:
        super().__init__(Problem("workbench.error.conflict"))


def steps_of(key: str) -> Steps:
    """From a key as messages write it: series[1].item.heat."""
    return tuple(name or int(number) - 1 for name, number in re.findall(r"([^.\[\]]+)|\[([1-9]\d{0,5})]", key))


def as_list(value: Any) -> list[Any]:
    """Where a spec takes a list, one item will do."""
    return list(value) if isinstance(value, list) else [] if value in (None, "") else [value]


def _main_key(table: str | int) -> str:
    """Where a spec takes a table, the value of this one key will do."""
    return "rule" if table == "mean_stress" else "file"


def as_table(value: Any, key: str | int = "") -> dict[str, Any]:
    return value if isinstance(value, dict) else {_main_key(key): value} if isinstance(value, str) and value else {}


def value_at(node: Any, steps: Steps) -> Any:
    for within, step in itertools.pairwise(("", *steps)):
        node = as_table(node, within).get(step) if isinstance(step, str) else next(iter(as_list(node)[step:]), None)
    return None if node == "" else node


def mark_of(value: Any) -> str:
    """An edit names by this the value that it means to replace."""
    return hashlib.sha256(repr(value).encode()).hexdigest()[:12]


def _inline(value: Any) -> Any:
    if isinstance(value, Mapping):
        table = tomlkit.inline_table()
        table.update({key: _inline(inner) for key, inner in value.items()})
        return table
    if isinstance(value, list):
        items = tomlkit.array()
        items.extend(map(_inline, value))
        return items.multiline(any(isinstance(inner, Mapping) for inner in value))
    return value


def _comment_on(node: Any, step: str | int) -> str:
    item = node.item(step) if hasattr(node, "item") else None
    return str(getattr(getattr(item, "trivia", None), "comment", ""))


def _store(node: Any, step: str | int, value: Any) -> None:
    if isinstance(step, int) and step >= len(node):
        if step > len(node):
            raise ConflictError
        if isinstance(node, AoT):
            value = tomlkit.item(dict(value))
            value.trivia.indent = "\n"
        node.append(value)
    else:
        node[step] = value


def _container(node: Any, step: str | int, following: str | int) -> Any:
    """The list or table at `step`: made if it is absent, and spelt in full if it was in its short form."""
    present = step in node if isinstance(step, str) else step < len(node)
    value = node[step] if present else None
    if isinstance(following, int) and not isinstance(value, list):
        _store(node, step, tomlkit.aot() if step == "series" and not present else _as_items(value))
    elif isinstance(following, str) and not isinstance(value, dict):
        if isinstance(value, list) and value:
            raise ConflictError
        keys = as_table(value and str(value), step)
        if isinstance(node, InlineTable | Array) or (present and _comment_on(node, step)):
            _store(node, step, _inline(keys))
        else:
            _store(node, step, tomlkit.item(keys))
    return node[step]


def _as_items(value: Any) -> Any:
    if isinstance(value, dict) and not isinstance(value, InlineTable):
        tables = tomlkit.aot()
        tables.append(value)
        return tables
    return _inline(as_list(value)).multiline(True)


def _put(node: Any, steps: Steps, value: Any) -> None:
    step, *rest = steps
    if not rest:
        _store(node, step, _inline(value))
    elif rest[0] == 0 and isinstance(step, str) and isinstance(node.get(step), dict) and len(rest) > 1:
        _put(node[step], tuple(rest[1:]), value)
    elif rest == [_main_key(step)] and isinstance(step, str) and isinstance(node.get(step, ""), str):
        node[step] = value
    else:
        _put(_container(node, step, rest[0]), tuple(rest), value)


def _drop(node: Any, steps: Steps) -> None:
    """Also drops what is left empty. A key with a comment stays, blank, which a spec takes for not given."""
    step, *rest = steps
    inner = node[step]
    if rest[:1] == [0] and not isinstance(inner, list):
        rest = rest[1:]
    if rest and isinstance(inner, dict | list):
        _drop(inner, tuple(rest))
        # Were an emptied row to go, the next would move under the field that is being typed in.
        followed = isinstance(step, int) and step + 1 < len(node)
        if inner or followed or "#" in tomlkit.item(inner).as_string():
            return
    if isinstance(step, str) and _comment_on(node, step):
        node[step] = ""
    else:
        del node[step]


@lru_cache(maxsize=100)
def _parsed(data: bytes, name: str) -> dict[str, Any]:
    """The form reads the folder's other specs after every edit, for what they remember."""
    table, _ = read_toml(data, name, problems := Problems())
    if problems.count:
        raise problems.error()
    return table


class SpecFile:
    """Raises InputError if the file is no TOML. `table` is its content as plain values."""

    def __init__(self, path: Path) -> None:
        problems = Problems()
        self.path = path
        with problems.at(Place(path.name)):
            self.data = Files().read(path, path.name)
            self.table = _parsed(self.data, path.name)
        if problems.count:
            raise problems.error()

    def value(self, steps: Steps) -> Any:
        return value_at(self.table, steps)

    def change(self, changes: Mapping[Steps, Any]) -> None:
        """Writes the file. A value of None removes its key."""
        self.data = self.changed(changes)
        write_files(self.path.parent, {self.path.name: self.data})
        self.table = tomllib.loads(self.data.decode())

    def changed(self, changes: Mapping[Steps, Any]) -> bytes:
        text = decode(self.data, self.path.name)[0]
        try:
            document = tomlkit.parse(mended(text))
            for steps, value in changes.items():
                if value is not None:
                    _put(document, steps, value)
                elif value_at(document.unwrap(), steps) is not None:
                    _drop(document, steps)
            written = tomlkit.dumps(document)
            # A rare layout could be written back with a key under another heading.
            faithful = tomllib.loads(written) == document.unwrap()
        except (TOMLKitError, ValueError, TypeError):
            faithful = False
        if not faithful:
            raise InputError(Problem("workbench.error.not_editable", Place(self.path.name)))
        return (written.replace("\n", "\r\n") if b"\r" in self.data else written).encode()
