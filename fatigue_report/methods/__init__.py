"""Each method on its own, for plain numbers: stresses in MPa, lives in cycles, rates in MPa per cycle.

A result's attributes are named as its keys in the results file. A method that the data cannot support raises
`Unsupported`, whose `code` is that of the finding that a report would print.
Its modules check arguments, and use the analysis and the counting of histories.
"""

from fatigue_report.analysis.accelerated.locati import locati
from fatigue_report.analysis.accelerated.prot import prot
from fatigue_report.analysis.accelerated.ramp import damage_sum, fracture_stress, limit_from_fracture
from fatigue_report.analysis.basis.findings import Unsupported
from fatigue_report.analysis.basis.smirnov import smirnov
from fatigue_report.analysis.studies.base_advice import advise_test_base
from fatigue_report.analysis.studies.composite import composite_curve
from fatigue_report.analysis.studies.prediction import predict_curves
from fatigue_report.methods.curves import (
    compare_regressions,
    convert,
    curve,
    fit_curve,
    fit_level_sums,
    individual_limits,
)
from fatigue_report.methods.limits import dixon_mood, fit_bilinear, fit_probit, fit_random_limit
from fatigue_report.methods.service import (
    detail_category,
    equivalent_amplitude,
    fit_fixed_slope,
    fit_walker,
    spectrum_life,
)
from fatigue_report.reading.histories.rainflow import count_cycles

__all__ = [
    "Unsupported",
    "advise_test_base",
    "compare_regressions",
    "composite_curve",
    "convert",
    "count_cycles",
    "curve",
    "damage_sum",
    "detail_category",
    "dixon_mood",
    "equivalent_amplitude",
    "fit_bilinear",
    "fit_curve",
    "fit_fixed_slope",
    "fit_level_sums",
    "fit_probit",
    "fit_random_limit",
    "fit_walker",
    "fracture_stress",
    "individual_limits",
    "limit_from_fracture",
    "locati",
    "predict_curves",
    "prot",
    "smirnov",
    "spectrum_life",
]
