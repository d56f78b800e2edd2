"""Find the runs of an HTML page's source that are shown as text.

Lexbor parses the page as the HTML standard says, but its tree has no offsets. So each run that may
be text gets a label first, and the labels that end up in text nodes tell which runs are.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from enum import IntEnum
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from selectolax.lexbor import LexborNode

_CODE_TAGS = {"code", "kbd", "samp"}
SKIPPED_TAGS = {
    *_CODE_TAGS,
    *("rt", "rp", "rtc", "script", "style", "template", "noscript", "svg", "math", "nav"),
    *("select", "textarea", "iframe", "noembed", "noframes"),
}
_SPACED_TAGS = {"img", "svg", "math", *_CODE_TAGS}
_PREFORMATTED_TAGS = {"pre", "listing", "plaintext", "xmp"}
_BLOCK_TAGS = {
    *_PREFORMATTED_TAGS,
    *("address", "article", "aside", "blockquote", "body", "br", "button", "caption", "center"),
    *("dd", "details", "div", "dl", "dt", "fieldset", "figcaption", "figure", "footer", "form"),
    *("h1", "h2", "h3", "h4", "h5", "h6", "header", "hr", "label", "legend", "li", "main", "nav"),
    *("ol", "p", "section", "summary", "table", "td", "th", "title", "tr", "ul"),
    *("datalist", "dialog", "dir", "hgroup", "menu", "optgroup", "option", "search"),
}
# A browser that runs scripts reads `noscript` as raw text, as it does `noframes`. A `code` that is
# left open would be reopened in every later paragraph, but `samp` ends with its paragraph.
_STAND_INS = {"noscript": "noframes", "code": "samp"}
# The parser ignores these tags outside a table, as in a block of Markdown that continues one.
_TABLE_STAND_INS = dict.fromkeys(("tr", "td", "th"), "div")
_TABLE = re.compile(r"(?i)<table\b")
# The parser reopens each of these in every later paragraph if it is left open, and none of them
# changes the text. So an empty element stands in for them.
_FORMATTING_TAGS = {
    *("a", "b", "big", "em", "font", "i", "nobr", "s", "small", "strike", "strong", "tt", "u"),
}
# These are empty, or are closed by the next of their kind.
_UNNESTED_TAGS = {
    *("area", "base", "br", "col", "embed", "hr", "img", "input", "link", "meta", "param"),
    *("source", "track", "wbr", "dd", "dt", "li", "option", "p", "rp", "rt", "td", "th", "tr"),
}
# The parser's time grows with the square of the depth.
_MAX_DEPTH = 500
_TAG = re.compile(r"(?ai)<(/?)([a-z][\w:.-]{0,63})(?=[\s/>])(?=([^<>]*/>)?)")
# Text can start only at the top of the page or after a `>`.
_TEXT = r"(?<![^>])(?P<text>(?:[^<>]+|<(?![A-Za-z/!?]))+>?|>)"
_HTML_RUN = re.compile(_TEXT)
_XHTML_RUN = re.compile(rf"(?s)<!\[CDATA\[(?P<cdata>.*?)(?:\]\]>|\Z)|{_TEXT}")
# A label would move the white space between two tags into the body, so a form feed stands for it.
_LABEL = re.compile(r"\x01(\d+),(\d+)([;!])|\f\n?")


class Gap(IntEnum):
    """What separates two runs. The greatest one counts."""

    NONE = 0
    # White space with a line break of the source.
    WRAP = 1
    SPACE = 2
    BLOCK = 3


class Run(NamedTuple):
    start: int
    end: int
    gap_before: Gap
    is_preformatted: bool
    is_cdata: bool


def text_runs(page: str, is_xhtml: bool) -> list[Run]:
    """Return the runs in the order of the source."""
    from selectolax.lexbor import LexborHTMLParser

    tree = LexborHTMLParser(_with_stand_ins(_with_labels(page, is_xhtml)))
    runs, gap, preformatted = list[Run](), Gap.NONE, 0
    for node, tag, is_start in _walk(tree.root):
        if tag in _BLOCK_TAGS:
            gap = Gap.BLOCK
            if tag in _PREFORMATTED_TAGS:
                preformatted += 1 if is_start else -1
        elif tag in _SPACED_TAGS:
            gap = max(gap, Gap.SPACE)
        elif tag == "-text" and is_start:
            for label in _LABEL.finditer(node.text_content or ""):
                if label[1]:
                    start, end = int(label[1]), int(label[2])
                    runs.append(Run(start, end, gap, preformatted > 0, label[3] == "!"))
                    gap = Gap.NONE
                elif "\n" in label[0]:
                    gap = max(gap, Gap.BLOCK if preformatted else Gap.WRAP)
                else:
                    gap = max(gap, Gap.SPACE)
    return _in_source_order(runs)


def _in_source_order(runs: list[Run]) -> list[Run]:
    """Sort the runs, and separate those that were not neighbours in the tree.

    The two orders differ because the parser moves stray text out of a table.
    """
    order = sorted(range(len(runs)), key=lambda index: runs[index].start)
    return [
        runs[index] if index == previous + 1 else runs[index]._replace(gap_before=Gap.BLOCK)
        for previous, index in zip([-1, *order], order, strict=False)
    ]


def _with_labels(page: str, is_xhtml: bool) -> str:
    def labelled(run: re.Match[str]) -> str:
        if run.lastgroup == "cdata":
            return f"\x01{run.start('cdata')},{run.end('cdata')}!"
        if not run[0].strip(" \t\n"):
            return "\f\n" if "\n" in run[0] else "\f"
        return f"\x01{run.start()},{run.end()};{run[0]}"

    # Nothing of the page's own may look like a label, not even as a character reference.
    plain = page.replace("&", "_").replace("\x01", "_").replace("\f", " ")
    return (_XHTML_RUN if is_xhtml else _HTML_RUN).sub(labelled, plain)


class _Nesting:
    """Counts the open elements, so that those beyond a limit can be made empty."""

    def __init__(self) -> None:
        self._depth = 0
        self._kept, self._emptied = Counter[str](), Counter[str]()

    def is_too_deep(self, name: str, is_end: bool) -> bool:
        if name in _UNNESTED_TAGS:
            return False
        if is_end:
            was_emptied = self._emptied[name] > 0
            if was_emptied:
                self._emptied[name] -= 1
            elif self._kept[name]:
                self._kept[name] -= 1
                self._depth -= 1
            return was_emptied
        # These decide whether their text is read and how, so only their own depth counts.
        is_needed = name in SKIPPED_TAGS or name in _PREFORMATTED_TAGS or name in ("table", "title")
        if (self._kept[name] if is_needed else self._depth) >= _MAX_DEPTH:
            self._emptied[name] += 1
            return True
        self._kept[name] += 1
        self._depth += 1
        return False


def _with_stand_ins(page: str) -> str:
    stand_ins = _STAND_INS if _TABLE.search(page) else _STAND_INS | _TABLE_STAND_INS
    nesting = _Nesting()

    def renamed(tag: re.Match[str]) -> str:
        name = tag[2].lower()
        # XHTML's `<script/>` or `<title/>` would swallow the rest of the page.
        if tag[3] and not tag[1] and (name in SKIPPED_TAGS or name in ("title", "pre")):
            return "<img" if name in _SPACED_TAGS else "<link"
        name = stand_ins.get(name, name)
        if name in _FORMATTING_TAGS or nesting.is_too_deep(name, is_end=bool(tag[1])):
            return "<hr" if name in _BLOCK_TAGS else "<wbr"
        return f"<{tag[1]}{name}"

    return _TAG.sub(renamed, page)


def _walk(root: LexborNode | None) -> Iterator[tuple[LexborNode, str, bool]]:
    """Yield each node at its start and at its end. Pages nest too deeply for recursion."""
    ancestors: list[tuple[LexborNode, str]] = []
    node = root
    while node is not None or ancestors:
        if node is None:
            parent, tag = ancestors.pop()
            yield parent, tag, False
            node = parent.next
        else:
            tag = node.tag or ""
            yield node, tag, True
            ancestors.append((node, tag))
            node = None if tag in SKIPPED_TAGS else node.first_child
