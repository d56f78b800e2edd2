"""How quick the review page is with 20,000 invented words. Needs playwright, and Chromium."""

import random
import shutil
import tempfile
import time
from pathlib import Path
from statistics import median

from playwright.sync_api import sync_playwright

from spacy_uwd.cli.entries import write_entries
from spacy_uwd.discovery.scoring.confirmation import Finding
from spacy_uwd.discovery.scoring.reasons import CohesionMeasures, MeasuredReason, PipelineMeasures
from spacy_uwd.engine.entries import Entry, Verdict

WORDS = 20_000
_FRAME = "() => new Promise(done => requestAnimationFrame(() => setTimeout(done)))"


def invented_entries() -> list[Entry]:
    probability = random.Random(0)

    def characters(length: int) -> str:
        return "".join(chr(probability.randrange(0x4E00, 0x5E00)) for _ in range(length))

    def entry() -> Entry:
        text, count, sure = (
            characters(3),
            probability.randrange(3, 500),
            round(probability.random(), 3),
        )
        examples = tuple(characters(16) + text + characters(16) for _ in range(3))
        evidence = (
            Verdict("pipeline", sure, MeasuredReason(PipelineMeasures(sure, count))),
            Verdict("confirmation", sure, MeasuredReason(Finding("K5", list(text)))),
            Verdict("cohesion", sure, MeasuredReason(CohesionMeasures(0.9, 0.8))),
        )
        return Entry(text, count, count, sure, "other", "n", examples, evidence, count * sure)

    return [entry() for _ in range(WORDS)]


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        path = Path(folder) / "review.html"
        with path.open("w", encoding="utf-8") as stream:
            write_entries(stream, "html", invented_entries())
        print(f"file: {path.stat().st_size / 1e6:.1f} MB")
        page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
        actions = {
            "open": lambda _: page.goto(path.as_uri()),
            "page down": lambda _: page.keyboard.press("PageDown"),
            "tick all or none": lambda turn: page.click(("#tick", "#untick")[turn % 2]),
            "tick one, with all ticked": lambda _: page.keyboard.press("Space"),
            "sort": lambda turn: page.select_option("#order", index=(turn + 1) % 3),
            "search": lambda turn: page.fill("#search", chr(0x4E00 + turn)),
        }
        for name, action in actions.items():
            seconds = []
            for turn in range(5):
                start = time.perf_counter()
                action(turn)
                page.evaluate(_FRAME)
                seconds.append(time.perf_counter() - start)
            print(f"{name}: {1000 * median(seconds):.0f} ms")


if __name__ == "__main__":
    main()
