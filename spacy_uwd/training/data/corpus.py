"""Read training corpora of any format as samples, and convert samples to Docs."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path

import regex
from spacy.tokens import Doc, DocBin
from spacy.vocab import Vocab

from spacy_uwd.core.storage import write_file
from spacy_uwd.files.corpora.reader import Sentence, read_sentences
from spacy_uwd.files.corpora.samples import Sample, make_samples
from spacy_uwd.files.paths import list_files
from spacy_uwd.files.reader import Reader
from spacy_uwd.pipeline.doc_bins import read_doc_bin

# Placeholder tags for an untagged corpus.
_PLACEHOLDER_TAGS = (
    ("WORD", regex.compile(r".*\p{Han}.*")),
    ("LATIN", regex.compile(r".*\p{L}.*")),
    ("NUM", regex.compile(r".*\p{N}.*")),
)
_HELD_OUT_BLOCKS = 10


def read_samples(
    path: str | Path, corpus_format: str = "auto", encoding: str | None = None
) -> list[Sample]:
    """Read the samples of a corpus, which is a file or a folder."""
    return list(make_samples(map(_with_tags, _sentences(path, corpus_format, Reader(encoding)))))


def hold_out(samples: list[Sample], share: float) -> tuple[list[Sample], list[Sample]]:
    """Split the samples into a training part and a held-out part.

    The end of each tenth is held out, so the whole corpus is represented and few articles are cut.
    """
    blocks = min(_HELD_OUT_BLOCKS, max(int(len(samples) * share), 1))
    parts: tuple[list[Sample], list[Sample]] = ([], [])
    for at, sample in enumerate(samples, 1):
        parts[(-at * blocks / len(samples)) % 1 < share].append(sample)
    return parts


def write_samples(samples: list[Sample], path: Path) -> None:
    vocab = Vocab()
    docs = DocBin(["TAG"], docs=(reference_doc(sample, vocab) for sample in samples))
    write_file(path, docs.to_bytes())


def reference_doc(sample: Sample, vocab: Vocab) -> Doc:
    words = [sample.text[start:end] for start, end in zip(sample.starts, sample.ends, strict=True)]
    spaces = [end < start for end, start in zip(sample.ends, [*sample.starts[1:], 0], strict=True)]
    return Doc(vocab, words=words, spaces=spaces, tags=sample.tags)


def _sentences(path: str | Path, corpus_format: str, reader: Reader) -> Iterator[Sentence]:
    for file in list_files([path]):
        yield from (
            read_doc_bin(file)
            if file.suffix == ".spacy"
            else read_sentences(file, reader, corpus_format)
        )


def _with_tags(sentence: Sentence) -> Sentence:
    return [(word, tag or _placeholder_tag(word)) for word, tag in sentence]


def _placeholder_tag(word: str) -> str:
    return next((tag for tag, pattern in _PLACEHOLDER_TAGS if pattern.fullmatch(word)), "PUNCT")
