"""Speed beside the peers, as a multiple of spaCy with jieba, on three sizes of document."""

import re
from collections import deque
from functools import partial

import jieba.posseg
import rjieba
import spacy
from common import best_times, cut, print_table, reviews
from spacy.tokens import Doc

import spacy_uwd

BASE = "spaCy with jieba"


def drain(function, items):
    deque(map(function, items), 0)


def jobs_for(texts, pipelines, peer):
    def to_doc(words):
        return Doc(peer.vocab, words=words, spaces=[False] * len(words))

    def analyze(nlp):
        drain(lambda doc: doc._.unknown_words, nlp.pipe(texts))

    jobs = {
        "`Doc` alone": partial(drain, to_doc, list(map(rjieba.cut, texts))),
        "jieba-rs plus `Doc`": partial(drain, lambda text: to_doc(rjieba.cut(text)), texts),
        BASE: partial(drain, peer, texts),
        "jieba with tags": partial(drain, jieba.posseg.lcut, texts),
    }
    for name, (nlp, one_step) in pipelines.items():
        jobs[f"`{name}` tokenizer"] = partial(drain, nlp.make_doc, texts)
        jobs[f"`{name}` in five stages"] = partial(analyze, nlp)
        jobs[f"`{name}` in one step"] = partial(analyze, one_step)
    return jobs


def main():
    text = "\n".join(reviews())[:1_000_000]
    shapes = {
        "sentences": re.findall(r"[^。！？\n]+[。！？]*", text[:200_000]),
        "600 characters": cut(text[:200_000], 600),
        "a million characters": [text],
    }
    pipelines = {
        name: (spacy_uwd.load(name), spacy_uwd.load(name, one_step=True))
        for name in ("pku", "ckip")
    }
    peer = spacy.blank("zh", config={"nlp": {"tokenizer": {"segmenter": "jieba"}}})
    columns = []
    for texts in shapes.values():
        best, size = best_times(jobs_for(texts, pipelines, peer), 3), sum(map(len, texts))
        columns.append([f"{best[BASE] / s:.1f} ({size / s / 1000:,.0f}k/s)" for s in best.values()])
    print_table(["system", *shapes], zip(best, *columns, strict=True))


if __name__ == "__main__":
    main()
