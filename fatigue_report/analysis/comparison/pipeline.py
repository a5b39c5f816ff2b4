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
from fatigue_report.analysis.comparison.merging import require_two
from fatigue_report.analysis.comparison.results import Compared, Comparison
from fatigue_report.analysis.comparison.testing import Tester, Tests, gather_evidence
from fatigue_report.analysis.comparison.trends import knee_trends, ramp_trends
from fatigue_report.analysis.lines.curve_fits import Lives
from fatigue_report.analysis.series_results import SeriesResults

_MOST_ASKED = 20


def compare_series(series: Sequence[SeriesResults], reference: str | None = None) -> Comparison:
    """The reference is by default the first series that has a curve. Its confidence sets the significance level."""
    require_two(len(series))
    findings, lives = Findings(), {one.id: Lives.of(one.input) for one in series}
    curves = {one.id: curve for one in series if (curve := common_curve(one, lives[one.id]))}
    base = next(one for one in series if one.id == (reference or next(iter(curves), series[0].id)))
    significance = round(1 - base.input.options.confidence, 12)
    repeats = _repeats(series, lives, base.id, findings)
    clash = cautions.review_conditions([one.input for one in series], findings)
    cautions.review_curves(series, curves, findings)
    cautions.review_ranges(curves, base.id, findings)
    cautions.review_limits(series, findings)

    cycles, at_cycles, at_stresses = _chosen(series, list(curves.values()), findings)
    independent = [one for one in series if one.id not in repeats]
    evidence = gather_evidence({name: one for name, one in curves.items() if name not in repeats}, findings)
    tester, tests = Tester({one.id: one.input for one in series}, curves, evidence, cycles or 1, significance), None
    if len(evidence) > 1:
        with findings.attempt("series", "warning"):
            tests = tester.run(base.id)

    asked = any(one.input.options.at_stresses for one in series)
    rows = {one.id: _row(one, tester, at_cycles, at_stresses, repeats, asked=asked) for one in series}
    compared = tuple(_against(row, rows[base.id], tests) for row in rows.values())
    strengths = {row.id: row.strength.stress for row in compared if row.strength and row.strength.stress}
    ranking = sorted(strengths, key=lambda name: -strengths[name])
    return Comparison(
        reference=base.id,
        significance=significance,
        cycles=cycles,
        at_cycles=tuple(at_cycles),
        at_stresses=tuple(at_stresses),
        series=compared,
        ranking=tuple(ranking),
        lead=find_lead(ranking, {row.id: row.strengths for row in compared}, tester, tests, repeats),
        limit_lead=find_limit_lead({one.id: one.endurance_limit for one in independent if one.endurance_limit}),
        conditions_clash=clash,
        tests=tests,
        audit=tuple(audit for one in series for audit in audit_series(one, lives[one.id])),
        knee_trends=knee_trends([(one, curves[one.id]) for one in independent if one.id in curves], significance),
        ramp_trends=ramp_trends(independent, significance),
        findings=tuple(findings),
    )


def _repeats(
    series: Sequence[SeriesResults], lives: Mapping[str, Lives], reference: str, findings: Findings
) -> dict[str, str]:
    repeats, copies = repeated_data(lives, reference), defaultdict(list)
    for one in series:
        if one.id in repeats:
            copies[repeats[one.id]].append(one.id)
    if copies:
        findings.warn("same_data", "series", groups=[{"base": base, "series": ids} for base, ids in copies.items()])
    return repeats


def _chosen(
    series: Sequence[SeriesResults], curves: Sequence[CommonCurve], findings: Findings
) -> tuple[float | None, list[float], list[float]]:
    """The life of comparison, and the lives and stresses of the tables: those that any series asks for, or round."""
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


def _row(
    results: SeriesResults,
    tester: Tester,
    at_cycles: Sequence[float],
    at_stresses: Sequence[float],
    repeats: Mapping[str, str],
    *,
    asked: bool,
) -> Compared:
    common, evidence = tester.curves.get(results.id), tester.evidence.get(results.id)
    strength, interval = values.strength_at(common, tester.cycles) if common else None, None
    if evidence and strength and not strength.at_limit:
        interval = evidence.strength_interval(tester.cycles, 1 - tester.significance)
    return Compared(
        id=results.id,
        curve=common,
        endurance_limit=results.endurance_limit.value if results.endurance_limit else None,
        limit_ratio=None,
        strength=strength,
        strength_interval=interval,
        verdict=None,
        strengths=tuple(values.strength_at(common, cycles) for cycles in at_cycles) if common else (),
        lives=tuple(values.life_at(common, stress, asked=asked) for stress in at_stresses) if common else (),
        same_data_as=repeats.get(results.id),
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
