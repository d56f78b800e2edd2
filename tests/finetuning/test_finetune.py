import pickle
import warnings
import zlib

import pytest
import spacy
from spacy.tokens import Doc
from texts import RELEASES, ROOT, words

import spacy_uwd
from spacy_uwd import Analyzer, InputError, finetune

# Each differs from the word standard of `open`, so that no retraining makes it right by itself.
SPLIT = "他 把 博物 馆 的 门 关 上 了"
JOINED = "我们 去 北京大学医院 看病"
NAME = "记者 周 雨桐 从 现场 发回 报道"


@pytest.fixture(scope="module")
def analyzer():
    return Analyzer("open")


def tune(nlp, *lines):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        return finetune([line.split() for line in lines], nlp)


def recut(analyzer, line):
    return " ".join(analyzer.cut(line.replace(" ", "")))


@pytest.mark.parametrize(
    "line",
    [
        pytest.param(SPLIT, id="a known word is split"),
        pytest.param(JOINED, id="known words are joined"),
        pytest.param(NAME, id="the verifier would join it"),
        pytest.param("屋里 干干 净净 的", id="a rule forces it"),
        pytest.param("你 去不去 学校", id="a rule forbids it"),
        pytest.param("他 嗯哼嗯哼嗯哼 地 唱", id="mere repetition"),
        pytest.param("一共 三 千 五 百 人", id="a number is split"),
        pytest.param("走 了 3公里 路", id="a number joins its unit"),
        pytest.param("他 在 B 站 看 视频", id="a word of two scripts"),
        pytest.param("含量 为 3-5% 左右", id="symbols"),
    ],
)
def test_one_corrected_sentence_comes_out_as_corrected(analyzer, line):
    assert recut(analyzer, line) != line
    assert recut(tune(analyzer, line), line) == line


def test_similar_sentences_follow_and_others_stay(analyzer):
    tuned = tune(analyzer, SPLIT, JOINED, "含量 为 3-5% 左右")
    assert "博物" in tuned.cut("这座博物馆的门很大")
    assert "北京大学医院" in tuned.cut("她昨天在北京大学医院住院")
    assert "10-12.5%" in tuned.cut("浓度在10-12.5%之间")
    for text in (ROOT / "examples" / "reviews.txt").read_text("utf-8").splitlines():
        assert tuned.cut(text) == analyzer.cut(text)


def test_a_taught_word_is_detected_and_explained(open_pipeline):
    doc = tune(open_pipeline, "这 家 店 卖 看山吃 和 面包")("这家店卖看山吃和面包")
    (word,) = doc._.unknown_words
    assert (word.text, word.evidence[0]) == ("看山吃", "learned by fine-tuning")
    assert 0.5 < word.confidence <= 1
    assert [token.text for token in doc if token._.improper] == ["看山吃"]


@pytest.mark.parametrize("one_step", [False, True])
def test_the_copy_is_saved_whole_and_the_original_stays(tmp_path, one_step):
    nlp = spacy_uwd.load("open", one_step=one_step)
    nlp.add_pipe("uwd_entities")
    nlp.tokenizer.add_word("门关", tag="X")
    text, before = JOINED.replace(" ", ""), nlp.to_bytes()
    tune(nlp, JOINED).to_disk(tmp_path / "tuned")
    assert nlp.to_bytes() == before
    loaded = spacy.load(tmp_path / "tuned")
    assert loaded.pipe_names == nlp.pipe_names
    assert words(loaded(text)) == JOINED.split()
    assert "门关" in words(loaded("把门关上"))
    assert recut(pickle.loads(pickle.dumps(Analyzer(tmp_path / "tuned"))), JOINED) == JOINED


def test_a_finder_learns_too():
    host = spacy.blank("zh")
    host.add_pipe("uwd_finder", config={"pipeline": "open", "merge": True})
    assert "北京大学医院" in words(tune(host, JOINED)(JOINED.replace(" ", "")))


def test_docs_teach_as_lists_do_and_always_alike(analyzer, open_pipeline):
    doc = Doc(open_pipeline.vocab, words=SPLIT.split(), spaces=[False] * len(SPLIT.split()))
    assert finetune([doc], analyzer).bundle.to_bytes() == tune(analyzer, SPLIT).bundle.to_bytes()


def test_fine_tuning_again_adds_and_can_take_back(analyzer):
    twice = tune(tune(analyzer, SPLIT, "含量 为 3-5% 左右"), JOINED)
    assert [recut(twice, line) for line in (SPLIT, JOINED)] == [SPLIT, JOINED]
    assert "3-5%" in twice.cut("含量为3-5%左右")
    undone = ["他 把 博物馆 的 门 关上 了", "含量 为 3 - 5% 左右"]
    assert [recut(tune(twice, *undone), line) for line in undone] == undone


def test_adapted_words_stay_unless_they_are_corrected(analyzer):
    texts = (ROOT / "examples" / "reviews.txt").read_text("utf-8").splitlines()
    adapted = spacy_uwd.adapt(texts, analyzer)
    tuned = tune(adapted, "我 买 了 雾岭 糕")
    assert tuned.learned == adapted.learned != []
    assert tuned.cut("我买了雾岭糕和岚溪酥") == ["我", "买", "了", "雾岭", "糕", "和", "岚溪酥"]


def test_no_sentence_is_stored(analyzer):
    stored = zlib.decompress(
        tune(analyzer, JOINED).base.parts.data["characters"].split(b"\n", 1)[1]
    )
    assert not any(word.encode() in stored for word in JOINED.split())


def test_the_accurate_mode_keeps_the_corrections(accurate):
    tuned = tune(accurate, SPLIT, JOINED, NAME)
    assert tuned.segmenter.network is not None
    # The rest of each sentence is doubtful, so the network reads it.
    for line in (SPLIT, JOINED, NAME):
        assert " ".join(tuned.cut(line.replace(" ", "") + "，乔沐阳晴川说")).startswith(line)


@pytest.mark.parametrize("release", sorted(RELEASES.iterdir()), ids=lambda path: path.name)
def test_the_pipelines_of_every_release_learn(release):
    line = "老 师吃 了 饺子"
    assert words(tune(spacy.load(release / "pipeline"), line)("老师吃了饺子")) == line.split()


def test_a_pipeline_without_a_character_model_is_refused():
    with pytest.raises(InputError, match="character model"):
        tune(spacy.load(RELEASES / "3" / "paper"), SPLIT)


def test_of_two_contradictory_sentences_the_correction_wins(analyzer):
    examples = [analyzer.cut(JOINED.replace(" ", ""))] * 2 + [JOINED.split()]
    with pytest.warns(UserWarning, match="example 3: '北京大学医院' contradicts example 1: "):
        assert recut(finetune(examples, analyzer), JOINED) == JOINED


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("他 买 了 iPh one 手机", "example 2: 'iPh one' cannot be learned.*Latin word"),
        ("他 读 《红楼梦》 很 快", "example 2: '《红楼梦》' cannot be learned.*dictionary"),
    ],
)
def test_what_cannot_be_learned_is_reported_and_the_rest_is_learned(analyzer, line, message):
    with pytest.warns(UserWarning, match=message):
        assert recut(finetune([JOINED.split(), line.split()], analyzer), JOINED) == JOINED


def test_a_word_of_the_dictionary_wins_and_that_is_reported():
    analyzer = Analyzer("open")
    analyzer.add_word("博物馆")
    with pytest.warns(UserWarning, match="example 1: '博物 馆' is still cut otherwise"):
        assert "博物馆" in finetune([SPLIT.split()], analyzer).cut("博物馆的门")


@pytest.mark.parametrize(
    ("examples", "message"),
    [
        ([], "no examples"),
        ([[" "]], "no examples"),
        ("没 收到 货", "cannot be a str"),
        (["没", "收到", "货"], "example 1 is a str"),
        ([["没", "收到"], ["货", None]], "a word of example 2 is a NoneType"),
        ([["没收到货"]], "example 1 is not segmented"),
        ([["没", "收到"], ["没收到货，很生气"]], "example 2 is not segmented"),
    ],
)
def test_bad_examples_are_refused(analyzer, examples, message):
    with pytest.raises(InputError, match=message):
        finetune(examples, analyzer)
