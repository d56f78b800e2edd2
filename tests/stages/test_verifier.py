from collections import Counter
from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
from spacy.tokens import Doc
from texts import NEWS, tagged_corpus, unknown, words

import spacy_uwd
from spacy_uwd import Candidate, InputError, UnknownWord
from spacy_uwd.core.constants import HASH_BITS, SLOT_BITS
from spacy_uwd.core.native import array, as_ints, mix
from spacy_uwd.core.storage import unpack
from spacy_uwd.files.corpora.samples import make_samples
from spacy_uwd.lexicon.rules import read_rules
from spacy_uwd.lexicon.tagsets import choose_tagset
from spacy_uwd.stages.detection.constants import FIRST_TAG, DetectorFeature
from spacy_uwd.stages.detection.detector import Detector
from spacy_uwd.stages.detection.rules import RuleSet, restore_rules
from spacy_uwd.stages.extraction.constants import Proposer
from spacy_uwd.stages.extraction.proposals import BUILT_IN
from spacy_uwd.stages.extraction.runs import RunModel
from spacy_uwd.stages.tagging.constants import Key
from spacy_uwd.stages.tagging.tagger import Tagger
from spacy_uwd.stages.verification.constants import ORIGINAL_FEATURES, VerifierFeature
from spacy_uwd.stages.verification.verifier import Verifier
from spacy_uwd.training.settings import StageSettings, TrainingSettings
from spacy_uwd.training.stages import train_with_folds


@pytest.mark.parametrize(
    ("text", "word", "kind"),
    [
        ("經理陳柏勳表示，新產品下個月上市。", "陳柏勳", "person"),
        ("教授歐陽瑞琪指出，資料還不完整。", "歐陽瑞琪", "person"),
        ("教练科瓦连琴科对比赛很满意", "科瓦连琴科", "transliteration"),
        ("導演卡維洛‧門澤爾昨天抵達台北。", "卡維洛‧門澤爾", "transliteration"),
        ("我们在岚溪镇开会", "岚溪镇", "place"),
    ],
)
def test_unknown_words(news_nlp, text, word, kind):
    doc = news_nlp(text)
    (found,) = doc._.unknown_words
    assert (found.text, found.kind) == (word, kind)
    assert any(line.startswith("proposed by") for line in found.evidence)
    (token,) = [token for token in doc if token._.is_unknown]
    assert (token.text, token.tag_, token._.improper) == (word, found.tag, True)
    assert len(token._.pieces) > 1


@pytest.mark.parametrize(
    "text", ["", " ", "她用手機上網，下載軟體，再看影片。", "好吃好吃好吃好吃好吃好吃"]
)
def test_plain_text_is_quiet(nlp, text):
    assert unknown(nlp(text)) == []


def test_a_proper_name_without_a_surname_is_no_person(ckip):
    words = ckip("他們贏得了瀾濤盃，瀾濤盃每年舉行。")._.unknown_words
    assert {(word.text, word.kind == "person") for word in words} == {("瀾濤盃", False)}


def test_a_new_word_is_no_function_word(ckip):
    doc = ckip("听说岚溪酥已经卖完了。岚溪酥是当地的特产。快递很快，岚溪酥一块也没碎。")
    found = {token.pos_ for token in doc if token.text == "岚溪酥"}
    assert found
    assert found <= {"NOUN", "PROPN", "VERB", "ADJ", "ADV"}


def test_a_second_mention_settles_the_end_of_a_name(nlp):
    assert unknown(nlp("林茂正在開會。記者問林茂有什麼看法，林茂沒有回答。")) == ["林茂"] * 3


def test_each_candidate_is_accepted_or_keeps_its_reason(nlp):
    doc = nlp(NEWS)
    assert {c.text for c in doc._.uwd_candidates if c.rejected is None} == set(unknown(doc))
    assert any(c.rejected for c in doc._.uwd_candidates)


def test_the_threshold_trades_recall():
    text = NEWS + "他买雾岭糕送人，店里的桂花酿和松针茶也很好卖，老板叫阿岚。"
    low, high = (
        spacy_uwd.load(config={"components.uwd_verifier.threshold": threshold})(
            text
        )._.unknown_words
        for threshold in (0.05, 0.95)
    )
    assert len(low) > len(high) > 0
    assert min(word.confidence for word in high) >= 0.95


def test_only_the_merger_changes_tokens(nlp):
    doc = nlp(NEWS, disable=["uwd_merger"])
    assert words(doc) == words(nlp.make_doc(NEWS))
    assert [span.text for span in doc.spans["unknown_words"]] == unknown(doc) == unknown(nlp(NEWS))


def test_users_can_set_candidates_and_words(nlp):
    doc = nlp(NEWS, disable=["uwd_verifier", "uwd_merger"])
    doc._.uwd_candidates = [Candidate("陳柏勳", 2, 5, "mine")]
    doc = nlp.get_pipe("uwd_verifier")(doc)
    assert unknown(doc) == ["陳柏勳"]
    doc._.unknown_words = [UnknownWord("經理陳", 0, 3, tag="TITLE")]
    token = nlp.get_pipe("uwd_merger")(doc)[0]
    assert (token.text, token.tag_) == ("經理陳", "TITLE")
    with pytest.raises(InputError, match="not the tokens"):
        doc._.unknown_words = [UnknownWord("理陳", 1, 3)]


@pytest.mark.parametrize("method", ["model", "checks", "rules"])
def test_any_run_of_any_tokens_may_be_a_candidate(method):
    nlp = spacy_uwd.load(config={"components.uwd_verifier.method": method})
    own = nlp.make_doc("雾岭糕 很好吃，  Q弹\n的‧他说7%好好好" + "岚" * 22)
    pieces = ["雾岭糕", " ", "很好吃，", "Q弹", "\n", "的 他", "‧", "岚" * 40, "阿岚"]
    for doc in (own, Doc(nlp.vocab, pieces, [at % 3 == 2 for at in range(len(pieces))])):
        doc = nlp(doc, disable=["uwd_verifier", "uwd_merger"])
        spans = [doc[first:stop] for first, stop in combinations(range(len(doc) + 1), 2)]
        doc._.uwd_candidates = [
            Candidate(s.text, s.start_char, s.end_char, "mine") for s in spans * 2
        ]
        judged = nlp.get_pipe("uwd_verifier")(doc)._.uwd_candidates
        assert len(judged) == 2 * len(spans)
        assert {c.text for c in judged if c.rejected is None} == set(unknown(doc))


def test_one_token_that_opens_a_text_is_weighed(nlp):
    doc = nlp(
        Doc(nlp.vocab, ["陳柏勳", "表示"], [False] * 2), disable=["uwd_verifier", "uwd_merger"]
    )
    doc._.uwd_candidates = [Candidate("陳柏勳", 0, 3, "mine")]
    (judged,) = nlp.get_pipe("uwd_verifier")(doc)._.uwd_candidates
    assert judged.tag
    assert judged.confidence > 0


def test_numbers_agree_with_the_tables_that_name_them():
    assert BUILT_IN[Proposer.NAME_THIRD_CLEARED].name == "personal name 6"
    assert BUILT_IN[Proposer.FIRST_PAIR_RULE].name == "statistical ? ?"
    assert BUILT_IN[Proposer.RULE_R2].name == "statistical R2"
    assert len(VerifierFeature) == len(VerifierFeature.__members__), "two features share a number"


def test_stored_tags_must_be_in_the_tag_set():
    tagset = choose_tagset(Counter(), "untagged")
    tag, none = len(tagset.names), as_ints([])
    # The outcome of a plain bigram, and nothing else.
    with pytest.raises(ValueError, match="another tag set"):
        RunModel({"keys": as_ints([tag]), "values": as_ints([1])}, len(tagset.names))
    rules = RuleSet([], np.array([[0, 0, FIRST_TAG + tag, 0, 0]]), np.array([9]), np.array([0]))
    with pytest.raises(ValueError, match="no tag"):
        Detector(rules, {"slots": none, "weights": none}, tagset, 0.9, 1)


@pytest.fixture(scope="module")
def analyze_with(pku):
    """Return a function that analyzes a text after changing fields of one model's state."""
    model = spacy_uwd.Analyzer("pku").model
    lexicon = model.segmenter.lexicon
    tags, detector, verifier = (
        stored_state(pku, part)
        for part in ("tokenizer/tags", "uwd_detector/detector", "uwd_verifier/verifier")
    )

    def analyze(name, fields):
        if name == "tagger":
            changed = replace(model, tagger=Tagger(tags | fields, lexicon))
        elif name == "detector":
            rules = restore_rules(detector["rules"], len(lexicon.tagset.names))
            weights = detector["weights"] | fields
            changed = replace(model, detector=Detector(rules, weights, lexicon.tagset, 0.9, 3))
        else:
            fields = {"kinds": verifier["kinds"] | fields} if name == "kinds" else fields
            changed = replace(
                model, verifier=Verifier(verifier | fields, model.tagger, 0.1, "model")
            )
        analysis = changed.analyze(NEWS + "研究工作要研究经济发展，发展生产。")
        changed.detector.weigh(analysis.tokens)
        return list(analysis.tokens.tags), list(analysis.tokens.probabilities), analysis.words

    return analyze


def stored_state(nlp, part):
    return unpack(part.split("/")[1], (nlp.path / f"{part}.bin").read_bytes(), dict, part)


@pytest.mark.parametrize("name", ["tagger", "detector", "verifier", "kinds"])
def test_features_that_a_model_does_not_list_have_no_weight(analyze_with, name):
    no_weights = analyze_with(name, {"slots": as_ints([]), "weights": as_ints([])})
    assert analyze_with(name, {"features": []}) == no_weights
    assert no_weights != analyze_with(name, {})


def test_one_unlisted_feature_leaves_the_others_alone(analyze_with, pku):
    state = stored_state(pku, "uwd_verifier/verifier")
    slot = mix(mix(VerifierFeature.BIAS, 0), 0) >> (HASH_BITS - SLOT_BITS)
    weights = as_ints(array(state["weights"]) * (array(state["slots"]) != slot))
    others = [n for n in state.get("features", ORIGINAL_FEATURES) if n != VerifierFeature.BIAS]
    unlisted = analyze_with("verifier", {"features": others})
    assert (
        unlisted == analyze_with("verifier", {"weights": weights}) != analyze_with("verifier", {})
    )


@pytest.mark.parametrize("name", ["tagger", "detector", "verifier", "kinds"])
def test_a_model_with_a_newer_feature_is_refused(analyze_with, name):
    with pytest.raises(InputError, match="upgrade spacy_uwd"):
        analyze_with(name, {"features": [1, 999]})


def test_trained_models_list_all_features():
    samples, stages = list(make_samples(tagged_corpus())), StageSettings(read_rules(), "unigram")
    states = train_with_folds(samples, [], [], stages, TrainingSettings(epochs=0)).states
    assert states["tags"]["features"] == sorted(Key)
    assert states["detector"]["weights"]["features"] == sorted(DetectorFeature)
    assert states["verifier"]["features"] == sorted(VerifierFeature)
