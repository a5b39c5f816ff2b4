"""The document that compares several series."""

from fatigue_report.report.comparison.compose import comparison_of

__all__ = ["comparison_of"]
