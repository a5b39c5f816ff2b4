"""File names that are safe on every file system, made from text that may be anything."""

import re
import unicodedata
from collections.abc import Iterable

from fatigue_report.files import safe_part
from fatigue_report.report.embedded import sha256

_LATIN = dict(
    zip(
        "абвгґдеєжзиіїйклмнопрстуфхцчшщюяыэёьъ",
        [*"a b v h g d e ie zh z y i i i k l m n o p r s t u f kh ts ch sh shch iu ia y e e".split(), "", ""],  # noqa: SIM905
        strict=True,
    )
)
_LONGEST_SLUG = 32
_DEEPEST = 4


def same_number(number: str) -> str:
    """The form in which report numbers are compared."""
    return " ".join(unicodedata.normalize("NFC", number).split())


def slug(text: str) -> str:
    """Lower-case ASCII that recalls the text. Different texts may share one."""
    latin = "".join(_LATIN.get(sign, sign) for sign in same_number(text).lower().replace("№", ""))
    words = re.findall(r"[a-z0-9]+", unicodedata.normalize("NFKD", latin).encode("ascii", "replace").decode().lower())
    return safe_part("-".join(words)[:_LONGEST_SLUG].rstrip("-") or "report")


def number_mark(number: str | None) -> str:
    """What the names of all the records of one number share, so that a listing of the folder finds them."""
    return f"--{sha256(same_number(number).encode())[:8]}-" if number else "--"


def _climb(name: str) -> tuple[int, list[str]]:
    """How many folders a relative path goes up, and the way down from there."""
    up, down = 0, list[str]()
    for part in name.split("/"):
        if part == ".." and down:
            down.pop()
        elif part == "..":
            up += 1
        elif part not in ("", "."):
            down.append(safe_part(part))
    return min(up, _DEEPEST), down[-_DEEPEST:] or ["_"]


def input_paths(names: Iterable[str]) -> list[str]:
    """Distinct paths inside one folder. The spec lies deep enough that its `../table.csv` still leads to the table."""
    ways = [_climb(name) for name in names]
    depth = max((up for up, _ in ways), default=0)
    paths, files, folders = [], set[str](), set[str]()
    for place, (up, down) in enumerate(ways, 1):
        parts = ["spec"] * (depth - up) + down
        while True:
            *above, key = ("/".join(parts[: end + 1]).casefold() for end in range(len(parts)))
            if key not in files and key not in folders and files.isdisjoint(above):
                break
            parts = [f"{place}-{parts[-1]}"]
        files.add(key)
        folders.update(above)
        paths.append("/".join(parts))
    return paths
