"""`terms`, `keywords`, and the compounds of `discover`."""

import json

import pytest

import spacy_uwd
from spacy_uwd import Analyzer, InputError, keywords, terms
from spacy_uwd.discovery.counting import shards

FRAMES = ("这本书介绍了{}。", "{}的原理很简单。", "我们可以用{}来解决问题。", "在{}中，没有例外。")
SUBJECTS = ("循环神经网络", "梯度", "B树", "非线性方程")
BOOK = [frame.format(subject) for subject in SUBJECTS for frame in FRAMES]
B_TREE_IS_CUT = "open cuts three of the four mentions of B树, which then ranks fifth"
ROWS = [
    ("甲", "这台空气净化器的滤网不错"),
    ("乙", "电动牙刷的刷头太硬"),
    ("甲", "空气净化器很安静"),
]


def texts_of(entries):
    return [entry.text for entry in entries]


def test_a_verb_that_serves_as_a_noun_is_a_term(open_pipeline):
    lines = [
        "这是矩阵的转置。",
        "先求向量的转置，再相加。",
        "我们对它进行转置。",
        "它等于权重的转置。",
    ]
    assert "转置" in texts_of(terms(lines, open_pipeline))


def test_words_and_compounds_rank_together(open_pipeline, known_error):
    entries = terms(iter(BOOK), open_pipeline)
    assert set(texts_of(entries)) >= set(SUBJECTS)
    assert {entry.count for entry in entries[:4]} == {4}
    assert not {"我们", "可以", "很简单", "神经网络", "循环神经"} & set(texts_of(entries))
    known_error(B_TREE_IS_CUT)
    assert set(texts_of(entries)[:4]) == set(SUBJECTS)


def test_every_pipeline_finds_a_long_term(nlp):
    assert "循环神经网络" in texts_of(terms(BOOK, nlp))


def test_discover_and_confirm_find_the_same_compounds(open_pipeline):
    assert "循环神经网络" not in texts_of(spacy_uwd.discover(BOOK, open_pipeline))
    assert "循环神经网络" in texts_of(spacy_uwd.discover(BOOK, open_pipeline, compounds=True))
    entry = spacy_uwd.confirm("循环神经网络", BOOK, open_pipeline, compounds=True)
    assert entry.confidence == entry.evidence[-1].confidence > 0.45
    assert entry.evidence[-1].reason == "a whole noun phrase in 4 of 4 places"


def test_against_keeps_what_is_characteristic(open_pipeline):
    other = [line for line in BOOK if "梯度" not in line] + BOOK[:1] * 3
    assert texts_of(terms(BOOK, open_pipeline, other))[0] == "梯度"
    assert terms(BOOK, open_pipeline, against=BOOK) == []


def test_the_list_is_the_same_however_the_work_is_spread(open_pipeline, monkeypatch, tmp_path):
    monkeypatch.setattr(shards, "SHARD_CHARACTERS", 100)
    expected = terms(BOOK, open_pipeline)
    # The shards of `discover` have no terms, and must not be taken for finished ones.
    spacy_uwd.discover(BOOK, open_pipeline, work_dir=tmp_path)
    assert terms(BOOK, open_pipeline, jobs=2, work_dir=tmp_path) == expected != []


def test_keywords_of_one_text_and_of_none(open_pipeline):
    found = keywords(
        ["空气净化器的滤网需要更换，空气净化器才能工作。", "", "你好！"], open_pipeline
    )
    assert [(entry.text, entry.count) for entry in found[0][:2]] == [("空气净化器", 2), ("滤网", 1)]
    assert found[1] == keywords([], open_pipeline) == []


@pytest.mark.parametrize(
    "text",
    [
        "您好高血压有什么症状",
        "医生你好，高血压能喝酒吗",
        "请问高血压的原因，谢谢医生",
        "对高血压患者来说，这很难。",
        "就高血压而言，再见。",
    ],
)
def test_a_polite_formula_or_topic_marker_is_in_no_keyword(nlp, text):
    (found,) = map(texts_of, keywords([text], nlp))
    assert any("高血压" in term for term in found)
    formulas = ("您好", "你好", "请问", "谢谢", "来说", "而言", "再见")
    assert not [term for term in found for formula in formulas if formula in term]


def test_a_term_of_every_text_ranks_lower(open_pipeline):
    texts = [f"电动牙刷的{part}坏了" for part in ("电池", "开关", "外壳")]
    assert texts_of(keywords(texts[:1], open_pipeline)[0])[0] == "电动牙刷"
    assert texts_of(keywords(texts + ["电动牙刷"] * 20, open_pipeline)[0])[0] == "电池"


def test_the_users_dictionary_is_honoured():
    analyzer, texts = Analyzer("open"), [frame.format("很好用") for frame in FRAMES] + BOOK
    analyzer.add_word("很好用")
    analyzer.block_word("循环神经网络")
    for found in (terms(texts, analyzer), keywords(["\n".join(texts)], analyzer)[0]):
        assert "很好用" in texts_of(found)
        assert "循环神经网络" not in texts_of(found)


@pytest.mark.parametrize(
    "call",
    [
        lambda nlp: keywords("一段文字", nlp),
        lambda nlp: keywords([7], nlp),
        lambda nlp: terms(BOOK, nlp, "一段文字"),
        lambda nlp: terms(BOOK, nlp, []),
        lambda nlp: terms(BOOK, nlp, min_count=0),
    ],
)
def test_bad_arguments(open_pipeline, call):
    with pytest.raises(InputError):
        call(open_pipeline)


def test_the_command(cli, save, known_error):
    book = save("book.txt", "\n".join(BOOK))
    other = save("other.txt", "\n".join(line for line in BOOK if "梯度" not in line))
    given = "terms", book, "-p", "open", "-q"
    assert cli(*given, "-f", "list", "--against", other).out.split()[0] == "梯度"
    assert "循环神经网络" in cli(*given, "-f", "html").out
    assert "would replace an input" in cli(*given, "--against", other, "-o", other).error
    known_error(B_TREE_IS_CUT)
    assert set(cli(*given, "-f", "list").out.split()[:4]) == set(SUBJECTS)


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.csv", "shop,text\n" + "".join(f"{shop},{text}\n" for shop, text in ROWS)),
        ("a.jsonl", "\n".join(json.dumps({"shop": shop, "text": text}) for shop, text in ROWS)),
        ("a.json", json.dumps([{"shop": shop, "text": text} for shop, text in ROWS])),
    ],
)
def test_keywords_by_column(cli, save, name, content):
    given = "terms", save(name, content), "-p", "open", "-f", "jsonl", "--by"
    records = [json.loads(line) for line in cli(*given, "shop").out.splitlines()]
    best = {record["group"]: record["text"] for record in reversed(records)}
    assert best == {"甲": "空气净化器", "乙": "电动牙刷"}
    assert "--by" in cli(*given, "store").error


def test_keywords_by_file(cli, save):
    paths = [save(f"{number}.txt", text) for number, (_, text) in enumerate(ROWS[:2])]
    rows = cli("terms", *paths, "-p", "open", "-f", "csv", "--by", "file").out.splitlines()
    assert rows[1].startswith(f"{paths[0]},空气净化器,1,")
    assert any(row.startswith(f"{paths[1]},电动牙刷,1,") for row in rows)
    assert "has no columns" in cli("terms", *paths, "--by", "shop").error


@pytest.mark.parametrize(
    ("name", "content"),
    [
        (
            "a.json",
            '[{"shop":"甲","text":"空气净化器"},{"shop":null,"text":"冰箱"},'
            '{"shop":"丙","text":"电动牙刷"},{"shop":"丁","text":null}]',
        ),
        (
            "a.json",
            '{"data":[{"by":{"shop":"甲"},"text":"空气净化器"},{"text":"冰箱"},'
            '{"shop":"丙","text":"","replies":[{"text":"电动牙刷"}]}]}',
        ),
        ("a.csv", "shop,text\n丁,\n甲,空气净化器\n,冰箱\n丙,电动牙刷\n"),
    ],
)
def test_each_text_stays_with_its_own_group(cli, save, name, content):
    run = cli("terms", save(name, content), "-p", "open", "-f", "jsonl", "--by", "shop")
    best = {each["group"]: each["text"] for each in map(json.loads, run.out.splitlines()[::-1])}
    assert best == {"甲": "空气净化器", "": "冰箱", "丙": "电动牙刷"}


@pytest.mark.parametrize("term", ["C++语言", "x-射线"])
def test_a_ticked_term_with_a_symbol_stays_listed(term):
    analyzer = Analyzer("open")
    analyzer.add_word(term)
    assert term in [
        entry.text for entry in terms([frame.format(term) for frame in FRAMES], analyzer)
    ]


class Table:
    """Like a DataFrame, it yields the names of its columns."""

    columns = ("text",)

    def __iter__(self):
        return iter(self.columns)


@pytest.mark.parametrize(
    ("given", "cure"), [(Table(), r'\["text"\]'), ({"a": "文本"}, r"values\(\)")]
)
def test_a_table_or_a_dict_is_not_read_as_its_keys(pku, given, cure):
    calls = [
        lambda: spacy_uwd.discover(given, pku),
        lambda: spacy_uwd.discover(BOOK, pku, reference=given),
        lambda: spacy_uwd.confirm("梯度", given, pku),
        lambda: spacy_uwd.adapt(given, pku),
        lambda: terms(given, pku),
        lambda: terms(BOOK, pku, given),
        lambda: keywords(given, pku),
    ]
    for call in calls:
        with pytest.raises(InputError, match=cure):
            call()


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("日志里出现 failed to connect to the server", {"日志", "failed", "connect", "server"}),
        ("他去了New York", {"New York"}),
        ("如何退款", {"退款"}),
        ("很好吃", {"好吃"}),
    ],
)
def test_keywords_of_mixed_and_short_text(open_pipeline, text, expected):
    assert {entry.text for entry in keywords([text], open_pipeline)[0]} == expected


def test_a_title_and_a_personal_name_are_two_keywords(open_pipeline):
    texts = ["记者周雨桐在杭州", "店长林芷萱从小做点心", "我们使用隐马尔可夫模型"]
    found = {entry.text for entries in keywords(texts, open_pipeline) for entry in entries}
    assert {"周雨桐", "林芷萱", "隐马尔可夫模型"} <= found


def test_long_names_are_terms_and_reports_are_not(open_pipeline):
    names = ("宁德时代", "银保监会")
    frames = ("{}发布了通知。", "数据显示，{}的影响很大。", "公司预计{}会同意。", "记者从{}获悉。")
    texts = [frame.format(name) for name in names for frame in frames] * 2
    for entries in (
        terms(texts, open_pipeline),
        spacy_uwd.discover(texts, open_pipeline, compounds=True),
    ):
        assert {*names, "数据显示", "公司预计"} & {entry.text for entry in entries} == set(names)
