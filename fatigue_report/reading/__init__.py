"""Files to a Study.

Its folders stand in the order values, sheets, table, spec; each uses only those before it. It computes no statistic.
"""

from pathlib import Path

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
) -> Study:
    """Reads a spec (.toml), or a bare table of specimens, which the options then describe.

    Raises InputError with every fault that was found.
    """
    return read(path, endurance_limit=endurance_limit, material=material, test_base=test_base, sheet=sheet).study
