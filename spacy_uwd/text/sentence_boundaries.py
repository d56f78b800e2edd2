"""Sentence boundary detection by punctuation, quotation marks, brackets and line breaks."""

from __future__ import annotations

from collections.abc import Iterator

import regex

_QUOTES = {"“": "”", "‘": "’", "「": "」", "『": "』", '"': '"'}
_BRACKETS = {"（": "）", "(": ")", "【": "】", "[": "]", "〔": "〕", "［": "］"}
_TITLES = {"《": "》", "〈": "〉"}
# Each closing mark's opening mark. Chinese text often mixes the two widths of parentheses.
_OPENER_OF = {close: open_ for open_, close in (_QUOTES | _BRACKETS | _TITLES).items()}
_ONE_WIDTH = str.maketrans("()｡﹗﹖．", "（）。！？.")
_FULL_STOP = "。"
_PAUSES = "，,、；;：:"

_LINE = regex.compile(r"[^\n\r\v\f\x85\u2028\u2029]+")
_VISIBLE = regex.compile(r"[^\s\p{Cf}]")
_PAIRED = regex.compile(f"[{regex.escape(''.join([*_OPENER_OF, *_OPENER_OF.values()]))}]")
_MARKS = regex.compile(r"[。！？!?.…]+")
# Emoji and tildes comment on the sentence before them.
_TRAILER = regex.compile(
    r"(?:[\s\p{Cf}\p{Extended_Pictographic}\p{Emoji_Modifier}\ufe0f～]|~(?!~[^~\s][^~]{0,200}~~))*"
)
# Matched backwards from a period: an item's number, an initial, or an abbreviation.
_TAKES_PERIOD = regex.compile(
    r"(?r)(?<![\p{L}\d])(?:\d{1,3}|[一二三四五六七八九十]{1,3}|[IVX]{1,4})"
    r"|(?<![A-Za-z\d])(?:[A-Za-z]|Ph|No|(?i:mrs?|ms|dr|prof|st|jr|sr|vs|etc|al|figs?|eq|vol|pp"
    r"|inc|ltd|co|corp))"
)
# Matched backwards from a quotation mark that opens speech, and not a phrase within a sentence.
_BEFORE_SPEECH = regex.compile(r"(?r)(?:^|[：:，,。！？!?.…”’」』）\"])[\s\p{Cf}]*")
_BEFORE_SENTENCE = regex.compile(r"(?r)(?:^|[。！？!?][”’」』）\"]*)[\s\p{Cf}]*")
# A citation or a closing tag belongs to the sentence before it. A link's text does not.
_CITATION = regex.compile(
    r"(?:\[\^\w{1,20}\]|[\[［【〔]\d{1,3}(?:[-–~,，、] ?\d{1,3}){0,9}[\]］】〕])"
    r"(?!（[!-~]+）)|</\w{1,10}>"
)
_EMPHASIS = regex.compile(r"\*{1,3}|(?<!\w)_{1,3}|_{1,3}(?!\w)|(?<=[。！？!?])_{1,3}|~~|`+")
_CODE = regex.compile(r"`[!-_a-~ ]{1,200}`")
# Marks of code and formulas: an image, a comparison, a placeholder, a quantifier and a factorial.
_OPERATOR = regex.compile(
    r"!(?=\[[^\]]{0,200}\]（)|![=<>]|(?<=[=*+<>（\[{\\|]|[!-~] ?,)[?!]"
    r"|(?<=\d|(?<![A-Za-z])[A-Za-z]|[A-Za-z\d]）)!"
    r"(?= ?[-+*/×÷=<>≤≥≈]|等于|[大小]于|[乘除]以|表示|的|是)"
)
# These look like one half of a pair: an interval, and an emoticon.
_UNPAIRED = regex.compile(
    r"[（\[][-+−.\w∞π/]{1,12} ?[,，] ?[-+−.\w∞π/]{1,12}[）\]]"
    r"|[:;=]-?(?:）|（(?![^。！？（]{0,200}）))"
)
_HAN = regex.compile(r"\p{Han}")


def sentence_starts(text: str) -> list[int]:
    """Return the start of each sentence but the first. White space goes with the one before."""
    starts, may_start = list[int](), False
    for match in _LINE.finditer(text):
        line = match[0].translate(_ONE_WIDTH).rstrip()
        if first := _VISIBLE.search(line):
            if may_start:
                starts.append(match.start() + first.start())
            starts += (match.start() + at for at in _starts_in(line))
            may_start = line[-1] not in "，,、"
    return starts


def _starts_in(line: str) -> Iterator[int]:
    for pattern in (_CODE, _OPERATOR, _UNPAIRED):
        line = pattern.sub(_without_marks, line)
    openers, closers = _pairs(line), _closing_emphasis(line)
    enclosed, opened = _enclosed(line, openers), set(openers.values())
    for marks in _MARKS.finditer(line):
        end = marks.end()
        while end < len(line):
            if citation := _CITATION.match(line, end):
                end = citation.end()
            elif end in closers or (line[end] in _OPENER_OF and end not in opened):
                end += 1
            else:
                break
        trailer = _TRAILER.match(line, end)
        start = trailer.end() if trailer else end
        if start == len(line) or line[start] in _PAUSES or _MARKS.match(line, start):
            continue
        if enclosed[marks.start()]:
            # Such a quotation can still end its sentence, as in 他说“好的。”
            closes_quotation = end > marks.end() and line[end - 1] in _QUOTES.values()
            ends = _FULL_STOP in marks[0] or line[start] in _QUOTES
            if not closes_quotation or not ends or enclosed[end]:
                continue
        if _is_terminal(line, marks.start(), marks.end(), end, start):
            yield start


def _without_marks(match: regex.Match[str]) -> str:
    """Replace the marks of a match, so that they end nothing and pair with nothing."""
    return _PAIRED.sub("#", _MARKS.sub(lambda marks: "#" * len(marks[0]), match[0]))


def _closing_emphasis(line: str) -> set[int]:
    """Return the offsets of Markdown's marks, such as **, where they close what they opened."""
    is_open, offsets = dict[str, bool](), set[int]()
    for mark in _EMPHASIS.finditer(line):
        if is_open.pop(mark[0], False):
            offsets.update(range(*mark.span()))
        # A star before a space is a bullet, and one after a digit multiplies.
        elif (
            line[mark.end() : mark.end() + 1].strip()
            and not line[mark.start() - 1 : mark.start()].isdigit()
        ):
            is_open[mark[0]] = True
    return offsets


def _is_terminal(line: str, first: int, stop: int, end: int, following: int) -> bool:
    """Judge the marks from `first` to `stop`, which closing marks follow up to `end`."""
    marks, before, after = line[first:stop], line[first - 1 : first], line[following]
    is_closed, is_spaced = end > stop, following > end
    if not marks.strip(".…"):
        if marks != ".":
            # An ellipsis is as often a pause.
            return is_closed
        if _TAKES_PERIOD.match(line, 0, first) or after.islower():
            return False
        return is_closed or is_spaced or bool(_HAN.match(before) and _HAN.match(after))
    # A URL or code may hold ? and !.
    return is_closed or is_spaced or not (before + marks + after).isascii()


def _pairs(line: str) -> dict[int, int]:
    """Map the offset of each closing mark to that of its opening mark. Stray ones are left out."""
    waiting: dict[str, list[int]] = {opener: [] for opener in _OPENER_OF.values()}
    pairs = {}
    for match in _PAIRED.finditer(line):
        mark = match[0]
        if mark in _OPENER_OF and waiting[_OPENER_OF[mark]]:
            pairs[match.start()] = waiting[_OPENER_OF[mark]].pop()
        elif mark == '"' and line[match.start() - 1 : match.start()].isdigit():
            # It stands for inches.
            continue
        elif mark in waiting:
            waiting[mark].append(match.start())
    return pairs


def _enclosed(line: str, pairs: dict[int, int]) -> bytearray:
    """Flag what is in a title, or in a quotation or brackets that are part of a sentence."""
    flags, reached = bytearray(len(line)), 0
    for start, end in sorted((start, end) for end, start in pairs.items()):
        before = _BEFORE_SPEECH if line[start] in _QUOTES else _BEFORE_SENTENCE
        stands_alone = before.match(line, 0, start) and line[end + 1 : end + 2] != "的"
        if end > reached and (line[start] in _TITLES or not stands_alone):
            inside = max(start + 1, reached)
            flags[inside:end], reached = b"\1" * (end - inside), end
    return flags
