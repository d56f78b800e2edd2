"""A segmented text, and the scores of any system's words and word list against it."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, pairwise

from spacy_uwd.core.errors import InputError
from spacy_uwd.files.corpora.samples import SAMPLE_CHARACTERS
from spacy_uwd.files.reader import Reader
from spacy_uwd.finetuning.scoring import WordScorer, is_scored, ratio

CHAPTER_CHARACTERS = 5000
MIN_COUNT = 3
MAIN_TERMS = 50

# A document is the list of its words. A line break is one too, but is not scored.
Words = list[str]


@dataclass
class Gold:
    name: str
    sentences: list[Words]
    # The words that are not new.
    known: set[str]
    # More text of the same field, unsegmented.
    raw: list[str]

    def documents(self, size=SAMPLE_CHARACTERS):
        """Whole lines, until they have `size` characters."""
        documents, room = [], 0
        for sentence in self.sentences:
            if room <= 0:
                documents.append([])
                room = size
            documents[-1] += [*sentence, "\n"]
            room -= sum(map(len, sentence)) + 1
        return documents

    def texts(self, size=SAMPLE_CHARACTERS):
        return ["".join(words) for words in self.documents(size)]

    def is_new(self, word):
        return word not in self.known and is_scored(word)

    def count_new(self, documents):
        return Counter(word for words in documents for word in words if self.is_new(word))

    @cached_property
    def new_words(self):
        return self.count_new(self.documents())

    def score_words(self, found, size=SAMPLE_CHARACTERS):
        """`found` has a system's words for each of `texts(size)`."""
        scorer = WordScorer(self.known)
        for words, true in zip(found, self.documents(size), strict=True):
            scorer.add("".join(true), _spans(words), _spans(true))
        return scorer.scores()

    def score_list(self, listed, name="list"):
        """A string is right if the text has it as a word, but only the frequent ones are owed."""
        listed = set(filter(is_scored, listed))
        owed = [word for word, count in self.new_words.most_common() if count >= MIN_COUNT]
        main = owed[:MAIN_TERMS]
        p = ratio(len(listed.intersection(self.new_words)), len(listed))
        r = ratio(len(listed.intersection(owed)), len(owed))
        return {
            f"{name}_p": p,
            f"{name}_r": r,
            f"{name}_f": 2 * p * r / (p + r) if p and r else r,
            f"{name}_main": ratio(len(listed.intersection(main)), len(main)),
        }


def read_gold(name, path, words_path, raw_path=None):
    sentences = [line.split() for line in _lines(path)]
    known = {word for line in _lines(words_path) for word in line.split()}
    if not any(len(sentence) > 1 for sentence in sentences):
        raise InputError(f"{path} is not segmented; name a file with spaces between its words")
    return Gold(name, sentences, known, _lines(raw_path) if raw_path else [])


def cut_like(text, pieces):
    """Cut `text` into parts as long as the pieces."""
    edges = [0, *accumulate(map(len, pieces))]
    if edges[-1] != len(text):
        raise InputError(f"a system lost or added characters in {text!r}; take that line out")
    return [text[start:end] for start, end in pairwise(edges)]


def _lines(path):
    return [line for _, line in Reader().content_lines(path)]


def _spans(words):
    edges = pairwise(accumulate(map(len, words), initial=0))
    return {span for span, word in zip(edges, words, strict=True) if word.strip()}
