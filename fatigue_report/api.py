"""The Python interface: load, analyze, build."""

from collections.abc import Iterable
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from fatigue_report.analysis.results import StudyResults, analyze_study
from fatigue_report.reading import load
from fatigue_report.study import Study

if TYPE_CHECKING:
    from pandas import DataFrame

__all__ = ["Results", "analyze", "build", "compare", "load"]

_Path = str | PathLike[str]


class Results:
    """What the analysis of a study found. docs/results.md describes the keys and the tables."""

    def __init__(self, found: StudyResults) -> None:
        self._found = found

    def __repr__(self) -> str:
        return f"<Results of {', '.join(series.id for series in self._found.series)}>"

    def to_dict(self) -> dict[str, Any]:
        return self._found.to_dict()

    def to_json(self) -> str:
        """As `fatigue-report analyze` prints them."""
        return self._found.to_json()

    def tables(self) -> dict[str, "DataFrame"]:
        """Every result table by its name. One that the data do not give is empty."""
        from pandas import DataFrame

        from fatigue_report.report.result_tables import tables_of

        return {name: DataFrame(rows) for name, rows in tables_of(self._found).items()}


def _found(source: Results | Study | _Path) -> StudyResults:
    if isinstance(source, Results):
        return source._found
    return analyze_study(source if isinstance(source, Study) else load(Path(source)))


def analyze(source: Study | _Path) -> Results:
    """Runs every method that the data support, on a loaded study or on the path of a spec or a table."""
    return Results(_found(source))


def build(
    source: Results | Study | _Path,
    output: _Path = ".",
    *,
    languages: str | Iterable[str] = ("uk", "en"),
    formats: str | Iterable[str] = ("html", "pdf"),
    templates: _Path | None = None,
    form: str | None = None,
) -> list[Path]:
    """Writes the reports and the results into the folder `output`, and returns the paths.

    `form` is "protocol" or "full"; by default it is the spec's. A final report that this replaces is kept in
    `output/earlier`, with a warning.

    Raises `InputError` for bad input, and `OperationError` if a file could not be made; without Pango that is after
    the HTML has been written.
    """
    from fatigue_report.archive.earlier import find_earlier
    from fatigue_report.building import build_report
    from fatigue_report.report.formats.order import Order

    order = Order.of(languages, formats, None if templates is None else Path(templates), form)
    results, folder = _found(source), Path(output)
    return build_report(results, folder, order, find_earlier(results.study, folder)).checked()


def compare(
    inputs: Study | _Path | Iterable[Study | _Path],
    output: _Path = ".",
    *,
    languages: str | Iterable[str] = ("uk", "en"),
    formats: str | Iterable[str] = ("html", "pdf"),
    templates: _Path | None = None,
    reference: str | None = None,
    common_ratio: float | None = None,
    mean_stress: str | None = None,
) -> list[Path]:
    """Writes one document over every series of the inputs into the folder `output`, and returns the paths.

    An input is a loaded study, or the path of a spec, a table or an archived record. `reference` is the id of the
    series that the others are measured against. `mean_stress`, such as "goodman" or "walker=0.6", brings them to the
    stress ratio `common_ratio`, by default −1. Raises as `build` does, with the faults of all the inputs at once.
    """
    from fatigue_report.building import build_report
    from fatigue_report.comparing import compare_inputs
    from fatigue_report.report.formats.order import Order

    order = Order.of(languages, formats, None if templates is None else Path(templates))
    several = [inputs] if isinstance(inputs, Study | str | PathLike) else inputs
    sources = (one if isinstance(one, Study) else Path(one) for one in several)
    results = compare_inputs(sources, reference, common_ratio=common_ratio, mean_stress=mean_stress)
    return build_report(results, Path(output), order).checked()
