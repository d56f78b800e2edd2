"""Speed beside the peers, as a multiple of spaCy with jieba."""

import re
from collections import deque
from functools import partial

import jieba
import rjieba
import spacy
from common import best_times, cut, print_table, reviews

import spacy_uwd
from spacy_uwd import jieba as adapter

BASE = "spaCy with jieba"


def drain(function, items):
    deque(map(function, items), 0)


def jobs_for(texts, pipelines, peer):
    fast = spacy_uwd.Analyzer("open", mode="fast")
    adapter.initialize()

    def analyze(nlp):
        drain(lambda doc: doc._.unknown_words, nlp.pipe(texts))

    jobs = {
        "jieba-rs": partial(drain, rjieba.cut, texts),
        "`jieba.lcut`": partial(drain, jieba.lcut, texts),
        BASE: partial(drain, peer, texts),
    }
    jobs["`open`: `cut`, fast mode"] = partial(drain, fast.cut, texts)
    jobs["`open`: the jieba adapter"] = partial(drain, adapter.lcut, texts)
    for name, (nlp, one_step) in pipelines.items():
        jobs[f"`{name}`: `cut`"] = partial(drain, one_step.tokenizer.analyzer.cut, texts)
        jobs[f"`{name}` in one step"] = partial(analyze, one_step)
        jobs[f"`{name}` in five stages"] = partial(analyze, nlp)
    return jobs


def main():
    text = "\n".join(reviews())[:200_000]
    shapes = {
        "sentences": re.findall(r"[^。！？\n]+[。！？]*", text),
        "600 characters": cut(text, 600),
    }
    pipelines = {
        name: (spacy_uwd.load(name), spacy_uwd.load(name, one_step=True))
        for name in ("open", "pku", "ckip")
    }
    peer = spacy.blank("zh", config={"nlp": {"tokenizer": {"segmenter": "jieba"}}})
    columns = []
    for texts in shapes.values():
        best = best_times(jobs_for(texts, pipelines, peer), 3)
        columns.append([best[BASE] / seconds for seconds in best.values()])
    print_table(["system", *shapes], zip(best, *columns, strict=True))


if __name__ == "__main__":
    main()
