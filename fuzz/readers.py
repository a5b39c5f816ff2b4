"""Feeds mutated inputs to the readers for a bounded time: python fuzz/readers.py [--seconds 60] [--seed 0] [TARGET...]

A reader must return a result or raise an InputError that can be worded in both languages, and must do so quickly.
A study that loads must also survive being written as a spec and loaded again. The seeds are the tests' own inputs.
"""

import argparse
import contextlib
import io
import math
import random
import re
import sys
import tempfile
import time
import traceback
import zipfile
from collections import Counter
from collections.abc import Callable
from pathlib import Path

from fatigue_report.errors import InputError
from fatigue_report.language.numbers import LANGUAGES
from fatigue_report.reading import load
from fatigue_report.reading.spec.soundness import can_be_worded
from fatigue_report.reading.spec.writing import spec_of
from fatigue_report.reading.table import headings
from fatigue_report.reading.values import cells, outcomes, units
from fatigue_report.study import Study

sys.path.insert(0, str(Path(__file__).parents[1]))
from tests.reading import test_remedies, test_round_trips
from tests.reading.grouping import test_groups
from tests.reading.sheets import test_workbooks
from tests.reading.spec import test_spec
from tests.reading.table import test_logs, test_reshaping, test_tables
from tests.reading.values import test_values

SLOW_SECONDS = 2
PIECES = [
    *"0123456789.,;\t\n\r \"'#-+eE^·×()[]{}=<>|/\\%\x00\u00a0\ufeff²⁻³σ№İ٣",
    *("1e999", "1e-999", "-1", "nan", "9" * 400, "10^", ",000", "lg ", "не ", "RO", "ksi", "тис.", "Total", "\n\n"),
    *("1" * 5000, " " * 5000, '"' * 999, "(" * 999, "a," * 3000),
]
VALUES = [
    *("0", "-1", "1", "1e15", "1e-300", "inf", "true", "false", '""', '"x"', '"1,000"', '"²"', '"\\u0000"', '">5"'),
    *("[]", "[[]]", "[1, 2]", '[""]', "[{}]", "{}", '{ uk = "" }', "{ en = 1 }", "2026-01-01", "07:00:00", "9" * 30),
]
KEYS = [
    *(keys for _, _, keys, _ in test_tables.AMBIGUOUS),
    *("select = { B = 300 }", 'split_by = ["A", 2]', 'keep = ["A"]', 'omit = "2-3"', 'units.cycles = "h"'),
    *('stress_from.scheme = "axial"', 'stress_from = { scheme = "torsion", arm = 9, diameter = "A" }', 'select = "A"'),
    *("split_by = 1", 'split_by = "C"', "columns = { failures = 2, runouts = 3 }", "columns.cycles = false"),
    *('delimiter = "space"', 'delimiter = "aligned"', 'encoding = "utf-7"', 'encoding = "hex"', "columns.id = 9"),
]
TABLES = [
    *test_logs.LOGS.values(),
    *(case[0] for case in test_tables.AMBIGUOUS),
    test_tables.SEVERAL,
    test_groups.MIXED,
]
TABLES += [*test_reshaping.SHAPES.values(), *(case[0] for case in test_remedies.CASES.values())]
TABLES += ["d, mm;F, kN;Counter start, h;Counter end, h;rpm;R;T, K\n7,5;10;0;2;3000;0,1;300\n7,4;8;2;40;;-1;600"] * 9
TABLES += ["Smax,Smin,Sm,N,UTS\n320,32,176,7e4,600\n280,28,154,9e5,600\n-9,-90,-50,7e4,900\n-8,-80,-44,1e7,900"] * 9
BOOKS = [
    save({"A": test_workbooks.ROWS}, test_workbooks.MERGED)
    for save in (test_workbooks.xlsx, test_workbooks.xlsb, test_workbooks.xls, test_workbooks.ods)
]


def mutated(text: str, rng: random.Random) -> str:
    for _ in range(rng.randint(1, 4)):
        start = rng.randint(0, len(text))
        end = start + rng.choice([0, 0, 1, 3, 20])
        other = rng.randint(0, len(text))
        text = text[:start] + rng.choice(["", rng.choice(PIECES), text[other : other + 15]]) + text[end:]
    return text


def damaged(data: bytes, rng: random.Random) -> bytes:
    changed = bytearray(data)
    for _ in range(rng.randint(1, 5)):
        changed[rng.randrange(len(changed))] = rng.choice([0, 255, rng.randrange(256)])
    return bytes(changed)


def comparable(study: Study) -> object:
    return study.model_dump(exclude={"stem": True, "sources": True, "series": {"__all__": {"assumptions"}}})


def read_spec(folder: Path, text: str) -> None:
    (folder / "spec.toml").write_bytes(text.encode())
    try:
        study = load(folder / "spec.toml")
    except InputError as error:
        assert all(error.describe(language) for language in LANGUAGES)
        return
    for assumption in (one for series in study.series for one in series.assumptions):
        assert can_be_worded(assumption)
    written, files = spec_of(study)
    (folder / "again").mkdir(exist_ok=True)
    for name, data in (files | {"spec.toml": written.encode()}).items():
        (folder / "again" / name).write_bytes(data)
    assert comparable(load(folder / "again" / "spec.toml")) == comparable(study)


def numbers(rng: random.Random, folder: Path) -> None:
    text = mutated(rng.choice(test_values.WAYS_TO_TYPE_A_LIFE.split("|")), rng)
    for found in filter(None, (cells.life_in(text), cells.stress_in(text))):
        assert not math.isnan(found.number.value("."))
        assert not math.isnan(found.number.value(","))


def words(rng: random.Random, folder: Path) -> None:
    known = [text for table in (test_values.OUTCOMES, test_values.HEADINGS) for text, _ in test_values.cases(table)]
    text = mutated(rng.choice([*known, "kgf/mm²", "кПа/цикл", "Pa per cycle", "10^3 cycles", "млн"]), rng)
    for read in (units.stress_unit, outcomes.outcome_in, outcomes.flag, headings.heading, headings.measure_in):
        read(text)
    assert all(factor is None or factor > 0 for factor in (units.rate_factor(text), units.cycles_factor(text)))


def tables(rng: random.Random, folder: Path) -> None:
    data = mutated(rng.choice(TABLES), rng).encode(rng.choice(["utf-8", "utf-8", "utf-16", "cp1251"]), "replace")
    (folder / "table").write_bytes(damaged(data, rng) if data and rng.random() < 0.1 else data)
    keys, base = rng.choice(["", "", ", " + rng.choice(KEYS)]), rng.choice(["", "test_base = 1e7"])
    with contextlib.suppress(InputError):
        load(folder / "table")
    read_spec(folder, f'[[series]]\n{rng.choice(["specimens", "staircase"])} = {{ file = "table"{keys} }}\n{base}')


def workbooks(rng: random.Random, folder: Path) -> None:
    data = rng.choice(BOOKS)
    if data.startswith(b"PK") and b"workbook.bin" not in data and rng.random() < 0.8:
        buffer = io.BytesIO()
        with zipfile.ZipFile(io.BytesIO(data)) as book, zipfile.ZipFile(buffer, "w") as copy:
            for name in book.namelist():
                text = book.read(name).decode()
                if re.search("content|sheet|workbook|shared", name) and rng.random() < 0.4:
                    value = rng.choice(list(re.finditer(r'(?<==")[^"]*|(?<=>)[^<]+', text)))
                    other = rng.choice(["", "0", "-1", "99999999", "4294967295", "A1:XFD1048576", "e", "nan", "ZZ9"])
                    text = text[: value.start()] + other + text[value.end() :]
                copy.writestr(name, text)
        data = buffer.getvalue()
    else:
        data = damaged(data, rng)
    (folder / "table").write_bytes(data)
    read_spec(folder, '[[series]]\nspecimens = "table"')


def images(rng: random.Random, folder: Path) -> None:
    (folder / "image").write_bytes(damaged(test_spec.picture(rng.choice(["PNG", "JPEG"])), rng))
    read_spec(folder, f'laboratory.logo = "image"\n{test_spec.SERIES}')


def specs(rng: random.Random, folder: Path) -> None:
    text, files = spec_of(test_round_trips.Maker(rng.randrange(1000)).study())
    for name, data in files.items():
        (folder / name).write_bytes(data)
    value = rng.choice(list(re.finditer(r'(?<= = )(?:"(?:[^"\\]|\\.)*"|[\w.+-]+)', text)))
    changed = text[: value.start()] + rng.choice(VALUES) + text[value.end() :]
    key = rng.choice(re.findall(r"(?m)^(?:\[+(?:series\.)?)?(\w+)", text))
    small = f"{rng.choice(['', test_spec.SERIES, '[report]'])}\n{key} = {rng.choice(VALUES)}\n{test_spec.SERIES}"
    read_spec(folder, rng.choice([changed, small, mutated(text, rng)]))


TARGETS = {target.__name__: target for target in (numbers, words, tables, workbooks, images, specs)}


def fuzz(target: Callable[[random.Random, Path], None], seed: int, seconds: float) -> int:
    """Prints each kind of fault once, with the seed that repeats it, and returns how many inputs failed."""
    faults: Counter[str] = Counter()
    first, deadline = seed, time.monotonic() + seconds
    with tempfile.TemporaryDirectory() as folder:
        while seed == first or time.monotonic() < deadline:
            start = time.process_time()
            try:
                target(random.Random(seed), Path(folder))
                assert time.process_time() - start < SLOW_SECONDS, "slow"
            except Exception as error:
                frame = traceback.extract_tb(error.__traceback__)[-1]
                kind = f"{type(error).__name__} at {Path(frame.filename).name}:{frame.lineno}"
                if kind not in faults:
                    print(f"{target.__name__} --seed {seed}: {kind}: {str(error)[:300]}", flush=True)
                faults[kind] += 1
            seed += 1
    print(f"{target.__name__}: {seed - first} inputs, {faults.total()} faults", flush=True)
    return faults.total()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("targets", nargs="*", metavar="TARGET", help=", ".join(TARGETS))
    parser.add_argument("--seconds", type=float, default=60)
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    chosen = [TARGETS[name] for name in arguments.targets or TARGETS]
    sys.exit(bool(sum(fuzz(target, arguments.seed, arguments.seconds / len(chosen)) for target in chosen)))


if __name__ == "__main__":
    main()
