"""Writes templates/fonts from matplotlib's STIXGeneral: `python tools/make_fonts.py`.

The faces are cut down to Latin, Greek, Cyrillic and the signs, and gain the raised and lowered digits that STIXGeneral
lacks (10⁶, log₁₀). The Open Font License reserves the original's name, so they are called Report Serif.
"""

from pathlib import Path

import matplotlib
from fontTools import subset
from fontTools.pens.transformPen import TransformPen
from fontTools.pens.ttGlyphPen import TTGlyphPen
from fontTools.ttLib import TTFont

SOURCE = Path(matplotlib.get_data_path()) / "fonts" / "ttf"
TARGET = Path(__file__).parent.parent / "templates" / "fonts"
FACES = {"Regular": "STIXGeneral", "Bold": "STIXGeneralBol", "Italic": "STIXGeneralItalic"}
BLOCKS = [(0x20, 0x17F), (0x2BC, 0x2BC), (0x391, 0x3C9), (0x400, 0x45F), (0x490, 0x491), (0x2010, 0x2033)]
SIGNS = "€№™←↑→↓−√∞≈≠≤≥∑∫⌀"
SMALL = {"⁰¹²³⁴⁵⁶⁷⁸⁹⁻": 270, "₀₁₂₃₄₅₆₇₈₉₋": -140}
SCALE = 0.68


def add_small_digits(font: TTFont) -> None:
    glyphs, names = font.getGlyphSet(), font.getBestCmap()
    for signs, rise in SMALL.items():
        for sign, model in zip(signs, "0123456789−", strict=True):
            source, name, pen = names[ord(model)], f"small{ord(sign):04X}", TTGlyphPen(None)
            glyphs[source].draw(TransformPen(pen, (SCALE, 0, 0, SCALE, 0, rise)))
            font["glyf"][name] = pen.glyph()
            font["hmtx"][name] = tuple(round(SCALE * metric) for metric in font["hmtx"][source])
            for table in font["cmap"].tables:
                if table.isUnicode():
                    table.cmap[ord(sign)] = name
    font.setGlyphOrder(font["glyf"].glyphOrder)


def make(style: str, source: str) -> None:
    font = TTFont(SOURCE / f"{source}.ttf", recalcTimestamp=False)
    cutter = subset.Subsetter(subset.Options(layout_features=["kern"], hinting=False, notdef_outline=True))
    cutter.populate(unicodes=[code for low, high in BLOCKS for code in range(low, high + 1)], text=SIGNS)
    cutter.subset(font)
    add_small_digits(font)
    family, face = "Report Serif", f"ReportSerif-{style}"
    for number, text in {1: family, 2: style, 3: face, 4: f"{family} {style}", 6: face}.items():
        font["name"].removeNames(nameID=number)
        font["name"].setName(text, number, 3, 1, 0x409)
    # The original's line is tall enough for its big operators, which are gone.
    font["hhea"].ascent = font["OS/2"].sTypoAscender = font["OS/2"].usWinAscent = 900
    font["hhea"].descent = font["OS/2"].sTypoDescender = -250
    font["OS/2"].usWinDescent = 250
    font["hhea"].lineGap = font["OS/2"].sTypoLineGap = 0
    font.save(TARGET / f"{face}.ttf")
    font.flavor = "woff2"
    font.save(TARGET / f"{face}.woff2")


if __name__ == "__main__":
    for style, source in FACES.items():
        make(style, source)
    (TARGET / "LICENSE").write_bytes((SOURCE / "LICENSE_STIX").read_bytes())
