import pickle

import pytest
import spacy
from texts import NEWS, unknown, words

import spacy_uwd
from spacy_uwd import InputError
from spacy_uwd.files.dictionaries.reader import read_dictionary
from spacy_uwd.files.reader import Reader


@pytest.mark.parametrize(
    ("added", "text", "expected"),
    [
        (["Nova Pad"], "我买了Nova Pad保护壳", ["Nova Pad"]),
        (
            ["《雾，与灯》", "[偷笑]", "mg/dL"],
            "读完《雾，与灯》[偷笑]，单位是mg/dL",
            ["《雾，与灯》", "[偷笑]", "mg/dL"],
        ),
        (["岚溪国", "太傅", "桓砚"], "岚溪国太傅桓砚到访", ["岚溪国", "太傅", "桓砚"]),
        (["Nova\u00a0Pad"], "我买了Nova Pad保护壳", ["Nova Pad"]),
        (["art"], "这家startup做art展", ["startup", "art"]),
        (["20"], "共有2024人", ["2024"]),
        (["𩽾𩾌鱼"], "今晚吃𩽾𩾌鱼", ["𩽾𩾌鱼"]),
        (["雾岭糕"], "他買了霧嶺糕", ["霧嶺糕"]),
        (["柏勳"], NEWS, ["柏勳"]),
        (["雾岭", "雾岭糕", "糕点铺"], "雾岭糕点铺", ["雾岭糕"]),
    ],
)
def test_a_users_word_wins(fresh, added, text, expected):
    for word in added:
        fresh.tokenizer.add_word(word)
    doc = fresh(text)
    assert set(expected) <= set(words(doc))
    assert not set(expected) & set(unknown(doc))


def test_edits_belong_to_one_pipeline_and_can_be_undone(fresh, pku):
    size, text = len(fresh.tokenizer.lexicon), NEWS + "编号AB-12/7"
    fresh.tokenizer.add_word("陈柏勋", tag="BOSS")
    assert fresh(text)[1].tag_ == "BOSS"
    assert len(fresh.tokenizer.lexicon) == size + 1
    assert "陳柏勳" not in pku.tokenizer.lexicon
    fresh.tokenizer.block_word("表示")
    fresh.tokenizer.protect(r"[A-Z]+-\d+/\d")
    assert "表示" not in words(fresh(text))
    assert "AB-12/7" in words(fresh(text))
    for edit in ["陳柏勳", "表示", r"[A-Z]+-\d+/\d"]:
        fresh.tokenizer.undo(edit)
    assert words(fresh(text)) == words(pku(text))


def test_a_blocked_word_is_not_reported(fresh):
    fresh.tokenizer.block_word("陈柏勋")
    assert "陳柏勳" not in words(fresh(NEWS)) + unknown(fresh(NEWS))


def test_edits_are_saved_and_reach_workers(fresh, tmp_path):
    fresh.tokenizer.add_word("示，新")
    fresh.to_disk(tmp_path)
    for copy in (spacy.load(tmp_path), pickle.loads(pickle.dumps(fresh))):
        assert "示，新" in words(copy(NEWS))
    docs = fresh.pipe([NEWS] * 4, n_process=2, batch_size=1)
    assert ["示，新" in words(doc) for doc in docs] == [True] * 4


def test_a_dictionary_setting_outlives_its_file(save, tmp_path):
    path = save("words.txt", "示，新\n")
    spacy_uwd.load("pku", config={"nlp.tokenizer.dictionaries": [str(path)]}).to_disk(
        tmp_path / "p"
    )
    path.unlink()
    assert "示，新" in words(spacy.load(tmp_path / "p")(NEWS))


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("jieba.txt", "雾岭糕 3 n\nNova Pad 5 nz\n"),
        ("swapped.txt", "雾岭糕 n 3\nNova Pad nz 5\n"),
        ("pkuseg.txt", "雾岭糕\tn\nNova Pad\tnz\n"),
        ("plain.csv", "雾岭糕,3,n\nNova Pad,5,nz\n"),
        ("spreadsheet.tsv", "雾岭糕;2.0E+01;n\nNova Pad;1,200;nz\n"),
        ("pasted.txt", "```\n雾岭糕 3 n\nNova Pad 5 nz\n```\n"),
        ("header.csv", "tag;word;note\nn;雾岭糕;点心\nnz;Nova Pad;\n"),
        ("titled.tsv", "我的词表\n詞語\t詞性\n\n雾岭糕\tn\nNova Pad\tnz\n"),
    ],
)
def test_dictionary_layouts(save, name, content):
    entries = read_dictionary(save(name, content), Reader())
    assert [(entry.word, entry.tag) for entry in entries] == [("雾岭糕", "n"), ("Nova Pad", "nz")]


def test_a_faulty_line_is_named_and_nothing_is_loaded(fresh, save):
    with pytest.raises(InputError, match=r"words\.txt, line 2"):
        fresh.tokenizer.load_dictionary(save("words.txt", "雾岭糕 3 n\n岚溪\t3\t4\t5\n"))
    assert "雾岭糕" not in fresh.tokenizer.lexicon


@pytest.mark.parametrize("word", ["", " ", "甲\n乙", "长" * 201, 7])
def test_what_cannot_be_a_word(pku, word):
    with pytest.raises(InputError):
        pku.tokenizer.add_word(word)
