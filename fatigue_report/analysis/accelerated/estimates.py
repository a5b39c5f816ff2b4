"""A series' accelerated tests: fracture stresses from the endurance limit, and the limit from fracture stresses."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from statistics import fmean, stdev

from fatigue_report.analysis.accelerated import ramp as rising
from fatigue_report.analysis.accelerated.locati import Locati, locati
from fatigue_report.analysis.accelerated.prot import Prot, prot
from fatigue_report.analysis.accelerated.prot_exponent import prot_without_curve
from fatigue_report.analysis.basis.endurance_limit import EnduranceLimit
from fatigue_report.analysis.basis.equations import Curve, Weibull, cycles_from
from fatigue_report.analysis.basis.findings import Findings, Unsupported
from fatigue_report.analysis.basis.sample import Sums
from fatigue_report.analysis.basis.smirnov import Smirnov, smirnov
from fatigue_report.study import Series

RAMP_MODELS = ("power", "exponential", "weibull")


@dataclass(frozen=True)
class Estimates:
    """Endurance limits found one from each specimen."""

    values: tuple[float, ...]
    mean: float
    sd: float | None

    @classmethod
    def of(cls, values: list[float]) -> "Estimates":
        return cls(tuple(values), fmean(values), stdev(values) if len(values) > 1 else None)


@dataclass(frozen=True)
class AcceleratedLimits:
    from_curve: Mapping[str, Estimates] = field(default_factory=dict)
    """By model, from the measured fracture stresses."""
    prot: Mapping[str, Prot] = field(default_factory=dict)
    """By exponent: `square_root`, `weibull`."""
    locati: tuple[Locati | None, ...] | None = None
    """In the spec's order; None for a test that has no curve."""
    locati_limits: Estimates | None = None

    def __bool__(self) -> bool:
        return bool(self.from_curve or self.prot or self.locati_limits)

    def best(self) -> EnduranceLimit | None:
        """The estimate that leans least on an assumed curve."""
        if line := self.prot.get("weibull") or self.prot.get("square_root"):
            bounds, guessed = (line.interval, line.lower_bound), "weibull" not in self.prot
            return EnduranceLimit(line.endurance_limit, "prot", *bounds, nominal=True, rough=guessed)
        if self.locati_limits:
            return EnduranceLimit(self.locati_limits.mean, "locati")
        if "weibull" in self.from_curve:
            return EnduranceLimit(self.from_curve["weibull"].mean, "ramp")
        return next((EnduranceLimit(found.mean, "ramp") for found in self.from_curve.values()), None)


@dataclass(frozen=True)
class ErrorScreen:
    signed: Smirnov
    absolute: Smirnov


def screen_errors(errors: list[float]) -> ErrorScreen:
    return ErrorScreen(smirnov(errors), smirnov([abs(error) for error in errors]))


def analyze_ramps(
    series: Series, curves: Mapping[str, Curve], endurance_limit: float | None, findings: Findings
) -> tuple[rising.RampResult, ...]:
    if series.ramps and (endurance_limit is None or not curves):
        findings.note("ramp_needs_curve" if endurance_limit else "ramp_needs_limit", "ramps")
    results = []
    for ramp in series.ramps:
        models = {}
        for name in RAMP_MODELS:
            if name in curves and endurance_limit is not None:
                with findings.attempt("ramps"):
                    models[name] = rising.predict_ramp(curves[name], ramp, endurance_limit)
        results.append(rising.ramp_result(ramp, models))
        _review(results[-1], endurance_limit, findings)
    return tuple(results)


def _review(result: rising.RampResult, endurance_limit: float | None, findings: Findings) -> None:
    least, most = rising.USUAL_DAMAGE
    if result.smirnov and result.smirnov.outlier:
        test = result.smirnov
        findings.note(
            "fracture_outlier", "ramps", rate=result.rate, stress=test.value, u=test.u, critical=test.critical
        )
    if endurance_limit and result.measured and min(result.measured) <= endurance_limit:
        findings.warn("fracture_below_limit", "ramps", stress=min(result.measured), endurance_limit=endurance_limit)
    unusual = [
        name
        for name, one in result.models.items()
        if one.damage_sum is not None and not least <= one.damage_sum <= most
    ]
    if unusual:
        findings.note("unusual_damage", "ramps", rate=result.rate, models=tuple(unusual), least=least, most=most)


def ramp_error_screens(ramps: tuple[rising.RampResult, ...]) -> dict[str, ErrorScreen]:
    """Smirnov's criterion on each model's errors over all specimens, where there are three or more."""
    errors = {
        name: [error for one in ramps if name in one.models for error in one.models[name].errors_percent or ()]
        for name in RAMP_MODELS
    }
    return {name: screen_errors(values) for name, values in errors.items() if len(values) >= 3}


def estimate_limits(
    series: Series, curves: Mapping[str, Curve], failures: Sums, findings: Findings
) -> AcceleratedLimits:
    """`curves` must not rest on a limit that was itself estimated from these tests."""
    known = {name: curves[name] for name in RAMP_MODELS if name in curves}
    for published in series.curves:
        # A published Weibull curve serves without its limit, which is the unknown here.
        if published.model == "weibull" and published.m:
            known.setdefault("weibull", Curve(Weibull(), published.m, published.C))
    tests = _locati(series, known.get("power"), findings)
    found = [test.endurance_limit for test in tests if test]
    return AcceleratedLimits(
        _from_curves(series, known, findings),
        _prot(series, known.get("weibull"), failures, findings),
        tests or None,
        Estimates.of(found) if found else None,
    )


def _from_curves(series: Series, curves: Mapping[str, Curve], findings: Findings) -> dict[str, Estimates]:
    estimates = {}
    for name, curve in curves.items():
        with findings.attempt("accelerated"):
            values = [
                rising.limit_from_fracture(curve, stress, rate=ramp.rate, start_stress=ramp.start_stress)
                for ramp in series.ramps
                for stress in ramp.fracture_stress
            ]
            if values:
                estimates[name] = Estimates.of(values)
    return estimates


def _prot(series: Series, weibull: Curve | None, failures: Sums, findings: Findings) -> dict[str, Prot]:
    measured = [ramp for ramp in series.ramps if ramp.fracture_stress]
    if not measured:
        return {}
    rates = [ramp.rate for ramp in measured for _ in ramp.fracture_stress]
    stresses = [stress for ramp in measured for stress in ramp.fracture_stress]
    confidence, lines = series.options.confidence, {}
    if weibull:
        for name, exponent in {"square_root": 0.5, "weibull": 1 / (weibull.slope + 1)}.items():
            with findings.attempt("accelerated"):
                lines[name] = prot(rates, stresses, exponent=exponent, confidence=confidence)
    if "weibull" not in lines:
        with findings.attempt("accelerated"):
            lines = prot_without_curve(rates, stresses, failures, confidence=confidence)
    start = max(ramp.start_stress for ramp in measured)
    if any(start > line.endurance_limit for line in lines.values()):
        findings.warn("prot_started_high", "accelerated", start_stress=start)
    return lines


def _locati(series: Series, power: Curve | None, findings: Findings) -> tuple[Locati | None, ...]:
    lg_knee = power.lg_knee(series.endurance_limit) if power else None
    results: list[Locati | None] = [None] * len(series.locati)
    for index, test in enumerate(series.locati):
        with findings.attempt("accelerated"):
            m = test.m or (power.slope if power else None)
            knee = test.knee_cycles or (cycles_from(lg_knee) if lg_knee is not None else None)
            if m is None or knee is None:
                raise Unsupported("locati_needs_curve", number=index + 1)
            if not 1 <= knee < 1e100:
                raise OverflowError
            results[index] = locati([(step.stress, step.cycles) for step in test.steps], m=m, knee_cycles=knee)
    return tuple(results)
