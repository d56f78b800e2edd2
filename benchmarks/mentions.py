"""Score the cuts of names that people marked, beside the peers. See docs/results.md."""

import argparse
import json
import re
import time
from collections import Counter, defaultdict
from pathlib import Path
from statistics import mean

import peers
from common import print_table
from matplotlib.figure import Figure

import spacy_uwd
from spacy_uwd.finetuning.scoring import MatchCounts

CHINESE_NAME = re.compile(r"[\u3400-\u9fff·]{2,}")
ROUNDS = 3
MODES = ("fast", "standard", "accurate")


def read_rows(path):
    return [json.loads(line) for line in Path(path).read_bytes().splitlines()]


def spans_of(text, words):
    spans, end = set(), 0
    for word in filter(None, map(str.strip, words)):
        start = text.index(word, end)
        end = start + len(word)
        spans.add((start, end))
    return spans


def error_shares(rows, cuts):
    """Return the shares of wrong personal names, if there are any, and of crossed mentions."""
    counts = Counter()
    for row, words in zip(rows, cuts, strict=True):
        tokens = spans_of(row["text"], words)
        for start, end, kind in row["mentions"]:
            if CHINESE_NAME.fullmatch(row["text"][start:end]):
                is_crossed = any(a < start < b < end or start < a < end < b for a, b in tokens)
                counts.update(mentions=1, crossed=int(is_crossed))
                if kind == "PERSON":
                    counts.update(people=1, wrong=int((start, end) not in tokens))
    wrong = counts["wrong"] / counts["people"] if counts["people"] else None
    return wrong, counts["crossed"] / counts["mentions"]


def people_f(nlp, rows):
    people = MatchCounts()
    for row, doc in zip(rows, nlp.pipe(row["text"] for row in rows), strict=True):
        found = {(e.start_char, e.end_char) for e in doc.ents if e.label_ == "PERSON"}
        people.add(found, {(a, b) for a, b, kind in row["mentions"] if kind == "PERSON"})
    return people.scores("people")["people_f"]


def measure(systems, files):
    """Each system's mean shares of errors, and its speed with jieba's as 1."""
    shares, seconds = defaultdict(list), Counter()
    for rows in files:
        texts, times = [row["text"] for row in rows], defaultdict(list)
        for turn in range(ROUNDS):
            # The accurate mode would find its sentences in its cache.
            for name in (name for name in systems if not turn or name != "accurate"):
                systems[name]("先加载模型")
                start = time.process_time()
                cuts = [*map(systems[name], texts)]
                times[name].append(time.process_time() - start)
                if not turn:
                    shares[name].append(error_shares(rows, cuts))
        seconds.update({name: min(each) for name, each in times.items()})
    figures = {}
    for name, each in shares.items():
        wrong, crossed = zip(*each, strict=True)
        wrong = mean(share for share in wrong if share is not None)
        figures[name] = 100 * wrong, 100 * mean(crossed), seconds["jieba"] / seconds[name]
    return figures


def plot(figures, path):
    figure = Figure(figsize=(6.4, 3.6), layout="constrained")
    axes = figure.subplots()
    for name, (wrong, _, speed) in figures.items():
        colour = "tab:blue" if name in MODES else "tab:gray"
        axes.scatter(speed, wrong, color=colour)
        offset = (0, -14 if name == "standard" else 7)
        axes.annotate(name, (speed, wrong), offset, textcoords="offset points", ha="center")
    axes.margins(0.1, 0.15)
    axes.set(xscale="log", xlabel="Speed, with jieba as 1", title="The modes of open, and peers")
    axes.set(ylim=(0, None), ylabel="Personal names cut wrongly, %")
    axes.xaxis.set_major_formatter("{x:g}")
    figure.savefig(path, dpi=110)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "files", nargs="+", help="JSON lines: text, and mentions [start, end, kind]"
    )
    parser.add_argument("--plot", metavar="PNG")
    options = parser.parse_args()
    files = [*map(read_rows, options.files)]
    systems = {mode: spacy_uwd.Analyzer("open", mode=mode).cut for mode in MODES}
    figures = measure(systems | peers.for_names(), files)
    rows = [[name, f"{a:.2f}", f"{b:.2f}", f"{c:.3g}"] for name, (a, b, c) in figures.items()]
    print_table(["system", "people cut wrongly", "crossed", "speed"], rows)
    if options.plot:
        plot(figures, options.plot)
    files = [rows for rows in files if any(m[2] == "PERSON" for r in rows for m in r["mentions"])]
    for mode in MODES[1:]:
        nlp = spacy_uwd.load("open", mode=mode)
        nlp.add_pipe("uwd_entities")
        print(f"F of people, {mode}: {100 * mean(people_f(nlp, rows) for rows in files):.1f}")


if __name__ == "__main__":
    main()
