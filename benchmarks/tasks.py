"""Score pipelines and jieba on lists, terms, keywords and search. See docs/results.md."""

import argparse
import json
import math
from collections import Counter, defaultdict
from pathlib import Path
from statistics import mean

import jieba
import jieba.analyse
from common import print_table
from gold import MIN_COUNT

import spacy_uwd
from spacy_uwd.engine.defaults import BUNDLED
from spacy_uwd.finetuning.scoring import is_scored

COMMONEST = 200
GLOSSARY = 1000
KEYWORDS = 5
RANKS = 10
# The usual parameters of BM25.
SATURATION, LENGTH_WEIGHT = 1.2, 0.75


def lines_of(path):
    return Path(path).read_text("utf-8").splitlines()


def junk(strings, labels):
    """The percentage of phrases and fragments among the strings that have a definite label."""
    counts = Counter(labels.get(string, "unsure") for string in strings)
    definite = counts.total() - counts["unsure"]
    return 100 * (counts["phrase"] + counts["fragment"]) / max(definite, 1)


def mined_by_jieba(lines):
    """The words that jieba cuts out and its own dictionary lacks, commonest first."""
    counts = Counter(word for line in lines for word in jieba.cut(line))
    return [w for w, n in counts.most_common() if n >= MIN_COUNT and not jieba.get_FREQ(w)]


def report_lists(pairs, analyzers):
    shares = defaultdict(list)
    for corpus, labelled in pairs:
        lines, labels = lines_of(corpus), dict(row.split("\t") for row in lines_of(labelled))
        lists = {"jieba": mined_by_jieba(lines)}
        for name, analyzer in analyzers.items():
            entries = sorted(spacy_uwd.discover(lines, analyzer), key=lambda entry: -entry.count)
            lists[name] = [entry.text for entry in entries]
            strict = [entry.text for entry in spacy_uwd.discover(lines, analyzer, strict=True)]
            shares[f"{name}, strict"].append(junk(strict, labels))
        for name, listed in lists.items():
            commonest = [*filter(is_scored, listed)][:COMMONEST]
            shares[name].append(junk(commonest, labels))
            shares[f"{name}, without a label"].append(
                100 * mean(w not in labels for w in commonest)
            )
    rows = [[name, *each, mean(each)] for name, each in sorted(shares.items())]
    print_table(["junk", *(Path(corpus).stem for corpus, _ in pairs), "mean"], rows)


def glossary_recall(analyzer, corpus, glossary):
    lines, wanted = lines_of(corpus), set(lines_of(glossary))
    if analyzer:
        ranked = [term.text for term in spacy_uwd.terms(lines, analyzer)[:GLOSSARY]]
    else:
        ranked = jieba.analyse.extract_tags("\n".join(lines), GLOSSARY)
    return 100 * len(wanted.intersection(ranked)) / len(wanted)


def keyword_f(analyzer, path):
    papers = [line.split("\t") for line in lines_of(path)]
    if analyzer:
        ranked = spacy_uwd.keywords((paper[0] for paper in papers), analyzer)
        found = [[entry.text for entry in entries[:KEYWORDS]] for entries in ranked]
    else:
        found = [jieba.analyse.extract_tags(paper[0], KEYWORDS) for paper in papers]
    hits = sizes = 0
    for (text, *keywords), ours in zip(papers, found, strict=True):
        findable = {keyword for keyword in keywords if keyword in text}
        hits += len(findable.intersection(ours))
        sizes += len(findable) + len(ours)
    return 200 * hits / sizes


class Index:
    """A BM25 index of documents, each with an `id` and a `text`."""

    def __init__(self, documents, cut):
        self.cut = cut
        bags = {document["id"]: Counter(self.tokens(document["text"])) for document in documents}
        average, self.size = mean(bag.total() for bag in bags.values()), len(bags)
        self.weights = defaultdict(dict)
        for name, bag in bags.items():
            damping = SATURATION * (1 - LENGTH_WEIGHT + LENGTH_WEIGHT * bag.total() / average)
            for token, count in bag.items():
                self.weights[token][name] = count / (count + damping)

    def tokens(self, text):
        return [token.lower() for token in self.cut(text) if any(c.isalnum() for c in token)]

    def search(self, query):
        scores = Counter()
        for holders in (self.weights[token] for token in self.tokens(query)):
            idf = math.log((self.size + 1) / (len(holders) + 0.5))
            scores.update({name: idf * weight for name, weight in holders.items()})
        return [name for name, _ in scores.most_common(RANKS)]


def ndcg(cut, folder):
    def records(name):
        return [*map(json.loads, lines_of(Path(folder, f"{name}.jsonl")))]

    def gain(grades):
        return sum(grade / math.log2(at + 2) for at, grade in enumerate(grades[:RANKS]))

    index, ratios = Index(records("candidates"), cut), []
    for query in filter(lambda query: query["positives"], records("queries")):
        grades = {each["id"]: each["score"] for each in query["positives"]}
        found = [grades.get(name, 0) for name in index.search(query["query"])]
        ratios.append(gain(found) / gain(sorted(grades.values(), reverse=True)))
    return 100 * mean(ratios)


def report_tasks(options, analyzers):
    rows = []
    for name, analyzer in {**analyzers, "jieba": None}.items():
        cut = analyzer.cut_for_search if analyzer else jieba.lcut_for_search
        row = [name, "", "", "", ""]
        if options.glossary:
            row[1] = glossary_recall(analyzer, *options.glossary)
        if options.keywords:
            row[2] = keyword_f(analyzer, options.keywords)
        if options.search:
            row[3] = ndcg(cut, options.search)
        if options.search and analyzer:
            row[4] = ndcg(lambda text, cut=cut: cut(text, characters=True), options.search)
        rows.append(row)
    print_table(["system", "terms", "keywords", "search", "with characters"], rows)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--list", nargs=2, action="append", metavar=("CORPUS", "LABELS"))
    parser.add_argument("--glossary", nargs=2, metavar=("CORPUS", "TERMS"))
    parser.add_argument("--keywords", metavar="TSV", help="an abstract, then its keywords")
    parser.add_argument("--search", metavar="FOLDER", help="the files of CapRetrieval")
    parser.add_argument("--pipelines", nargs="+", default=BUNDLED, metavar="NAME")
    options = parser.parse_args()
    analyzers = {f"`{Path(name).name}`": spacy_uwd.Analyzer(name) for name in options.pipelines}
    if options.list:
        report_lists(options.list, analyzers)
    if options.glossary or options.keywords or options.search:
        report_tasks(options, analyzers)


if __name__ == "__main__":
    main()
