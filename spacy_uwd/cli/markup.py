"""Where a line of the proofreading page touches markup, which no correction may damage."""

from __future__ import annotations

import re

from spacy_uwd.files.documents.passages import Passage

# These are plain text where they stand, but an edit beside them could make them markup.
_ACTIVE = {"markdown": "*_`[]\\<>~|&", "html": "<&", "srt": "<", "vtt": "<&"}
_HIDDEN_CONTENT = re.compile(r"(?i)<(?:img|code|kbd|samp|svg|math)\b")
_LINK_TAG = re.compile(r"(?i)</?a[\s>]")
_EMPHASIS_OR_WRAP = re.compile(r"[*_~\n]")
# The text of such a link is also the name of its address.
_SHORTCUT_LINK = re.compile(r"[*_~]*\](?!\(|\[[^\]])")


def find_markup(
    passage: Passage, start: int, end: int, input_format: str
) -> tuple[list[int], list[tuple[int, bool]]]:
    """Return the locked characters and the joints of a line, by their offsets in it."""
    if input_format not in _ACTIVE:
        return [], []
    spans = [passage.span(at, at + 1) for at in range(start, end)]
    gaps = _hidden_gaps(passage, start, end, spans)
    locked, joints, link_start = set(), [], 0
    for at, character in enumerate(passage.text[start:end]):
        written = passage.original[slice(*spans[at])]
        is_stand_in = not (written.isspace() or written.startswith("&"))
        hides = character.isspace() and (is_stand_in or _HIDDEN_CONTENT.search(gaps[at + 1]))
        if hides or (written == character and character in _ACTIVE[input_format]):
            locked.add(at)
    for at, gap in enumerate(gaps):
        if input_format == "markdown" and gap.strip(" \t"):
            joints.append((at, bool(_EMPHASIS_OR_WRAP.search(gap))))
            if _SHORTCUT_LINK.match(gap):
                locked.update(range(link_start, at))
            link_start = at if "[" in gap else link_start
        elif _LINK_TAG.search(gap):
            joints.append((at, False))
    return sorted(locked), joints


def _hidden_gaps(passage: Passage, start: int, end: int, spans: list[tuple[int, int]]) -> list[str]:
    """Return what is hidden before each character of a line, and after the last."""
    before = passage.span(start - 1, start)[1] if start else 0
    after = passage.span(end, end + 1)[0] if end < len(passage.text) else len(passage.original)
    edges = [before, *(edge for span in spans for edge in span), after]
    gaps = [passage.original[a:b] for a, b in zip(edges[::2], edges[1::2], strict=True)]
    # A space ends the mark of a heading, a list or a quotation, and any text may follow that.
    gaps[0] = re.sub(r"^[\s\d#>*+.)-]*\s", "", gaps[0])
    return gaps
