"""How well wrong Traditional forms are found: python benchmarks/traditional_forms.py TEXTS

TEXTS is JSON Lines, with correct Traditional text in the field `text`.
"""

import json
import sys
from collections import Counter
from functools import cache
from pathlib import Path

import opencc
from common import print_table

from spacy_uwd.engine.analyzer import Analyzer
from spacy_uwd.engine.document import AnalyzedText
from spacy_uwd.engine.typos import TypoFinder
from spacy_uwd.proofreading.traditional_forms import CONFIDENCE, load_forms
from spacy_uwd.text.characters import fold

to_traditional = cache(opencc.OpenCC("s2tw").convert)


def round_trip(text, kept=frozenset()):
    """Convert a character at a time. Only those with several Traditional forms can change."""
    forms = load_forms().forms
    return "".join(
        old if old not in forms else new if new in kept else to_traditional(new)
        for old, new in zip(text, fold(text), strict=True)
    )


def score(analyzer, finder, texts, convert):
    tally = Counter()
    for meant in texts:
        written = convert(meant)
        pairs = list(zip(meant, written, strict=True))
        # An accepted variant is no error, though the original has the other form.
        wrong = {at for at, (a, b) in enumerate(pairs) if a != b}
        tally["changed"] += len(wrong)
        tally["wrong"] += sum(meant[at] + written[at] not in load_forms().variants for at in wrong)
        for typo in AnalyzedText(analyzer, written).typos(finder):
            if fold(typo.text) == fold(typo.correction):
                for at, new in enumerate(typo.correction, typo.start_char):
                    if new != written[at]:
                        tally["found"] += 1
                        tally["right"] += new == meant[at]
    return [tally[name] for name in ("changed", "wrong", "found", "right")]


def main(path):
    texts = [json.loads(line)["text"] for line in Path(path).read_text("utf-8").splitlines()]
    analyzer, finder = Analyzer("ckip"), TypoFinder(CONFIDENCE)
    conversions = {
        "As it is": str,
        "Simplified": fold,
        "Round trip to the usual form": round_trip,
        "Round trip that keeps 后, 里 and the like": lambda t: round_trip(t, load_forms().forms),
    }
    print(f"{sum(map(len, texts)):,} characters")
    rows = [(name, *score(analyzer, finder, texts, each)) for name, each in conversions.items()]
    print_table(["text", "changed", "no variant", "corrections", "restore the original"], rows)


if __name__ == "__main__":
    main(sys.argv[1])
