import pytest
from texts import corpus

import spacy_uwd
from spacy_uwd.discovery.counting.max_match import ambiguous_clauses, segment_longest
from spacy_uwd.discovery.scoring.confirmation import CODES, Confirmer
from spacy_uwd.text.normalized import Text

CLEAR, AMBIGUOUS = [0, 0, 1], [1, 1, 0]
CASES = [
    ("K0", "公司", 3, CLEAR),
    ("K1", "航空公司", 3, CLEAR),
    ("K2", "面包论坛", 3, CLEAR),
    ("K3", "面包雾论坛", 3, CLEAR),
    ("K4", "雾岭糕", 3, CLEAR),
    ("K5", "雾岭糕", 10, AMBIGUOUS),
    ("D0", "雾岭糕", 0, []),
    ("D1", "但是面包", 3, CLEAR),
    ("D2", "的雾岭糕", 30, CLEAR),
    ("D5", "雾岭糕", 9, AMBIGUOUS),
    ("D6", "雾岭三", 3, CLEAR),
    ("D7", "五面包", 3, CLEAR),
    ("D8", "辆汽车", 3, CLEAR),
    ("D9", "雾岭、糕", 3, CLEAR),
]


@pytest.fixture
def lexicon(pku):
    return pku.tokenizer.stored.lexicon


def test_every_code_is_tested():
    assert {case[0] for case in CASES} == set(CODES)


@pytest.mark.parametrize(("code", "text", "frequency", "sentences"), CASES)
def test_codes(lexicon, code, text, frequency, sentences):
    assert Confirmer(lexicon).confirm(text, frequency, sentences).code == code


def test_stop_words_at_each_place_leave_remainders(lexicon):
    finding = Confirmer(lexicon).confirm("在雾岭的松糕了", 3, CLEAR)
    assert finding.remainders == ("雾岭", "松糕")


def test_stop_lists_can_be_replaced(lexicon, save):
    assert (
        Confirmer(lexicon, {"stop_last": save("stop.txt", "糕")}).confirm("雾岭糕", 3, CLEAR).code
        == "D2"
    )


def test_the_greater_product_of_lengths_wins(lexicon):
    assert segment_longest(lexicon, "研究生命") == ["研究", "生命"]
    assert list(ambiguous_clauses(lexicon, Text("研究生命，医院"))) == [1, 1, 1, 1, 0, 0, 0]


def test_one_string_is_judged_with_reasons(pku):
    word, scrap = (spacy_uwd.confirm(text, corpus("雾岭糕"), pku) for text in ("霧嶺糕", "的雾岭"))
    assert (word.text, word.count) == ("霧嶺糕", 12)
    assert word.confidence > 0.5 > scrap.confidence
    assert scrap.evidence[1].reason.startswith("D2")


def test_sentences_may_come_from_a_reference_corpus(pku):
    alone, helped = (
        spacy_uwd.confirm("雾岭糕", [], pku, reference=r) for r in (None, corpus("雾岭糕"))
    )
    assert (alone.evidence[1].reason[:2], helped.evidence[1].reason[:2]) == ("D0", "K4")
