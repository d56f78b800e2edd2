"""How well and how fast uwd_proofreader corrects: python benchmarks/proofreading.py PAIRS...

Each line of PAIRS has a sentence as it was written, a tab, and the sentence as it was meant.
Run the workflow's proofreader step first, to learn how many of them its data holds too.
"""

import sys
from collections import Counter
from pathlib import Path

import opencc
import spacy
from common import best_times, cut, print_table, reviews

import spacy_uwd
from spacy_uwd.training.data.assets import read_proofreader_sources
from spacy_uwd.training.proofreading import texts

PIPELINES = ("pku", "ckip", "open")


def changes(written, meant, start=0):
    pairs = enumerate(zip(written, meant, strict=True), start)
    return {(at, new) for at, (old, new) in pairs if old != new}


def score(nlp, pairs):
    tally = Counter()
    for written, meant in pairs:
        typos, true = nlp(written)._.typos, changes(written, meant)
        found = {change for t in typos for change in changes(t.text, t.correction, t.start_char)}
        tally.update(right=len(found & true), found=len(found), true=len(true))
        tally.update(clean=not true, flagged=bool(found) and not true)
    right = 100 * tally["right"]
    rates = (
        right / tally["found"],
        right / tally["true"],
        2 * right / (tally["found"] + tally["true"]),
    )
    return (*rates, 100 * tally["flagged"] / tally["clean"])


def in_traditional(pairs):
    convert = opencc.OpenCC("s2tw").convert
    converted = [(convert(written), convert(meant)) for written, meant in pairs]
    return [(written, meant) for written, meant in converted if len(written) == len(meant)]


def proofreading(name, **options):
    nlp = spacy_uwd.load(name, **options)
    nlp.add_pipe("uwd_proofreader")
    return nlp


def main(paths):
    pipelines, rows = {name: proofreading(name, one_step=True) for name in PIPELINES}, []
    sources = [asset for asset in read_proofreader_sources()["typos"] if asset.path.is_file()]
    trained_on = {pair.meant for asset in sources for pair in texts.pairs(asset)}
    for path in map(Path, paths):
        pairs = [line.split("\t") for line in path.read_text("utf-8").splitlines()]
        rows += [(path.stem, f"`{name}`", *score(nlp, pairs)) for name, nlp in pipelines.items()]
        traditional = score(pipelines["pku"], in_traditional(pairs))
        rows.append((f"{path.stem}, Traditional", "`pku`", *traditional))
        seen = [meant in trained_on for written, meant in pairs if written != meant]
        if sources:
            print(f"{path.stem}: training has {sum(seen)} of the {len(seen)} corrected sentences")
    print_table(["text", "pipeline", "P", "R", "F", "clean sentences flagged"], rows)
    documents = cut("\n".join(reviews())[:200_000], 600)
    peer = spacy.blank("zh", config={"nlp": {"tokenizer": {"segmenter": "jieba"}}})
    systems = {"peer": peer, "in one step": pipelines["pku"], "in stages": proofreading("pku")}
    best = best_times(
        {n: lambda nlp=nlp: list(nlp.pipe(documents)) for n, nlp in systems.items()}, 3
    )
    base = best.pop("peer")
    print_table(
        ["`pku`", "times spaCy with jieba"], [(n, f"{base / s:.2f}") for n, s in best.items()]
    )


if __name__ == "__main__":
    main(sys.argv[1:])
