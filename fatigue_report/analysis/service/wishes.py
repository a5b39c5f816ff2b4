"""What a series asks of this folder. A series that asks nothing imports nothing else of it."""

from fatigue_report.study import Series


def wants_category(series: Series) -> bool:
    return bool(series.options.detail_category) or any(one.kind == "detail_category" for one in series.requirements)


def wants_service(series: Series) -> bool:
    return bool(series.options.slope or series.spectra) or wants_category(series)
