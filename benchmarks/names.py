"""Score kinds and entities: python benchmarks/names.py PIPELINE IOB2.

IOB2 is a file of Universal NER, such as that of UD Chinese PUD.
"""

import sys
from collections import Counter
from itertools import accumulate

from common import print_table

import spacy_uwd
from spacy_uwd.pipeline.scoring import Tally
from spacy_uwd.training.extras import read_labelled

LABELS = {"person": "PER", "transliteration": "PER", "place": "LOC", "organization": "ORG"}


def main(name, path):
    nlp, entities, counts = spacy_uwd.load(name, one_step=True), Tally(), Counter()
    nlp.add_pipe("uwd_entities")
    for words, marked in read_labelled(path):
        words = [word.replace(" ", "") for word in words]
        doc, offsets = nlp("".join(words)), [0, *accumulate(map(len, words))]
        true = {(offsets[first], offsets[stop]): label for first, stop, label in marked}
        found = {((e.start_char, e.end_char), e.label_[:3]) for e in doc.ents}
        entities.add(found, set(true.items()))
        people = [span for span, label in true.items() if label == "PER"]
        for word in doc._.unknown_words:
            start, end, label = word.start_char, word.end_char, LABELS.get(word.kind)
            if (start, end) in true:
                counts["kind_right", true[start, end] == label] += 1
            if label == "PER":
                counts["person_p", any(a <= start and end <= b for a, b in people)] += 1
    scores = entities.scores("ents") | {
        key: counts[key, True] / (counts[key, True] + counts[key, False])
        for key in ("kind_right", "person_p")
    }
    print_table(["score", "%"], [(key, 100 * value) for key, value in scores.items()])


if __name__ == "__main__":
    main(*sys.argv[1:]) if len(sys.argv) == 3 else sys.exit(__doc__)
