"""Score the cuts of names that people marked. See docs/results.md."""

import argparse
import json
import re
from collections import Counter
from pathlib import Path
from statistics import mean

from common import print_table

import spacy_uwd
from spacy_uwd.finetuning.scoring import MatchCounts

CHINESE_NAME = re.compile(r"[\u3400-\u9fff·]{2,}")


def score(nlp, path):
    """Return the shares of wrong personal names and of crossed mentions, and the F of people."""
    rows = [json.loads(line) for line in Path(path).read_bytes().splitlines()]
    counts, people = Counter(), MatchCounts()
    for row, doc in zip(rows, nlp.pipe(row["text"] for row in rows), strict=True):
        tokens = {(token.idx, token.idx + len(token)) for token in doc}
        found = {(e.start_char, e.end_char) for e in doc.ents if e.label_ == "PERSON"}
        people.add(found, {(a, b) for a, b, kind in row["mentions"] if kind == "PERSON"})
        for start, end, kind in row["mentions"]:
            if CHINESE_NAME.fullmatch(row["text"][start:end]):
                is_crossed = any(a < start < b < end or start < a < end < b for a, b in tokens)
                counts.update(mentions=1, crossed=int(is_crossed))
                if kind == "PERSON":
                    counts.update(people=1, wrong=int((start, end) not in tokens))
    crossed = counts["crossed"] / counts["mentions"]
    if not counts["people"]:
        return None, crossed, None
    return counts["wrong"] / counts["people"], crossed, people.scores("people")["people_f"]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "files", nargs="+", help="JSON lines: text, and mentions [start, end, kind]"
    )
    files, rows = parser.parse_args().files, []
    for mode in ("standard", "accurate"):
        nlp = spacy_uwd.load("open", mode=mode)
        nlp.add_pipe("uwd_entities")
        columns = zip(*(score(nlp, path) for path in files), strict=True)
        means = (mean(each for each in column if each is not None) for column in columns)
        rows.append([mode, *(f"{100 * each:.2f}" for each in means)])
    print_table(["mode", "people cut wrongly", "crossed", "F of people"], rows)


if __name__ == "__main__":
    main()
