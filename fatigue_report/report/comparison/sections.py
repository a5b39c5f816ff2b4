"""The messages with which the sections of a comparison say what their numbers show."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from fatigue_report.analysis.comparison.audit import Audit
from fatigue_report.analysis.comparison.common_form import CommonCurve
from fatigue_report.analysis.comparison.testing import Tests
from fatigue_report.language.messages import Message
from fatigue_report.report.comparison.entries import Entry, joined, phrase
from fatigue_report.report.comparison.view import ComparisonView


def holdings(entry: Entry) -> list[Message]:
    """What kinds of data a series has."""
    series, counts, levels = entry.input, entry.results.counts, entry.results.levels
    held = []
    if levels:
        kind = "sums" if series.levels else "runouts" if counts.runouts else "specimens"
        span = phrase("holds.range" if levels[1:] else "holds.level", low=levels[-1].stress, high=levels[0].stress)
        held.append(phrase(f"holds.{kind}", count=counts.failures + counts.runouts, runouts=counts.runouts, span=span))
    present = {
        "staircase": entry.results.staircase,
        "curves": series.curves and not levels,
        "accelerated": not levels and (series.locati or any(ramp.fracture_stress for ramp in series.ramps)),
    }
    held += [phrase(f"holds.{kind}") for kind, has in present.items() if has]
    return held or [phrase("holds.limit" if series.endurance_limit else "holds.nothing")]


def origin(common: CommonCurve) -> Message:
    said = phrase(f"origin.{common.fitting or common.origin}")
    if found := common.converted:
        key = "origin.turned_converted" if found.turned else "origin.converted"
        said = phrase(key, model=found.model, error=float(f"{found.max_error_percent:.2g}"))
    if common.direction == "life_on_stress":
        return said
    return phrase("origin.other_direction", origin=said, direction=common.direction)


def shared_origin(view: ComparisonView) -> Message | None:
    """If every series in the table of curves was fitted in the same way, which the table then need not repeat."""
    curves = [entry.compared.curve for entry in view.compared if entry.compared.curve or entry.compared.limit]
    fittings = {one.fitting if one else None for one in curves}
    return phrase(f"origin.{fittings.pop()}") if len(fittings) == 1 and None not in fittings else None


def formulas(view: ComparisonView) -> list[Message]:
    """Of the rules for mean stress that were used."""
    changes = (entry.compared.restated.change for entry in view.restated if entry.compared.restated)
    return [phrase(f"formula.{rule}", rule=rule) for rule in dict.fromkeys(one.rule for one in changes if one)]


def leaders(view: ComparisonView) -> Message | None:
    """The series with the highest strength at each of the chosen lives."""
    if len(view.with_curves) < 2:
        return None
    lives: dict[str, list[float]] = defaultdict(list)
    for column, cycles in enumerate(view.found.at_cycles):
        strengths = {entry.id: entry.compared.strengths[column].stress or 0 for entry in view.with_curves}
        highest = max(strengths.values())
        lives[view.numbers(name for name in strengths if strengths[name] == highest)].append(cycles)
    if len(lives) == 1:
        return phrase("values.one_leader", number=next(iter(lives)))
    parts = [phrase("values.leader", number=number, cycles=cycles) for number, cycles in lives.items()]
    return phrase("values.leaders", parts=parts)


def knee_range(view: ComparisonView) -> Message | None:
    knees = [knee for entry in view.with_curves if (knee := entry.knee_cycles)]
    return phrase("curves.knees", low=min(knees), high=max(knees)) if len(knees) > 1 else None


def test_summary(view: ComparisonView) -> Iterator[Message]:
    tests = view.found.tests
    if tests is None:
        return
    overall = tests.pairs[0].tests if len(tests.pairs) == 1 else tests.overall
    differing = [phrase(f"tests.kind.{kind}") for kind, one in overall.items() if one.differs]
    values = {"series": view.named(tests.series, "within"), "significance": view.found.significance}
    yield phrase("tests.differ", kinds=joined(differing), **values) if differing else phrase("tests.alike", **values)
    if len(tests.pairs) > 1:
        if not tests.all_pairs:
            yield phrase("tests.against_one", number=view.by_id[tests.pairs[0].first].number)
        judged = [pair.tests["strength"].differs for pair in tests.pairs if "strength" in pair.tests]
        if judged:
            yield phrase("tests.pairs_differ", cycles=view.found.cycles, number=sum(judged), count=len(judged))


def not_pooled(tests: Tests) -> Message:
    return phrase(
        "tests.not_pooled", reasons=joined([phrase(f"tests.obstacle.{one}") for one in tests.against_pooling])
    )


def audit_summary(view: ComparisonView) -> Iterator[Message]:
    audits = view.found.audit
    outcomes = Counter(
        "none" if not one.reproduced_by else one.nearest if len(one.reproduced_by) == 1 else "several" for one in audits
    )
    failed = outcomes.pop("none", 0)
    yield phrase("audit.lead", count=len(audits))
    if outcomes:
        parts = [
            phrase("audit.part_several" if name == "several" else "audit.part", method=name, number=count)
            for name, count in outcomes.most_common()
        ]
        yield phrase("audit.reproduced", parts=parts)
    yield phrase("audit.failed", count=failed) if failed else phrase("audit.none_failed")


def discrepancy(view: ComparisonView, audit: Audit, cite: str) -> Iterator[Message]:
    """Of a curve that no method reproduces, or not the one that its author names."""
    symbol, refit = "K" if audit.input.K else "m", audit.refits[audit.nearest]
    values = {
        "number": view.by_id[audit.series].number,
        "model": audit.model,
        "cite": f" {cite}" if cite else "",
        "symbol": symbol,
        "slope": audit.input.K or audit.input.m,
        "C": audit.input.C,
        "method": audit.nearest,
        "stated": audit.stated_method,
        "refit_slope": refit.curve.parameters[symbol],
        "refit_C": refit.curve.C,
    }
    yield phrase("audit.curve", **values)
    if audit.cause != "coarse_logarithms":
        yield phrase("audit.contradicts" if audit.contradicts_stated else "audit.nearest", **values)
    if audit.cause:
        yield phrase(f"audit.cause.{audit.cause}", **values)


def knee_summary(view: ComparisonView) -> Iterator[Message]:
    correlated = [(trend, trend.correlation) for trend in view.found.knee_trends if trend.correlation]
    significant = [(trend, found) for trend, found in correlated if found.significant]
    if significant:
        trend, found = max(significant, key=lambda pair: abs(pair[1].r))
        values = {"model": trend.model, "direction": trend.direction, "r": found.r, "p": found.p}
        yield phrase("knees.rises" if found.r > 0 else "knees.falls", **values)
    else:
        yield phrase("knees.no_trend")


def ramp_summary(view: ComparisonView) -> Iterator[Message]:
    trends = view.found.ramp_trends.values()
    largest = max((trend.largest for trend in trends), key=lambda point: abs(point.error_percent))
    methods = list(dict.fromkeys(point.method for trend in trends for point in trend.points))
    yield phrase("ramps.lead", error=largest.error_percent, number=view.by_id[largest.series].number, methods=methods)
    signed = any(trend.smirnov.signed.outlier for trend in trends)
    absolute = any(trend.smirnov.absolute.outlier for trend in trends)
    yield phrase(f"ramps.outlier_{'signed' if signed else 'absolute' if absolute else 'none'}")
    related = [
        name
        for name in ("endurance_limit", "r2")
        if any(name in found and found[name].significant for one in trends for found in (one.signed, one.absolute))
    ]
    yield phrase("ramps.related", names=related) if related else phrase("ramps.unrelated")
