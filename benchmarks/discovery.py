"""Time and peak memory of `discover`: beside JioNLP, on reviews and on ten times the text."""

import random
import sys
import tempfile
import time
from collections import defaultdict
from contextlib import suppress
from itertools import pairwise
from pathlib import Path
from subprocess import DEVNULL

import psutil
import rjieba
from common import print_table, reviews

JIONLP = "import sys, jionlp; jionlp.new_word.new_word_discovery(sys.argv[1])"


def invent(lines, characters):
    """A walk over the reviews' word pairs. One word in 200 is spliced anew, so new words grow."""
    following, pick = defaultdict(list), random.Random(0)
    for line in lines:
        for word, after in pairwise(["\n", *rjieba.cut(line), "\n"]):
            following[word].append(after)
    vocabulary, word = list(following), "\n"
    while characters > 0:
        word = pick.choice(following[word])
        written = word[:1] + pick.choice(vocabulary)[-2:] if pick.random() < 0.005 else word
        characters -= len(written)
        yield written


def measure(*arguments):
    """Seconds from start to exit, and the peak megabytes of all its processes together."""
    start, peak = time.perf_counter(), 0
    process = psutil.Popen([sys.executable, *arguments], stdout=DEVNULL)
    while process.poll() is None:
        with suppress(psutil.Error):
            family = [process, *process.children(recursive=True)]
            peak = max(peak, sum(member.memory_info().rss for member in family))
        time.sleep(0.1)
    if process.returncode:
        sys.exit(f"{arguments} failed")
    return time.perf_counter() - start, peak >> 20


def rows_for(path):
    results = {"JioNLP": measure("-c", JIONLP, path)}
    for jobs in "12":
        command = ("-m", "spacy_uwd", "discover", path, "-p", "pku", "-q", "-j", jobs)
        results[f"`discover --jobs {jobs}`"] = measure(*command)
    for system, (seconds, megabytes) in results.items():
        yield system, path.stem, seconds, megabytes, f"{seconds / results['JioNLP'][0]:.2f}"


def main():
    lines = reviews()
    size = sum(map(len, lines))
    with tempfile.TemporaryDirectory() as folder:
        small, large = Path(folder, "reviews.txt"), Path(folder, "tenfold.txt")
        small.write_text("\n".join(lines), "utf-8")
        invented = "".join(invent(lines, 10 * (size + len(lines)))).split("\n")
        # JioNLP fails on a line that reads as a number.
        large.write_text("\n".join(line for line in invented if not line.isascii()), "utf-8")
        rows = [row for path in (small, large) for row in rows_for(path)]
    print_table(["system", "text", "seconds", "MB", "time over JioNLP's"], rows)


if __name__ == "__main__":
    main()
