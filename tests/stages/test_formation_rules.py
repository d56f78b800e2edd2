"""Each formation rule fires, and does not overreach, under the tag sets of ckip and pku."""

import pytest

import spacy_uwd
from spacy_uwd import InputError
from spacy_uwd.core.native import as_ints
from spacy_uwd.lexicon.rules import ATOM_ACTIONS, read_rules
from spacy_uwd.lexicon.tagsets import ROLES
from spacy_uwd.stages.extraction.extractor import Extractor
from spacy_uwd.stages.segmentation.segmenter import atom_pattern

RULES = read_rules()
# A rule's name, tokens that it joins, and tokens that it leaves. ? marks a flagged character.
JOINED = [
    ("prefix", "副/adjective 馆长/noun", "副/adjective 已经/adverb"),
    ("suffix", "驯兽/verb 师/noun", "非常/adverb 师/noun"),
    ("plural", "队员/noun 们/bound", "已经/adverb 们/bound"),
    (
        "doubled-classifier",
        "一/number 盒/classifier 盒/classifier",
        "很/adverb 盒/classifier 盒/classifier",
    ),
    ("noun-prefix", "全/adjective 社区/noun", "全/adverb 走开/verb"),
    ("noun-suffix", "颗粒/noun 状/noun", "已经/adverb 状/noun"),
    ("verb-suffix", "模组/noun 化/verb", "已经/adverb 化/verb"),
    ("result", "懂/verb 得/function", "桌子/noun 得/function"),
    ("direction", "跑/verb 出来/verb", "学生/noun 出来/verb"),
    ("phase", "吃/verb 掉/verb", "叶子/noun 掉/verb"),
    ("try-doing", "吃/verb 吃/verb 看/verb", "很/adverb 很/adverb 看/verb"),
    (
        "doubled-syllables",
        "高/adjective 高/adjective 兴/verb 兴/verb",
        "桌/noun 桌/noun 子/noun 子/noun",
    ),
    ("doubled-pair", "酥/noun 酥/noun 脆/noun 脆/noun", "爸/noun 爸/noun 妈/noun 妈/noun"),
    ("doubled-verb", "喝/verb 喝/verb 茶/noun", "很/adverb 很/adverb 茶/noun"),
    ("verb-prefix", "未/adverb 完成/verb", "未/adverb 桌子/noun"),
    ("adjective-prefix", "非/adjective 会员/noun", "非/adverb 离开/verb"),
    ("adverb-suffix", "悄悄/adverb 地/function", "玉米/noun 地/noun"),
    ("verb-not-verb", "去/verb 不/adverb 去/verb", "桌子/noun 不/adverb 去/verb"),
    ("compound-noun", "电脑/noun 桌/noun?", "电脑/noun 桌/noun"),
    ("compound-verb", "拆/verb? 封/verb", "拆/verb 封/verb"),
    ("affix", "点阅/verb 率/noun", "已经/adverb 率/verb"),
    ("place", "岚/noun? 溪/noun 镇/noun", "这/function 个/classifier 镇/noun"),
    ("organization", "宏/noun? 瑞/noun? 公司/noun", "这/function 家/classifier 公司/noun"),
]
ATOMS = [
    ("number", "三千五百", "千金"),
    ("about", "三十多", "许多"),
    ("date", "十二月", "岁月"),
    ("time", "八时", "当时"),
    ("count-of-time", "三年", "新年"),
    ("period", "19世纪", "新世纪"),
]


def proposals(nlp, written, rules=RULES, families=("formation",)):
    """The (source, text) of what is proposed for tokens written as word/role."""
    items = [item.split("/") for item in written.split()]
    text, ends = "".join(word for word, _ in items), [0]
    for word, _ in items:
        ends.append(ends[-1] + len(word))
    tokens = nlp.tokenizer.stored.model.segment(
        text, (as_ints(ends[:-1]), as_ints(ends[1:]))
    ).tokens
    tagset = tokens.lexicon.tagset
    for token, (_, role) in enumerate(items):
        bit = ROLES[role.rstrip("?")]
        fitting = [tag for tag, roles in enumerate(tagset.roles) if roles & bit]
        tokens.tags[token] = min(fitting, key=lambda tag: tagset.roles[tag].bit_count())
        tokens.flags[token] = role.endswith("?")
    state = nlp.get_pipe("uwd_extractor").stored.parts.read("extractor", dict)
    extractor = Extractor(state, rules, tagset, families)
    found = extractor.propose(tokens)
    rows = zip(found.sources.view(), found.firsts.view(), found.stops.view(), strict=True)
    return {(extractor.sources[source][0], text[ends[a] : ends[b]]) for source, a, b in rows}


def test_every_rule_is_tested():
    assert {case[0] for case in JOINED + ATOMS} == {rule.name for rule in RULES}


@pytest.mark.parametrize(("name", "joined", "left"), JOINED)
def test_rule_fires_and_does_not_overreach(news_nlp, name, joined, left):
    assert (name, "".join(item.split("/")[0] for item in joined.split())) in proposals(
        news_nlp, joined
    )
    assert name not in {source for source, _ in proposals(news_nlp, left)}


@pytest.mark.parametrize(("name", "matched", "left"), ATOMS)
def test_atom_rules(name, matched, left):
    pattern = atom_pattern([rule for rule in RULES if rule.name == name], ATOM_ACTIONS)
    assert pattern.fullmatch(matched)
    assert not pattern.fullmatch(left)


@pytest.mark.parametrize(
    ("written", "source", "text"),
    [
        ("陈/person? 柏/noun? 勋/noun? 说/verb", "personal name 1", "陈柏勋"),
        ("高/adjective 柏/noun? 勋/noun? 说/verb", "personal name 2", "高柏勋"),
        ("陈/person? 大/adjective 勋/noun? 说/verb", "personal name 3", "陈大勋"),
        ("陈/person? 胜利/verb 表示/verb", "personal name 4", "陈胜利"),
        ("陈/person? 勋/noun? 表示/verb", "personal name 5", "陈勋"),
        (
            "林/person? 茂/noun? 正/adverb ，/punctuation 林/person? 茂/noun? 表示/verb",
            "personal name 6",
            "林茂",
        ),
        ("欧阳/person 瑞/noun? 琪/noun? 指出/verb", "personal name 1", "欧阳瑞琪"),
        (
            "卡/noun? 维/noun? 洛/noun? ·/punctuation 门/noun? 泽/noun? 尔/noun?",
            "transliterated name",
            "卡维洛·门泽尔",
        ),
        (
            "雾/noun? 岭/noun? 糕/noun? 的/function 雾/noun? 岭/noun? 糕/noun?",
            "statistical U ?",
            "雾岭糕",
        ),
        ("电脑/noun 桌/noun? 和/function 电脑/noun 桌/noun?", "statistical p ?", "电脑桌"),
    ],
)
def test_names_and_statistics(nlp, written, source, text):
    assert (source, text) in proposals(nlp, written, families=("names", "statistics"))


def test_statistics_leave_function_words_and_single_occurrences(nlp):
    written = "糕/noun? 的/function 糕/noun? 的/function 电脑/noun 桌/noun?"
    assert proposals(nlp, written, families=("statistics",)) == set()


def test_the_run_model_goes_past_two_characters(pku):
    found = proposals(pku, "记者/noun 陈/person? 柏/bound? 勋/bound? 报道/verb", families=("runs",))
    assert found == {("run model", "陈柏勋")}


def test_users_rules_can_force_and_forbid(save):
    path = save("rules.txt", "mine force compound 产品 上市\nnever forbid other 柏 勋\n")
    nlp = spacy_uwd.load(config={"components.uwd_extractor.rules": str(path)})
    doc = nlp("經理陳柏勳表示，新產品上市。")
    assert "產品上市" in [word.text for word in doc._.unknown_words]
    assert {c.rejected for c in doc._.uwd_candidates if c.text == "陳柏勳"} == {
        "a rule forbids this merge"
    }


def test_a_faulty_rule_is_named(save):
    with pytest.raises(InputError, match=r"line 2.*no role"):
        read_rules(save("rules.txt", "# mine\nmine force compound <nuon> 化\n"))
