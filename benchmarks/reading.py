"""How the time to read a file grows with its size, for each format. No model runs."""

import random
import sys
import tempfile
from collections import deque
from functools import partial
from pathlib import Path

from common import best_times, cut, print_table

from spacy_uwd.files.documents.reader import DocumentReader
from spacy_uwd.files.reader import Reader

sys.path.append(str(Path(__file__).parents[1] / "tests"))
from document_files import WRITERS

LINES = 4_000
CHARACTERS = "的一是在不了有和人这中大为上个国我以要他时来用们生到作地于出就分对成会可主发年动"
DAMAGED = {
    "wrapped.txt": lambda lines: "\n".join(cut("".join(lines), 37)).encode(),
    "spaced.txt": lambda lines: "\n".join(map(" ".join, lines)).encode(),
}


def sentences(count):
    choose = random.Random(0)

    def clause():
        return "".join(choose.choices(CHARACTERS, k=choose.randint(6, 18)))

    return [f"{clause()}，{clause()}。" for _ in range(count)]


def read(path):
    deque(DocumentReader(Reader()).read([path]), maxlen=0)


def main():
    small, large = sentences(LINES), sentences(10 * LINES)
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        for name, write in (WRITERS | DAMAGED).items():
            paths = [Path(folder, f"{size}.{name}") for size in ("small", "large")]
            for path, lines in zip(paths, (small, large), strict=True):
                path.write_bytes(write(lines))
            short, long = best_times({path: partial(read, path) for path in paths}, 3).values()
            rows.append((name, sum(map(len, large)) / long / 1e6, long / short))
    print_table(("format", "million characters a second", "time for ten times the input"), rows)


if __name__ == "__main__":
    main()
