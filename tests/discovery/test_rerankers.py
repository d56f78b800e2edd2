"""The rerankers of recurring strings, in one document and in a corpus."""

import lightgbm
import numpy as np
import pytest
from texts import RELEASES, ROOT, corpus, tagged_corpus, unknown, words

import spacy_uwd
from spacy_uwd.core.native import array, as_ints
from spacy_uwd.core.trees import Forest
from spacy_uwd.discovery.counting.candidates import has_word_shape
from spacy_uwd.discovery.counting.statistics import count_in_process
from spacy_uwd.engine.hosts import analyzer_of
from spacy_uwd.files.corpora.samples import make_samples
from spacy_uwd.stages.recurrence.constants import FEATURE_UNIT, RerankerFeature
from spacy_uwd.stages.recurrence.phrases import PhraseClassifier
from spacy_uwd.text.normalized import Text
from spacy_uwd.training.augmentation.pseudo_terms import TermAugmenter
from spacy_uwd.training.data.extras import CANDIDATE_LABELS, read_candidates
from spacy_uwd.training.trainers import boosting, rerankers
from spacy_uwd.training.trainers.phrases import PhraseTrainer
from spacy_uwd.training.trainers.reranker_examples import Examples, WeightedText

RECURRING = [
    ("他买雾岭糕送人。这盒雾岭糕很甜。爱吃雾岭糕的人多。做雾岭糕要糯米。", "雾岭糕"),
    ("星核是修炼的根本。他取出一枚星核，把星核放在掌心。没有星核的人进不了山门。", "星核"),
    ("先把导流罩装到轴上。导流罩与外壳之间留有间隙，气流经导流罩进入腔体。", "导流罩"),
]


def listed(*arguments, **options):
    return {entry.text: entry for entry in spacy_uwd.discover(*arguments, **options)}


@pytest.mark.parametrize(("text", "word"), RECURRING)
def test_a_coinage_that_recurs_in_a_paragraph(news_nlp, text, word):
    doc = news_nlp(text)
    said = [each.evidence[0] for each in doc._.unknown_words if each.text == word]
    assert said == [f"occurs {text.count(word)} times in this text"] * text.count(word)


def test_a_phrase_that_recurs_is_no_word(news_nlp):
    assert unknown(news_nlp("他的书很多。他的书很旧。我借了他的书，又还了他的书。")) == []


def test_the_judge_overrules_no_edit_and_no_filter(fresh):
    text, word = RECURRING[0]
    doc = fresh(text, disable=["uwd_verifier", "uwd_merger"])
    doc._.uwd_candidates = [each for each in doc._.uwd_candidates if each.text != word]
    assert word not in unknown(fresh.get_pipe("uwd_verifier")(doc))
    fresh.tokenizer.block_word(word)
    assert word not in words(fresh(text))


def test_more_mentions_give_more_confidence(pku):
    few = [line for line in corpus("雾岭糕") if "雾岭糕" in line][:2] + corpus()
    assert (
        spacy_uwd.confirm("雾岭糕", few, pku).confidence
        < spacy_uwd.confirm("雾岭糕", corpus("雾岭糕"), pku).confidence
    )


def test_keyness_puts_a_term_before_an_everyday_word_of_the_same_count(pku):
    found = listed(corpus("雾岭糕"), pku, known=[])
    assert found["雾岭糕"].count == found["苹果"].count
    assert found["雾岭糕"].keyness > found["苹果"].keyness


def test_a_pipeline_without_judges_borrows_one_for_discovery():
    nlp = spacy_uwd.load(RELEASES / "1" / "pipeline")
    assert "repetition" not in {each.source for each in nlp(RECURRING[0][0])._.uwd_candidates}
    assert "黄澈璇" in listed([f"{title}黄澈璇表示" for title in ("记者", "经理", "老师")], nlp)


def test_a_stored_forest_scores_as_the_fitted_one(monkeypatch):
    rows = np.random.default_rng(0).integers(-50, 50, (3000, 4))
    labels, fitted, train = rows[:, 0] * rows[:, 1] > rows[:, 2], [], lightgbm.train
    monkeypatch.setattr(lightgbm, "train", lambda *given: fitted.append(train(*given)) or fitted[0])
    state = boosting.fit_forest(rows, labels, np.ones(len(rows)), 30, 4, {2: -1})
    scores = array(Forest(state, 4).scores(as_ints(rows)))
    assert scores == pytest.approx(fitted[0].predict(rows, raw_score=True), abs=0.01)
    with pytest.raises(ValueError, match="out of range"):
        Forest(state, 1)


def test_judges_are_trained_on_coinages_and_not_on_too_few(pku, monkeypatch):
    model, samples = pku.tokenizer.stored.model, list(make_samples(tagged_corpus(600)))
    augmented = TermAugmenter(samples, model.segmenter.lexicon, 0).augment(samples, 0.4)
    new = {w for s in augmented for w in s.folded_words()} - {
        w for s in samples for w in s.folded_words()
    }
    assert [word in pku.tokenizer.lexicon for word in new] == [False] * len(new) != []
    texts = [
        WeightedText(
            spacy_uwd.load("pku", one_step=True).tokenizer.analyzer.model, augmented[:3], 1
        )
    ]
    assert rerankers.train_rerankers(texts, {}) == {}
    monkeypatch.setattr(rerankers, "_MIN_WORDS", 1)
    assert rerankers.train_rerankers(texts, {}).keys() >= {"corpus_judge", "document_judge"}


def test_augmentation_calls_some_people_by_their_given_names(pku):
    names = [f"黄{character}璇" for character in "澈岚芷珩珺琬翊霁"]
    samples = list(make_samples([(name, "nr"), ("来", "v")] for name in names * 20))
    lexicon = pku.tokenizer.stored.model.segmenter.lexicon
    with_names = TermAugmenter(samples, lexicon, 0).augment(samples, 1e-9)
    found = {word for sample in with_names for word in sample.folded_words()} - {"来", "\n"}
    assert set(names) < found <= {*names, *(name[1:] for name in names)}


def test_the_phrase_classifier_remembers_labels(pku):
    lexicon = pku.tokenizer.stored.model.segmenter.lexicon
    strings = np.array([first + last for first in "雾很太云" for last in "糕香慢岭酿"])
    is_word = np.array([string[0] in "雾云" for string in strings])
    trainer = PhraseTrainer(lexicon, strings, is_word, np.ones(len(strings)))

    def odds(labels):
        classifier = PhraseClassifier(lexicon, trainer.state(labels))
        return [classifier.log_odds(Text(text).codes, 0, 2) for text in ("雾香", "云糕", "云岭")]

    labelled = odds({"雾香": "phrase", "云糕": "word", "云岭": "fragment"})
    assert np.subtract(labelled, odds({})).tolist() == [-3, 1, 0]


@pytest.mark.parametrize(
    "pair",
    [
        pytest.param(
            "本书", marks=pytest.mark.xfail(reason="pku joins 本书 after a numeral", strict=True)
        ),
        "杯茶",
    ],
)
def test_the_features_say_how_often_the_parts_are_words(pku, pair):
    lines = [f"他买了三{pair}。", f"这{pair[0]}很好。", "记者黄澈璇表示", "他对澈璇说"] * 3
    evidence = count_in_process(analyzer_of(pku), lines, has_word_shape)
    table = evidence.features(PhraseClassifier(evidence.lexicon)) / FEATURE_UNIT
    rows = dict(zip(evidence.texts, table, strict=True))
    assert rows[pair][RerankerFeature.AFTER_NUMERAL_SHARE] == 1
    assert rows[pair][RerankerFeature.LAST_ALONE_SHARE] == 1
    assert rows[pair][RerankerFeature.SHARE_OF_RARER_WORD] == 0.5
    assert rows["记者"][RerankerFeature.LAST_ALONE_SHARE] == 0
    assert rows["澈璇"][RerankerFeature.FULL_NAME_SUPPORT] > 0.9


def test_labels_overrule_the_text():
    strings = np.array(["雾岭糕", "很香", "雾岭", "食品公司", "面包"])
    examples = Examples(np.zeros((5, 1)), np.array([0, 1, 1, 0, 1], bool), np.ones(5), strings)
    labels = {"雾岭糕": "word", "很香": "phrase", "雾岭": "fragment", "食品公司": "compound"}
    as_strings = rerankers.relabel_strings(examples, labels)
    as_mentions = rerankers.relabel_mentions(examples, labels)
    assert as_strings.labels.tolist() == [True, False, False, False, True]
    assert as_mentions.labels.tolist() == [False, False, False, False, True]


def test_the_labelled_candidates(save):
    labels = dict(read_candidates(str(ROOT / "labels" / "candidates.txt")))
    assert len(labels) >= 8000
    assert set(labels.values()) == set(CANDIDATE_LABELS)
    with pytest.raises(spacy_uwd.InputError, match=r"line 2.*start with one of word"):
        list(read_candidates(str(save("labels.txt", "word 雾岭糕\n很香 phrase\n"))))
