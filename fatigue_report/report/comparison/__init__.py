"""The document that compares several series.

It may use the results, the rest of `report` but for `formats`, and the words of the catalogues.
"""

from fatigue_report.report.comparison.compose import comparison_of

__all__ = ["comparison_of"]
