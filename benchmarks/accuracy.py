"""Score a pipeline on a SIGHAN test set: python benchmarks/accuracy.py PIPELINE GOLD WORDS.

GOLD has a sentence a line, with spaces between words. WORDS is the training set's word list.
"""

import sys
from collections import Counter
from pathlib import Path

from common import print_table
from spacy.tokens import Doc

import spacy_uwd
from spacy_uwd.files.samples import SAMPLE_CHARACTERS
from spacy_uwd.pipeline import scoring
from spacy_uwd.training.evaluation import predict


def references(path, vocab):
    lines, words = Path(path).read_text("utf-8-sig").splitlines(), []
    for number, line in enumerate(lines, 1):
        words += [*line.split(), "\n"]
        if sum(map(len, words)) >= SAMPLE_CHARACTERS or number == len(lines):
            yield Doc(vocab, words=words, spaces=[False] * len(words))
            words = []


def list_scores(nlp, docs, known, strict):
    """A listed word is right if the text has it as a word; recall counts those seen thrice."""
    true = Counter(word for doc in docs for word in scoring.true_unknown(doc, known).values())
    entries = spacy_uwd.discover([doc.text for doc in docs], nlp, known, strict=strict)
    listed = [entry.text for entry in entries if scoring.is_scored(entry.text)]
    precision = sum(word in true for word in listed) / len(listed)
    recall = sum(true[word] >= 3 for word in listed) / sum(n >= 3 for n in true.values())
    name, f_score = "strict" if strict else "list", 2 * precision * recall / (precision + recall)
    return {f"{name}_p": precision, f"{name}_r": recall, f"{name}_f": f_score}


def main(name, gold, words):
    nlp, known = spacy_uwd.load(name), set(Path(words).read_text("utf-8-sig").split())
    docs, lexicon = list(references(gold, nlp.vocab)), nlp.tokenizer.lexicon
    examples = predict(nlp, docs)
    counts = scoring.count_detection(examples, lexicon)
    unknown = sum(len(scoring.true_unknown(doc, lexicon)) for doc in docs)
    scores = {
        **scoring.score_words(examples, known),
        **scoring.score_detection(examples, lexicon),
        "flag_all_p": counts["singles_right"] / counts["singles"],
        "unknown_rate": unknown / sum(len(scoring.word_tags(doc)) for doc in docs),
        **scoring.score_extraction(examples, lexicon),
        **list_scores(nlp, docs, known, False),
        **list_scores(nlp, docs, known, True),
    }
    print_table(["score", "%"], [(key, 100 * v) for key, v in scores.items() if v is not None])


if __name__ == "__main__":
    main(*sys.argv[1:4]) if len(sys.argv) == 4 else sys.exit(__doc__)
