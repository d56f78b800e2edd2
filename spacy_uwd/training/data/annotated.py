"""A sentence with words, tags and entities, in a form that survives changes to its words."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import accumulate
from typing import NamedTuple

from spacy_uwd.files.corpora.reader import Sentence

# The comment that marks an IOB2 file whose labels are less reliable than those of people.
MODEL_LABELLED = "# model-labelled"
# Universal NER's labels, in the order of the entity model's own.
ENTITY_KINDS = ("PER", "LOC", "ORG")


class NamedSpan(NamedTuple):
    """A range of a sentence's characters. The label is PER, LOC or ORG."""

    start: int
    end: int
    label: str


class Annotated(NamedTuple):
    words: Sentence
    # None if nobody labelled the sentence's entities.
    entities: list[NamedSpan] | None = None
    # False if a model gave the tags.
    has_gold_tags: bool = False

    @property
    def text(self) -> str:
        return "".join(word for word, _ in self.words)

    def offsets(self) -> list[int]:
        """Return the start of each word, and the end of the last one."""
        return [0, *accumulate(len(word) for word, _ in self.words)]


def as_iob2(sentences: Iterable[Annotated]) -> str:
    """Write a model's entities in Universal NER's columns, except any that would cut a word."""
    lines = []
    for sentence in sentences:
        index = {offset: number for number, offset in enumerate(sentence.offsets())}
        labels = ["O"] * len(sentence.words)
        for start, end, label in sentence.entities or ():
            if start in index and end in index:
                first, stop = index[start], index[end]
                labels[first:stop] = [f"B-{label}"] + [f"I-{label}"] * (stop - first - 1)
        rows = enumerate(zip(sentence.words, labels, strict=True), 1)
        lines += [f"{number}\t{word}\t{label}" for number, ((word, _), label) in rows] + [""]
    return "\n".join([MODEL_LABELLED, *lines]) if lines else ""
