"""A small model that labels words which are cut already, to complete a corpus without tags."""

from __future__ import annotations

import random
from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from spacy_uwd.core.native import Array
from spacy_uwd.text.characters import fold_all, kind_table
from spacy_uwd.training.data.extras import Labelled
from spacy_uwd.training.data.word_lists import WordList

_EPOCHS = 10
# By how much a true label must win. The examples are few, so a narrow win is not trusted.
_MARGIN = 40


class Labeller:
    """An averaged perceptron over label bigrams. The lists tell it of words that it never saw."""

    def __init__(
        self, examples: Sequence[tuple[Labelled, list[str]]], lists: Sequence[WordList]
    ) -> None:
        self.lists = lists
        self.endings = Counter(
            word[-1]
            for each in lists
            for word in each.counts
            if len(word) > 2 and word[:-1] in each.counts
        )
        self.labels = sorted({label for _, labels in examples for label in labels})
        seen = (
            name for sentence, _ in examples for row in self._features(sentence) for name in row
        )
        # The first rows of the weights are for the label before, and the last for unseen features.
        self.rows = {name: row for row, name in enumerate(dict.fromkeys(seen), len(self.labels))}
        self.weights = np.zeros((len(self.labels) + len(self.rows) + 1, len(self.labels)), np.int64)
        self._fit([(self._rows(s), np.searchsorted(self.labels, true)) for s, true in examples])

    def label(self, sentence: Labelled) -> list[str]:
        scores = self.weights[self._rows(sentence)].sum(axis=1)
        return [self.labels[label] for label in self._best(scores)]

    def _fit(self, cases: list[tuple[Array, Array]]) -> None:
        """In integers, so that every platform builds the same corpus."""
        order, total = random.Random(0), np.zeros_like(self.weights)
        for left in range(_EPOCHS * len(cases), 0, -1):
            if left % len(cases) == 0:
                order.shuffle(cases)
            rows, true = cases[left % len(cases)]
            scores = self.weights[rows].sum(axis=1)
            scores[np.arange(len(true)), true] -= _MARGIN
            for labels, sign in ((true, 1), (self._best(scores), -1)):
                # A change counts in the average for as many steps as are left.
                for table, step in ((self.weights, sign), (total, sign * left)):
                    np.add.at(table, (rows, labels[:, None]), step)
                    np.add.at(table, (labels[:-1], labels[1:]), step)
        self.weights = total

    def _best(self, scores: Array) -> Array:
        best, sources = scores[0], []
        for row in scores[1:]:
            totals = best[:, None] + self.weights[: len(self.labels)]
            sources.append(totals.argmax(axis=0))
            best = totals.max(axis=0) + row
        path = [best.argmax()]
        for source in reversed(sources):
            path.append(source[path[-1]])
        return np.array(path[::-1])

    def _rows(self, sentence: Labelled) -> Array:
        return np.array([[self.rows.get(f, -1) for f in row] for row in self._features(sentence)])

    def _features(self, sentence: Labelled) -> Iterator[list[str]]:
        words = [" ", " ", *fold_all(sentence.words), " ", " "]
        hints = [self._hints(word) for word in words]
        places = ["O"] * len(words)
        for first, stop, label in sentence.entities:
            for at in range(first, stop):
                places[at + 2] = f"{label} {at == first} {at == stop - 1}"
        for at in range(2, len(words) - 2):
            before, word, after = words[at - 1 : at + 2]
            size = min(len(word), 4)
            ending = (size, self.endings[word[-1]].bit_length())
            backward, forward = self._hints(before + word), self._hints(word + after)
            values = [
                *words[at - 2 : at + 3],
                *(hints[at], *hints[at - 1], *hints[at], *hints[at + 1]),
                *((before, word), (word, after), (word, len(before)), (word, len(after))),
                *(word[0], word[-1], (size, word[0]), (size, word[-1]), before[-1], after[0]),
                *((size, len(before)), (size, len(after)), ending, (ending, len(before))),
                *((size, hint) for hint in (*backward, *forward)),
                *((size, any(backward), len(before)), (size, any(forward), len(after))),
                *((size, places[at]), places[at - 1], places[at + 1]),
                (len(after), self.endings[after[-1]].bit_length()),
                tuple(kind_table()[[ord(word[0]), ord(word[-1])]].tolist()),
            ]
            yield [f"{number} {value}" for number, value in enumerate(values)]

    def _hints(self, word: str) -> tuple[str, ...]:
        return tuple(
            each.hints.get(word, "?") if word in each.counts else "" for each in self.lists
        )
