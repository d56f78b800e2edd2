"""An analyzer's scores and commonest errors on segmented sentences."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise

from spacy_uwd.engine.analyzer import Analyzer
from spacy_uwd.engine.document import AnalyzedText
from spacy_uwd.engine.results.annotations import is_improper
from spacy_uwd.files.corpora.samples import SAMPLE_CHARACTERS
from spacy_uwd.files.corpora.segmented import SegmentedText, with_latin_spaces
from spacy_uwd.finetuning.scoring import (
    DetectionScorer,
    Offsets,
    Scores,
    WordScorer,
    is_single_character,
)
from spacy_uwd.text.sentences import context

_MAX_ERRORS = 20
_HELD_OUT_EVERY = 5
_MIN_HELD_OUT = 2


@dataclass
class CutError:
    """One string's true words and found words, with the first place where they differ."""

    true: tuple[str, ...]
    found: tuple[str, ...]
    count: int
    place: str
    example: str


@dataclass
class Evaluation:
    scores: Scores
    errors: list[CutError]


def evaluate(analyzer: Analyzer, sentences: Sequence[SegmentedText]) -> Evaluation:
    words, detection = WordScorer(analyzer.lexicon), DetectionScorer(analyzer.lexicon)
    errors: dict[tuple[tuple[str, ...], ...], CutError] = {}
    for lines in _documents(map(with_latin_spaces, sentences)):
        text = "".join(line.text + "\n" for line in lines)
        starts = [0, *accumulate(len(line.text) + 1 for line in lines[:-1])]
        true = {
            (at + a, at + b) for at, line in zip(starts, lines, strict=True) for a, b in line.spans
        }
        analyzed = AnalyzedText(analyzer, text)
        found = {(w.start_char, w.end_char) for w in analyzed.words() if not w.text.isspace()}
        words.add(text, found, true)
        detection.add(text, _single_characters(analyzed), true)
        for start, end in _differences(true, found):
            key = _words_in(text, true, start, end), _words_in(text, found, start, end)
            if key not in errors:
                number = bisect_right(starts, start) - 1
                line, at = lines[number], starts[number]
                errors[key] = CutError(
                    *key, 0, line.place, context(line.text, start - at, end - at)
                )
            errors[key].count += 1
    commonest = sorted(errors.values(), key=lambda error: -error.count)[:_MAX_ERRORS]
    return Evaluation(words.scores() | detection.scores(), commonest)


def hold_out(
    sentences: Sequence[SegmentedText],
) -> tuple[list[SegmentedText], list[SegmentedText]]:
    """Return the sentences to learn from, and those to score, if there are enough.

    Copies of a sentence stay together, or the score would reward learning it by heart.
    """
    texts = list(dict.fromkeys(sentence.text for sentence in sentences))
    chosen = set(texts[_HELD_OUT_EVERY - 1 :: _HELD_OUT_EVERY])
    if len(chosen) < _MIN_HELD_OUT:
        return list(sentences), []
    return [s for s in sentences if s.text not in chosen], [
        s for s in sentences if s.text in chosen
    ]


def word_offsets(analyzer: Analyzer, text: str) -> list[Offsets]:
    spans, end = [], 0
    for word in analyzer.cut(text):
        end = text.index(word, end) + len(word)
        spans.append((end - len(word), end))
    return spans


def _documents(sentences: Iterable[SegmentedText]) -> Iterator[list[SegmentedText]]:
    """Yield runs of sentences about as long as a news item, since words that recur are evidence."""
    lines, size = [], 0
    for sentence in sentences:
        lines.append(sentence)
        size += len(sentence.text) + 1
        if size >= SAMPLE_CHARACTERS:
            yield lines
            lines, size = [], 0
    if lines:
        yield lines


def _single_characters(analyzed: AnalyzedText) -> dict[int, bool]:
    singles = (piece.start_char for piece in analyzed.pieces() if is_single_character(piece.text))
    return {at: is_improper(analyzed.results, at, at + 1) for at in singles}


def _differences(true: set[Offsets], found: set[Offsets]) -> Iterator[Offsets]:
    """Yield the shortest ranges that both cuts share, and inside which they differ."""
    true_edges, found_edges = ({at for span in spans for at in span} for spans in (true, found))
    disputed = sorted(true_edges ^ found_edges)
    for start, end in pairwise(sorted(true_edges & found_edges)):
        if bisect_right(disputed, start) < bisect_right(disputed, end):
            yield start, end


def _words_in(text: str, spans: set[Offsets], start: int, end: int) -> tuple[str, ...]:
    return tuple(text[a:b] for a, b in sorted(s for s in spans if start <= s[0] < end))
