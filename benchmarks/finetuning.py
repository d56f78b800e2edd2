"""What fine-tuning gains, forgets and costs. See docs/results.md."""

import argparse
import random
import resource
import time
import warnings
from itertools import accumulate, takewhile
from pathlib import Path

import mentions
from common import print_table, reviews
from footprint import apart

import spacy_uwd
from spacy_uwd.files.corpora.segmented import read_segmented
from spacy_uwd.files.reader import Reader
from spacy_uwd.finetuning.evaluation import evaluate

SIZES = (10, 100, 1000)
CHARACTERS = 10_000
LONG_RUN = 1_000_000
BLOCK = 10


def sentences_of(path):
    return read_segmented(Path(path), Reader())[0]


def word_f(analyzer, sentences):
    return 100 * evaluate(analyzer, sentences).scores["word_f"]


def first_characters(examples, limit):
    sizes = accumulate(sum(map(len, words)) for words in examples)
    return examples[: len(list(takewhile(lambda size: size <= limit, sizes)))]


def gains(analyzer, path, other):
    """Blocks of lines go in turn to a pool of examples and to the test text."""
    lines = list(enumerate(sentences_of(path)))
    pool = [[s.text[a:b] for a, b in s.spans] for at, s in lines if at // BLOCK % 2 == 0]
    test = [s for at, s in lines if at // BLOCK % 2]
    random.Random(0).shuffle(pool)
    before, row = word_f(analyzer, test), [Path(path).stem, len(pool)]
    row += [word_f(spacy_uwd.finetune(pool[:size], analyzer), test) - before for size in SIZES]
    examples = first_characters(pool, CHARACTERS)
    tuned = spacy_uwd.finetune(examples, analyzer)
    kept = sum(tuned.cut("".join(words)) == words for words in examples) / len(examples)
    loss = word_f(analyzer, other) - word_f(tuned, other)
    return [*row, word_f(tuned, test) - before, loss, 100 * kept]


def long_run():
    """`open` learns the cuts of `pku`, so there is much to correct."""
    teacher = spacy_uwd.Analyzer("pku")
    examples = first_characters([teacher.cut(line) for line in reviews()[::2]], LONG_RUN)
    del teacher
    warnings.simplefilter("ignore")
    start = time.process_time()
    spacy_uwd.finetune(examples, spacy_uwd.Analyzer("open"))
    seconds = time.process_time() - start
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss >> 10
    return [sum(len(word) for words in examples for word in words), seconds, peak]


def taught(path):
    """The accurate mode cuts every other text, and the standard mode is scored on the rest."""
    rows = mentions.read_rows(path)
    teacher, analyzer = spacy_uwd.Analyzer("open", mode="accurate"), spacy_uwd.Analyzer("open")
    tuned = spacy_uwd.finetune([teacher.cut(row["text"]) for row in rows[::2]], analyzer)
    before, after = (
        mentions.error_shares(rows[1::2], [each.cut(row["text"]) for row in rows[1::2]])
        for each in (analyzer, tuned)
    )
    shares = (before[0], after[0], before[1], after[1])
    return [Path(path).stem, *("" if share is None else f"{100 * share:.2f}" for share in shares)]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--gold", nargs="+", default=[], help="segmented files to learn from")
    parser.add_argument("--other", help="a segmented file of another domain, for --gold")
    parser.add_argument("--mentions", nargs="+", default=[], help="files as for mentions.py")
    options = parser.parse_args()
    if options.gold and not options.other:
        parser.error("--gold needs --other")
    warnings.simplefilter("ignore")
    print_table(["characters", "processor seconds", "peak MB"], [apart(long_run)])
    if options.gold:
        analyzer, other = spacy_uwd.Analyzer("open"), sentences_of(options.other)
        header = ["text", "pool", *map(str, SIZES), f"{CHARACTERS:,} characters", "loss", "kept"]
        print_table(header, [gains(analyzer, path, other) for path in options.gold])
    if options.mentions:
        rows = map(taught, options.mentions)
        print_table(["text", "people cut wrongly", "after", "crossed", "after"], rows)


if __name__ == "__main__":
    main()
