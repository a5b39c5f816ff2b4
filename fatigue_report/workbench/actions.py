"""A change to a spec that a page offers. The page carries it, and sends it back with whatever was typed for it."""

import json
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from fatigue_report.language.numbers import Language
from fatigue_report.workbench.schema import Field, field_at, typed
from fatigue_report.workbench.spec_file import ConflictError, Steps, mark_of
from fatigue_report.workbench.work import Work


@dataclass(frozen=True)
class Action:
    """It is refused if the value at `scope` is no longer the one that the page was made from."""

    scope: Steps
    changes: Mapping[Steps, Any] = field(default_factory=dict)
    """A value of None removes its key."""
    asks: tuple[Steps, ...] = ()
    """The keys whose values the user types."""

    @classmethod
    def removing(cls, steps: Steps) -> "Action":
        return cls(steps, {steps: None})

    def to_json(self) -> str:
        return json.dumps([self.scope, list(self.changes.items()), self.asks], ensure_ascii=False, default=str)

    @classmethod
    def from_json(cls, text: str) -> "Action":
        """Raises ValueError or TypeError."""
        scope, changes, asks = json.loads(text)
        return cls(_steps(scope), {_steps(steps): value for steps, value in changes}, tuple(map(_steps, asks)))

    @property
    def fields(self) -> list[Field]:
        return [field_at(steps) or Field(str(steps[-1]), "", "word") for steps in self.asks]

    def seen(self, work: Work) -> str:
        return mark_of(work.value(self.scope))

    def apply(self, work: Work, seen: str, boxes: Callable[[int], Sequence[str]], language: Language) -> None:
        """`boxes` gives what was typed for each of `asks`, by its place."""
        answers = {
            steps: typed(one, boxes(place), language)
            for place, (steps, one) in enumerate(zip(self.asks, self.fields, strict=True))
        }
        if self.changes:
            answers = {steps: "" if value is None else value for steps, value in answers.items()}
        elif all(work.value(steps) == value for steps, value in answers.items()):
            return
        if seen != self.seen(work):
            raise ConflictError
        work.change({**self.changes, **answers})


def _steps(items: list[Any]) -> Steps:
    if not items or not all(isinstance(step, str) or (type(step) is int and step >= 0) for step in items):
        raise ValueError(items)
    return tuple(items)
