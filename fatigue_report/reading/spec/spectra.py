"""A [[series.spectrum]] of the spec to the study's spectrum. A history is counted here, and only its cycles go on."""

from collections.abc import Sequence
from dataclasses import dataclass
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
    from fatigue_report.reading.histories.loads import Origin, Target

_LARGEST_FILE = 400 * 2**20
# A table may give each block's share of the cycles.
_BLOCK_CYCLES = (1e-12, bounds.CYCLES[1])


@dataclass
class _SpectrumReader:
    """`notes` gathers what the report must say of the reading."""

    keys: SpectrumKeys
    number: int
    series: study.Series
    context: Context
    notes: list[study.Assumption]

    def spectrum(self, place: Place) -> study.Spectrum:
        """Without its faulty parts, which are recorded."""
        keys, problems = self.keys, self.context.problems
        parts = keys.model_dump(include={"name", "damage_sum", "counted"})
        if sum(source is not None for source in (keys.blocks, keys.history, keys.counted)) != 1:
            problems.add("spectrum_source", place)
        if keys.counted and keys.scale:
            problems.add("counted_scale", under(place, "scale"))
        if keys.blocks is not None:
            with problems.at(under(place, "blocks")):
                parts["blocks"] = self._blocks(keys.blocks)
        if keys.history is not None:
            with problems.at(under(place, "history")):
                parts["counted"] = self._counted(keys.history)
        if keys.scale:
            self._note("spectrum_scaled", factor=keys.scale)
        if keys.tests is not None:
            with problems.at(under(place, "tests")):
                parts["tests"] = self._tests(keys.tests, under(place, "tests"))
        return study.Spectrum(**parts)

    def _note(self, code: str, **values: object) -> None:
        self.notes.append(study.Assumption(code=code, values={"number": self.number, **values}))

    def _opened(self, source: ColumnsKeys, *, single: bool) -> tuple["Columns", ColumnsKeys, "Target"]:
        from fatigue_report.reading.histories.columns import read_columns
        from fatigue_report.reading.histories.loads import Target

        name, context, series = public_name(source.file), self.context, self.series
        data = context.files.read(locate(context.path.parent, source.file), name, _LARGEST_FILE)
        target = Target(series.unit, series.conditions.stress_measure, self.keys.scale)
        return read_columns(data, name, source, single=single), source, target

    def _disclose(self, source: ColumnsKeys, origin: "Origin") -> None:
        code = "spectrum_column" if origin.factor == 1 else "spectrum_column_converted"
        self._note(code, file=public_name(source.file), column=origin.column, factor=origin.factor)

    def _counted(self, source: History) -> study.CountedHistory:
        from fatigue_report.reading.histories import loads

        scale, keep_means = self.keys.scale or 1, self.series.options.mean_stress is not None
        if not isinstance(source, ColumnsKeys):
            return loads.counted(source, None, scale, keep_means=keep_means)
        history, origin = loads.history_in(*self._opened(source, single=True))
        self._disclose(source, origin)
        return loads.counted(history, public_name(source.file), scale, keep_means=keep_means)

    def _blocks(self, source: Blocks) -> tuple[study.Block, ...]:
        blocks: Sequence[study.Block]
        if isinstance(source, ColumnsKeys):
            from fatigue_report.reading.histories import loads

            blocks, origin = loads.blocks_in(*self._opened(source, single=False))
            self._disclose(source, origin)
        else:
            blocks = source
        if not blocks:
            raise Refusal("list_empty")
        return tuple(map(self._scaled, blocks))

    def _scaled(self, block: study.Block) -> study.Block:
        scale = self.keys.scale or 1
        stress, mean = scaled(block.stress, scale), block.mean and scaled(block.mean, scale)
        within(stress, bounds.STRESS, "stress", stress)
        within(block.cycles, _BLOCK_CYCLES, "cycles", block.cycles)
        if mean and abs(mean) > bounds.STRESS[1]:
            raise Refusal("absurd", what="stress", value=f"{mean:g}")
        if self.series.conditions.stress_measure == "maximum" and mean is not None and mean >= stress:
            raise Refusal("block_mean_above", mean=mean, stress=stress)
        return study.Block(stress=stress, cycles=block.cycles, mean=mean)

    def _tests(self, source: Tests, place: Place) -> tuple[study.SpectrumTest, ...]:
        if not isinstance(source, TableKeys):
            return tuple(as_study(test, study.SpectrumTest) for test in source)
        measure = self.series.conditions.stress_measure
        parts = self.context.table(Request(source, measure=measure), place)
        if len(parts) > 1:
            raise Refusal("spectrum_tests_split")
        for part in parts:
            # "Largest" in a heading speaks of the spectrum's cycles, not of a cycle's peak.
            if part.measure not in (None, measure, "maximum") and measure:
                raise Refusal("spectrum_measure_clash", table=part.measure, spec=measure)
            if part.unit != self.series.unit:
                raise Refusal("spectrum_tests_unit")
            self.notes += [one for one in (*part.shared, *part.assumptions) if one not in self.notes]
            if left_out := [one.id for one in part.specimens if not one.counts]:
                self._note("spectrum_tests_left_out", ids=left_out[:50])
        rows = (
            one.model_dump(include=set(study.SpectrumTest.model_fields))
            for part in parts
            for one in part.specimens
            if one.counts
        )
        return tuple(study.SpectrumTest(**row) for row in rows)


def with_spectra(series: study.Series, tables: Sequence[SpectrumKeys], place: Place, context: Context) -> study.Series:
    notes = list(series.assumptions)
    spectra = tuple(
        _SpectrumReader(keys, index + 1, series, context, notes).spectrum(under(place, index))
        for index, keys in enumerate(tables)
    )
    return series.model_copy(update={"spectra": spectra, "assumptions": tuple(notes)}) if spectra else series
