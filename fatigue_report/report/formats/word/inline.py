"""The text, pictures and fields within one paragraph."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace

from fatigue_report.language.numbers import NO_BREAK
from fatigue_report.report.assets import FONT_FAMILY
from fatigue_report.report.formats.word.blocks import Look, Paragraph, Picture, Text, text_width
from fatigue_report.report.formats.word.cascade import Node, Style

# Whoever edits the file must have its font, and this is the nearest that every computer with Word has.
_WORDS_FONT = "Times New Roman"
_SPACE = re.compile("[ \t\r\n\f]+")
_FIELDS = {"counter(page)": "PAGE", "counter(pages)": "NUMPAGES"}
_ALIGNMENTS = {"center": "center", "right": "right", "end": "right", "justify": "both"}


@dataclass(frozen=True)
class Setting:
    """What an element takes from those around it, besides CSS. `picture` gives that of an <img>, if it has one."""

    picture: Callable[[Node], Picture | None]
    width: float
    language: str
    role: str = "Body Text"
    link: str = ""


def bookmark(anchor: str) -> str:
    return "_" + re.sub("[^A-Za-z0-9]", "_", anchor.lstrip("#"))[:39]


def look_of(style: Style, language: str) -> Look:
    font, weight = style["font-family"].partition(",")[0].strip("\"' "), style["font-weight"]
    return Look(
        _WORDS_FONT if font in (FONT_FAMILY, "serif", "") else font,
        round(2 * style.size) / 2,
        weight in ("bold", "bolder") or (weight.isdigit() and int(weight) >= 600),
        style["font-style"] in ("italic", "oblique"),
        style.color("color") or "000000",
        language,
    )


def _sized(node: Node, picture: Picture, width: float) -> Picture:
    style = node.style
    wanted = style.length("width", width) / picture.width or style.length("height") / picture.height or 1
    widest = min(style.length("max-width", width) or width, width) / picture.width
    scale = min(wanted, widest, style.length("max-height") / picture.height or wanted)
    return replace(picture, width=scale * picture.width, height=scale * picture.height)


class _Gatherer:
    def __init__(self, paragraph: Paragraph, indent: float) -> None:
        self.paragraph, self._indent = paragraph, indent
        self.pieces = paragraph.pieces

    def _last(self) -> str:
        """A paragraph begins as a line does."""
        last = self.pieces[-1] if self.pieces else Text("\n", self.paragraph.look)
        return last.text[-1:] if isinstance(last, Text) else ""

    def trim(self, signs: str = " ") -> None:
        while self.pieces and isinstance(last := self.pieces[-1], Text) and last.text.endswith(tuple(signs)):
            last.text = last.text.rstrip(signs)
            if not last.text:
                self.pieces.pop()

    def _put(self, text: str, look: Look, link: str = "") -> None:
        last = self.pieces[-1] if self.pieces else None
        if isinstance(last, Text) and (last.look, last.link, last.code) == (look, link, ""):
            last.text += text
        elif text:
            self.pieces.append(Text(text, look, link=link))

    def _new_line(self) -> None:
        self.trim()
        if self._last() != "\n":
            self._put("\n", self.paragraph.look)

    def add(self, children: Iterable[Node | str], style: Style, look: Look, setting: Setting) -> None:
        for child in children:
            if isinstance(child, Node):
                self._element(child, look, setting)
                continue
            text = _SPACE.sub(" ", child)
            text = text.lstrip(" ") if self._last() in (" ", "\n", "\t") else text
            if style["visibility"] == "hidden":
                text = NO_BREAK * bool(text.strip())
            elif style["white-space"] == "nowrap" and self.paragraph.wraps:
                text = text.replace(" ", NO_BREAK)
            self._put(text, look, setting.link)

    def _field(self, node: Node, look: Look) -> None:
        call = node.attributes["call"]
        if call.startswith("leader"):
            self.trim()
            self._put("\t", look)
            self.paragraph.leader = 1
        elif call in _FIELDS:
            self.pieces.append(Text("1", look, _FIELDS[call]))
        else:
            self.pieces.append(Text("", look, f"PAGEREF {bookmark(node.attributes['href'])} \\h"))

    def _element(self, node: Node, outer: Look, setting: Setting) -> None:
        style, attributes = node.style, node.attributes
        look = replace(look_of(style, attributes.get("lang", outer.language)), frame=style.border("top") or outer.frame)
        if outer.position != "baseline" or node.tag in ("sup", "sub"):
            # Word makes these smaller itself.
            own = "superscript" if node.tag == "sup" else "subscript"
            look = replace(look, size=outer.size, position=own if outer.position == "baseline" else outer.position)  # type: ignore[arg-type]
        if node.tag == "field":
            self._field(node, look)
        elif node.tag == "br":
            self._put("\n", outer)
        elif node.tag == "img":
            picture = setting.picture(node)
            self.pieces.append(
                _sized(node, picture, setting.width) if picture else Text(attributes.get("alt", ""), look)
            )
        else:
            link = bookmark(attributes["href"]) if attributes.get("href", "").startswith("#") else setting.link
            self._span(node, outer, look, replace(setting, link=link))

    def _span(self, node: Node, outer: Look, look: Look, setting: Setting) -> None:
        style, leads = node.style, not self.pieces
        margin = style.length("margin-left")
        hanging = leads and (self._indent if style["position"] == "absolute" else max(-margin, 0))
        own_line = style["display"] == "block" and not hanging
        if own_line:
            self._new_line()
        elif margin > 0 and self._last() not in (" ", "\n"):
            self._put(" ", outer)
        self.add(node.children, style, look, setting)
        if hanging:
            self.paragraph.hanging = hanging
            self._put("\t", look)
        elif own_line:
            self._new_line()
        elif style["display"] == "inline-block":
            filler = "_" if style.border("bottom") else NO_BREAK
            spare = max(style.length("width"), style.length("min-width")) - text_width(_text(node), look)
            self._put(filler * round(spare / text_width(filler, look)), look)


def _text(node: Node) -> str:
    return "".join(child if isinstance(child, str) else _text(child) for child in node.children)


def paragraph_of(children: Iterable[Node | str], style: Style, setting: Setting) -> Paragraph:
    """`style` is that of the block that holds them."""
    look, spacing = look_of(style, setting.language), style["line-height"]
    line = (
        style.size * float(spacing) if re.fullmatch(r"\d*\.?\d+", spacing) else style.length("line-height", style.size)
    )
    align, wraps = _ALIGNMENTS.get(style["text-align"], "left"), style["white-space"] != "nowrap"
    gatherer = _Gatherer(
        Paragraph([], setting.role, look, max(line, 1.15 * look.size), align, wraps), style.length("padding-left")
    )
    gatherer.add(children, style, look, setting)
    gatherer.trim(" \n")
    gatherer.paragraph.leader *= setting.width
    return gatherer.paragraph
