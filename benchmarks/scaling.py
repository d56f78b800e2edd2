"""How the time grows from 100,000 characters to ten times that, on hard text."""

import random
from functools import partial
from itertools import chain

from common import best_times, cut, print_table, reviews
from spacy.tokens import Doc

import spacy_uwd

SIZE = 1_000_000


def hard_texts():
    pick, prose = random.Random(0), "".join(reviews())

    def name():
        return pick.choice("陈林黄张李王") + "".join(pick.choices("柏勋雨桐瑞琪茂松岚溪晖宁", k=2))

    return {
        "reviews": prose,
        "no punctuation": "".join(filter(str.isalpha, prose)),
        "one character": "哈" * SIZE,
        "one word": "好吃" * SIZE,
        "rare characters": "".join(map(chr, pick.choices(range(0x3400, 0x4DB5), k=SIZE))),
        "digits": "".join(pick.choices("0123456789", k=SIZE)),
        "dots": "." * SIZE,
        "names": "".join(name() + pick.choice("、和说") for _ in range(SIZE // 4)),
    }


def growth(function, tenths, whole):
    """Ten short inputs against one long one of the same characters."""
    jobs = {"short": lambda: [len(function(t)) for t in tenths], "long": partial(function, whole)}
    best = best_times(jobs)
    return 10 * best["long"] / best["short"]


def doc_growth(nlp, tenths):
    """spaCy's own share: a large Doc takes new memory, where small ones reuse what was freed."""

    def to_doc(words):
        return Doc(nlp.vocab, words=words, spaces=[False] * len(words))

    parts = [nlp.make_doc(text).to_array("ORTH").tolist() for text in tenths]
    return growth(to_doc, parts, list(chain(*parts)))


def main():
    pipelines = [spacy_uwd.load(name) for name in ("pku", "ckip")]
    rows = []
    for kind, text in hard_texts().items():
        tenths = cut(text[:SIZE], SIZE // 10)
        growths = [growth(nlp, tenths, text[:SIZE]) for nlp in pipelines]
        longest = max(len(token) for nlp in pipelines for token in nlp(tenths[0]))
        rows.append((kind, *growths, doc_growth(pipelines[0], tenths), longest))
    print_table(["text", "`pku`", "`ckip`", "`Doc` alone", "longest token"], rows)


if __name__ == "__main__":
    main()
