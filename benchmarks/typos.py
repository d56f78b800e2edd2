"""How many same-sound substitutions are flagged, and how many false flags come with them.

Run the workflow's train for pku and ckip first: this reads their held-out text, and CC-CEDICT.
"""

import random
import re
from collections import Counter, defaultdict

from common import print_table

import spacy_uwd
from spacy_uwd.files.reader import Reader
from spacy_uwd.text.characters import fold
from spacy_uwd.training.corpus import read_samples

CHARACTERS_PER_TYPO = 100
LEAST_COUNT = 3


def homophones(counts):
    """For each character of the text, the others that share a reading, tones aside."""
    by_sound, alike = defaultdict(set), defaultdict(set)
    for _, line in Reader().lines("assets/cedict.txt.gz"):
        match = re.match(r"\S (\S) \[([a-z:]+)\d\]", line)
        if match and counts[match[1]] >= LEAST_COUNT:
            by_sound[match[2]].add(match[1])
    for characters in by_sound.values():
        for character in characters:
            alike[character] |= characters - {character}
    return {character: sorted(others) for character, others in alike.items() if others}


def mistype(text, alike, counts, pick):
    """An input method offers common characters first, so they are chosen more often."""
    characters = list(text)
    places = [at for at, character in enumerate(text) if character in alike]
    places = pick.sample(places, min(len(text) // CHARACTERS_PER_TYPO, len(places)))
    for at in places:
        (characters[at],) = pick.choices(alike[text[at]], [counts[c] for c in alike[text[at]]])
    return "".join(characters), places


def measure(name):
    nlp, pick, tally = spacy_uwd.load(name), random.Random(0), Counter()
    texts = [fold(sample.text) for sample in read_samples(f"corpus/{name}/dev.spacy")]
    counts = Counter("".join(texts))
    alike = homophones(counts)
    for text, places in (mistype(text, alike, counts, pick) for text in texts):
        doc = nlp(text, disable=["uwd_merger"])
        near = {at + step for at in places for step in (-1, 0, 1)}
        flags = {"`token._.improper`": [token for token in doc if token._.improper]}
        flags["`doc._.stray_characters`"] = doc._.stray_characters
        tally["typos"] += len(places)
        for kind, tokens in flags.items():
            flagged = {token.idx for token in tokens}
            tally[kind, "on"] += len(flagged.intersection(places))
            tally[kind, "near"] += sum(not flagged.isdisjoint((a - 1, a, a + 1)) for a in places)
            tally[kind, "false"] += len(flagged - near)
    for kind in flags:
        found = (100 * tally[kind, where] / tally["typos"] for where in ("on", "near"))
        yield (
            f"`{name}`",
            kind,
            tally["typos"],
            *found,
            1000 * tally[kind, "false"] / counts.total(),
        )


if __name__ == "__main__":
    header = [
        "pipeline",
        "flags",
        "typos",
        "% flagged",
        "% or a neighbour",
        "false flags per 1,000",
    ]
    print_table(header, [*measure("pku"), *measure("ckip")])
