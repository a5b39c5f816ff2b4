"""Figures printed in the papers that docs/validation.md cites, and the examples that hold their data."""

from functools import cache
from pathlib import Path

import fatigue_report
from fatigue_report.analysis.basis.serialise import plain
from fatigue_report.analysis.pipeline import analyze_series
from fatigue_report.study import Options, PublishedCurve, Ramp, Series

INPUTS = Path(__file__).parent.parent / "inputs"
SIX = [f"steel-{name}" for name in ("45-type-1", "45-type-2", "45-type-4", "40x-type-1", "40x-type-3", "40x-type-4")]
LIMITS = dict(zip(SIX, (250, 204, 145, 274, 154, 159), strict=True))

# Konoplev et al. (2024), tables 5-10: m, C; K, C; m_W, C_W. The last row's Weibull pair is from Konoplev et al. (2025).
CURVES = {
    SIX[0]: (18.08, 49.76, 36.30, 13.24, 2.11, 8.59),
    SIX[1]: (13.02, 36.64, 42.24, 11.35, 1.40, 7.65),
    SIX[2]: (6.64, 20.94, 72.32, 8.44, 1.87, 8.84),
    SIX[3]: (18.66, 51.77, 38.15, 13.48, 1.92, 8.23),
    SIX[4]: (7.96, 24.0, 58.07, 9.17, 1.47, 7.99),
    SIX[5]: (7.72, 23.07, 59.22, 8.70, 1.2853, 7.2907),
}

# Konoplev et al. (2025), table 1: K, C; m, C; m_W, C_W.
RAMP_CURVES = {
    SIX[0]: (36.303, 13.2364, 18.1159, 49.8496, 2.1137, 8.5872),
    SIX[1]: (42.677, 11.3019, 13.4409, 37.6424, 1.3992, 7.6520),
    SIX[2]: (72.319, 8.4411, 6.6445, 20.9415, 1.8685, 8.8384),
    SIX[3]: (38.183, 13.4748, 18.6567, 51.8246, 1.7860, 8.0609),
    SIX[4]: (58.069, 9.1691, 7.9554, 23.9952, 1.4695, 7.9902),
    SIX[5]: (59.084, 8.7112, 7.7340, 23.0990, 1.2853, 7.2907),
}
# Its tables 2: α in Pa/cycle, the measured stress; the exponential, power and Weibull stresses; power and Weibull sums.
RAMPS = {
    SIX[0]: (100, 299.22, 292.88, 292.87, 292.82, 1.533, 1.543),
    SIX[1]: (100, 265.94, 258.49, 257.64, 251.93, 1.601, 1.850),
    SIX[2]: (100, 206.30, 216.29, 216.02, 215.19, 0.689, 0.678),
    SIX[3]: (50, 323.90, 306.25, 306.27, 306.31, 3.257, 3.358),
    SIX[4]: (50, 198.60, 204.85, 203.96, 198.97, 0.769, 0.980),
    SIX[5]: (50, 211.20, 187.51, 187.66, 188.19, 3.363, 3.774),
}

# Shumylo et al. (2024): m, C, σb; m_W, C_W by the integral (table 5); m_W, C_W, R² by 1000 steps (table 3).
CONVERSIONS = {
    SIX[0]: (16.26, 45.28, 300.07, 0.6190, 6.4779, 0.6193, 6.4779, 0.826737),
    SIX[1]: (13.04, 36.67, 274.53, 0.7379, 6.8154, 0.7384, 6.8155, 0.812388),
    SIX[2]: (6.65, 20.94, 246.04, 0.6231, 6.8186, 0.6236, 6.8186, 0.807345),
    SIX[3]: (18.69, 51.91, 323.36, 0.6470, 6.5445, 0.6474, 6.5445, 0.826363),
    SIX[4]: (7.95, 23.98, 246.31, 0.6733, 6.8532, 0.6738, 6.8533, 0.808457),
    SIX[5]: (7.70, 23.03, 220.75, 0.5033, 6.2462, 0.5036, 6.2462, 0.824095),
}


def example(name, **changes):
    return fatigue_report.load(INPUTS / f"{name}.toml").series[0].model_copy(update=changes)


def results_of(series):
    return plain(analyze_series(series))


@cache
def refitted(name):
    return results_of(example(name, options=Options(method="stress_on_life")))


@cache
def ramp_from_published(name):
    k, c_k, m, c, m_w, c_w = RAMP_CURVES[name]
    curves = (
        PublishedCurve(model="exponential", K=k, C=c_k),
        PublishedCurve(model="power", m=m, C=c),
        PublishedCurve(model="weibull", m=m_w, C=c_w),
    )
    ramp = Ramp(rate=RAMPS[name][0] * 1e-6, fracture_stress=(RAMPS[name][1],))
    return results_of(Series(id=name, endurance_limit=LIMITS[name], curves=curves, ramps=(ramp,)))["ramps"][0]


@cache
def converted(name):
    m, c, upper = CONVERSIONS[name][:3]
    curve = PublishedCurve(model="power", m=m, C=c)
    return results_of(Series(id=name, endurance_limit=LIMITS[name], upper_stress=upper, curves=(curve,)))
