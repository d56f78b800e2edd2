"""Running the experiments, and writing their results beside the published figures."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

import spacy
import srsly
from matplotlib.figure import Figure

from spacy_uwd.core.storage import write_file
from spacy_uwd.training.data.corpus import read_samples, reference_doc
from spacy_uwd.training.evaluation import save_figure
from spacy_uwd.training.experiments.confirmation import MIN_COUNTS, confirmation_tables
from spacy_uwd.training.experiments.detection import ACCURACIES, detection_tables
from spacy_uwd.training.experiments.extraction import extraction_tables
from spacy_uwd.training.experiments.morphology import morphology_tables

# Chen and Bai's Table 2: recall, precision and rules, at each of ACCURACIES.
_TABLE_2 = (
    *((63.32, 73.69, 3054), (63.89, 73.73, 3239), (64.85, 74.04, 5209), (68.18, 74.61, 6081)),
    *((73.80, 74.36, 8611), (77.34, 73.26, 10500), (81.06, 71.52, 13962), (87.40, 68.74, 18967)),
    *((93.66, 64.73, 31309), (96.30, 60.62, 45839)),
)
_FLAG_ALL = 13.40
# Their Appendix 3, for the categories with most words: the words, and recall at these accuracies.
_APPENDIX_ACCURACIES = (55, 60, 70, 80, 90, 95, 98)
_APPENDIX_3 = {
    "Nb": (1511, 87.16, 87.56, 90.47, 95.90, 98.28, 99.47, 99.60),
    "Na": (1396, 75.07, 76.29, 79.87, 85.24, 92.12, 95.85, 97.13),
    "VC": (439, 14.58, 14.58, 20.05, 41.91, 73.13, 89.29, 94.99),
    "Nc": (424, 67.92, 67.92, 74.76, 75.94, 89.86, 91.04, 95.52),
    "VA": (151, 31.79, 32.45, 34.44, 54.30, 69.54, 83.44, 86.76),
    "VH": (137, 22.65, 24.09, 35.77, 60.58, 73.72, 84.67, 89.78),
}
# Lin, Chiang and Su: word and sentence error in Table 9, and then in Table 10.
_TABLES_9_10 = {
    "dictionary": (7.48, 44.16, 19.00, 69.0),
    "morphological rules": (1.81, 10.70, 13.06, 50.0),
    "tagging": (1.74, 11.16, 12.21, 52.0),
    "run model": (1.62, 10.70, 11.37, 45.0),
}
# The reduction in word error in each of the two tables.
_ERROR_CUTS = {"dictionary": (78.34, 40.15)}
# Chen and Ma's precision and recall. Our copy of Table 5 shows the whole system only.
_TABLES_4_TO_6 = {
    ("morphological rules", "all"): (92, 47),
    ("morphological rules", "rare"): (90, 47),
    ("statistical rules", "all"): (78, 39),
    ("statistical rules", "rare"): (76, 37),
    ("both", "all"): (89, 68),
    ("both", "frequent"): (84, 82),
    ("both", "rare"): (88, 67),
}
# Tsai, Sung and Hsu's Tables 2, 3 and 5: strings, precision and recall at each of MIN_COUNTS.
_TSAI = (
    ("all", "paper: sentences from the web", "", 97.82, 77.11, "", 96.31, 77.18),
    ("all", "paper: from a fixed corpus", "", 98.11, 71.61, "", 97.32, 71.44),
    ("new", "paper", "", "", "", "", 94.32, 74.50),
)
_Results = dict[str, Any]


def reproduce_papers(folder: Path, corpus: Path, metrics: Path) -> str:
    """Write reproduce.json, .md and .png, and return the Markdown."""
    nlp, samples = spacy.load(folder), read_samples(corpus)
    references = [reference_doc(sample, nlp.vocab) for sample in samples]
    results = detection_tables(folder, references) | morphology_tables(nlp, samples)
    results |= extraction_tables(nlp, samples) | confirmation_tables(nlp, samples)
    page = "\n".join([*_chen_bai(results), *_lin(results), *_chen_ma(results), _tsai(results)])
    write_file(metrics / "reproduce.json", srsly.json_dumps({"version": 1} | results, indent=2))
    write_file(metrics / "reproduce.md", page)
    save_figure(_draw(results), metrics / "reproduce.png")
    return page


def _table(title: str, header: Sequence[object], rows: Iterable[Iterable[object]]) -> str:
    lines = [
        "| "
        + " | ".join(f"{cell:.1f}" if isinstance(cell, float) else str(cell) for cell in row)
        + " |\n"
        for row in (header, ["---"] * len(header), *rows)
    ]
    return f"### {title}\n\n" + "".join(lines)


def _chen_bai(results: _Results) -> list[str]:
    flag_all = ("flag all", 100.0, results["flag_all_precision"], 0, 100.0, _FLAG_ALL, 0)
    curve = [
        (*row.values(), *paper) for row, paper in zip(results["detection"], _TABLE_2, strict=True)
    ]
    header = ("recall", "precision", "rules")
    columns = [ACCURACIES.index(accuracy) for accuracy in _APPENDIX_ACCURACIES]
    ours = [
        (c["tag"], c["words"], *(c["recall"][at] for at in columns)) for c in results["categories"]
    ]
    theirs = [(f"paper: {tag}", *row) for tag, row in _APPENDIX_3.items()]
    return [
        _table(
            "Chen and Bai, Table 2",
            ("accuracy", *header, *(f"paper: {h}" for h in header)),
            [flag_all, *curve],
        ),
        _table(
            "Chen and Bai, Appendix 3: recall by category and rule accuracy",
            ("category", "words", *_APPENDIX_ACCURACIES),
            ours + theirs,
        ),
    ]


def _lin(results: _Results) -> list[str]:
    header = ["stage", "word error", "sentence error", "wrong merges", "wrong splits"]
    header += [f"paper, Table {n}: {unit}" for n in (9, 10) for unit in ("word", "sentence")]
    rows = [(*row.values(), *_TABLES_9_10.get(row["name"], [""] * 4)) for row in results["stages"]]
    cuts = [(*c.values(), *_ERROR_CUTS.get(c["baseline"], ("", ""))) for c in results["error_cuts"]]
    return [
        _table("Lin, Chiang and Su, Table 9", header, rows),
        _table(
            "Lin, Chiang and Su: the cut in word error",
            ("baseline", "cut", "paper, Table 9", "paper, Table 10"),
            cuts,
        ),
    ]


def _chen_ma(results: _Results) -> list[str]:
    header = ("system", "words", "precision", "recall", "paper: precision", "paper: recall")
    rows = [
        (*row.values(), *_TABLES_4_TO_6.get((row["system"], row["words"]), ("", "")))
        for row in results["extraction"]
    ]
    return [
        _table("Chen and Ma, Tables 4 to 6", header, rows),
        _table(
            "Chen and Ma: our false words",
            ("in the corpus", "words", "points of precision"),
            (row.values() for row in results["false_words"]),
        ),
        _table(
            "Chen and Ma: our missed words",
            ("cause", "words", "points of recall"),
            (row.values() for row in results["missed_words"]),
        ),
    ]


def _tsai(results: _Results) -> str:
    header = ["strings", "agents"]
    for min_count in MIN_COUNTS:
        header += [f"{min_count} times or more: accepted", "precision", "recall"]
    rows = [*(tuple(row.values()) for row in results["confirmation"]), *_TSAI]
    return _table("Tsai, Sung and Hsu, Tables 2, 3 and 5", header, sorted(rows, key=lambda r: r[0]))


def _draw(results: _Results) -> Figure:
    figure = Figure(figsize=(10, 4.4), layout="constrained")
    left, right = figure.subplots(1, 2)
    for column, name in enumerate(("recall", "precision")):
        left.plot(
            ACCURACIES, [row[name] for row in results["detection"]], f"C{column}o-", label=name
        )
        left.plot(
            ACCURACIES, [row[column] for row in _TABLE_2], f"C{column}:", label=f"paper: {name}"
        )
    left.set(title="Detection", xlabel="rule accuracy, %", ylabel="%")
    left.legend()
    selection = results["selection"]
    right.plot(["none", *selection["order"]], [100 * cost for cost in selection["costs"]], "o-")
    right.tick_params("x", labelrotation=90)
    right.set(title="Forward selection of formation rules", ylabel="cost on training text, %")
    return figure
