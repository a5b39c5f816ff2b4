"""Every speed target, measured in one run and printed as the table of docs/performance.md: `make bench`."""

import os
import platform
import tempfile
from importlib.metadata import version
from pathlib import Path

from benchmarks import archive, fits, processes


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


def main():
    # A child's peak memory counts its parent's, so the commands go first, while this process is small.
    print("| work | ours | beside | ratio | target | met |\n|---|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        ours, theirs = processes.analyze()
        _at_most("`analyze`, steel 45", "pyLife's Elementary", ours.seconds, theirs.seconds, 1)
        ours, theirs = processes.help_text()
        _at_most("`--help`", "importing pyLife's woehler", ours.seconds, theirs.seconds, 1 / 3)
        ours, theirs = processes.build(folder)
        _at_most("`build`, one PDF", "`weasyprint` on its HTML", ours.seconds, theirs.seconds, 1.5)
        _row("`build`, one PDF: memory", f"{ours.megabytes:.0f} MB", "", "", "< 300 MB", ours.megabytes < 300)
        two, one = processes.batch(folder)
        _faster("40 PDFs in one `build`, 2 cores", "1 core", two.seconds, one.seconds, 1.7)
        _growth("100,000 specimens", "10,000", *processes.more_specimens(folder))
        _growth("40 series", "4 series", *processes.more_series(folder))
    _at_most("`archive add` to 1,000 records", "to none", *archive.times(), archive.TARGET)
    for one in fits.compare_fits():
        _faster(one.work, one.peer, one.ours, one.theirs, one.target)
    libraries = ", ".join(f"{name} {version(name)}" for name in ("numpy", "scipy", "weasyprint", "lifelines", "pylife"))
    machine = f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores"
    print(f"\n{machine}; Python {platform.python_version()}, {libraries}")


if __name__ == "__main__":
    main()
