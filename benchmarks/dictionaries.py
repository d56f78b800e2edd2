"""Time the reading of each kind of dictionary file, at one size and at ten times that size."""

import random
import tempfile
import time
import warnings
from pathlib import Path

from openpyxl import Workbook

from spacy_uwd.files.dictionaries.reader import read_dictionary
from spacy_uwd.files.reader import Reader

SIZE = 5_000
# Each file's header, and its line.
INPUT_FORMATS = {
    "jieba.txt": ("", "{} 50 n"),
    "hanlp.txt": ("", "{} n 50 v 3"),
    "thuocl.txt": ("", "{}\t50"),
    "faulty.txt": ("", "{}\t50s"),
    "sogou.txt": ("", "'yun'qi'cha {}"),
    "rime.dict.yaml": ("---\nname: a\n...\n", "{}\tyun qi cha\t50"),
    "glossary.csv": ("序号,术语,释义\n", "1,{},一种茶"),
    "glossary.xlsx": ("序号,术语,释义\n", "1,{},一种茶"),
}


def write(path: Path, size: int) -> None:
    header, line = INPUT_FORMATS[path.name]
    codes = random.Random(0).choices(range(0x4E00, 0x9FA6), k=3 * size)
    words = ("".join(map(chr, codes[at::size])) for at in range(size))
    text = header + "".join(line.format(word) + "\n" for word in words)
    if path.suffix != ".xlsx":
        path.write_text(text, encoding="utf-8")
        return
    book = Workbook()
    for row in text.splitlines():
        book.active.append(row.split(","))
    book.save(path)


def seconds(path: Path, repeats: int) -> float:
    start = time.process_time()
    for _ in range(repeats):
        sum(1 for _ in read_dictionary(path, Reader()))
    return (time.process_time() - start) / repeats


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    print(f"| file | {SIZE:,} lines, ms | {10 * SIZE:,} lines, ms | ratio |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as one, tempfile.TemporaryDirectory() as ten:
        for name in INPUT_FORMATS:
            write(Path(one, name), SIZE)
            write(Path(ten, name), 10 * SIZE)
            runs = [(seconds(Path(one, name), 5), seconds(Path(ten, name), 1)) for _ in range(3)]
            small, large = map(min, zip(*runs, strict=True))
            print(f"| {name} | {1000 * small:,.0f} | {1000 * large:,.0f} | {large / small:.1f} |")
