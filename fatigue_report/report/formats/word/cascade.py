"""Markup as a tree in which each element has the CSS that reaches it. Only what Word can show is worked out."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

import cssselect2
import tinycss2
from lxml import html as lxml_html
from tinycss2.color3 import parse_color

SIDES = ("top", "right", "bottom", "left")
_POINTS = {"pt": 1, "mm": 72 / 25.4, "cm": 72 / 2.54, "in": 72, "px": 0.75}
_LENGTH = re.compile(r"(-?\d*\.?\d+)([a-z%]*)")
_INHERITED = (
    "color",
    "font-family",
    "font-style",
    "font-weight",
    "line-height",
    "text-align",
    "visibility",
    "white-space",
)
_LINES = ("none", "solid", "dashed", "dotted", "double")
_BROWSER = """
html, body, main, div, p, h1, h2, h3, h4, ol, ul, li, dl, dt, dd, figure, figcaption, caption, nav, section, header,
footer, address, blockquote, hr { display: block }
head, style, script, svg, [hidden] { display: none }
table { display: table }
tr { display: table-row }
th, td { display: table-cell }
h1, h2, h3, h4, th, b, strong { font-weight: 700 }
i, em { font-style: italic }
"""

_Declared = dict[str, Any]


@dataclass(frozen=True)
class Border:
    width: float
    color: str


@dataclass(frozen=True, eq=False)
class Style:
    """Lengths are given in points, and colours as six hexadecimal digits."""

    values: Mapping[str, Any] = field(default_factory=dict)
    size: float = 12

    def __getitem__(self, name: str) -> str:
        return str(self.values.get(name, ""))

    def length(self, name: str, whole: float = 0) -> float:
        return points(self[name], self.size, whole)

    def color(self, name: str) -> str | None:
        found = parse_color(self[name])
        shown = found is not None and not isinstance(found, str) and found.alpha
        return "".join(f"{round(255 * part):02X}" for part in found[:3]) if shown else None

    def border(self, side: str) -> Border | None:
        if self[f"border-{side}-style"] in ("", "none") or not (width := self.length(f"border-{side}-width")):
            return None
        return Border(width, self.color(f"border-{side}-color") or self.color("color") or "000000")

    def within(self, declared: _Declared) -> "Style":
        """The style of a child that declares these."""
        own = {name: value for name, value in declared.items() if value != "inherit"}
        inherited = {name: self.values[name] for name in _INHERITED if name in self.values}
        return Style(inherited | own, points(own.get("font-size", ""), self.size, self.size) or self.size)


@dataclass
class Node:
    """An element. Generated content is a node too, and a page's number is one with the tag `field`."""

    tag: str
    style: Style
    children: list["Node | str"] = field(default_factory=list)
    attributes: Mapping[str, str] = field(default_factory=dict)

    @property
    def elements(self) -> list["Node"]:
        return [child for child in self.children if isinstance(child, Node)]


def points(text: str, size: float, whole: float = 0) -> float:
    """Zero for `auto` and whatever else is no length."""
    found = _LENGTH.fullmatch(text)
    return float(found[1]) * {**_POINTS, "em": size, "%": whole / 100}.get(found[2], 0) if found else 0


def _around(parts: list[str]) -> Iterator[tuple[str, str]]:
    """One to four values, for the four sides."""
    return zip(SIDES, (parts * 4)[:4] if len(parts) != 3 else [*parts, parts[1]], strict=False)


def _longhands(name: str, tokens: list[Any]) -> _Declared:
    if name == "content":
        return {name: tuple(tokens)}
    parts = [token.serialize() for token in tokens if token.type not in ("whitespace", "comment")]
    if name in ("margin", "padding"):
        return {f"{name}-{side}": part for side, part in _around(parts)}
    if name in ("border-color", "border-width", "border-style"):
        return {name.replace("-", f"-{side}-"): part for side, part in _around(parts)}
    if name == "border" or name.removeprefix("border-") in SIDES:
        kinds = {"width" if _LENGTH.fullmatch(part) else "style" if part in _LINES else "color": part for part in parts}
        edges = [f"border-{side}" for side in SIDES] if name == "border" else [name]
        return {f"{edge}-{kind}": kinds.get(kind, "") for edge in edges for kind in ("width", "style", "color")}
    if name == "font" and (found := re.search(r"([\d.]+[a-z%]+) (?:/ (\S+) )?(.*)", " ".join(parts))):
        return {"font-size": found[1], "line-height": found[2] or "", "font-family": found[3]}
    return {"background-color" if name == "background" else name.removeprefix("page-"): " ".join(parts)}


def _declared(content: Iterable[Any]) -> _Declared:
    declared: _Declared = {}
    for one in content:
        if one.type == "declaration":
            declared |= _longhands(one.lower_name, one.value)
    return declared


def _generated(style: Style, attributes: Mapping[str, str]) -> Iterator[Node | str]:
    for token in style.values.get("content", ()):
        if token.type == "string":
            yield token.value
        elif token.type == "function":
            call = token.serialize()
            if call in ("counter(page)", "counter(pages)") or token.lower_name in ("target-counter", "leader"):
                yield Node("field", style, attributes={"call": call, "href": attributes.get("href", "")})


class Sheet:
    """The rules of a page for print. `pages` holds those of `@page`: by its selector, then by margin box or ""."""

    def __init__(self, markup: str) -> None:
        self._matcher = cssselect2.Matcher()
        self._styles: dict[tuple[Style, tuple[int, ...], str], Style] = {}
        self.pages: dict[str, dict[str, _Declared]] = {"": {"": {}}}
        root = lxml_html.document_fromstring(markup, lxml_html.HTMLParser(huge_tree=True, remove_comments=True))
        self._add(tinycss2.parse_stylesheet(_BROWSER), layer=0)
        for element in root.iter("style"):
            self._add(tinycss2.parse_stylesheet(element.text or ""))
        self.title: str = root.findtext("head/title") or ""
        self.root = self._node(cssselect2.ElementWrapper.from_html_root(root), Style())

    def _add(self, rules: Iterable[Any], layer: int = 1) -> None:
        for rule in rules:
            if rule.type == "qualified-rule":
                declared = _declared(tinycss2.parse_blocks_contents(rule.content))
                try:
                    selectors = cssselect2.compile_selector_list(rule.prelude)
                except cssselect2.SelectorError:
                    continue
                for selector in selectors:
                    self._matcher.add_selector(selector, (layer, declared))
            elif rule.type == "at-rule" and rule.content:
                prelude = tinycss2.serialize(rule.prelude).strip()
                if rule.lower_at_keyword == "media" and prelude in ("print", "all"):
                    self._add(tinycss2.parse_rule_list(rule.content))
                elif rule.lower_at_keyword == "page":
                    self._add_page(self.pages.setdefault(prelude, {}), tinycss2.parse_blocks_contents(rule.content))

    @staticmethod
    def _add_page(page: dict[str, _Declared], content: list[Any]) -> None:
        page.setdefault("", {}).update(_declared(content))
        for box in content:
            if box.type == "at-rule" and box.content:
                page.setdefault(box.lower_at_keyword, {}).update(_declared(tinycss2.parse_blocks_contents(box.content)))

    def page(self, *selectors: str) -> Node:
        """A page that these selectors apply to, with its margin boxes as children."""
        rules: dict[str, _Declared] = {}
        for selector in ("", *selectors):
            for name, declared in self.pages.get(selector, {}).items():
                rules.setdefault(name, {}).update(declared)
        style = self.root.style.within(rules.pop(""))
        boxes = {name: style.within(declared) for name, declared in rules.items()}
        return Node("page", style, [Node(name, box, list(_generated(box, {}))) for name, box in boxes.items()])

    def _style(self, parent: Style, rules: list[_Declared], own: str = "") -> Style:
        """Remembered, since the cells of a table share a few styles."""
        if (key := (parent, tuple(map(id, rules)), own)) not in self._styles:
            rules = [*rules, _declared(tinycss2.parse_blocks_contents(own))]
            self._styles[key] = parent.within({name: value for rule in rules for name, value in rule.items()})
        return self._styles[key]

    def _node(self, wrapper: Any, parent: Style) -> Node:
        element, rules = wrapper.etree_element, dict[str | None, list[_Declared]]()
        for *_, pseudo, (_, declared) in sorted(self._matcher.match(wrapper), key=lambda match: match[3][0]):
            rules.setdefault(pseudo, []).append(declared)
        style = self._style(parent, rules.get(None, []), element.get("style", ""))
        node = Node(element.tag, style, attributes=dict(element.attrib))
        if style["display"] == "none":
            return node

        def generated(pseudo: str) -> list[Node | str]:
            own = self._style(style, rules[pseudo]) if pseudo in rules else None
            return [Node("span", own, list(_generated(own, node.attributes)))] if own else []

        node.children = [*generated("before"), element.text or ""]
        for child in wrapper.iter_children():
            if (made := self._node(child, style)).style["display"] != "none":
                node.children.append(made)
            node.children.append(child.etree_element.tail or "")
        node.children += generated("after")
        return node
