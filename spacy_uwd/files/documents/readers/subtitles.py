"""Read the spoken text of SubRip and WebVTT subtitles."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import pairwise

from spacy_uwd.files.documents.builder import PassageBuilder
from spacy_uwd.files.documents.input_file import InputFile
from spacy_uwd.files.documents.masks import MaskedText, MaskWriter
from spacy_uwd.files.documents.passages import Passage

CUE_TIMING = re.compile(r"[ \t]*\d+:\d+[\d:.,]*[ \t]*-{1,2}>")
_LINE = re.compile(r".*\n?")
_MARKUP = re.compile(r"<rt>[^<]*|</?[A-Za-z][^<>]*>|<[\d:.]+>|\{\\[^{}]*\}")


def read_subtitles(file: InputFile, builder: PassageBuilder) -> Iterator[Passage]:
    return builder.from_text([_extract_text(file.markup())], file.source)


def _extract_text(text: str) -> MaskedText:
    """Return the text of the cues. Each cue becomes a paragraph."""
    writer = MaskWriter(text)
    # Outside its cues WebVTT has a header, notes, styles and the cues' names.
    is_webvtt = text.lstrip().startswith("WEBVTT")
    in_cue = False
    for line, following in pairwise(_LINE.finditer(text)):
        if CUE_TIMING.match(line[0]):
            in_cue = True
        elif not line[0].strip():
            if in_cue:
                writer.keep(*line.span())
            in_cue = False
        elif line[0].strip().isdecimal() and CUE_TIMING.match(following[0]):
            continue
        elif in_cue or not is_webvtt:
            start = line.start()
            for markup in _MARKUP.finditer(text, *line.span()):
                writer.keep_unescaped(start, markup.start())
                start = markup.end()
            writer.keep_unescaped(start, line.end())
    return writer.finish()
