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
# Words kept on each side. With one, the model would learn to join the middle of any short line.
_CONTEXT_WORDS = 2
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
        by_role, by_character = _contexts([each for each in corpus if each.fold == fold], lexicon)
        clauses: list[Sentence] = []
        for word in list(is_verb)[fold % _FOLD_STEP :: _FOLD_STEP]:
            if own := by_role[is_verb[word]]:
                clauses.append(clause := list(rng.choice(own)))
                clause[_CONTEXT_WORDS] = word, clause[_CONTEXT_WORDS][1]
            # Each character must still stand alone as often as in the corpus, or the model
            # would join any characters that these words have.
            drawn = (rng.choice(by_character[each]) for each in word if each in by_character)
            clauses += [clause for clause in drawn if len(clause[_CONTEXT_WORDS][0]) == 1]
        rng.shuffle(clauses)
        yield from (Document(sample, fold, corpus[0].helper) for sample in make_samples(clauses))


def _contexts(
    documents: list[Document], lexicon: Lexicon
) -> tuple[dict[bool, list[Sentence]], dict[str, list[Sentence]]]:
    """Return the words with their neighbours, in two indexes.

    The first has the content words, by whether they are verbs. The second has all, by character.
    """
    by_role, by_character = defaultdict(list), defaultdict(list)
    for document in documents:
        words = list(zip(document.sample.folded_words(), document.sample.tags, strict=True))
        for at, (word, _) in enumerate(words[_CONTEXT_WORDS:-_CONTEXT_WORDS]):
            context = words[at : at + 2 * _CONTEXT_WORDS + 1]
            roles = usual_roles(word, lexicon) if len(word) > 1 else 0
            if roles & _CONTENT_ROLES and not roles & Role.FUNCTION:
                by_role[bool(roles & Role.VERB)].append(context)
            for character in word:
                by_character[character].append(context)
    return by_role, by_character
