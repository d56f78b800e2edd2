"""uwd_proofreader corrects typos, and leaves names, terms and regional forms alone."""

import pickle
import subprocess
import sys

import numpy as np
import pytest
import spacy
from hypothesis import given
from hypothesis import strategies as st
from spacy.tokens import DocBin
from texts import corpus, unknown

import spacy_uwd
from spacy_uwd import InputError, Typo
from spacy_uwd.proofreading.constants import ANNOTATION_WIDTH
from spacy_uwd.proofreading.proofreader import MODEL_PATH, load_proofreader
from spacy_uwd.proofreading.terms import Terms
from spacy_uwd.text.normalized import Text

LATE = "我们己经收到了你的来信，到时侯再联系。"
STORY = (
    "经理陈柏勋昨天到了上海。陈柏勋表示，新产品下个月上市。"
    "记者问陈柏勋价格是多少，陈伯勋没有回答。会后，陈柏勋离开了会场。"
)


def proofreading(name="pku", config=None, **options):
    nlp = spacy_uwd.load(name, **options)
    nlp.add_pipe("uwd_proofreader", config=config or {})
    return nlp


def fixes(doc):
    assert all(doc.text[t.start_char : t.end_char] == t.text for t in doc._.typos)
    return [(typo.text, typo.correction) for typo in doc._.typos]


@pytest.fixture(scope="module", params=["ckip", "pku", "open"])
def each(request):
    return proofreading(request.param, one_step=True)


@pytest.fixture(scope="module")
def staged():
    return proofreading()


@pytest.fixture
def own():
    return proofreading(one_step=True)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (LATE, [("己经", "已经"), ("到时侯", "到时候")]),
        ("我們己經收到了你的來信，到時侯再聯絡。", [("己經", "已經"), ("到時侯", "到時候")]),
        ("请大家注意身体建康，按时吃饭。", [("建康", "健康")]),
        ("這個問題已經得到解絕了。", [("解絕", "解決")]),
        ("公民的合法权力受法律保护，任何人不得侵犯。", [("权力", "权利")]),
        (STORY, [("陈伯勋", "陈柏勋")]),
        ("我们己\u200b经收到了你的来信。", [("己\u200b经", "已\u200b经")]),
    ],
    ids=["shape", "traditional", "sound", "script", "real word", "name", "invisible"],
)
def test_typos_are_corrected(each, text, expected):
    assert fixes(each(text)) == expected


@pytest.mark.parametrize(
    "text",
    [
        "",
        "我们已经收到了你的来信，到时候再联系。",
        "记者周雨桐采访了教练科瓦连琴科。",
        "政府的計畫很難想像，請帶身分證到櫃檯辦理，藉由網路也可以查詢紀錄。",
        "Nova Pad 3.5 👍 \n",
    ],
)
def test_right_text_is_left_alone(each, text):
    assert fixes(each(text)) == []


@given(st.lists(st.sampled_from([*LATE, "己经", "时侯", "陈柏勋", "a", " ", "\n", "\u200b", "𠮷"])))
def test_all_ways_in_agree(ways, parts):
    first, *others = (nlp("".join(parts)) for nlp in ways)
    assert all(len(wrong) == len(right) and wrong != right for wrong, right in fixes(first))
    assert [doc._.typos for doc in others] == [first._.typos] * 2


@pytest.fixture(scope="module")
def ways(staged):
    host = spacy.blank("zh")
    host.add_pipe("uwd_finder", config={"pipeline": "pku"})
    host.add_pipe("uwd_proofreader")
    return staged, proofreading(one_step=True), host


def test_a_record_gives_its_reasons(staged):
    typo = staged(LATE)._.typos[0]
    assert (typo.start_char, typo.end_char) == (2, 4)
    assert 0.8 < typo.confidence <= 1
    assert "like shape" in typo.evidence


def test_a_typo_is_no_unknown_word(pku, staged):
    assert "陈伯勋" in unknown(pku(STORY))
    doc = staged(STORY)
    assert set(unknown(doc)) == {span.text for span in doc.spans["unknown_words"]} == {"陈柏勋"}
    assert "陈伯勋" in unknown(proofreading(config={"keep_words": True})(STORY))


def test_the_threshold_trades_recall_for_precision(staged):
    text = LATE + STORY + "他的话让人觉的很意外，大家都在做在一起。"
    every = proofreading(config={"threshold": 0.02})(text)._.typos
    assert len(every) > len(staged(text)._.typos)
    assert [typo for typo in every if typo.confidence >= 0.45] == staged(text)._.typos
    with pytest.raises(InputError, match="threshold"):
        staged.add_pipe("uwd_proofreader", name="other", config={"threshold": 2})


@pytest.mark.parametrize("method", ["add_word", "suggest_word"])
def test_users_words_are_left_alone_and_corrected_toward(own, method):
    text = "朋友寄来一盒雾领糕，我们己经吃完了。"
    assert fixes(own(text)) == [("己经", "已经")]
    for word in ("雾岭糕", "己经"):
        getattr(own.tokenizer, method)(word)
    assert fixes(own(text)) == [("雾领糕", "雾岭糕")]
    own.tokenizer.undo("雾岭糕")
    assert fixes(own(text)) == []


def test_protected_patterns_are_left_alone(own):
    own.tokenizer.protect("到时侯")
    assert fixes(own(LATE)) == [("己经", "已经")]


def test_an_adapted_pipeline_corrects_toward_its_terms(own):
    adapted = spacy_uwd.adapt(corpus("雾岭糕"), own, threshold=0.45)
    assert fixes(adapted("我昨天买了雾领糕，也买了雾岭糕。")) == [("雾领糕", "雾岭糕")]


def test_own_pairs_and_ignored_strings_are_saved(tmp_path):
    nlp = proofreading(config={"pairs": {"登陆帐号": "登录账号"}, "ignore": ["时侯"]})
    nlp.get_pipe("uwd_proofreader").add_pair("来信", "来函")
    nlp.get_pipe("uwd_proofreader").ignore("己经")
    nlp.to_disk(tmp_path)
    for copy in (nlp, spacy.load(tmp_path), pickle.loads(pickle.dumps(nlp))):
        assert fixes(copy(LATE + "请登陆帐号。")) == [("来信", "来函"), ("登陆帐号", "登录账号")]
        assert fixes(copy("謝謝你的來信")) == [("來信", "來函")]
    assert nlp("请登陆帐号")._.typos[0].confidence == 1


def test_a_pair_is_not_found_across_two_words(own):
    own.get_pipe("uwd_proofreader").add_pair("帐号", "账号")
    assert fixes(own("这种蚊帐号称最好，帐号却丢了。")) == [("帐号", "账号")]


@pytest.mark.parametrize("pair", [("帐号", "账"), ("帐号", "帐号"), ("", ""), ("帐号", 3)])
def test_a_bad_pair_is_refused(staged, pair):
    with pytest.raises(InputError):
        staged.get_pipe("uwd_proofreader").add_pair(*pair)


def test_typos_are_stored_and_can_be_set(staged):
    doc = staged(LATE)
    stored = DocBin(docs=[doc], store_user_data=True).to_bytes()
    (copy,) = DocBin().from_bytes(stored).get_docs(staged.vocab)
    assert copy._.typos == doc._.typos
    doc._.typos = [Typo("来信", "来函", 9, 11)]
    assert fixes(doc) == [("来信", "来函")]
    with pytest.raises(InputError, match="is not the text"):
        doc._.typos = [Typo("来信", "来函", 0, 2)]
    doc.user_data["spacy_uwd"]["typos"] = [("来信", "来函", 90, 92)]
    with pytest.raises(InputError, match="damaged"):
        _ = doc._.typos


def test_it_needs_our_words():
    with pytest.raises(InputError, match="uwd_finder"):
        spacy.blank("zh").add_pipe("uwd_proofreader")


def test_a_damaged_model_is_refused(save):
    path = save("model.bin", MODEL_PATH.read_bytes()[:100_000])
    with pytest.raises(InputError, match=r"model\.bin is damaged"):
        proofreading(config={"model": str(path)}, one_step=True)(LATE)


def test_the_model_is_small_and_loaded_only_when_used():
    assert MODEL_PATH.stat().st_size < 15_000_000
    program = (
        "import spacy_uwd; from spacy_uwd.proofreading.proofreader import _load as f\n"
        "nlp = spacy_uwd.load('open', one_step=True); nlp.add_pipe('uwd_proofreader')\n"
        "print(f.cache_info().currsize); nlp('文本'); print(f.cache_info().currsize)"
    )
    assert subprocess.check_output([sys.executable, "-c", program], text=True).split() == ["0", "1"]


MISSPELT = [
    *corpus("雾岭糕") * 2,
    *(f"{who}己经回家了。" for who in ("他们", "老师", "孩子们", "我的朋友")),
    *("我昨天买了雾领糕，很好吃。", "这家店的雾领糕很贵。", "妈妈把雾领糕放在桌上。"),
]


def test_discovery_leaves_misspellings_out_and_can_list_them(pku, cli, save):
    assert [entry.text for entry in spacy_uwd.discover(MISSPELT, pku)] == ["雾岭糕"]
    entries = spacy_uwd.discover(MISSPELT, pku, misspellings=True)
    assert [(e.text, e.correction, e.count) for e in entries] == [
        ("己经", "已经", 4),
        ("雾领糕", "雾岭糕", 3),
    ]
    path = save("a.txt", "\n".join(MISSPELT))
    run = cli("discover", path, "-p", "pku", "-q", "--misspellings", "--format", "synonyms")
    assert run.out == "己经 => 已经\n雾领糕 => 雾岭糕\n"


def test_a_common_spelling_is_a_word_of_its_own(pku):
    listed = spacy_uwd.discover(corpus("雾岭糕", "雾领糕"), pku)
    assert {entry.text for entry in listed} == {"雾岭糕", "雾领糕"}


@pytest.mark.parametrize(("wrong", "right"), [("己经", "已经"), ("雾领糕", "雾岭糕")])
def test_confirm_names_the_right_word(pku, cli, save, wrong, right):
    entry = spacy_uwd.confirm(wrong, MISSPELT, pku)
    assert (entry.correction, entry.confidence < 0.45) == (right, True)
    run = cli("confirm", wrong, save("a.txt", "\n".join(MISSPELT)), "-p", "pku")
    assert run.out.startswith(f"{wrong} is not a word, but a misspelling of {right}:")


def test_more_terms_give_no_more_near_misses_unless_they_are_alike():
    # A long document has many short terms, and each nearly matches wherever its 陈 occurs.
    text, terms = Text("陈伯来了"), Terms({f"陈{other}": 3 for other in "柏明华强军红"})
    generator, annotations = load_proofreader().generator, np.zeros((4, ANNOTATION_WIDTH), np.int8)
    misses = generator._best_misses([terms], text.folded, text.codes, annotations)
    assert list(misses) == [(1, 1, "陈柏", 3)]
