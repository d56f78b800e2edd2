"""Time and peak memory of `discover`: beside JioNLP, and on ten times the text."""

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


def main():
    lines = reviews()
    size = sum(map(len, lines))
    with tempfile.TemporaryDirectory() as folder:
        small, large = Path(folder, "reviews.txt"), Path(folder, "tenfold.txt")
        small.write_text("\n".join(lines), "utf-8")
        with large.open("w", encoding="utf-8") as stream:
            stream.writelines(invent(lines, 10 * (size + len(lines))))
        rows = [("JioNLP", "reviews", *measure("-c", JIONLP, small))]
        for path in (small, large):
            for jobs in "12":
                command = ("-m", "spacy_uwd", "discover", path, "-p", "pku", "-q", "-j", jobs)
                rows.append((f"`discover --jobs {jobs}`", path.stem, *measure(*command)))
    rows = [(*row, f"{row[2] / rows[0][2]:.2f}") for row in rows]
    print_table(["system", "text", "seconds", "MB", "time over JioNLP's"], rows)


if __name__ == "__main__":
    main()
