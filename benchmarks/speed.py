"""Speed beside the peers, as a multiple of spaCy with jieba; and the time of a short command."""

import re
import subprocess
import sys
import time
from collections import deque
from functools import partial

import jieba
import rjieba
import spacy
from common import best_times, cut, print_table, reviews

import spacy_uwd

BASE = "spaCy with jieba"


def drain(function, items):
    deque(map(function, items), 0)


def jobs_for(texts, pipelines, peer):
    def analyze(nlp):
        drain(lambda doc: doc._.unknown_words, nlp.pipe(texts))

    jobs = {
        "jieba-rs": partial(drain, rjieba.cut, texts),
        "`jieba.lcut`": partial(drain, jieba.lcut, texts),
        BASE: partial(drain, peer, texts),
    }
    for name, (nlp, one_step) in pipelines.items():
        jobs[f"`{name}`: `cut`"] = partial(drain, one_step.tokenizer.analyzer.cut, texts)
        jobs[f"`{name}` in one step"] = partial(analyze, one_step)
        jobs[f"`{name}` in five stages"] = partial(analyze, nlp)
    return jobs


def start_up_ratio():
    def seconds(*arguments):
        start = time.perf_counter()
        command = [sys.executable, "-m", *arguments, "examples/news.txt"]
        subprocess.run(command, capture_output=True, check=True)
        return time.perf_counter() - start

    rounds = [(seconds("spacy_uwd", "segment", "-p", "open"), seconds("jieba")) for _ in range(5)]
    ours, theirs = map(min, zip(*rounds, strict=True))
    return ours / theirs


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
    print(f"`segment` on two lines, over `python -m jieba`: {start_up_ratio():.2f}")


if __name__ == "__main__":
    main()
