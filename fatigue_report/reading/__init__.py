"""Files to a Study.

Its folders stand in the order values, sheets, table, specimens, grouping, histories, spec;
each uses only those before it.
It asks whether numbers make sense, and leaves every result to the analysis.
"""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, Literal

from fatigue_report.reading.loading import read
from fatigue_report.study import Study

__all__ = ["load"]


def load(
    path: str | Path,
    *,
    endurance_limit: float | str | None = None,
    material: str | None = None,
    test_base: float | str | None = None,
    sheet: str | None = None,
    split_by: str | Sequence[str] | Literal[False] | None = None,
    select: str | Mapping[str, str | float] | None = None,
    keys: str | Mapping[str, object] | None = None,
) -> Study:
    """Reads a spec (.toml), or a bare table of specimens, which the options then describe.

    `split_by` names the columns whose values are series, and `select` keeps the rows with these values.
    `keys` gives any other key of the table or its series, as in {"columns.stress": "B"}.
    Raises InputError with every fault that was found.
    """
    described: dict[str, Any] = {"endurance_limit": endurance_limit, "material": material, "test_base": test_base}
    return read(path, **described, sheet=sheet, split_by=split_by, select=select, keys=keys).study
