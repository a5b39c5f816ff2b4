"""How a reading owns up to what it took for granted: in the report's notes, or in a warning on page 1."""

from collections.abc import Iterable

from fatigue_report.language.numbers import spans
from fatigue_report.reading.sheets.grid import Grid, letter
from fatigue_report.study import Assumption

_NAMED = 12
# What is set aside is listed in full, as far as a page can bear.
LISTED = 500


def doubt(code: str, /, **values: object) -> Assumption:
    """A warning, worded by `finding.<code>`."""
    return Assumption(code=code, values=values, affects_numbers=False, warning=True)


def few(names: Iterable[str], most: int = _NAMED) -> list[str]:
    listed = list(names)
    return listed[:most] + ["…"] * (len(listed) > most)


def about_rows(
    code: str,
    grid: Grid,
    rows: Iterable[int],
    *,
    affects_numbers: bool = True,
    warning: bool = False,
    most: int = _NAMED,
    **values: object,
) -> list[Assumption]:
    """An assumption that names its rows as the file numbers them, or none if there are no rows."""
    if not (rows := list(rows)):
        return []
    places = sorted({grid.source(row, 0) for row in rows})
    # A table that lay on its side has its specimens in columns.
    turned = grid.source(rows[0], 0)[0] != grid.source(rows[0], 1)[0]
    names = [letter(column) for _, column in places] if turned else spans(row for row, _ in places)
    values |= {"rows": ", ".join(few(names, most)), "count": len(places)}
    return [doubt(code, **values) if warning else Assumption(code=code, values=values, affects_numbers=affects_numbers)]
