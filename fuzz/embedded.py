"""Feeds mutated reports to `verify` and `extract`: python fuzz/embedded.py [--seconds 60] [--seed 0] [TARGET...]

Each must give a verdict or an error that can be worded in both languages, write only into its output folder, and be
quick. A page whose text was changed must never be verified.
"""

import argparse
import contextlib
import copy
import functools
import io
import random
import re
import shutil
import sys
import tempfile
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))
import readers

import fatigue_report
from fatigue_report.commands.guarded import guarded
from fatigue_report.errors import FatigueReportError
from fatigue_report.language.messages import say
from fatigue_report.language.numbers import LANGUAGES
from fatigue_report.report import embedded
from fatigue_report.verification import extraction, verifying
from tests.verification import samples

VALUES = [
    *(0, -1, 1, 2, 0.5, 1e15, 1e308, 1e-300, 10**30, True, False, None, "", "x", "\x00", "\x1b[2J", "\ud800", "../x"),
    *("{{ 1 }}", "{x}", "</script>", "$_", "x" * 9000, "0001-01-01", "9999-12-31", "weibull", "runout", "final"),
    *([], [[]], [1, 2], [{}], {}, {"uk": ""}, {"code": "sheet"}, [{"code": "x"}], [{"model": "power", "C": 1}]),
]
OPTIONAL = {
    "report": ["title", "amends", "comparison", "sections", "simulated", "reference_series", "tested_to"],
    "options": ["model", "method", "random_limit"],
    "series": ["shift", "upper_stress", "test_base", "source", "tensile_strength"],
}


@functools.cache
def report(medium: str) -> bytes:
    with tempfile.TemporaryDirectory() as name:
        (Path(name) / "photograph.png").write_bytes(samples.picture())
        more = 'photographs = ["photograph.png"]\nramp = [{ rate = "100 Pa/cycle", fracture_stress = 299.2 }]'
        spec = samples.write_spec(Path(name), series=more)
        return fatigue_report.build(spec, name, languages="en", formats=medium)[0].read_bytes()


def places(value: object) -> list[tuple[dict | list, object]]:
    keys = value if isinstance(value, dict) else range(len(value)) if isinstance(value, list) else ()
    return [place for key in keys for place in [(value, key), *places(value[key])]]


def try_both(folder: Path, content: bytes) -> str | None:
    """The verdict, if there was one."""
    path, output, verdict = folder / "report", folder / "output", None
    path.write_bytes(content)
    shutil.rmtree(output, ignore_errors=True)
    with contextlib.redirect_stderr(io.StringIO()) as noise:
        try:
            with guarded(path):
                found = verifying.verify(path)
                verdict = found.verdict
                for message in (one for check in found.checks for one in (check.message, *check.details)):
                    assert all(say(message.key, language, **message.values) for language in LANGUAGES)
                assert all(file.parent == output for file in extraction.extract(path, output))
        except FatigueReportError as error:
            assert all(error.describe(language) for language in LANGUAGES)
    assert noise.getvalue() == ""
    assert {path.name for path in folder.iterdir()} <= {"report", "output"}
    return verdict


def values(rng: random.Random, folder: Path) -> None:
    def edit(data: dict) -> None:
        study = samples.study_in(data)
        holders = {"report": study["report"], "options": study["series"][0]["options"], "series": study["series"][0]}
        absent = [(holders[name], key) for name, keys in OPTIONAL.items() for key in keys]
        data["custom_templates"] = rng.random() < 0.2
        holder, key = rng.choice(rng.choice([places(data), places(study), places(study), absent]))
        holder[key] = copy.deepcopy(rng.choice(VALUES))
        if rng.random() < 0.1:
            del holder[key]

    try_both(folder, samples.forged_html(report("html").decode(), edit_data=edit).encode())


def text(rng: random.Random, folder: Path) -> None:
    page = report("html").decode()
    data = embedded.ELEMENT.search(page)[3]
    try_both(folder, page.replace(data, readers.mutated(data, rng)).encode())


def pages(rng: random.Random, folder: Path) -> None:
    def edit(page: str) -> str:
        start = page.index("<main>")
        sign = rng.choice(list(re.finditer(r">[^<]*?(\w)", page[start:])))
        other = rng.choice([one for one in [*"0123456789x", "", "<", "<!--", "&#48;0", "1" * 5000] if one != sign[1]])
        return page[: start + sign.start(1)] + other + page[start + sign.end(1) :]

    assert try_both(folder, samples.forged_html(report("html").decode(), edit).encode()) != "verified"


def pdfs(rng: random.Random, folder: Path) -> None:
    """The claim of another version spares the laying out; the file is read all the same."""

    def edit(writer: object) -> None:
        samples.edit_content(writer, lambda content: readers.mutated(content.decode("latin-1"), rng).encode())

    claim = samples.claiming(fatigue_report="0.0.1") if rng.random() < 0.7 else None
    if rng.random() < 0.3:
        try_both(folder, samples.forged_pdf(report("pdf"), edit, claim))
    else:
        try_both(folder, readers.damaged(unpacked(claim is None), rng))


@functools.cache
def unpacked(ours: bool) -> bytes:
    """Written again with its objects in plain sight, so that damage reaches the structure."""
    return samples.forged_pdf(report("pdf"), edit_data=None if ours else samples.claiming(fatigue_report="0.0.1"))


TARGETS = {target.__name__: target for target in (values, text, pages, pdfs)}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("targets", nargs="*", metavar="TARGET", help=", ".join(TARGETS))
    parser.add_argument("--seconds", type=float, default=60)
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    chosen = [TARGETS[name] for name in arguments.targets or TARGETS]
    # Verifying a PDF lays it out again, which takes seconds.
    readers.SLOW_SECONDS = 20
    sys.exit(bool(sum(readers.fuzz(target, arguments.seed, arguments.seconds / len(chosen)) for target in chosen)))


if __name__ == "__main__":
    main()
