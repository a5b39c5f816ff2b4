"""The validated, immutable input. Stresses are in MPa, lives in cycles, loading rates in MPa per cycle.

It uses nothing else of the package.
"""

from pydantic import Field

from fatigue_report.study.particulars import Amendment, Appendix, Form, Laboratory, Particulars, Signatory
from fatigue_report.study.series import (
    Assumption,
    CurveModel,
    DecisionRule,
    HeadlineModel,
    LifeDistribution,
    Method,
    Options,
    PublishedCurve,
    Regression,
    Requirement,
    Series,
    Source,
)
from fatigue_report.study.service import (
    Block,
    CategoryRule,
    CountedHistory,
    MeanStress,
    MeanStressRuleName,
    Spectrum,
    SpectrumTest,
)
from fatigue_report.study.testing import (
    LEVEL_TOLERANCE,
    LOADINGS,
    Conditions,
    Equipment,
    ExcludedFracture,
    Item,
    LevelSums,
    LoadStep,
    LocatiTest,
    Outcome,
    Ramp,
    Specimen,
    StressMeasure,
    Tally,
)
from fatigue_report.study.values import Frozen, Image, Positive, Probability, Stated, Text, Translations

__all__ = [
    "LEVEL_TOLERANCE",
    "LOADINGS",
    "Amendment",
    "Appendix",
    "Assumption",
    "Block",
    "CategoryRule",
    "Conditions",
    "CountedHistory",
    "CurveModel",
    "DecisionRule",
    "Equipment",
    "ExcludedFracture",
    "Form",
    "Frozen",
    "HeadlineModel",
    "Image",
    "Item",
    "Laboratory",
    "LevelSums",
    "LifeDistribution",
    "LoadStep",
    "LocatiTest",
    "MeanStress",
    "MeanStressRuleName",
    "Method",
    "Options",
    "Outcome",
    "Particulars",
    "Positive",
    "Probability",
    "PublishedCurve",
    "Ramp",
    "Regression",
    "Requirement",
    "Series",
    "Signatory",
    "Source",
    "SourceFile",
    "Specimen",
    "Spectrum",
    "SpectrumTest",
    "Stated",
    "StressMeasure",
    "Study",
    "Tally",
    "Text",
    "Translations",
]


class SourceFile(Frozen):
    """A file that the study was read from. `name` is its path as the spec gives it, or the spec's own file name."""

    name: str
    sha256: str
    size: int
    path: str | None = Field(default=None, exclude=True, repr=False)
    """Where it lies on this machine, which is never written out."""


class Study(Frozen):
    """Everything that one input says. `stem` names the output files."""

    stem: str
    series: tuple[Series, ...] = Field(min_length=1)
    report: Particulars = Particulars()
    laboratory: Laboratory = Laboratory()
    sources: tuple[SourceFile, ...] = ()
