"""Frozen results to plain JSON values. A field that is None is left out."""

import dataclasses
import math
from collections.abc import Mapping
from typing import Any

import numpy as np

# Field metadata: merge the field's keys into its owner's; leave the field out; write None as null.
INLINE = {"json": "inline"}
HIDDEN = {"json": "hidden"}
NULLABLE = {"json": "nullable"}


def plain(value: Any) -> Any:
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    if hasattr(value, "as_json"):
        return plain(value.as_json())
    if dataclasses.is_dataclass(value):
        return _fields(value)
    if isinstance(value, Mapping):
        return {str(key): plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    return value


def _fields(result: Any) -> dict[str, Any]:
    written: dict[str, Any] = {}
    for field in dataclasses.fields(result):
        if field.metadata == HIDDEN:
            continue
        value = plain(getattr(result, field.name))
        if field.metadata == INLINE:
            written.update(value or {})
        elif field.metadata == NULLABLE or value not in (None, {}):
            written[field.name] = value
    return written
