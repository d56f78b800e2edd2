import pickle

import pytest
import spacy
from spacy.tokens import DocBin

import spacy_uwd
from spacy_uwd import InputError
from spacy_uwd.core.storage import pack, unpack
from spacy_uwd.lexicon.user import restore_dictionary
from spacy_uwd.pipeline.user_data import KEY

GIFT = "朋友寄来一盒雾岭糕和两包茶"
SUGGESTED = (
    "和服",
    "还可",
    "上海",
    "医",
    "楼",
    "欢",
    "心电",
    "雾岭糕",
    "雨桐",
    "art",
    "三百",
    "Nova Pad",
)


def words(nlp, text):
    return [token.text for token in nlp(text)]


@pytest.fixture(scope="module", params=["ckip", "pku"])
def suggesting(request):
    nlp = spacy_uwd.load(request.param)
    for word in SUGGESTED:
        nlp.tokenizer.suggest_word(word)
    return nlp


@pytest.mark.parametrize(
    ("text", "token"),
    [
        ("产品和服务", "服务"),
        ("她穿着和服", "和服"),
        ("我们还可以再等", "可以"),
        ("你还可以再试一次", "可以"),
        ("他爱上海鲜", "海鲜"),
        ("医院将扩建急诊大楼", "大楼"),
        ("他喜欢喝咖啡", "喜欢"),
        ("他做了心电图检查", "心电图"),
        (GIFT, "雾岭糕"),
        ("朋友寄來一盒霧嶺糕", "霧嶺糕"),
        ("记者周雨桐报道", "周雨桐"),
        ("一家startup公司", "startup"),
        ("来了三百五十人", "三百五十"),
        ("新的Nova Pad上市了", "Nova Pad"),
    ],
)
def test_a_word_is_taken_where_it_fits(suggesting, text, token):
    assert token in words(suggesting, text)


def test_it_is_known(suggesting):
    assert "雾岭糕" in suggesting.tokenizer.lexicon
    assert not suggesting(GIFT)._.unknown_words
    assert not spacy_uwd.discover([GIFT] * 5, suggesting)


def test_counts_matter(fresh):
    taken = []
    for count in (1, 1000):
        for word in ("寄来", "很好", "包茶", "也说"):
            fresh.tokenizer.suggest_word(word, count=count)
        taken.append(len(fresh(GIFT + "，他也说很好")))
    assert taken[0] > taken[1]


@pytest.mark.parametrize("one_step", [False, True])
@pytest.mark.parametrize("tag", ["nz", "FOOD"])
def test_its_tag_is_its_own(one_step, tag):
    nlp = spacy_uwd.load("pku", one_step=one_step)
    nlp.tokenizer.suggest_word("雾岭糕", tag)
    nlp.tokenizer.suggest_word("周", tag)
    tags = {token.text: token.tag_ for token in nlp("记者周雨桐报道。" + GIFT)}
    assert (tags["雾岭糕"], tags["周雨桐"]) == (tag, "nr")


def test_other_edits_come_first(fresh):
    edit, size = fresh.tokenizer, len(fresh.tokenizer.lexicon)
    edit.add_word("糕和")
    edit.suggest_word("糕和")
    edit.suggest_word("雾岭糕")
    assert "糕和" in words(fresh, GIFT)
    assert len(edit.lexicon) == size + 2
    edit.undo("糕和")
    assert "雾岭糕" in words(fresh, GIFT)
    edit.block_word("雾岭糕")
    assert "雾岭糕" not in words(fresh, GIFT)
    assert len(edit.lexicon) == size


def test_without_a_character_model():
    nlp = spacy_uwd.load("pku", config={"nlp.tokenizer.path_scorer": "unigram"})
    nlp.tokenizer.base.model.segmenter.model = None
    for word in ("雾岭糕", "和服", "心电"):
        nlp.tokenizer.suggest_word(word)
    assert {"雾岭糕", "服务", "心电图"} <= set(words(nlp, GIFT + "，产品和服务，做了心电图"))


@pytest.mark.parametrize("mode", ["force", "suggest"])
def test_replacing_a_file(fresh, save, tmp_path, mode):
    path = save("a.txt", "雾岭糕\n岚溪酥 nz\n青禾饼\n")
    fresh.tokenizer.load_dictionary(save("b.txt", "岚溪酥 ns\n"), mode=mode)
    fresh.tokenizer.add_word("青禾饼")
    fresh.tokenizer.load_dictionary(path, mode=mode)
    fresh.to_disk(tmp_path / "saved")
    nlp = spacy.load(tmp_path / "saved")
    with pytest.raises(InputError, match="line 1"):
        nlp.tokenizer.load_dictionary(save("a.txt", "云片酥\t1\t2\n"), replace=True)
    assert "雾岭糕" in nlp.tokenizer.lexicon
    nlp.tokenizer.load_dictionary(save("a.txt", "云片酥\n"), mode=mode, replace=True)
    kept = [word in nlp.tokenizer.lexicon for word in ("雾岭糕", "岚溪酥", "青禾饼", "云片酥")]
    assert kept == [False, True, True, True]
    assert nlp("岚溪酥")[0].tag_ == "ns"


@pytest.mark.parametrize("one_step", [False, True])
def test_the_setting_is_saved(save, tmp_path, one_step):
    path = save("words.txt", "雾岭糕 20 nz\n和服\n")
    config = {"nlp.tokenizer.suggestions": [str(path)]}
    spacy_uwd.load("pku", one_step=one_step, config=config).to_disk(tmp_path / "saved")
    path.unlink()
    nlp = pickle.loads(pickle.dumps(spacy.load(tmp_path / "saved")))
    assert {"雾岭糕", "服务"} <= set(words(nlp, GIFT + "，产品和服务"))


def test_the_option(cli, save):
    run = cli("segment", save("t.txt", GIFT), "-p", "pku", "--suggest", save("w.txt", "雾岭糕\n"))
    assert " 雾岭糕 " in run.out


@pytest.mark.parametrize("count", [-1, 2.5, "3", True])
def test_bad_counts(pku, count):
    with pytest.raises(InputError, match="whole number"):
        pku.tokenizer.suggest_word("雾岭糕", count=count)


def test_bad_mode(pku, save):
    with pytest.raises(InputError, match="force, suggest"):
        pku.tokenizer.load_dictionary(save("w.txt", "雾岭糕\n"), mode="hint")


@pytest.mark.parametrize(
    "damage",
    [
        {"suggested": {"words": [""], "tags": [""], "counts": [0]}},
        {"suggested": {"words": ["雾岭"], "tags": [""], "counts": [-1]}},
        {"suggested": {"words": ["雾岭"], "tags": [], "counts": [1]}},
        {"learned": [["雾岭", "雾岭", 0, 1, 0.5, "other", "n", 0.0]]},
        {"learned": [["雾岭", "雾岭", 3, 1, 1.5, "other", "n", 0.0]]},
        {"learned": [["雾岭", "雾岭", 3, 1, 0.5, "cake", "n", 0.0]]},
        {"added_from": {"file": ["雾岭"]}},
    ],
)
def test_damaged_words_are_refused(pku, damage):
    data = pack("user", pku.tokenizer.base.user.state() | damage)
    with pytest.raises(InputError, match="train the pipeline again"):
        unpack("user", data, restore_dictionary, "user.bin")


@pytest.mark.parametrize(
    "fields", [([(0, 99, "")],), ([], [3]), ([], [], [(0, 2, "cake", "n", 0.5, 3)])]
)
def test_damaged_edits_are_refused(pku, fields):
    stored = DocBin(store_user_data=True, docs=[pku.make_doc(GIFT)])
    doc = next(stored.get_docs(pku.vocab))
    doc.user_data[KEY]["edits"] = ((), (), *fields)
    with pytest.raises(InputError, match="damaged"):
        pku(doc)


def test_a_suggested_name_is_not_joined_to_a_frequent_neighbour():
    lines = ["他向田灵儿点了点头。", "苏茹站在门口。", "众人都向田灵儿看去。", "苏茹站起身来。"]
    lines += [
        "田灵儿笑道：我去问苏茹。",
        "苏茹看着田灵儿。",
        "他转头向田灵儿问好。",
        "只见苏茹站着。",
    ]
    analyzer = spacy_uwd.Analyzer("open")
    for name in ("田灵儿", "苏茹"):
        analyzer.suggest_word(name)
    text = "\n".join(lines * 2)
    for each in (analyzer, spacy_uwd.adapt([text], analyzer)):
        assert {w for w in each.cut(text) if "田灵儿" in w or "苏茹" in w} == {"田灵儿", "苏茹"}
