"""What a verification found, as data that the command words."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import islice
from typing import Any, Literal

from fatigue_report.language.messages import Message

# "changed": another version computed other results. "expired": a signature that was to be trusted no longer can be.
# "open": it could be checked in principle, but was not here. "beyond": no report can prove it of itself.
State = Literal["passed", "failed", "changed", "expired", "open", "beyond", "note"]
Verdict = Literal["verified", "partly", "expired", "changed", "failed"]

# More than anyone reads, and few enough to bound the work on a page where everything differs.
MOST_DIFFERENCES = 200


@dataclass(frozen=True)
class Check:
    state: State
    message: Message
    details: tuple[Message, ...] = ()


def check(state: State, key: str, details: Iterable[Message] = (), /, **values: Any) -> Check:
    return Check(state, Message(f"verify.{key}", values), tuple(islice(details, MOST_DIFFERENCES)))


@dataclass(frozen=True)
class Verification:
    checks: tuple[Check, ...]

    @property
    def verdict(self) -> Verdict:
        states = {one.state for one in self.checks}
        worst: dict[State, Verdict] = {"failed": "failed", "changed": "changed", "expired": "expired", "open": "partly"}
        return next((verdict for state, verdict in worst.items() if state in states), "verified")
