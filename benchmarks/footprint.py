"""What loading, a large dictionary and a long run cost. Each is measured in a new process."""

import random
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

import psutil
import spacy

ENTRIES = 500_000


def apart(function, *arguments):
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        return pool.submit(function, *arguments).result()


def megabytes():
    return psutil.Process().memory_info().rss >> 20


def load(system):
    if system == "jieba":
        return spacy.blank("zh", config={"nlp": {"tokenizer": {"segmenter": "jieba"}}})
    import spacy_uwd

    return spacy_uwd.load(system)


def loading(system):
    """Seconds beyond importing spaCy, up to the first result; and the memory then."""
    start = time.perf_counter()
    nlp = spacy.blank("zh") if system == "blank" else load(system)
    nlp("记者周雨桐从现场发回报道。")
    return time.perf_counter() - start, megabytes()


def plugin_milliseconds():
    """All that spaCy does for an installed plugin is to import its entry points."""
    from importlib.metadata import distribution

    points = [p for p in distribution("spacy_uwd").entry_points if p.group != "console_scripts"]
    start = time.perf_counter()
    for point in points:
        point.load()
    return 1000 * (time.perf_counter() - start)


def dictionary_seconds(system, path):
    nlp = load(system)
    nlp("你好")
    start = time.perf_counter()
    if system == "jieba":
        __import__("jieba").load_userdict(path)
    else:
        nlp.tokenizer.load_dictionary(path)
    nlp("你好")
    return time.perf_counter() - start


def memory_over_documents(system):
    """Megabytes after 10,000 and after 100,000 documents, each with words never seen before."""
    from common import reviews

    nlp, lines, pick, sizes = load(system), reviews(), random.Random(0), []
    for batch in range(1, 101):
        texts = [f"{pick.choice(lines)}{batch}号{coinage(pick)}" for _ in range(1000)]
        with nlp.memory_zone():
            sum(len(doc._.unknown_words) for doc in nlp.pipe(texts))
        sizes.append(megabytes())
    return sizes[9], sizes[-1]


def coinage(pick):
    return "".join(map(chr, pick.choices(range(0x4E00, 0x6000), k=pick.randint(2, 5))))


def main():
    from common import print_table

    pick, rows, (_, blank) = random.Random(0), [], apart(loading, "blank")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "words.txt")
        path.write_text("".join(f"{coinage(pick)} 9 n\n" for _ in range(ENTRIES)), "utf-8")
        for system in ("jieba", "pku", "ckip"):
            seconds, memory = min(apart(loading, system) for _ in range(3))
            adding = apart(dictionary_seconds, system, str(path))
            rows.append((system, f"{seconds:.2f}", memory - blank, adding))
    print_table(["system", "load, s", "MB beyond blank", f"{ENTRIES:,} entries, s"], rows)
    print(f"Entry points: {min(apart(plugin_milliseconds) for _ in range(3)):.0f} ms")
    for system in ("pku", "ckip"):
        print(
            f"{system}: MB after 10,000 and 100,000 documents:",
            apart(memory_over_documents, system),
        )


if __name__ == "__main__":
    main()
