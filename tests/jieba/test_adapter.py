"""The adapter, beside the real jieba."""

import inspect
import io
import subprocess
import sys

import jieba as real
import jieba.analyse
import jieba.posseg
import pytest
from texts import without_spacy

from spacy_uwd import Analyzer, InputError
from spacy_uwd import jieba as ours
from spacy_uwd.lexicon.jieba_list import JiebaList
from spacy_uwd.text.characters import fold

TEXT = "周雨桐昨天在上海的图书馆  读了3本Python书。\r\n\t她很喜欢机器学习算法和图书馆。"
FUNCTIONS = [
    *("cut", "cut_for_search", "tokenize", "load_userdict", "add_word", "del_word", "suggest_freq"),
    *("initialize", "setLogLevel", "Tokenizer", "set_dictionary", "enable_parallel"),
    *("posseg.cut", "posseg.lcut", "posseg.pair", "posseg.POSTokenizer", "analyse.extract_tags"),
    *("analyse.textrank", "analyse.set_stop_words", "analyse.TFIDF"),
]


def member(module, path):
    for name in path.split("."):
        module = getattr(module, name)
    return module


def shape(value):
    if inspect.isgenerator(value) or isinstance(value, list):
        return type(value).__name__, {shape(item) for item in value}.pop()
    return tuple(map(shape, value)) if isinstance(value, tuple) else type(value).__name__


@pytest.fixture
def tokenizer():
    return ours.Tokenizer()


@pytest.mark.parametrize("name", FUNCTIONS)
def test_the_signatures_are_jiebas(name):
    def parameters(module):
        declared = inspect.signature(member(module, name)).parameters.values()
        return [(each.name, each.default) for each in declared if each.kind != each.KEYWORD_ONLY]

    assert parameters(ours) == parameters(real)


@pytest.mark.parametrize(
    ("name", "options"),
    [
        *((name, {}) for name in ("cut", "lcut", "cut_for_search", "lcut_for_search", "tokenize")),
        *((name, {}) for name in ("posseg.cut", "posseg.lcut", "suggest_freq", "analyse.textrank")),
        ("lcut", {"cut_all": True, "HMM": False}),
        ("analyse.extract_tags", {"withFlag": True}),
        ("analyse.extract_tags", {"withWeight": True, "topK": None}),
        ("analyse.extract_tags", {"withWeight": True, "withFlag": True, "allowPOS": ["n"]}),
        ("analyse.textrank", {"withWeight": True, "withFlag": True}),
    ],
)
def test_the_results_have_jiebas_types(name, options):
    assert shape(member(ours, name)(TEXT, **options)) == shape(member(real, name)(TEXT, **options))


@pytest.mark.parametrize("text", [TEXT, "", " ", " 你好 ", "a\u200b b\u3000\n\n图书\u200b馆"])
def test_no_character_is_lost(text):
    words = ours.lcut(text)
    assert "".join(words) == text
    assert [word for word in words if word.isspace()] == [w for w in real.lcut(text) if w.isspace()]
    assert [word for word, _ in ours.posseg.cut(text)] == words
    assert all(text[start:end] == word for word, start, end in ours.tokenize(text, "search"))


def test_bytes_and_the_other_ways_of_cutting():
    assert ours.lcut(TEXT.encode()) == ours.lcut(TEXT.encode("gbk")) == ours.lcut(TEXT)
    assert ours.lcut_for_search("图书馆") == real.lcut_for_search("图书馆")
    assert {"清华", "清华大学", "华大", "大学"} <= set(ours.lcut("我来到清华大学", cut_all=True))


def test_a_word_is_a_suggestion_and_keeps_its_tag(tokenizer, save):
    lines = "\ufeff和服 3 n\r\n\n岚溪 酥 5 MyTag\n的了\n面包 0\n"
    for source in (save("a.txt", lines), io.BytesIO(lines.encode()), io.StringIO(lines)):
        tokenizer.load_userdict(source)
    assert tokenizer.lcut("产品和服务") == ["产品", "和", "服务"]
    assert "的了" in tokenizer.lcut("他说的了吗")
    assert "面包" not in tokenizer.lcut("吃面包")
    assert ours.posseg.pair("岚溪 酥", "MyTag") in ours.posseg.POSTokenizer(tokenizer).lcut(
        "买岚溪 酥"
    )
    assert "的了" not in ours.lcut("他说的了吗")
    with pytest.raises(InputError, match="line 2: this is not UTF-8"):
        tokenizer.load_userdict(io.BytesIO(b"a\n\xff"))


def test_words_can_be_tuned_and_deleted(tokenizer):
    tokenizer.suggest_freq("很好", True)
    assert tokenizer.lcut("天气很好") == ["天气", "很好"]
    tokenizer.suggest_freq(("天", "气"), True)
    for word in ("很好", "好", "abc"):
        tokenizer.del_word(word)
    assert tokenizer.lcut("天气很好") == ["天", "气", "很", "好"]
    with pytest.raises(InputError, match="initialize before"):
        tokenizer.initialize(mode="fast")


def test_the_flags_are_jiebas():
    flags = dict(ours.posseg.cut("周雨桐昨天从上海来到联合国，读了3本Python的书。"))
    expected = {
        "周雨桐": "nr",
        "昨天": "t",
        "上海": "ns",
        "联合国": "nt",
        "本": "q",
        "Python": "eng",
    }
    assert flags.items() >= (expected | {"3": "m", "的": "uj", "书": "n", "，": "x"}).items()


def test_keywords_follow_flags_and_stop_words(save):
    extractor = ours.analyse.TFIDF()
    assert extractor.extract_tags(TEXT, allowPOS=["ns"]) == ["上海"]
    assert "图书馆" in extractor.extract_tags(TEXT, 3)
    extractor.set_stop_words(save("stop.txt", "图书馆\n算法\n"))
    assert not [word for word in extractor.extract_tags(TEXT) if "图书馆" in word or "算法" in word]
    assert ours.analyse.textrank(TEXT, 1, withWeight=True)[0][1] == 1


def test_what_has_no_meaning_is_harmless_or_refused():
    ours.enable_parallel(4)
    assert ours.lcut(TEXT, HMM=False) == ours.lcut(TEXT)
    for call in (ours.set_dictionary, ours.Tokenizer, ours.analyse.set_idf_path):
        with pytest.raises(InputError, match="leave it out"):
            call("dict.txt")


def test_neither_spacy_nor_jieba_is_imported():
    code = "import sys; from spacy_uwd import jieba; jieba.analyse.textrank('图书馆')"
    code += "; print('jieba' in sys.modules)"
    assert "False" in str(without_spacy(code))


CLIENTS = """
from spacy_uwd import jieba
jieba.install()
import networkx, spacy, sumy.nlp.tokenizers, textrank4zh
# TextRank4ZH still calls it by its old name.
networkx.from_numpy_matrix = networkx.from_numpy_array
text = "他说的了吗"
jieba.add_word("说的了", tag="n")
nlp = spacy.blank("zh", config={"nlp": {"tokenizer": {"segmenter": "jieba"}}})
print([token.text for token in nlp(text)])
print(list(sumy.nlp.tokenizers.Tokenizer("chinese").to_words(text)))
ranker = textrank4zh.TextRank4Keyword()
ranker.analyze(text)
print([item.word for item in ranker.get_keywords(1)])
"""


def test_after_install_other_libraries_use_it():
    run = subprocess.run([sys.executable, "-X", "utf8", "-c", CLIENTS], capture_output=True)
    expected = ["['他', '说的了', '吗']"] * 2 + ["['说的了']"]
    assert run.stdout.decode().splitlines() == expected, run.stderr.decode()


def test_after_install_a_script_keeps_its_other_imports():
    code = "from spacy_uwd import jieba; jieba.install()\n"
    code += "import jieba.analyse, jieba.posseg as pseg; from jieba import analyse, lcut\n"
    code += "print({each.__name__.split('.')[0] for each in (jieba, pseg, analyse)})"
    run = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert run.stdout.strip() == "{'spacy_uwd'}", run.stderr


def test_the_full_mode_lists_no_phrases():
    words = set(ours.lcut("我们的产品都上了平台", cut_all=True))
    assert {"我们", "产品", "平台"} <= words
    assert not words & {"我们的", "都上", "上了"}


def test_the_stored_list_is_jiebas_dictionary():
    with real.get_dict_file() as file:
        rows = [line.decode().split() for line in file]
    stored = JiebaList(Analyzer("open", mode="fast").base.lexicon)
    words, theirs = set(stored), {fold(word) for word, _, _ in rows}
    assert words <= theirs
    assert len(words) > 0.99 * len(theirs)
    agreeing = {flag for word, _, flag in rows[::20] if stored.flag(word) == flag}
    assert len(agreeing) == 31


def test_discover_lists_what_jieba_lacks_with_its_flags(cli, save, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    frames = ("记者周雨桐说{}很重要。", "周雨桐表示，我们研究{}。", "客服周雨桐介绍了{}的情况。")
    texts = save(
        "a.txt", "\n".join(f.format(word) for f in frames for word in ("元宇宙", "图书馆"))
    )
    given = "discover", texts, "-p", "open", "-f", "jieba", "--known", "jieba"
    assert sorted(cli(*given).out.splitlines()) == ["元宇宙 n", "周雨桐 nr"]
    save("jieba", "周雨桐\n")
    assert "图书馆 n" in cli(*given).out
