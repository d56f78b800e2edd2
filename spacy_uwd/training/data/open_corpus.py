"""The segmented corpora of `open`, converted to one word standard and completed with tags."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import accumulate
from pathlib import Path
from typing import NamedTuple

from spacy_uwd.core.errors import InputError
from spacy_uwd.files.corpora.reader import Sentence
from spacy_uwd.training.data.affixes import join_affixes, join_names, read_marked
from spacy_uwd.training.data.annotated import Annotated, NamedSpan
from spacy_uwd.training.data.extras import Labelled, read_labelled
from spacy_uwd.training.data.labelling import Labeller
from spacy_uwd.training.data.standard import WordStandard
from spacy_uwd.training.data.word_lists import WordList


class OpenSources(NamedTuple):
    # IOB2 files with all of GSD's words and entities.
    entities: Sequence[Path]
    # CoNLL-U files with the tags and affix marks of some of those sentences.
    tags: Sequence[Path]
    # Other corpora: CoNLL-U files, and the lines of those that have no tags.
    treebanks: Sequence[Path] = ()
    untagged: Sequence[str] = ()


def build_corpus(
    sources: OpenSources, lists: Sequence[WordList], standard: WordStandard, share: float
) -> tuple[list[Annotated], list[Annotated]]:
    """Return the sentences to train on and those to measure on.

    The second part is `share` of GSD's tagged sentences. No labelling model sees it.
    """
    train, held_out = _gsd(sources, lists, share)
    train += [Annotated(s, None, True) for path in sources.treebanks for s in read_marked(path)]
    train, held_out = (
        [each._replace(words=standard.convert(each.words)) for each in part]
        for part in (train, held_out)
    )
    tagged = _tagged(sources.untagged, [each.words for each in train if each.has_gold_tags], lists)
    return train + [Annotated(standard.convert(words)) for words in tagged], held_out


def _gsd(
    sources: OpenSources, lists: Sequence[WordList], share: float
) -> tuple[list[Annotated], list[Annotated]]:
    named = {"".join(s.words): s for path in sources.entities for s in read_labelled(str(path))}
    tagged = {"".join(w for w, _ in s): s for path in sources.tags for s in read_marked(path)}
    seen = list(tagged.values())[: round(len(tagged) * (1 - share))]
    if not seen:
        raise InputError("no tagged sentence is left to learn from; hold out a smaller share")

    def with_entities(sentence: Sentence) -> Labelled:
        words = [word for word, _ in sentence]
        found = named.get("".join(words))
        return found if found and found.words == words else Labelled(words, [])

    def joined(sentence: Sentence, has_gold_tags: bool) -> Annotated:
        words, entities, _ = with_entities(sentence)
        offsets = [0, *accumulate(map(len, words))]
        spans = [NamedSpan(offsets[first], offsets[stop], kind) for first, stop, kind in entities]
        return Annotated(join_affixes(join_names(sentence, entities)), spans, has_gold_tags)

    labeller = Labeller([(with_entities(s), [tag for _, tag in s]) for s in seen], lists)
    train = [
        joined(list(zip(each.words, labeller.label(each), strict=True)), False)
        for text, each in named.items()
        if text not in tagged
    ]
    train += [joined(sentence, True) for sentence in seen]
    return train, [joined(sentence, True) for sentence in list(tagged.values())[len(seen) :]]


def _tagged(
    lines: Sequence[str], examples: Sequence[Sentence], lists: Sequence[WordList]
) -> Iterator[Sentence]:
    """Tag segmented lines with a model of the examples."""
    if not lines:
        return
    pairs = [(Labelled([w for w, _ in s], []), [tag for _, tag in s]) for s in examples]
    labeller = Labeller(pairs, lists)
    for words in filter(None, map(str.split, lines)):
        yield list(zip(words, labeller.label(Labelled(words, [])), strict=True))
