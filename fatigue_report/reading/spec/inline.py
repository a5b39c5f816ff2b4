"""Specimens that are typed in the spec itself."""

from fatigue_report.errors import Place
from fatigue_report.reading.problems import Refusal, under
from fatigue_report.reading.spec.context import Context
from fatigue_report.reading.spec.fields import marked_life
from fatigue_report.reading.spec.keys import RowKeys
from fatigue_report.reading.table.parts import Part, numbered
from fatigue_report.reading.values.outcomes import Word, outcome_in
from fatigue_report.study import Assumption, Outcome, Specimen, Tally


def _stated(row: RowKeys, mark: Word | None) -> Outcome | None:
    word = outcome_in(row.outcome) if row.outcome else mark
    if word not in ("failure", "runout", "invalid"):
        if row.outcome or word:
            raise Refusal("choice", value=row.outcome or row.cycles, choices=["failure", "runout", "invalid"])
        return None
    if mark and word not in (mark, "invalid"):
        raise Refusal("outcome_clash")
    return word


def _tallies(rows: tuple[RowKeys, ...], place: Place, context: Context, *, staircase: bool) -> Part:
    for index, row in enumerate(rows):
        if not staircase or not {"stress"} < row.model_fields_set <= {"stress", "failures", "runouts"}:
            context.problems.add("tally_row", under(place, index))
    return Part(tallies=tuple(Tally(stress=r.stress, failures=r.failures or 0, runouts=r.runouts or 0) for r in rows))


def read_rows(
    rows: tuple[RowKeys, ...], base: float | None, place: Place, context: Context, *, staircase: bool
) -> Part:
    if any(row.failures is not None or row.runouts is not None for row in rows):
        return _tallies(rows, place, context, staircase=staircase)
    specimens, stated, at_base = [], bool(base), 0
    for index, row in enumerate(rows):
        try:
            life, found = (None, None) if row.cycles is None else marked_life(row.cycles)
            outcome = _stated(row, found.outcome if found else None)
            if life is None and outcome != "invalid" and not (staircase and outcome):
                raise Refusal("outcome_blank_row" if staircase else "life_missing")
        except Refusal as refusal:
            context.problems.add(refusal.code, under(place, index), **refusal.values)
            continue
        stated = stated or outcome in ("failure", "runout")
        if outcome is None and base and life and life >= base:
            outcome, at_base = "runout", at_base + 1
        images = [context.image(keys, under(place, index, "photographs")) for keys in row.photographs]
        specimens.append(
            Specimen(
                id=row.id or "",
                stress=row.stress,
                nominal_stress=row.nominal_stress,
                cycles=life,
                outcome=outcome or "failure",
                remark=row.remark,
                excluded=row.excluded,
                kept=row.kept,
                photographs=sum(images, ()),
            )
        )
    notes = (Assumption(code="reached_base", values={"count": at_base, "base": base}),) if at_base else ()
    stated = stated or all(specimen.outcome == "invalid" for specimen in specimens)
    return Part(numbered(specimens), outcomes_stated=stated, assumptions=notes)
