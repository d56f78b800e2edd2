import pickle
import threading
from itertools import pairwise

import pytest
import spacy
from spacy.tokens import DocBin
from texts import ROOT, corpus, summary, without_spacy, words

import spacy_uwd
from spacy_uwd import Analyzer, InputError
from spacy_uwd.discovery.adaptation import words_to_learn
from spacy_uwd.engine.hosts import owner_of
from spacy_uwd.lexicon.soft_words import Learned

REVIEWS = ROOT / "examples" / "reviews.txt"
TEXTS = REVIEWS.read_text("utf-8").splitlines()
STORY = "万剑一等人到了。记者周雨桐报道产品和服务，田不易道：买雾岭糕。"


def ways_in():
    host = spacy.blank("zh")
    host.add_pipe("uwd_finder", config={"pipeline": "pku"})
    return [spacy_uwd.load("pku"), spacy_uwd.load("pku", one_step=True), host]


def taught(nlp, confidence=0.9, count=100):
    for word in ("万剑一", "田不易", "雨桐", "和服"):
        learned = Learned(word, count, 1, confidence, "person", "nr", 0.0)
        owner_of(nlp).base.user.soft_words.learn(word, learned)
    owner_of(nlp).suggest_word("雾岭糕", "FOOD")
    return nlp


def unknown(nlp, text):
    return [word.text for word in nlp(text)._.unknown_words]


def test_a_learned_word_moves_cuts_and_breaks_no_longer_word(fresh):
    doc = taught(fresh)(STORY)
    assert [word.text for word in doc._.unknown_words] == ["万剑一", "周雨桐", "田不易"]
    assert {"等", "服务"} <= {token.text for token in doc}
    word = doc._.unknown_words[0]
    assert (word.kind, word.tag, doc[0].tag_) == ("person", "nr", "nr")
    assert "100 times" in word.evidence[0]
    assert "万剑一" not in fresh.tokenizer.lexicon


def test_doubtful_words_need_a_better_fit(fresh):
    words = taught(fresh, 0.05, 3)(STORY)._.unknown_words
    taken = [word.text for word in words if "3 times" in word.evidence[0]]
    assert not {"万剑一", "雨桐", "和服"} & set(taken)


def test_the_threshold_holds():
    nlp = spacy_uwd.load("pku", config={"components.uwd_verifier.threshold": 0.999})
    assert all(word.confidence >= 0.999 for word in taught(nlp, 0.5)(STORY)._.unknown_words)


def test_the_ways_in_agree_and_need_no_cache(pku):
    staged, one_step, host = map(taught, ways_in())
    assert summary(staged(STORY)) == summary(one_step(STORY))
    assert staged(STORY)._.unknown_words == host(STORY)._.unknown_words
    stored = DocBin(["ORTH"], store_user_data=True, docs=[staged.make_doc(STORY)]).to_bytes()
    # A pipeline without the words finishes the Doc alike.
    doc = next(DocBin(store_user_data=True).from_bytes(stored).get_docs(pku.vocab))
    assert summary(pku(doc)) == summary(staged(STORY))


@pytest.mark.parametrize("way", range(3))
def test_adapting_makes_a_copy(way, tmp_path):
    nlp = ways_in()[way]
    nlp.add_pipe("entity_ruler").add_patterns([{"label": "PRICE", "pattern": "多少"}])
    before = nlp.to_bytes(exclude=["vocab"])
    adapted = spacy_uwd.adapt(iter(TEXTS), nlp)
    assert nlp.to_bytes(exclude=["vocab"]) == before
    adapted.to_disk(tmp_path / "saved")
    for each in (adapted, spacy.load(tmp_path / "saved"), pickle.loads(pickle.dumps(adapted))):
        assert unknown(each, "雾岭糕多少钱") == ["雾岭糕"]
        assert each("雾岭糕多少钱").ents
        assert owner_of(each).learned == owner_of(adapted).learned


def test_adapting_again(pku):
    first = spacy_uwd.adapt(TEXTS, pku)
    counts = {entry.text: entry.count for entry in first.tokenizer.learned}
    assert spacy_uwd.adapt([], first).tokenizer.learned == first.tokenizer.learned
    first.tokenizer.block_word("周雨桐")
    first.tokenizer.suggest_word("岚溪酥")
    second = spacy_uwd.adapt(TEXTS, first)
    assert [(e.text, e.count) for e in second.tokenizer.learned] == [
        ("雾岭糕", 2 * counts["雾岭糕"])
    ]
    assert first.tokenizer.learned[0].count == counts["雾岭糕"]
    second.tokenizer.undo("雾岭糕")
    assert not second.tokenizer.learned


def test_an_adapted_pipeline_still_discovers(pku):
    entries = spacy_uwd.discover(TEXTS, spacy_uwd.adapt(TEXTS, pku))
    assert "雾岭糕" in {entry.text for entry in entries}


def test_misuse(fresh):
    with pytest.raises(InputError):
        spacy_uwd.adapt("一段文字", fresh)
    with pytest.raises(InputError, match="pass a pipeline"):
        spacy_uwd.adapt(TEXTS, "pku")
    with pytest.raises(InputError, match="no part of spacy_uwd"):
        spacy_uwd.adapt(TEXTS, spacy.blank("zh"))
    fresh.add_pipe("sentencizer").lock = threading.Lock()
    with pytest.raises(InputError, match="cannot be copied"):
        spacy_uwd.adapt(TEXTS, fresh)


def test_learned_words_are_listed_in_the_order_asked_for(cli, tmp_path):
    folder = tmp_path / "shop"
    table = cli("adapt", REVIEWS, "-p", "pku", "-o", folder, "-q", "--sort", "count").out
    header, *rows = map(str.split, table.splitlines())
    assert header == ["text", "count", "confidence", "kind", "tag"]
    assert [row[:2] for row in rows] == [["雾岭糕", "6"], ["岚溪酥", "5"], ["周雨桐", "3"]]
    assert cli("learned", "-p", folder, "--sort", "count").out == table
    assert "keyness" in cli("learned", "-p", folder, "--sort", "size").error


def test_the_command(cli, save, tmp_path):
    folder = tmp_path / "shop"
    assert "雾岭糕" in cli("adapt", REVIEWS, "-p", "pku", "-o", folder, "-q").out
    notes = save("shop/notes.txt", "mine")
    assert cli("adapt", REVIEWS, "-p", folder, "-o", folder, "--block", "周雨桐").status == 0
    listed = cli("learned", "-p", folder, "-f", "csv").out
    assert "雾岭糕,12," in listed
    assert "周雨桐" not in listed
    assert "uwd_merger" in spacy.load(folder).pipe_names
    assert (notes.read_text(), list(tmp_path.iterdir())) == ("mine", [folder])


def test_the_command_spares_other_folders(cli, save, tmp_path):
    notes = save("mine/notes.txt", "mine")
    for target in (notes, notes.parent):
        assert "is no pipeline" in cli("adapt", REVIEWS, "-o", target).error
    assert cli("adapt", tmp_path / "missing.txt", "-o", tmp_path / "new").status == 1
    assert list(tmp_path.iterdir()) == [notes.parent]


def test_a_known_word_that_the_model_cuts_is_mended_and_named(
    cli, save, pku, tmp_path, known_error
):
    lines = [
        f"{start}给力{end}"
        for start in ("这家店", "他很", "还是你", "不太")
        for end in "。的啊吗吧"
    ]
    assert "给力" in pku.tokenizer.lexicon
    assert not all("给力" in words(doc) for doc in pku.pipe(lines))
    run = cli("adapt", save("c.txt", "\n".join(lines)), "-p", "pku", "-o", tmp_path / "new", "-q")
    assert all("给力" in words(doc) for doc in spacy.load(tmp_path / "new").pipe(lines))
    known_error("the note looks at three examples, and pku cuts the word in none of those")
    assert "are now whole: 给力" in run.error


@pytest.mark.parametrize(
    ("seen", "other", "word"),
    [("他很有才能。", "这样才能解决问题", "才能"), ("他是个人才。", "这个人才到北京", "人才")],
)
@pytest.mark.parametrize("times", [3, 30])
@pytest.mark.parametrize("threshold", [None, 0.5])
def test_a_known_word_is_left_to_its_context(open_pipeline, seen, other, word, times, threshold):
    adapted = spacy_uwd.adapt([seen] * times, open_pipeline, threshold=threshold)
    assert word in words(adapted(seen))
    assert words(adapted(other)) == words(open_pipeline(other))


def test_a_higher_threshold_learns_no_more():
    analyzer, texts = Analyzer("open"), TEXTS + corpus("一个", "才能", "青禾饼")
    learned = [
        {entry.text for entry in words_to_learn(texts, analyzer, threshold=threshold)[0]}
        for threshold in (0.1, 0.45, None, 0.75, 0.99, 1)
    ]
    assert all(lower >= higher for lower, higher in pairwise(learned))
    assert learned[0] > learned[-1]
    assert "一个" not in learned[0]


def test_an_analyzer_is_adapted_and_saved_without_spacy(tmp_path):
    code = """
import spacy_uwd
original = spacy_uwd.Analyzer("open")
adapted = spacy_uwd.adapt(sys.argv[2:], original)
adapted.to_disk(sys.argv[1])
print(type(adapted).__name__, len(original.learned), adapted.learned[0].text)
"""
    assert without_spacy(code, tmp_path / "shop", *TEXTS).split() == ["Analyzer", "0", "雾岭糕"]
    expected = spacy_uwd.adapt(TEXTS, spacy_uwd.load("open")).tokenizer.learned
    assert Analyzer(tmp_path / "shop").learned == expected
    assert spacy.load(tmp_path / "shop").tokenizer.learned == expected
