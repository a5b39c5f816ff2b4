"""Embedded results against those computed again, allowing for another machine's arithmetic."""

import json
import math
from collections import Counter
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

from fatigue_report.language.messages import Message

_RELATIVE, _ABSOLUTE = 1e-5, 1e-8
_FEWEST_DIGITS = 3


def _shown(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False)[:80]


def _by_code(findings: list[Any]) -> dict[str, Any]:
    seen: Counter[str] = Counter()
    keyed = {}
    for finding in findings:
        code = str(finding.get("code")) if isinstance(finding, dict) else ""
        seen[code] += 1
        keyed[code if seen[code] == 1 else f"{code}#{seen[code]}"] = finding
    return keyed


@dataclass
class ResultDifferences:
    changed: list[Message] = field(default_factory=list)
    added: list[Message] = field(default_factory=list)
    """Keys that only this version computes."""
    dropped: list[Message] = field(default_factory=list)
    """Keys that only the report has."""
    close: list[tuple[float, float]] = field(default_factory=list)
    """Pairs that differ, but by no more than arithmetic explains."""
    equal: int = 0

    def compare(self, stored: Any, fresh: Any, key: str) -> None:
        if isinstance(stored, dict) and isinstance(fresh, dict):
            self._tables(stored, fresh, key)
        elif isinstance(stored, list) and isinstance(fresh, list) and key.endswith(".findings"):
            # By code, so that a finding which a later version adds does not shift the others.
            self._tables(_by_code(stored), _by_code(fresh), key)
        elif isinstance(stored, list | tuple) and isinstance(fresh, list | tuple) and len(stored) == len(fresh):
            for place, pair in enumerate(zip(stored, fresh, strict=True)):
                self.compare(*pair, f"{key}[{place}]")
        elif self._same(stored, fresh):
            self.equal += 1
        else:
            self.changed.append(Message("verify.value", {"key": key, "stored": _shown(stored), "fresh": _shown(fresh)}))

    def _tables(self, stored: dict[str, Any], fresh: dict[str, Any], key: str) -> None:
        for name in stored | fresh:
            inner = f"{key}.{name[:60]}".lstrip(".")
            if name not in fresh:
                self.dropped.append(Message("verify.dropped_key", {"key": inner}))
            elif name not in stored:
                self.added.append(Message("verify.added_key", {"key": inner}))
            else:
                self.compare(stored[name], fresh[name], inner)

    def _same(self, stored: Any, fresh: Any) -> bool:
        if stored == fresh:
            return isinstance(stored, bool) == isinstance(fresh, bool)
        if type(stored) not in (int, float) or type(fresh) is not float:
            return False
        close = math.isclose(stored, fresh, rel_tol=_RELATIVE, abs_tol=_ABSOLUTE)
        self.close += [(stored, fresh)] if close else []
        return close

    def rounds_apart(self, shown: Decimal, expected: Decimal) -> bool:
        """Whether two machines could print these for one result.

        They must be neighbours in the last digit, and some result must really lie on one side of the boundary between
        them in the report and on the other here. So a last digit that was merely edited is still caught.
        """
        forms = [number.normalize().as_tuple() for number in (shown, expected)]
        step = Decimal(1).scaleb(min(int(form.exponent) for form in forms))
        if abs(shown - expected) != step or max(len(form.digits) for form in forms) < _FEWEST_DIGITS:
            return False
        boundary = abs(float(shown + expected)) / 2
        return any(
            min(ends) <= boundary <= max(ends) for pair in self.close for ends in zip(*map(_forms, pair), strict=True)
        )


def _forms(value: float) -> tuple[float, ...]:
    """As a page may print it: itself, in per cent, as the mantissa of a life, or of a life kept as a logarithm."""
    size = abs(value)
    return size, 100 * size, 10 ** (math.log10(size or 1) % 1), 10 ** (size % 1)
