"""Findings: what the reader must know about a result, as data that the report words."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any, Literal

from fatigue_report.analysis.basis.serialise import INLINE

# A warning limits the use of the headline result and stands on page 1. A note stands in its topic's section.
Severity = Literal["warning", "note"]


@dataclass(frozen=True)
class Finding:
    """Its sentence is the message `finding.<code>`, filled with `values`."""

    code: str
    topic: str
    severity: Severity
    values: Mapping[str, Any] = field(default_factory=dict, metadata=INLINE)


class Unsupported(ValueError):
    """The data cannot support a method. `code` and `values` say why, as a finding's do."""

    def __init__(self, code: str, /, **values: Any) -> None:
        super().__init__(f"{code}: {values}" if values else code)
        self.code = code
        self.values = values


class Findings:
    """Collects the findings of one analysis, each once."""

    def __init__(self) -> None:
        self._found: list[Finding] = []

    def __iter__(self) -> Iterator[Finding]:
        return iter(self._found)

    def add(self, finding: Finding) -> None:
        if finding not in self._found:
            self._found.append(finding)

    def warn(self, code: str, topic: str, /, **values: Any) -> None:
        self.add(Finding(code, topic, "warning", values))

    def note(self, code: str, topic: str, /, **values: Any) -> None:
        self.add(Finding(code, topic, "note", values))

    @contextmanager
    def attempt(self, topic: str, severity: Severity = "note") -> Iterator[None]:
        """Runs one method; if the data cannot support it, records why and lets the others go on."""
        try:
            yield
        except Unsupported as reason:
            self.add(Finding(reason.code, topic, severity, reason.values))
        except OverflowError:
            self.add(Finding("out_of_range", topic, severity))
