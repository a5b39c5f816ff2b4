"""Draws the LaTeX of templates/equations/*.toml as SVG: `python tools/make_equations.py`.

WeasyPrint has no MathML, and drawing the equations at every build would add an eighth to its time.
"""

from ziamath.config import config
from ziamath.zmath import Latex

from fatigue_report.report.equations import FOLDER, equation_texts, in_language

SIZE = 14.5


def drawings() -> dict[str, str]:
    """By file name. The Ukrainian has a file of its own only where it differs."""
    # Plain paths: WeasyPrint draws them faster than symbols that are defined and then used.
    config.svg2, config.precision = False, 2
    files = {}
    for name, latex in equation_texts().items():
        english, ukrainian = (in_language(latex, language) for language in ("en", "uk"))
        files[f"{name}.svg"] = Latex(english, size=SIZE).svg()
        if ukrainian != english:
            files[f"{name}.uk.svg"] = Latex(ukrainian, size=SIZE).svg()
    return files


if __name__ == "__main__":
    for stale in FOLDER.glob("*.svg"):
        stale.unlink()
    for file_name, svg in drawings().items():
        (FOLDER / file_name).write_text(svg, encoding="utf-8")
