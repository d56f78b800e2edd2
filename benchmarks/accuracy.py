"""Score pipelines and their peers on the same texts. docs/results.md explains each measure."""

import argparse
import sys
from pathlib import Path

import names
import peers
from common import print_table
from gold import CHAPTER_CHARACTERS, MIN_COUNT, read_gold
from spacy.tokens import Doc

import spacy_uwd
from spacy_uwd.engine.defaults import BUNDLED
from spacy_uwd.finetuning.scoring import ratio
from spacy_uwd.pipeline import scoring
from spacy_uwd.training.evaluation import predict

# Each table's scores, and their headings.
COMPARED = {
    "word_errors": "cut wrongly",
    "word_f": "all words",
    "new_f": "new words",
    "chapter_new_f": "in chapters",
    "list_f": "mined list",
    "list_main": "main terms",
    "adapted_word_f": "adapted: all words",
    "adapted_new_f": "new words",
}
STAGES = {
    "unknown_rate": "unknown",
    "flag_all_p": "flag all: P",
    "detect_p": "detection: P",
    "detect_r": "R",
    "extract_p": "extraction: P",
    "extract_r": "R",
    "list_p": "list: P",
    "list_r": "R",
    "strict_p": "strict: P",
    "strict_r": "R",
}
ENTITIES = {
    "ents_p": "P",
    "ents_r": "R",
    "ents_f": "F",
    "PER_f": "people",
    "LOC_f": "places",
    "ORG_f": "organizations",
    "kind_right": "right kind",
    "person_p": "called a person",
}


def score_segmenter(segment, gold):
    found = [segment(text) for text in gold.texts()]
    counted = [word for word, count in gold.count_new(found).items() if count >= MIN_COUNT]
    chapters = [segment(text) for text in gold.texts(CHAPTER_CHARACTERS)]
    chapter_f = gold.score_words(chapters, CHAPTER_CHARACTERS)["new_f"]
    scores = gold.score_words(found) | gold.score_list(counted)
    return scores | {"chapter_new_f": chapter_f, "word_errors": 1 - scores["word_r"]}


def score_pipeline(nlp, gold):
    """Its list comes from `discover`, where a mere segmenter's comes from counting its words."""
    scores, texts = score_segmenter(lambda text: _words(nlp, text), gold), gold.texts()
    for name in ("list", "strict"):
        entries = spacy_uwd.discover(
            texts, nlp, gold.known, min_count=MIN_COUNT, strict=name == "strict"
        )
        scores |= gold.score_list([entry.text for entry in entries], name)
    adapted = spacy_uwd.adapt(texts + gold.raw, nlp)
    after = gold.score_words([_words(adapted, text) for text in texts])
    return scores | score_stages(nlp, gold) | {f"adapted_{key}": after[key] for key in after}


def score_stages(nlp, gold):
    """These count as unknown what the pipeline's own lexicon lacks, so no peer has them."""
    docs = [Doc(nlp.vocab, words=words, spaces=[False] * len(words)) for words in gold.documents()]
    examples, lexicon = predict(nlp, docs), nlp.tokenizer.lexicon
    counts = scoring.detection_scorer(examples, lexicon).counts
    unknown = sum(len(scoring.true_unknown(doc, lexicon)) for doc in docs)
    return {
        "unknown_rate": ratio(unknown, sum(map(len, gold.sentences))),
        "flag_all_p": ratio(counts["singles_right"], counts["singles"]),
        **scoring.score_detection(examples, lexicon),
        **scoring.score_extraction(examples, lexicon),
    }


def report_words(golds, pipelines, pkuseg_model):
    segmenters = peers.segmenters(pkuseg_model)
    for gold in golds:
        ours = {_label(name): score_pipeline(spacy_uwd.load(name), gold) for name in pipelines}
        theirs = {name: score_segmenter(segment, gold) for name, segment in segmenters.items()}
        _print(gold.name, COMPARED, ours | theirs)
        _print(gold.name, STAGES, ours)


def report_entities(sentences, pipelines):
    scores = {}
    for name in pipelines:
        nlp = spacy_uwd.load(name, one_step=True)
        if not nlp.has_pipe("uwd_entities"):
            nlp.add_pipe("uwd_entities")
        scores[_label(name)] = names.score_pipeline(nlp, sentences)
    for name, recognize in peers.recognizers().items():
        scores[name] = names.score_entities([recognize(text) for text, _ in sentences], sentences)
    _print("entities", ENTITIES, scores)


def parse(arguments):
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--text",
        nargs="+",
        action="append",
        default=[],
        metavar="FILE",
        help="GOLD WORDS [RAW]: a sentence a line with spaces between its words, a list of the "
        "words that are not new, and more unsegmented text to adapt to; may be repeated",
    )
    parser.add_argument("--entities", metavar="IOB2", help="a file of Universal NER")
    parser.add_argument("--pkuseg", metavar="FOLDER", help="the folder of pkuseg's model")
    parser.add_argument(
        "--pipelines",
        nargs="+",
        default=BUNDLED,
        metavar="NAME",
        help="bundled pipelines, folders or packages; by default all that are bundled",
    )
    options = parser.parse_args(arguments)
    if not options.text and not options.entities:
        parser.error("name --text or --entities; docs/results.md says where to get the files")
    if any(len(files) not in (2, 3) for files in options.text):
        parser.error("--text takes GOLD WORDS, or GOLD WORDS RAW")
    return options


def main(arguments):
    options = parse(arguments)
    # A faulty file should stop the run before its minutes of work.
    golds = [read_gold(Path(files[0]).stem, *files) for files in options.text]
    sentences = names.read_sentences(options.entities) if options.entities else []
    if golds:
        report_words(golds, options.pipelines, options.pkuseg)
    if options.entities:
        report_entities(sentences, options.pipelines)


def _words(nlp, text):
    return [token.text for token in nlp(text)]


def _label(pipeline):
    return f"`{Path(pipeline).name}`"


def _print(title, columns, scores):
    rows = [
        [system, *("" if rates.get(key) is None else 100 * rates[key] for key in columns)]
        for system, rates in scores.items()
    ]
    print_table([title, *columns.values()], rows)


if __name__ == "__main__":
    try:
        main(sys.argv[1:])
    except spacy_uwd.InputError as error:
        sys.exit(str(error))
