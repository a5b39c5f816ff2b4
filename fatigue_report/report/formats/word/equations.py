"""LaTeX as an equation that Word can edit: latex2mathml reads it, and its few kinds of element are put in Word's terms.

The converters that exist for that last step break a power of a bracket, a root and an accent.
"""

import html
import re
from typing import Any
from xml.etree.ElementTree import Element

from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from latex2mathml.converter import convert_to_element

_BRACKETS = {"(": ")", "[": "]", "{": "}", "|": "|", "⌊": "⌋", "⌈": "⌉", "⟨": "⟩"}
_ACCENTS = {"^": "\u0302", "¯": "\u0305", "―": "\u0305", "~": "\u0303", "˙": "\u0307"}
_OPERATORS = {"∑", "∏", "∫"}
_END_OF_A_TERM = set("=<>≤≥≈→+−,;")
# Word's element, and the names of its parts in the order of MathML's.
_PARTS = {
    "mfrac": ("f", "num", "den"),
    "msub": ("sSub", "e", "sub"),
    "msup": ("sSup", "e", "sup"),
    "msubsup": ("sSubSup", "e", "sub", "sup"),
    "munder": ("limLow", "e", "lim"),
    "mover": ("limUpp", "e", "lim"),
}
_SCRIPTED = {
    "msub": ("sub",),
    "msup": ("sup",),
    "msubsup": ("sub", "sup"),
    "munder": ("sub",),
    "munderover": ("sub", "sup"),
}


def _made(tag: str, *children: Any, **properties: str) -> Any:
    element = OxmlElement(f"m:{tag}")
    if properties:
        element.append(
            _made(f"{tag}Pr", *(OxmlElement(f"m:{name}", {qn("m:val"): value}) for name, value in properties.items()))
        )
    element.extend(children)
    return element


def _run(text: str, **properties: str) -> Any:
    (letters := _made("t")).text = text
    letters.set(qn("xml:space"), "preserve")
    return _made("r", letters, **properties)


def _sign(element: Element) -> str:
    """An element's text, or that of its base if it has scripts."""
    return html.unescape((element[0] if element.tag in _SCRIPTED else element).text or "")


def _bracketed(items: list[Element]) -> list[Element]:
    """With each pair of brackets and what it holds as one element. LaTeX hangs a power on the closing one alone."""
    done: list[Element] = []
    opened: list[int] = []
    for item in items:
        if opened and _sign(item) == _BRACKETS[opening := _sign(done[opened[-1]])]:
            start, pair = opened.pop(), Element("mfenced", open=opening)
            pair.extend(done[start + 1 :])
            if item.tag in _SCRIPTED:
                item[0] = pair
            done[start:] = [item if item.tag in _SCRIPTED else pair]
        else:
            opened += [len(done)] * (_sign(item) in _BRACKETS)
            done.append(item)
    return done


def _row(items: list[Element]) -> list[Any]:
    made, items = [], _bracketed(items)
    while items:
        item = items.pop(0)
        if _sign(item) not in _OPERATORS:
            made += _converted(item)
            continue
        length = next((at for at, one in enumerate(items) if _sign(one) in _END_OF_A_TERM), len(items))
        limits = dict(zip(_SCRIPTED.get(item.tag, ()), item[1:], strict=True))
        parts = [_made(name, *(_converted(limits[name]) if name in limits else ())) for name in ("sub", "sup")]
        hidden = {f"{name}Hide": "1" for name in ("sub", "sup") if name not in limits}
        made.append(_made("nary", *parts, _made("e", *_row(items[:length])), chr=_sign(item), **hidden))
        del items[:length]
    return made


def _converted(element: Element) -> list[Any]:
    tag, text = element.tag, _sign(element)
    if tag == "mspace":
        ems = float(element.get("width", "0").removesuffix("em"))
        return [_run("\u2003" * round(ems) or "\u2009", nor="1")]
    if tag in ("mi", "mn", "mo", "mtext"):
        slanted = tag == "mi" and len(text) == 1 and text.isalpha() and element.get("mathvariant") != "normal"
        plain = tag == "mtext" or text == "~" or (len(text) > 1 and not text.isdigit())
        return [_run(text) if slanted else _run(text, nor="1") if plain else _run(text, sty="p")]
    if tag == "mfenced":
        opening = element.attrib["open"]
        return [_made("d", _made("e", *_row(list(element))), begChr=opening, endChr=_BRACKETS[opening])]
    if tag == "msqrt":
        return [_made("rad", _made("deg"), _made("e", *_row(list(element))), degHide="1")]
    if tag == "mroot":
        return [_made("rad", _made("deg", *_converted(element[1])), _made("e", *_converted(element[0])))]
    if tag == "mover" and _sign(element[1]) in _ACCENTS:
        return [_made("acc", _made("e", *_converted(element[0])), chr=_ACCENTS[_sign(element[1])])]
    if tag in _PARTS:
        name, *parts = _PARTS[tag]
        return [_made(name, *(_made(part, *_converted(child)) for part, child in zip(parts, element, strict=True)))]
    return _row(list(element))


def office_math(latex: str) -> Any:
    # A number with a decimal comma stays in one piece, or the comma would be spaced as in a list.
    latex = re.sub(r"(\d+)\\text\{,\}(\d+)", r"\\text{\1,\2}", latex)
    return _made("oMathPara", _made("oMath", *_converted(convert_to_element(latex))))
