"""Compares the series of a study, as far as their data allow."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

from fatigue_report.analysis.basis.findings import Findings
from fatigue_report.analysis.comparison import cautions, values
from fatigue_report.analysis.comparison.answer import Verdict, find_lead, find_limit_lead, verdict_of
from fatigue_report.analysis.comparison.audit import audit_series
from fatigue_report.analysis.comparison.common_form import CommonCurve, common_curve
from fatigue_report.analysis.comparison.evidence import repeated_data
from fatigue_report.analysis.comparison.footing import Reason, Standing, review_standing, stand
from fatigue_report.analysis.comparison.limits import Limit, compared_limit
from fatigue_report.analysis.comparison.merging import require_two
from fatigue_report.analysis.comparison.results import Compared, Comparison
from fatigue_report.analysis.comparison.testing import Tester, Tests, gather_evidence
from fatigue_report.analysis.comparison.trends import knee_trends, ramp_trends
from fatigue_report.analysis.lines.curve_fits import Lives
from fatigue_report.analysis.mean_stress import analyze_mean_stress
from fatigue_report.analysis.series_results import SeriesResults

_MOST_ASKED = 20


def compare_series(
    every: Sequence[SeriesResults], reference: str | None = None, ratio: float | None = None
) -> Comparison:
    """The reference is by default the first series that has a curve. Its confidence sets the significance level.

    With `ratio`, each series is brought to that stress ratio by its own rule for mean stress.
    """
    require_two(len(every))
    findings, lives = Findings(), {one.id: Lives.of(one.input) for one in every}
    own = {one.id: curve for one in every if (curve := common_curve(one, lives[one.id]))}
    stresses = {one.id: _stresses(one, own.get(one.id)) for one in every}
    standing = stand([one.input for one in every], stresses, reference, ratio)
    review_standing(standing, findings)
    series = [one for one in every if one.id not in standing.apart]
    series = series if len(series) > 1 else []
    curves, limits = _on_footing(series, own, standing)
    base = min(series or every, key=lambda one: (one.id != reference, one.id not in curves))
    significance = round(1 - base.input.options.confidence, 12)
    repeats = _repeats(series, lives, standing, base.id, findings)
    inputs = {one.id: standing.series(one.input) for one in series}
    clash = cautions.review_conditions(list(inputs.values()), findings)
    cautions.review_curves(series, curves, findings)
    cautions.review_ranges(curves, base.id, findings)
    cautions.review_limits(series, limits, standing, findings)

    cycles, at_cycles, at_stresses = _chosen(series, list(curves.values()), findings)
    evidence = gather_evidence({name: one for name, one in curves.items() if name not in repeats}, findings)
    tester, tests = Tester(inputs, curves, evidence, cycles or 1, significance, _unpoolable(series, standing)), None
    if len(evidence) > 1:
        with findings.attempt("series", "warning"):
            tests = tester.run(base.id)

    asked = any(one.input.options.at_stresses for one in series)
    rows = {one.id: _own_row(one, own.get(one.id), standing.apart.get(one.id)) for one in every}
    for one in series:
        row = replace(rows[one.id], same_data_as=repeats.get(one.id), restated=standing.restated.get(one.id))
        rows[one.id] = _filled(row, limits.get(one.id), tester, at_cycles, at_stresses, asked=asked)
    compared = tuple(_against(row, rows[base.id], tests) if row.id in inputs else row for row in rows.values())
    strengths = {row.id: row.strength.stress for row in compared if row.strength and row.strength.stress}
    ranking = sorted(strengths, key=lambda name: -values.settled(strengths[name]))
    # The trends set a series' own curves against its limit, and beside predictions for stresses in MPa.
    studied = [one for one in series if not (one.id in repeats or one.id in standing.restated or one.input.unit)]
    return Comparison(
        reference=base.id,
        significance=significance,
        footing=standing.footing,
        cycles=cycles,
        at_cycles=tuple(at_cycles),
        at_stresses=tuple(at_stresses),
        series=compared,
        ranking=tuple(ranking),
        lead=find_lead(ranking, {row.id: row.strengths for row in compared}, tester, tests, repeats),
        limit_lead=find_limit_lead({name: limit for name, limit in limits.items() if name not in repeats}),
        conditions_clash=clash or bool(standing.apart),
        tests=tests,
        audit=tuple(audit for one in every for audit in audit_series(one, lives[one.id])),
        knee_trends=knee_trends([(one, curves[one.id]) for one in studied if one.id in curves], significance),
        ramp_trends=ramp_trends(studied, significance),
        findings=tuple(findings),
    )


def _stresses(results: SeriesResults, common: CommonCurve | None) -> list[float]:
    """Those that a comparison would use; none if the series has neither a curve nor a limit."""
    found = [limit.value] if (limit := compared_limit(results)) else []
    if common:
        found += [*common.curve.stress_at(common.lg_lives).tolist(), *(common.stress_range or ())]
        found += [level.stress for level in results.levels]
    return found


def _on_footing(
    series: Sequence[SeriesResults], own: Mapping[str, CommonCurve], standing: Standing
) -> tuple[dict[str, CommonCurve], dict[str, Limit]]:
    curves, limits = {}, {}
    for one in series:
        restated = standing.restated.get(one.id)
        if curve := own.get(one.id):
            curves[one.id] = restated.curve(curve, one.input.options.confidence) if restated else curve
        if limit := compared_limit(one):
            limits[one.id] = restated.limit(limit) if restated else limit
    return curves, limits


def _unpoolable(series: Sequence[SeriesResults], standing: Standing) -> list[Sequence[str]]:
    if not any(one.change for one in standing.restated.values()):
        return []
    walkers = ((one.series, one.walker) for one in analyze_mean_stress(series))
    return [names for names, walker in walkers if walker and walker.pooling and not walker.pooling.pooled]


def _repeats(
    series: Sequence[SeriesResults], lives: Mapping[str, Lives], standing: Standing, reference: str, findings: Findings
) -> dict[str, str]:
    restate = {name: one.stress for name, one in standing.restated.items() if not one.change}
    repeats, copies = repeated_data({one.id: lives[one.id] for one in series}, reference, restate), defaultdict(list)
    for one in series:
        if one.id in repeats:
            copies[repeats[one.id]].append(one.id)
    if copies:
        findings.warn("same_data", "series", groups=[{"base": base, "series": ids} for base, ids in copies.items()])
    return repeats


def _chosen(
    series: Sequence[SeriesResults], curves: Sequence[CommonCurve], findings: Findings
) -> tuple[float | None, list[float], list[float]]:
    """The life of comparison, and the lives and stresses of the tables: those that any series asks for, or round.

    The stresses are read as those of the footing.
    """
    if not curves:
        return None, [], []
    lives = list(dict.fromkeys(cycles for one in series for cycles in one.input.options.at_cycles))
    stresses = list(dict.fromkeys(stress for one in series for stress in one.input.options.at_stresses))
    if max(len(lives), len(stresses)) > _MOST_ASKED:
        findings.note("too_many_asked", "values", most=_MOST_ASKED)
    lives, stresses = lives[:_MOST_ASKED], stresses[:_MOST_ASKED]
    cycles = values.comparison_life(curves, lives)
    return (
        cycles,
        sorted({*lives, cycles}) if lives else values.round_lives(curves, cycles),
        sorted(stresses, reverse=True) or values.round_stresses(curves),
    )


def _own_row(results: SeriesResults, common: CommonCurve | None, reason: Reason | None) -> Compared:
    limit = compared_limit(results)
    return Compared(results.id, common, limit.value if limit else None, not_ranked=reason, limit=limit)


def _filled(
    row: Compared,
    limit: Limit | None,
    tester: Tester,
    at_cycles: Sequence[float],
    at_stresses: Sequence[float],
    *,
    asked: bool,
) -> Compared:
    common, evidence = tester.curves.get(row.id), tester.evidence.get(row.id)
    row = replace(row, curve=common, limit=limit, endurance_limit=limit.value if limit else None)
    if common is None:
        return row
    strength, interval = values.strength_at(common, tester.cycles), None
    if evidence and not strength.at_limit:
        interval = evidence.strength_interval(tester.cycles, 1 - tester.significance)
    return replace(
        row,
        strength=strength,
        strength_interval=interval,
        strengths=tuple(values.strength_at(common, cycles) for cycles in at_cycles),
        lives=tuple(values.life_at(common, stress, asked=asked) for stress in at_stresses),
    )


def _against(row: Compared, base: Compared, tests: Tests | None) -> Compared:
    strength = row.strength
    verdict: Verdict | None = None
    if row.strength and base.strength:
        (strength,) = values.with_ratios([row.strength], [base.strength], "stress")
        pair = tests.between(row.id, base.id) if tests else None
        verdict = verdict_of(pair, (row.strength, base.strength))
    return replace(
        row,
        limit_ratio=values.ratio(row.endurance_limit, base.endurance_limit),
        strength=strength,
        verdict=None if row is base else "same_data" if row.same_data_as else verdict,
        strengths=values.with_ratios(row.strengths, base.strengths, "stress"),
        lives=values.with_ratios(row.lives, base.lives, "cycles"),
    )
