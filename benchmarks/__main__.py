"""Every speed target, measured in one run and printed as the table of docs/performance.md: `make bench`.

`python -m benchmarks GROUP…` measures only those groups of rows.
"""

import os
import platform
import sys
import tempfile
from importlib.metadata import distributions
from pathlib import Path

from benchmarks import archive, counting, fits, preview, processes, released


def _row(work, ours, beside, ratio, target, met):
    print(f"| {work} | {ours} | {beside} | {ratio} | {target} | {'yes' if met else '**no**'} |", flush=True)


def _at_most(work, yardstick, ours, theirs, most, unit="s"):
    digits = 2 if unit == "s" else 0
    shown = (f"{value:.{digits}f} {unit}" for value in (ours, theirs))
    _row(
        work, next(shown), f"{yardstick}, {next(shown)}", f"{ours / theirs:.2f}", f"≤ {most:.2g}", ours / theirs <= most
    )


def _faster(work, yardstick, ours, theirs, least):
    shown = [f"{1000 * value:.1f} ms" if value < 1 else f"{value:.1f} s" for value in (ours, theirs)]
    _row(
        work,
        shown[0],
        f"{yardstick}, {shown[1]}",
        f"{theirs / ours:.3g}× faster",
        f"≥ {least}×",
        theirs / ours >= least,
    )


def _growth(work, yardstick, larger, smaller):
    _at_most(f"{work}: time", yardstick, larger.seconds, smaller.seconds, 10)
    _at_most(f"{work}: memory", yardstick, larger.megabytes, smaller.megabytes, 10, "MB")


def _peers(folder):
    ours, theirs = processes.analyze()
    _at_most("`analyze`, steel 45", "pyLife's Elementary", ours.seconds, theirs.seconds, 1)
    ours, theirs = processes.help_text()
    _at_most("`--help`", "importing pyLife's woehler", ours.seconds, theirs.seconds, 1 / 3)


def _pdf(folder):
    ours, theirs = processes.build(folder)
    _at_most("`build`, one PDF", "`weasyprint` on its HTML", ours.seconds, theirs.seconds, 1.5)
    _row("`build`, one PDF: memory", f"{ours.megabytes:.0f} MB", "", "", "< 300 MB", ours.megabytes < 300)


def _released_analysis(folder):
    ours, theirs = released.analyze(folder)
    _faster("`analyze`, 50 series of 12, 2 cores", "0.1.0", ours.seconds, theirs.seconds, 3)


def _released_builds(folder):
    ours, theirs = released.default_build(folder)
    _faster("`build`, both languages, 2 cores", "0.1.0", ours.seconds, theirs.seconds, 1.4)
    ours, theirs = released.protocol(folder)
    _at_most("`build`, one protocol as PDF", "the report of 0.1.0", ours.seconds, theirs.seconds, 0.6)


def _batch(folder):
    two, one = processes.batch(folder)
    _faster("40 PDFs in one `build`, 2 cores", "1 core", two.seconds, one.seconds, 1.7)


def _sizes(folder):
    _growth("100,000 specimens", "10,000", *processes.more_specimens(folder))
    _growth("40 series", "4 series", *processes.more_series(folder))


def _long_protocol(folder):
    work, (larger, smaller) = "500 series of 12 as a protocol", processes.long_protocol(folder)
    _at_most(f"{work}: time", "50 series", larger.seconds, smaller.seconds, 10)
    _row(f"{work}: memory", f"{larger.megabytes:.0f} MB", "", "", "< 2 GB", larger.megabytes < 2000)


def _preview(folder):
    _at_most("the workbench's preview after an edit", "a cold HTML build", *preview.times(folder), preview.TARGET)


def _archive(folder):
    _at_most("`archive add` to 1,000 records", "to none", *archive.times(), archive.TARGET)


def _fits(folder):
    for one in fits.compare_fits():
        _faster(one.work, one.peer, one.ours, one.theirs, one.target)


def _counting(folder):
    for kind in counting.HISTORIES:
        work = f"counting 5 million points, {kind}"
        _at_most(work, "pyLife's FourPointDetector", *counting.times(kind), counting.TARGET)


# A child's peak memory counts its parent's, so the commands go first, while this process is small.
GROUPS = {
    "peers": _peers,
    "pdf": _pdf,
    "analysis": _released_analysis,
    "builds": _released_builds,
    "batch": _batch,
    "sizes": _sizes,
    "protocol": _long_protocol,
    "preview": _preview,
    "archive": _archive,
    "fits": _fits,
    "counting": _counting,
}


def main():
    chosen = sys.argv[1:] or GROUPS
    if set(chosen) - GROUPS.keys():
        sys.exit(f"usage: python -m benchmarks [{' | '.join(GROUPS)}]...")
    processes.compile_package(processes.ROOT)
    print("| work | ours | beside | ratio | target | met |\n|---|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        for name in filter(chosen.__contains__, GROUPS):
            GROUPS[name](Path(folder))
    names = {"numpy", "scipy", "weasyprint", "lifelines", "pylife"}
    libraries = ", ".join(sorted({f"{one.name} {one.version}" for one in distributions() if one.name.lower() in names}))
    machine = f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores"
    print(f"\n{machine}; Python {platform.python_version()}, {libraries}")


if __name__ == "__main__":
    main()
