"""Read the spoken text of SubRip and WebVTT subtitles."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise

from spacy_uwd.files.documents.builder import PassageBuilder
from spacy_uwd.files.documents.input_file import InputFile
from spacy_uwd.files.documents.masks import MaskedText, MaskWriter
from spacy_uwd.files.documents.passages import Passage

CUE_TIMING = re.compile(r"[ \t]*\d+:\d+[\d:.,]*[ \t]*-{1,2}>")
_TIME = re.compile(r"(?:(\d{1,9}):)?(\d{1,9}):(\d{1,9})(?:[.,](\d{1,9}))?")
_LINE = re.compile(r".*\n?")
_MARKUP = re.compile(r"<(/?[A-Za-z]+)(?![A-Za-z])[^<>]*>|<[\d:.]+>|\{\\[^{}]*\}")
# Whether a ruby reading follows the tag.
_STARTS_READING = {"rt": True, "rp": True, "/rt": False, "/rp": False, "/ruby": False, "rb": False}
# A cue or a pause that is shorter than this goes unseen.
_INSTANT_SECONDS = 0.1
_MAX_ROLLING_LINES = 4
_Span = tuple[int, int]


@dataclass
class _Cue:
    start: float = 0
    end: float = 0
    lines: list[_Span] = field(default_factory=list)
    # The first blank line after the text.
    ending: _Span | None = None


def read_subtitles(file: InputFile, builder: PassageBuilder) -> Iterator[Passage]:
    return builder.from_text([_extract_text(file.markup())], file.source)


def _extract_text(text: str) -> MaskedText:
    """Return the text of the cues. Each cue becomes a paragraph."""
    writer, previous, shown = MaskWriter(text), _Cue(), list[str]()
    for cue in _cues(text):
        lines = list(_spoken_spans(text, cue))
        said = ["".join(text[start:end] for start, end in line).strip() for line in lines]
        follows = previous.start < cue.start < previous.end + _INSTANT_SECONDS
        new = lines[_rolled_lines(shown, said, cue) if follows else 0 :]
        for line in new:
            for span in line:
                writer.keep_unescaped(*span)
        if new and cue.ending:
            writer.keep(*cue.ending)
        previous, shown = cue, said
    return writer.finish()


def _cues(text: str) -> Iterator[_Cue]:
    # Outside its cues WebVTT has a header, notes, styles and the cues' names.
    is_webvtt = text.lstrip().startswith("WEBVTT")
    cue, in_cue = _Cue(), False
    for line, following in pairwise(_LINE.finditer(text)):
        if CUE_TIMING.match(line[0]):
            yield cue
            start, end, *_ = *map(_seconds, _TIME.findall(line[0])), 0.0, 0.0
            cue, in_cue = _Cue(start, end), True
        elif not line[0].strip():
            cue.ending = cue.ending or line.span()
            # Only an empty line ends a cue. Automatic captions have lines of one space.
            in_cue &= line[0] != "\n"
        elif CUE_TIMING.match(following[0]) and (
            line[0].strip().isdecimal() or (is_webvtt and cue.lines and cue.ending)
        ):
            continue
        elif in_cue or not is_webvtt:
            cue.lines.append(line.span())
            cue.ending = None
    yield cue


def _seconds(time: tuple[str, ...]) -> float:
    hours, minutes, seconds, fraction = time
    return 3600 * int(hours or 0) + 60 * int(minutes) + float(f"{seconds}.{fraction}")


def _spoken_spans(text: str, cue: _Cue) -> Iterator[list[_Span]]:
    """Yield the ranges of each line that are neither markup nor ruby readings."""
    in_reading = False
    for start, end in cue.lines:
        spans = []
        for markup in _MARKUP.finditer(text, start, end):
            if not in_reading:
                spans.append((start, markup.start()))
            in_reading = _STARTS_READING.get((markup[1] or "").lower(), in_reading)
            start = markup.end()
        # The line break stays, in case the reading is never closed.
        yield [*spans, (end - text.endswith("\n", start, end) if in_reading else start, end)]


def _rolled_lines(shown: list[str], said: list[str], cue: _Cue) -> int:
    """Return how many lines at the top of a cue are still on the screen from the cue before."""
    if said == shown and cue.end - cue.start >= _INSTANT_SECONDS:
        # Nothing has rolled, so the words were said again.
        return 0
    counts = range(min(len(shown), len(said), _MAX_ROLLING_LINES), 0, -1)
    return next((count for count in counts if shown[-count:] == said[:count]), 0)
