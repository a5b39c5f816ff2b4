"""Fatigue test data to Ukrainian and English test reports.

The names here and those of `fatigue_report.methods` are the public interface; every other module is internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from fatigue_report.version import __version__

if TYPE_CHECKING:
    from fatigue_report.api import Results, analyze, build, compare, load
    from fatigue_report.errors import FatigueReportError, InputError, OperationError
    from fatigue_report.study import Study

__all__ = [
    "FatigueReportError",
    "InputError",
    "OperationError",
    "Results",
    "Study",
    "__version__",
    "analyze",
    "build",
    "compare",
    "load",
]

_HOMES = {"Study": "study", "FatigueReportError": "errors", "InputError": "errors", "OperationError": "errors"}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        # Loaded on first use, so that `fatigue-report --help` does not wait for NumPy.
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{__name__}.{_HOMES.get(name, 'api')}"), name)

    def __dir__() -> list[str]:
        return __all__
