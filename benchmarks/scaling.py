"""How the time grows from 100,000 characters to ten times that, on hard text."""

import random
from functools import partial

from common import best_times, print_table, reviews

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


def measure(nlp, text):
    """Ten short texts against one long one of the same characters."""
    tenths = [text[at : at + SIZE // 10] for at in range(0, SIZE, SIZE // 10)]
    jobs = {"short": lambda: [len(nlp(part)) for part in tenths], "long": partial(nlp, text[:SIZE])}
    best = best_times(jobs, 3)
    return 10 * best["long"] / best["short"], max(map(len, nlp(tenths[0])))


def main():
    pipelines = [spacy_uwd.load(name) for name in ("pku", "ckip")]
    rows = []
    for kind, text in hard_texts().items():
        growths, longest = zip(*(measure(nlp, text) for nlp in pipelines), strict=True)
        rows.append((kind, *growths, max(longest)))
    print_table(["text", "`pku`", "`ckip`", "longest token"], rows)


if __name__ == "__main__":
    main()
