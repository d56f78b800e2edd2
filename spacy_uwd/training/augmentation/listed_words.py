"""Data augmentation for the character model, with the known words that only word lists have.

The model never sees these words in the corpus. Without this, it cuts those that look like phrases,
such as 靠谱 and 数据集.
"""

from __future__ import annotations

import random
from collections import defaultdict
from collections.abc import Iterator, Mapping

from spacy_uwd.files.corpora.reader import Sentence
from spacy_uwd.files.corpora.samples import make_samples
from spacy_uwd.lexicon.constants import Role
from spacy_uwd.lexicon.store import Lexicon
from spacy_uwd.training.augmentation.name_lists import is_in_corpus, is_known, usual_roles
from spacy_uwd.training.augmentation.names import large_corpora
from spacy_uwd.training.data.word_lists import WordList
from spacy_uwd.training.settings import TrainingSettings
from spacy_uwd.training.trainers.lexicons import FOLDS, Document

# A word is used in two folds, because a pair of characters needs two to get its own weights.
_FOLD_STEP = FOLDS // 2
# A listed word with such a character at an edge is often a phrase in real text, as 只见 is.
_PHRASE_ROLES = Role.FUNCTION | Role.ADVERB | Role.NUMBER
_CONTENT_ROLES = Role.NOUN | Role.VERB | Role.ADJECTIVE


def augment_with_listed_words(
    documents: list[Document], lexicon: Lexicon, lists: list[WordList], settings: TrainingSettings
) -> list[Document]:
    hints = {word: each.hints.get(word) for each in reversed(lists) for word in each.everyday}
    is_verb = {word: hints[word] == "verb" for word in sorted(hints) if _is_wanted(word, lexicon)}
    rng = random.Random(0)
    return [
        each
        for corpus in large_corpora(documents, settings)
        for each in _documents(corpus, is_verb, lexicon, rng)
    ]


def _is_wanted(word: str, lexicon: Lexicon) -> bool:
    if not is_known(word, lexicon) or is_in_corpus(word, lexicon):
        return False
    return not (usual_roles(word[0], lexicon) | usual_roles(word[-1], lexicon)) & _PHRASE_ROLES


def _documents(
    corpus: list[Document], is_verb: Mapping[str, bool], lexicon: Lexicon, rng: random.Random
) -> Iterator[Document]:
    """Put each word between the neighbours of one of the corpus's verbs, or of another word."""
    for fold in range(FOLDS):
        contexts = _contexts([each for each in corpus if each.fold == fold], lexicon)
        clauses: list[Sentence] = []
        for word in list(is_verb)[fold % _FOLD_STEP :: _FOLD_STEP]:
            if own := contexts[is_verb[word]]:
                before, (_, tag), after = rng.choice(own)
                clauses.append([before, (word, tag), after])
        rng.shuffle(clauses)
        yield from (Document(sample, fold, corpus[0].helper) for sample in make_samples(clauses))


def _contexts(documents: list[Document], lexicon: Lexicon) -> dict[bool, list[Sentence]]:
    """Return each content word with its two neighbours, grouped by whether it is a verb."""
    contexts = defaultdict(list)
    for document in documents:
        words = list(zip(document.sample.folded_words(), document.sample.tags, strict=True))
        for at, (word, _) in enumerate(words[1:-1]):
            roles = usual_roles(word, lexicon) if len(word) > 1 else 0
            if roles & _CONTENT_ROLES and not roles & Role.FUNCTION:
                contexts[bool(roles & Role.VERB)].append(words[at : at + 3])
    return contexts
