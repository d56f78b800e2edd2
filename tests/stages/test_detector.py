import numpy as np
import pytest
from texts import NEWS, tagged_corpus

import spacy_uwd
from spacy_uwd import InputError
from spacy_uwd.core.native import array
from spacy_uwd.engine.model import Stage
from spacy_uwd.stages.detection.constants import BANDS
from spacy_uwd.stages.detection.notation import spell
from spacy_uwd.stages.detection.rules import Instances

TEXT = NEWS + "他买雾岭糕送人，把碗里的汤也喝了，又去山上看花。"


def decisions(nlp, text=TEXT):
    return [token._.improper for token in nlp(text, disable=["uwd_merger"])]


def test_every_single_character_is_flagged_or_has_its_rule(nlp):
    doc = nlp(NEWS, disable=["uwd_merger"])
    assert [token.text for token in doc[:5] if token._.improper] == ["陳", "柏", "勳"]
    for token in doc:
        is_single = len(token) == 1 and token.is_alpha
        assert token._.improper + (token._.proper_rule is not None) == is_single
        assert 0 <= token._.improper_prob <= is_single


def test_a_higher_accuracy_flags_more():
    low, high = (
        decisions(spacy_uwd.load("pku", config={"components.uwd_detector.accuracy": accuracy}))
        for accuracy in (0.55, 0.999)
    )
    assert all(np.less_equal(low, high))
    assert sum(low) < sum(high)


def test_the_probability_can_decide():
    settings = {"decide_by": "probability", "threshold": 0.7}
    nlp = spacy_uwd.load(config={"components": {"uwd_detector": settings}})
    doc = nlp(TEXT, disable=["uwd_merger"])
    assert [t._.improper for t in doc] == [t._.improper_prob >= 0.7 for t in doc]


def test_rules_are_written_and_read_back(fresh, tmp_path):
    before, detector = decisions(fresh), fresh.get_pipe("uwd_detector")
    assert detector.write_rules(tmp_path / "a.txt") > 100
    detector.read_rules(tmp_path / "a.txt")
    assert decisions(fresh) == before
    detector.write_rules(tmp_path / "b.txt")
    first, second = (
        (tmp_path / name).read_text("utf-8").splitlines() for name in ("a.txt", "b.txt")
    )
    assert sorted(first) == sorted(second)


def test_hand_written_rules_are_added_only_if_accurate(fresh, save):
    detector = fresh.get_pipe("uwd_detector")
    detector.read_rules(save("none.txt", "{的}\t100\t0\n"))
    lines = (" ".join(f"{word}/{tag}" for word, tag in sentence) for sentence in tagged_corpus(400))
    written = save("mine.txt", "1. ( r, n ){ v }( u )\n{陈,林,黄}\n")
    good, bad = detector.add_rules(written, save("corpus.txt", "\n".join(lines)))
    assert (good.added, good.errors, bad.added, bad.errors) == (True, 0, False, bad.matches)
    assert fresh("他买了面包")[1]._.proper_rule == "(r){(v)}(u)"


@pytest.mark.parametrize(
    "line", ["{的", "的", "{的}{了}", "{(Zz)}", "(n)(n)(n){的}", "{的} 3 9", "(ALONE990){的}"]
)
def test_a_faulty_rule_is_named(pku, save, line):
    with pytest.raises(InputError, match="line 2"):
        pku.get_pipe("uwd_detector").read_rules(save("rules.txt", f"{{的}} 9 0\n{line}\n"))


def test_learning_counts_and_screens(pku):
    models, texts = pku.tokenizer.stored.model, []
    for text, proper in [("他买了", True)] * 4 + [("你买吗", False)] * 2:
        tokens = models.segmenter.segment(text)
        models.tagger.tag(tokens)
        texts.append((tokens, (array(tokens.starts) != 1) | proper))
    rules = Instances(texts, []).learn(3)

    def spelled(chosen):
        names = (
            spell(row, chosen.vocabulary, tokens.lexicon.tagset) for row in chosen.patterns.tolist()
        )
        return dict(zip(names, zip(chosen.matches, chosen.errors, strict=True), strict=True))

    loose, strict = spelled(rules.screened(0.6, 3)), spelled(rules.screened(0.9, 3))
    assert (loose["{买}"], strict["他{买}"]) == ((6, 2), (4, 0))
    assert "他{买}" not in loose
    assert "{买}" not in strict
    assert "{你}" not in loose


def test_sure_characters_count_for_their_band_alone(pku):
    tokens = pku.tokenizer.stored.model.analyze("他的书很好。" * 4, Stage.TAGGER).tokens
    instances = Instances([(tokens, np.ones(tokens.size, bool))], [])
    every, doubtful = (
        {spell(row, rules.vocabulary, tokens.lexicon.tagset) for row in rules.patterns.tolist()}
        for rules in (instances.learn(3), instances.learn(3, sure_bands=len(BANDS)))
    )
    assert "{的}" in every - doubtful
    assert {rule for rule in every if "ALONE" in rule} == doubtful != set()


def test_a_mistyped_character_is_stray_and_a_name_is_not(pku):
    doc = pku("记者陈柏勋说，这个问题很重药。")
    assert [token.text for token in doc._.stray_characters] == ["药"]
