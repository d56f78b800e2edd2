"""The papers' system: strict rules, and the run model's weights, as training sets them."""

from dataclasses import replace

import pytest
from texts import tagged_corpus

from spacy_uwd.core.native import as_ints
from spacy_uwd.engine.model import Stage
from spacy_uwd.files.corpora.samples import make_samples
from spacy_uwd.lexicon.rules import BUNDLED_RULES, read_rules
from spacy_uwd.stages.extraction.constraints import Constraints
from spacy_uwd.stages.extraction.extractor import Extractor
from spacy_uwd.stages.extraction.morphemes import MorphemeStatistics, count_morphemes
from spacy_uwd.stages.extraction.proposals import Proposals
from spacy_uwd.stages.extraction.runs import RunModel
from spacy_uwd.stages.verification.verifier import Verifier
from spacy_uwd.training.experiments.faults import class_of_false
from spacy_uwd.training.settings import TrainingSettings
from spacy_uwd.training.stages import StageSettings, train_with_folds

SOURCES = (("loose", "other", "propose"), ("sure", "other", "force"))


def train(least_precision):
    sentences = tagged_corpus()
    # Each of these characters occurs once, so it is flagged; but after 写 they are no word.
    for at in range(0, len(sentences), 10):
        rare = [(chr(0x3400 + at + more), "n") for more in range(2)]
        sentences[at] = [("他", "r"), ("写", "v"), *rare, ("。", "w")]
    usage = StageSettings(read_rules(BUNDLED_RULES), "unigram", families=("names", "formation"))
    settings = TrainingSettings(epochs=0, tagger_epochs=0, least_precision=least_precision)
    return train_with_folds(list(make_samples(sentences)), [], [], usage, settings)


@pytest.fixture(scope="module")
def strict():
    return train(0.58)


def extracted(trained, text):
    model = trained.held_out.model(0)
    verifier = Verifier(trained.states["verifier"], model.tagger, 0.0, "rules")
    return [word.text for word in replace(model, verifier=verifier).analyze(text).words]


def test_a_rule_stops_firing_where_it_was_imprecise(strict):
    text, loose = "他写鼗鼙。记者黄澈璇表示，产品很好。", train(0)
    assert any("鼗" in word for word in extracted(loose, text))
    assert extracted(strict, text) == ["黄澈璇"]
    assert "constraints" not in loose.states["extractor"]


@pytest.mark.parametrize(
    ("exceptions", "kept"),
    [
        ({}, ["陈柏勋", "记者陈", "表示了"]),
        ({"loose": ["first word 记者"]}, ["陈柏勋", "表示了"]),
        ({"loose": ["word after 表示"]}, ["记者陈", "表示了"]),
        ({"loose": ["times apart 1"]}, ["陈柏勋", "表示了"]),
        ({"loose": ["always"], "sure": ["always"]}, ["表示了"]),
        ({"another": ["always"]}, ["陈柏勋", "记者陈", "表示了"]),
    ],
)
def test_a_match_needs_a_flag_and_no_exception(pku, exceptions, kept):
    tokens = pku.tokenizer.stored.model.analyze("记者陈柏勋表示了", Stage.TAGGER).tokens
    tokens.flags = as_ints([0, 1, 1, 1, 0, 0])
    found = Proposals()
    for row in [(1, 4, 0), (0, 2, 0), (4, 6, 0), (4, 6, 1)]:
        found.add(*row)
    constraints = Constraints(
        {"exceptions": exceptions, "habits": count_morphemes([["记者", "陈"]])}
    )
    left = constraints.screen(tokens, found, SOURCES)
    spans = zip(left.firsts.view(), left.stops.view(), strict=True)
    assert [tokens.text.visible[tokens.starts[a] : tokens.ends[b - 1]] for a, b in spans] == kept


def test_habits_tell_free_characters_from_bound_ones():
    morphemes = MorphemeStatistics(
        count_morphemes([["他", "的", "书"]] * 9 + [["作者", "读者", "编者"]])
    )
    assert (
        morphemes.binding("者").closing
        > morphemes.binding("者").opening
        > morphemes.binding("的").opening
    )
    assert (morphemes.times_apart("他", "的"), morphemes.times_apart("的", "他")) == (2, 0)


def test_the_run_model_follows_its_fitted_weights(strict):
    state, model = strict.states["extractor"], strict.held_out.model(0)
    tokens = model.analyze("他买了雾甜糕。", Stage.TAGGER).tokens

    def spans(changes):
        runs = {name: state[name] for name in state.keys() - {"constraints"}}
        runs["runs"] = state["runs"] | changes
        found = Extractor(runs, [], tokens.lexicon.tagset, ["runs"]).propose(tokens)
        return list(zip(found.firsts.view(), found.stops.view(), strict=True))

    assert {"weights", "least_odds"} <= state["runs"].keys()
    assert spans({}) == [(3, 6)]
    assert spans({"weights": as_ints([0, 0, 0, 0, 0, -1000])}) == spans({"least_odds": 1e9}) == []
    with pytest.raises(ValueError, match="wrong length"):
        RunModel(state["runs"] | {"weights": as_ints([1])}, len(tokens.lexicon.tagset.names))


@pytest.mark.parametrize(
    ("span", "name"),
    [
        ((0, 2), "single characters that are words"),
        ((1, 4), "a word and a single character"),
        ((2, 7), "another phrase"),
        ((4, 6), "part of a longer word"),
        ((3, 5), "across the edge of a word"),
    ],
)
def test_classes_of_false_words(span, name):
    (sample,) = make_samples([[(word, "n") for word in ["他", "爱", "桂花", "绿豆糕"]]])
    assert class_of_false(sample, *span) == name
