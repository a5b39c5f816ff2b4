"""Findings about the input itself, which need no fit."""

from fatigue_report.analysis.basis.findings import Finding, Findings
from fatigue_report.analysis.basis.levels import Level
from fatigue_report.study import Series

# Tests are run near the endurance limit. One this far from them is more likely in another unit or stress measure.
_LEAST_SHARE_OF_LOWEST_STRESS = 0.3
_MOST_OUTLIERS = 10


def input_findings(series: Series) -> tuple[Finding, ...]:
    findings = Findings()
    for assumption in series.assumptions:
        if assumption.warning:
            findings.warn(assumption.code, "specimens", **assumption.values)
    _check_outcomes(series, findings)
    _check_limit(series, findings)
    if series.unit is None:
        _check_strength(series, findings)
    return tuple(findings)


def tested_stresses(series: Series) -> list[float]:
    stresses = [one.stress for one in (*series.specimens, *series.staircase) if one.counts]
    return stresses + [level.stress for level in series.levels] + [tally.stress for tally in series.tallies]


def level_findings(levels: tuple[Level, ...]) -> tuple[Finding, ...]:
    """The lives that stand out from their levels, the farthest first if there are too many to name."""
    flagged = [(level, test) for level in levels if (test := level.smirnov) and test.outlier]
    if len(flagged) > _MOST_OUTLIERS:
        flagged = sorted(flagged, key=lambda pair: pair[1].critical - pair[1].u)[:_MOST_OUTLIERS]
    findings = Findings()
    for level, test in flagged:
        findings.note(
            "life_outlier", "specimens", stress=level.stress, cycles=10**test.value, u=test.u, critical=test.critical
        )
    return tuple(findings)


def _check_outcomes(series: Series, findings: Findings) -> None:
    lives = [one.cycles for one in series.specimens if one.counts and one.cycles]
    if lives and not series.outcomes_stated and (count := lives.count(max(lives))) > 1:
        findings.warn("identical_longest_lives", "specimens", count=count, cycles=max(lives))
    stopped = [one.cycles for one in series.specimens if one.counts and one.outcome == "runout" and one.cycles]
    if stopped and series.test_base and max(stopped) < 0.99 * series.test_base:
        findings.warn("runouts_short_of_base", "specimens", cycles=max(stopped), test_base=series.test_base)
    if excluded := sum(one.excluded is not None for one in (*series.specimens, *series.staircase)):
        findings.warn("excluded_results", "specimens", count=excluded)


def _check_limit(series: Series, findings: Findings) -> None:
    limit = series.endurance_limit
    if limit is None:
        return
    stresses = tested_stresses(series)
    survived_all = all(one.outcome == "runout" for one in series.specimens if one.counts) and bool(series.specimens)
    if stresses:
        lowest, highest = min(stresses), max(stresses)
        too_high = limit > highest and not survived_all
        if too_high or limit < _LEAST_SHARE_OF_LOWEST_STRESS * lowest:
            findings.warn("implausible_limit", "limit", endurance_limit=limit, lowest=lowest, highest=highest)


def _check_strength(series: Series, findings: Findings) -> None:
    halved = 2 if series.conditions.stress_measure == "range" else 1
    highest = max(max(tested_stresses(series), default=0) / halved, series.yield_strength or 0)
    if series.tensile_strength and highest > series.tensile_strength:
        findings.warn("strength_too_low", "specimens", strength=series.tensile_strength, stress=highest)
    limit = series.endurance_limit
    if limit and series.tensile_strength and limit >= series.tensile_strength and halved == 1:
        findings.warn("limit_above_strength", "limit", endurance_limit=limit, strength=series.tensile_strength)
