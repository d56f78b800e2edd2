import io
import warnings
from itertools import product

import jieba
import pytest
import spacy
from dictionary_files import RIME, exported, workbook
from texts import corpus, words

from spacy_uwd import InputError
from spacy_uwd.files.dictionaries import limit
from spacy_uwd.files.dictionaries.reader import read_dictionary
from spacy_uwd.files.reader import Reader

TEA, CAKE = ("云栖茶", 50, "n"), ("雾岭糕", 3, "nz")
BARE = [("云栖茶", 0, ""), ("雾岭糕", 0, "")]
COUNTED = [("云栖茶", 50, ""), ("雾岭糕", 3, "")]


@pytest.fixture
def read(save):
    def entries_and_warnings(content, name="words.txt"):
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            entries = list(read_dictionary(save(name, content), Reader()))
        return entries, [str(warning.message) for warning in caught]

    return entries_and_warnings


@pytest.mark.parametrize(
    ("name", "content", "expected"),
    [
        ("hanlp.txt", "云栖茶 v 10 n 40\n雾岭糕 nz 1 n 1 v 1\n", [TEA, CAKE]),
        ("hanlp.txt", "云栖茶\tv\t10\tn\t40\n雾岭糕\tnz 2 n\t1\n", [TEA, CAKE]),
        ("hanlp.csv", "云栖茶,v,10,n,40\n雾岭糕,nz,3\n", [TEA, CAKE]),
        ("own.txt", "云栖茶 n 50\n雾岭糕 nz 3\n岚溪 brand 2\n", [TEA, CAKE, ("岚溪", 2, "brand")]),
        ("a.dict.yaml", RIME.format("") + "云栖茶\tyun qi cha\t50\n#注\n雾岭糕\twlg\t3\n", COUNTED),
        ("renamed.txt", RIME.format("") + "云栖茶\n雾岭糕\twu ling gao\t5%\n", BARE),
        (
            "a.dict.yaml",
            RIME.format("columns:\n  - code\n  - weight\t# 权重\n  - text\n")
            + "yqc\t50\t云栖茶\nwlg\t3\t雾岭糕\n",
            COUNTED,
        ),
        (
            "a.dict.yaml",
            RIME.format("") + "# no comment\n#茶\ta\t0\n长\tchang\t2\n长\tzhang\t1\n",
            [("#茶", 0, ""), ("长", 2, ""), ("长", 3, "")],
        ),
        ("phrases.txt", "云栖茶\tyun qi cha\t50\n雾岭糕\twu ling gao\t3\n", COUNTED),
        ("sogou.txt", "'yun'qi'cha 云栖茶\r\n'wu'ling'gao 雾岭糕\r\n".encode("gbk"), BARE),
        ("sogou.txt", "'yun'qi'cha 云栖茶 50\n'wu'ling'gao 雾岭糕 3\n".encode("utf-16"), COUNTED),
        ("sogou.txt", "'yun'qi'cha\t云栖茶\t50\n'wu'ling'gao\t雾岭糕\t3\n", COUNTED),
        ("qq.txt", "yun'qi'cha 云栖茶 50, yun'xi'cha 2\nwu'ling'gao 雾岭糕 3\n", COUNTED),
        ("qq.txt", "ce'shi 测试 1, ce'shi 1\r\n".encode("utf-16"), [("测试", 1, "")]),
        (
            "qq.txt",
            "a 啊 2\nce 测 1\nce'shi 测试 1\n",
            [("啊", 2, ""), ("测", 1, ""), ("测试", 1, "")],
        ),
        ("latin.txt", "pro 版 2\nmini 版 1\n", [("pro 版", 2, ""), ("mini 版", 1, "")]),
        (
            "latin.txt",
            "打call\n维生素a\n小case\n",
            [(w, 0, "") for w in ("打call", "维生素a", "小case")],
        ),
        ("pinyin.txt", "yun'qi'cha 云栖茶 50\n雾岭糕 wu'ling'gao 3\n", COUNTED),
        (
            "tags.txt",
            "云栖茶 50 饮品\n雾岭糕\t点心\n",
            [("云栖茶", 50, "饮品"), ("雾岭糕", 0, "点心")],
        ),
        ("tags.txt", "云栖茶，50，饮品\n", [("云栖茶", 50, "饮品")]),
        ("glossary.csv", '序号,术语,释义\n1,云栖茶,一种茶。\n2,雾岭糕,"甜，\n糯"\n', BARE),
        ("glossary.txt", "序号,术语,释义\n1,云栖茶,一种茶。\n2,雾岭糕,点心\n", BARE),
        ("glossary.txt", "序号 术语 释义\n1 云栖茶 一种 茶\n2 雾岭糕 点心\n", BARE),
        ("glossary.tsv", "茶点\n序號\t術語（中文）\t釋義\n1\t云栖茶\t茶\n2\t雾岭糕\n", BARE),
        ("numbered.csv", "1,云栖茶,50,n\n2,雾岭糕,3,nz\n", [TEA, CAKE]),
        ("headed.txt", "词语 词频 词性\n云栖茶 50 n\nNova Pad 5\n", [TEA, ("Nova Pad", 5, "")]),
        ("jieba.csv", "云栖茶 50\n雾岭糕 3\n", COUNTED),
        ("mixed.txt", "云栖茶 50 n\t\n\t雾岭糕\t3 nz\n", [TEA, CAKE]),
        (
            "excel.tsv",
            "云栖茶\t1,200\n雾岭糕\t2.5E+03\n",
            [("云栖茶", 1200, ""), ("雾岭糕", 2500, "")],
        ),
        ("no header.txt", "术语 n\n云栖茶 50 n\n", [("术语", 0, "n"), TEA]),
        ("no header.txt", "Word Pad\n云栖茶\n", [("Word Pad", 0, ""), BARE[0]]),
        ("copied.txt", "云栖\u200b茶 50\u200b n\n\u200b\n雾岭糕 3 nz\n", [TEA, CAKE]),
        ("proverb.txt", "人心齐，泰山移\n", [("人心齐，泰山移", 0, "")]),
    ],
)
def test_formats(read, name, content, expected):
    assert read(content, name) == (expected, [])


def test_workbooks(read):
    glossary = [["茶点"], ["序号", "术语", "释义", "词频"], [1, "云栖茶", "一种茶。", 50.0]]
    content = workbook(glossary, [["说明", "仅供内部使用。"]], [["词语"], ["Windows 11"]])
    entries, [warning] = read(content, "a.xlsx")
    assert entries == [COUNTED[0], ("Windows 11", 0, "")]
    assert "sheet Sheet2: it is left out" in warning
    assert read(workbook([[None, *TEA]], [CAKE]), "a.xlsx") == ([TEA, CAKE], [])
    with pytest.raises(InputError, match=r"a\.xlsx, sheet Sheet1, line 2: .* add a header"):
        read(workbook([["云栖茶"], ["雾岭糕", "一种点心，很甜。"]]), "a.xlsx")


def test_lines_are_split_as_jieba_splits_them(read):
    names = ["云栖茶", "iPhone", "小米 Pro", "小米 14 Pro", "维生素 C", "Windows NT", "Web 2.0"]
    names += ["iPad mini", "Windows 11", "华为 5G", "C++", "rock'n'roll", "Nova Pad Air"]
    for parts in product(names, ["", " 100"], ["", " eng", " brand"]):
        word, count, tag = jieba.re_userdict.match("".join(parts)).groups("")
        assert read("".join(parts)) == ([(word, int(count or 0), tag.strip())], [])


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("雾岭糕 Na", ("雾岭糕", 0, "Na")),
        ("雾岭糕 3 NOUN", ("雾岭糕", 3, "NOUN")),
        ("雾岭糕 3 BRAND", ("雾岭糕", 3, "BRAND")),
        ("雾岭糕 名词", ("雾岭糕", 0, "名词")),
        ("雾岭糕\u30003\u3000nz", CAKE),
        ("雾岭糕 1,200 nz", ("雾岭糕", 1200, "nz")),
    ],
)
def test_no_word_ends_in_its_tag_or_count(read, line, expected):
    assert read(line) == ([expected], [])


@pytest.mark.parametrize("mode", ["force", "suggest"])
@pytest.mark.parametrize("cure", ["\t", " 5", "\t5", "\tnz"])
@pytest.mark.parametrize("word", ["Windows 11", "小米 14", "小米 Pro"])
def test_the_cures_for_words_with_spaces(fresh, save, word, cure, mode):
    fresh.tokenizer.load_dictionary(save("a.txt", f"雾岭糕\n{word}{cure}\n"), mode=mode)
    assert word in words(fresh(f"我买了{word}和雾岭糕"))


@pytest.mark.parametrize("gap", ["\t", " \t ", " ", ","])
@pytest.mark.parametrize("count", ["125472s", "3?", "-4"])
def test_a_faulty_count_keeps_its_word(read, gap, count):
    entries, [warning] = read(f"云栖茶{gap}50\n岚溪酥{gap}{count}\n雾岭糕{gap}3\n")
    assert entries == [COUNTED[0], ("岚溪酥", 0, ""), COUNTED[1]]
    assert f"words.txt, line 2: '{count}' is no count" in warning


@pytest.mark.parametrize(
    "line",
    [
        *("云栖茶 饮品", "云栖茶 BRAND", "1. 云栖茶", "- 云栖茶", "  12 云栖茶", '"云栖茶",'),
        *("云栖茶/n", "云栖茶,50", "云栖茶：一种茶", "云栖茶 # 饮品", "云栖茶、岚溪酥、青禾饼"),
        *("进行xing", "重chong庆", "进行jinxing", "进行(xing2)", "进行（jìn xíng）", "ce'shi测试"),
        *("云栖茶，岚溪酥，青禾饼", "云栖茶、岚溪酥", "云栖茶；岚溪酥", "云栖茶/岚溪酥/青禾饼"),
        *("云栖茶 yun qi cha", "云栖\ufffd", "云栖\x07茶", "| 云栖茶 |", "未##人 nr 9"),
    ],
)
def test_a_line_that_is_unlikely_to_match_is_named(read, line):
    entries, [warning] = read(f"雾岭糕\n{line}\n")
    assert entries[0] == BARE[1]
    assert "words.txt, line 2: " in warning


@pytest.mark.parametrize("count", ["NaN", "n/a", "#DIV/0!", "about 5"])
@pytest.mark.parametrize("name", ["a.txt", "a.tsv"])
def test_anything_in_a_column_of_counts_is_a_count(read, name, count):
    entries, [warning] = read(f"岚溪酥\t{count}\n云栖茶\t50\n雾岭糕\t3\n", name)
    assert entries == [("岚溪酥", 0, ""), *COUNTED]
    assert f"line 1: '{count}' is no count" in warning


def test_other_warnings(read):
    assert "has no words" in read("word,count\n", "a.csv")[1][0]
    entries, warned = read("".join(f"云栖茶\t{at}x\n" for at in range(50)))
    assert (len(entries), len(warned), warned[-1][-19:]) == (50, 3, "(47 more like this)")
    entries, warned = read("word,tag\n,n\n云栖茶,n/v\n", "a.csv")
    assert entries == BARE[:1]
    assert ("line 2: the word is missing" in warned[0], "line 3: 'n/v'" in warned[1]) == (1, 1)
    assert "'tea, cake'" in read(RIME.format("import_tables: [tea, cake]\n"))[1][0]
    assert "line 2: the tab" in read("云栖茶 50\n雾岭糕 3\t\n")[1][0]


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.scel", b"\x40\x15\0\0", "export it"),
        ("a.json", '["云栖茶"]', "a word a line"),
        ("a.xlsx", "云栖茶", "a.xlsx"),
        ("a.txt", "云栖茶，" * 60, "line 1: .* a list; write a word a line"),
        ("a.dict.yaml", "---\nname: a\n云栖茶\n", "no end"),
        ("a.dict.yaml", "---\nname: [a\n...\n", "not valid YAML"),
        ("a.dict.yaml", RIME.format("columns: [code]\n"), "no text"),
    ],
)
def test_refusals(read, name, content, message):
    with pytest.raises(InputError, match=message):
        read(content, name)


def test_too_many_entries_are_refused_before_any_is_parsed(save):
    entries = read_dictionary(save("a.txt", "# 茶\n\n" + "茶\n" * 10_000_001), Reader("utf-8"))
    with pytest.raises(InputError, match=r"a\.txt, line 10000003: over 10,000,000 entries"):
        next(entries)


@pytest.mark.parametrize("size", [1, 2, 3, 99])
def test_the_limit_counts_lines_across_chunks(monkeypatch, size):
    monkeypatch.setattr(limit, "MAX_ENTRIES", 3)
    text = "# 注\n云栖茶 5\n \n#\n  雾岭糕\n#话题#"
    chunks = [text[at : at + size] for at in range(0, len(text), size)]
    assert "".join(limit.within_limit(chunks, "a")) == text
    with pytest.raises(InputError, match="a, line 7: over 3 entries"):
        next(limit.within_limit([*chunks, "\n茶"], "a"))


@pytest.mark.parametrize("mode", ["force", "suggest"])
def test_a_count_of_0_cuts(fresh, save, tmp_path, mode):
    path = save(
        "a.txt", "表示 0\n经理 0\n雾岭糕 0\n雾岭糕 3\n云栖茶 3\n云栖茶 0 n\n岚溪酥\t0\n茶 0\n"
    )
    fresh.tokenizer.block_word("经理")
    with pytest.warns(UserWarning, match="line 8: a count of 0"):
        fresh.tokenizer.load_dictionary(path, mode=mode)
    text = "经理表示雾岭糕、云栖茶和岚溪酥很好"
    chosen = {"经理", "表示", "雾岭糕", "云栖茶", "岚溪酥"}
    assert chosen & set(words(fresh(text))) == {"雾岭糕", "岚溪酥"}
    fresh.to_disk(tmp_path / "saved")
    nlp = spacy.load(tmp_path / "saved")
    nlp.tokenizer.load_dictionary(save("a.txt", "青禾饼\n"), replace=True)
    assert {"经理", "表示"} & set(words(nlp(text))) == {"表示"}


def test_the_commands_read_every_format(cli, save):
    reviews = save("reviews.txt", "\n".join(corpus("雾岭糕", "岚溪酥")))
    glossary = save("a.xlsx", workbook([["序号", "术语", "释义"], [1, "雾岭糕", "点心"]]))
    known = ("--known", glossary, "--known", save("a.txt", "岚溪酥 0\n"))
    listed = cli("discover", reviews, "-q", "-f", "list", *known).out.split()
    # A count of 0 rejects a word, so it is not listed again either.
    assert ("雾岭糕" in listed, "岚溪酥" in listed, "面包" in listed) == (False, False, True)
    rime = save("a.dict.yaml", RIME.format("") + "栖茶很\tqi cha hen\t1x\n")
    with warnings.catch_warnings():
        warnings.simplefilter("always")
        run = cli("segment", "-", "-d", rime, "--suggest", glossary, stdin="云栖茶很香".encode())
    assert run.out.split() == ["云", "栖茶很", "香"]
    assert run.error.startswith(f"warning: {rime}, line 8: '1x' is no count")


def test_jieba_keeps_exported_words_whole(tmp_path):
    # jieba cuts the first two if they have their count of 3.
    texts = ["我的", "不是的", "云栖茶", "B站"]
    segmenter = jieba.Tokenizer()
    segmenter.tmp_dir = str(tmp_path)
    segmenter.load_userdict(io.BytesIO(exported("jieba", texts, "nz").encode()))
    assert [segmenter.lcut(text, HMM=False) for text in texts] == [[text] for text in texts]
    assert segmenter.user_word_tag_tab == dict.fromkeys(texts, "nz")


def test_ik_gets_words_as_it_sees_the_text():
    assert exported("ik", ["B站", "b站", "云栖茶", "Ｔ恤"]).split() == [
        *("b站", "B站", "云栖茶", "t恤", "T恤")
    ]


@pytest.mark.parametrize("export_format", ["jieba", "ik", "list"])
def test_exports_are_read_back_and_say_what_their_tool_cuts(read, export_format):
    texts = ["windows 11", "ipad mini", "约翰·岚溪", "术语", "云栖茶"]
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        content = exported(export_format, texts, "n")
    assert ["will cut 3 of" in str(w.message) for w in caught] == [True] * (export_format != "list")
    assert [entry.word for entry in read(content)[0]] == sorted(texts)
