"""Score a pipeline on segmented text: python benchmarks/accuracy.py PIPELINE GOLD WORDS [RAW].

GOLD has a sentence a line, with spaces between words. WORDS is the training set's word list.
The adapted pipeline learns from GOLD without its spaces, and from RAW.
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

CHAPTER_CHARACTERS = 5000


def references(path, vocab, size=SAMPLE_CHARACTERS):
    lines, words = Path(path).read_text("utf-8-sig").splitlines(), []
    for number, line in enumerate(lines, 1):
        words += [*line.split(), "\n"]
        if sum(map(len, words)) >= size or number == len(lines):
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
    main = [word for word, count in true.most_common(50) if count >= 3]
    scores = {} if strict else {"main_r": sum(word in listed for word in main) / len(main)}
    return scores | {f"{name}_p": precision, f"{name}_r": recall, f"{name}_f": f_score}


def main(name, gold, words, raw=None):
    nlp, known = spacy_uwd.load(name), set(Path(words).read_text("utf-8-sig").split())
    docs, lexicon = list(references(gold, nlp.vocab)), nlp.tokenizer.lexicon
    more = Path(raw).read_text("utf-8-sig").splitlines() if raw else []
    adapted = spacy_uwd.adapt([doc.text for doc in docs] + more, nlp)
    chapters = list(references(gold, nlp.vocab, CHAPTER_CHARACTERS))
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
        "chapter_new_f": scoring.score_words(predict(nlp, chapters), known)["new_f"],
        "adapted_word_f": scoring.score_words(predict(adapted, docs), known)["word_f"],
    }
    print_table(["score", "%"], [(key, 100 * v) for key, v in scores.items() if v is not None])


if __name__ == "__main__":
    main(*sys.argv[1:]) if len(sys.argv) in (4, 5) else sys.exit(__doc__)
