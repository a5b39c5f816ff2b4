"""A [[series.spectrum]] of the spec to the study's spectrum. A history is counted here, and only its cycles go on."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from fatigue_report import study
from fatigue_report.errors import Place
from fatigue_report.reading.files import locate, public_name
from fatigue_report.reading.histories.file_keys import ColumnsKeys
from fatigue_report.reading.problems import Refusal, under
from fatigue_report.reading.spec.context import Context, as_study
from fatigue_report.reading.spec.service_keys import Blocks, History, SpectrumKeys, Tests
from fatigue_report.reading.table.layout import Request
from fatigue_report.reading.table.table_keys import TableKeys
from fatigue_report.reading.values import bounds
from fatigue_report.reading.values.cells import within
from fatigue_report.reading.values.numbers import scaled

if TYPE_CHECKING:
    from fatigue_report.reading.histories.columns import Columns

_LARGEST_FILE = 400 * 2**20


def _columns(keys: ColumnsKeys, context: Context, *, single: bool) -> "Columns":
    from fatigue_report.reading.histories.columns import read_columns

    name = public_name(keys.file)
    data = context.files.read(locate(context.path.parent, keys.file), name, _LARGEST_FILE)
    return read_columns(data, name, keys, single=single)


def _counted(source: History, scale: float | None, series: study.Series, context: Context) -> study.CountedHistory:
    from fatigue_report.reading.histories import loads

    keep_means = series.options.mean_stress is not None
    if not isinstance(source, ColumnsKeys):
        return loads.counted(source, None, scale or 1, keep_means=keep_means)
    target = loads.Target(series.unit, series.conditions.stress_measure, scale)
    history = loads.history_in(_columns(source, context, single=True), source, target)
    return loads.counted(history, public_name(source.file), scale or 1, keep_means=keep_means)


def _blocks(source: Blocks, scale: float | None, series: study.Series, context: Context) -> tuple[study.Block, ...]:
    blocks: list[study.Block]
    if isinstance(source, ColumnsKeys):
        from fatigue_report.reading.histories import loads

        target = loads.Target(series.unit, series.conditions.stress_measure, scale)
        blocks = loads.blocks_in(_columns(source, context, single=False), source, target)
    else:
        blocks = list(source)
    if not blocks:
        raise Refusal("list_empty")
    found = []
    for block in blocks:
        stress, mean = scaled(block.stress, scale or 1), block.mean and scaled(block.mean, scale or 1)
        within(stress, bounds.STRESS, "stress", stress)
        within(block.cycles, bounds.CYCLES, "cycles", block.cycles)
        if series.conditions.stress_measure == "maximum" and mean is not None and mean >= stress:
            raise Refusal("block_mean_above", mean=mean, stress=stress)
        found.append(study.Block(stress=stress, cycles=block.cycles, mean=mean))
    return tuple(found)


def _tests(source: Tests, series: study.Series, place: Place, context: Context) -> tuple[study.SpectrumTest, ...]:
    if not isinstance(source, TableKeys):
        return tuple(as_study(test, study.SpectrumTest) for test in source)
    measure = series.conditions.stress_measure
    parts = context.table(Request(source, measure=measure), place)
    for part in parts:
        # "Largest" in a heading speaks of the spectrum's cycles, not of a cycle's peak.
        if part.measure not in (None, measure, "maximum") and measure:
            raise Refusal("spectrum_measure_clash", table=part.measure, spec=measure)
    counted = (one for part in parts for one in part.specimens if one.counts)
    return tuple(study.SpectrumTest(**one.model_dump(include={"id", "stress", "cycles", "outcome"})) for one in counted)


def _spectrum(keys: SpectrumKeys, series: study.Series, place: Place, context: Context) -> study.Spectrum:
    """Without its faulty parts, which are recorded."""
    problems, parts = context.problems, keys.model_dump(include={"name", "damage_sum", "counted"})
    if sum(source is not None for source in (keys.blocks, keys.history, keys.counted)) != 1:
        problems.add("spectrum_source", place)
    if keys.counted and keys.scale:
        problems.add("counted_scale", under(place, "scale"))
    if keys.blocks is not None:
        with problems.at(under(place, "blocks")):
            parts["blocks"] = _blocks(keys.blocks, keys.scale, series, context)
    if keys.history is not None:
        with problems.at(under(place, "history")):
            parts["counted"] = _counted(keys.history, keys.scale, series, context)
    if keys.tests is not None:
        with problems.at(under(place, "tests")):
            parts["tests"] = _tests(keys.tests, series, under(place, "tests"), context)
    return study.Spectrum(**parts)


def with_spectra(series: study.Series, tables: Sequence[SpectrumKeys], place: Place, context: Context) -> study.Series:
    spectra = tuple(_spectrum(keys, series, under(place, index), context) for index, keys in enumerate(tables))
    return series.model_copy(update={"spectra": spectra}) if spectra else series
