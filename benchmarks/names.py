"""Scores of entities, and of the kinds of unknown words, against a file of Universal NER."""

from collections import Counter
from itertools import accumulate

from spacy_uwd.finetuning.scoring import MatchCounts, ratio
from spacy_uwd.training.data.extras import read_labelled

LABELS = {"person": "PER", "transliteration": "PER", "place": "LOC", "organization": "ORG"}


def read_sentences(path):
    """Each sentence's text, and its set of (start, end, label)."""
    sentences = []
    for words, marked, _ in read_labelled(path):
        words = [word.replace(" ", "") for word in words]
        offsets = [0, *accumulate(map(len, words))]
        true = {(offsets[first], offsets[stop], label) for first, stop, label in marked}
        sentences.append(("".join(words), true))
    return sentences


def score_entities(found, sentences):
    statistics = {name: MatchCounts() for name in ("ents", "PER", "LOC", "ORG")}
    for entities, (_, true) in zip(found, sentences, strict=True):
        for name, tally in statistics.items():
            tally.add(*({e for e in each if name in ("ents", e[2])} for each in (entities, true)))
    return {
        key: rate for name, tally in statistics.items() for key, rate in tally.scores(name).items()
    }


def score_pipeline(nlp, sentences):
    docs, counts = list(nlp.pipe(text for text, _ in sentences)), Counter()
    for doc, (_, true) in zip(docs, sentences, strict=True):
        labels = {(start, end): label for start, end, label in true}
        people = [span for span, label in labels.items() if label == "PER"]
        for word in doc._.unknown_words:
            start, end, label = word.start_char, word.end_char, LABELS.get(word.kind)
            if (start, end) in labels:
                counts["kind_right", labels[start, end] == label] += 1
            if label == "PER":
                counts["person_p", any(a <= start and end <= b for a, b in people)] += 1
    found = [{(e.start_char, e.end_char, e.label_[:3]) for e in doc.ents} for doc in docs]
    return score_entities(found, sentences) | {
        key: ratio(counts[key, True], counts[key, True] + counts[key, False])
        for key in ("kind_right", "person_p")
    }
