"""Data augmentation with model-written lines, and with their names in the corpus's clauses."""

from __future__ import annotations

import random
from collections.abc import Iterable, Iterator

from spacy_uwd.files.corpora.reader import Sentence
from spacy_uwd.files.corpora.samples import make_samples
from spacy_uwd.lexicon.constants import Role
from spacy_uwd.lexicon.store import Lexicon
from spacy_uwd.training.data.entity_files import Entity, Labelled
from spacy_uwd.training.data.written import Writer
from spacy_uwd.training.trainers.lexicons import FOLDS, Document

# For each word of the corpus: the characters of written lines for the character model, those for
# the models of kinds and entities, and the clauses with a new name.
_CHARACTERS_RATE = 0.6
_ENTITIES_RATE = 0.12
_NAMES_RATE = 0.03
# And the characters that are written for the verifier, which keeps the lines with a person.
_VERIFIER_RATE = 1.25
_PRONOUNS = ("我", "你", "他", "她")
_CONTEXT_WORDS = 3


def augment_with_written_lines(
    documents: list[Document], lexicon: Lexicon, writer: Writer
) -> list[Document]:
    """Return documents for the character model. Their tags mean nothing."""
    rng, written = random.Random(0), []
    for fold in range(FOLDS):
        own = [each for each in documents if each.fold == fold and not each.helper]
        size, slots = _size(own), list(_name_slots(own, lexicon))
        lines = [each.words for each in writer.sentences(round(_CHARACTERS_RATE * size))]
        for before, after in rng.sample(slots, min(round(_NAMES_RATE * size), len(slots))):
            lines.append([*before, (writer.person(), ""), *after])
        written += [Document(sample, fold, False) for sample in make_samples(lines)]
    return written


def lines_with_people(documents: list[Document], writer: Writer) -> list[Document]:
    """Return documents for the verifier. They are new, so no character model knows their names."""
    lines = writer.sentences(round(_VERIFIER_RATE * _size(documents)))
    named = (x.words for x in lines if any(each.label == "PER" for each in x.entities or ()))
    return [Document(sample, at % FOLDS, False) for at, sample in enumerate(make_samples(named))]


def written_entities(documents: list[Document], writer: Writer) -> Iterator[Labelled]:
    for sentence in writer.sentences(round(_ENTITIES_RATE * _size(documents))):
        index = {offset: number for number, offset in enumerate(sentence.offsets())}
        entities = [Entity(index[a], index[b], label) for a, b, label in sentence.entities or ()]
        yield Labelled([word for word, _ in sentence.words], entities, is_gold=False)


def _size(documents: Iterable[Document]) -> int:
    return sum(len(each.sample.tags) for each in documents if not each.helper)


def _name_slots(documents: list[Document], lexicon: Lexicon) -> Iterator[tuple[Sentence, Sentence]]:
    """Yield the words before and after each name or personal pronoun."""
    names = {tag for tag, number in lexicon.tagset.ids.items() if lexicon.roles[number] & Role.NAME}
    for document in documents:
        words = list(zip(document.sample.folded_words(), document.sample.tags, strict=True))
        for at, (word, tag) in enumerate(words):
            if word in _PRONOUNS or (tag in names and len(word) > 1):
                before = words[max(at - _CONTEXT_WORDS, 0) : at]
                yield before, words[at + 1 : at + 1 + _CONTEXT_WORDS]
