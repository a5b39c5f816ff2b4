"""What a report's own data say, for the checks of its page."""

from collections.abc import Iterator
from decimal import Decimal
from functools import cached_property
from typing import Any

from fatigue_report.language.messages import Message
from fatigue_report.report.main_results import main_results
from fatigue_report.report.words import EDITIONS, printable
from fatigue_report.verification.carried import Carried
from fatigue_report.verification.statements import lexicon
from fatigue_report.verification.statements.text import leaves, shows, tokens

_QUOTABLE = ("conformity.", "summary.", "page.equation.")


def number_in(value: Any) -> float | None:
    return value if isinstance(value, int | float) and not isinstance(value, bool) else None


def among(shown: Decimal, holder: Any) -> bool:
    """Whether it is one of the numbers in `holder`, as such or in per cent."""
    values = leaves(holder, int | float)
    return any(
        shows(shown, value, 2 if shown < 1 else 3) or (value < 1 and shows(shown, 100 * value, 2)) for value in values
    )


def not_shown(text: object) -> Message:
    return Message("verify.not_shown", {"text": text})


class Facts:
    """The results are those that the report carries: whether they follow from its study is asked elsewhere."""

    def __init__(self, carried: Carried) -> None:
        self.carried, self.study = carried, carried.study
        self.main = main_results(carried.study, carried.stated)
        self.series: list[Any] = carried.stated["series"]
        self.languages = EDITIONS[carried.edition or "en"]

    @cached_property
    def typed(self) -> set[str]:
        """Every text of the user's."""
        return set(map(printable, leaves(self.study.model_dump(exclude={"sources"}), str)))

    def quoted_statements(self) -> Iterator[str]:
        """The user's texts that hold the wording of a statement, and may not be taken for one."""
        for text in self.typed:
            words = " ".join(tokens(text))
            if " " in words and any(m[0] != words for prefix in _QUOTABLE for _, m in lexicon.found(prefix, words)):
                yield text
