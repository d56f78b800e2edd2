"""The Analyzer gives a pipeline's words without spaCy."""

import pickle
from concurrent.futures import ThreadPoolExecutor

import pytest
import spacy
from texts import NEWS, RELEASES, corpus, summary, without_spacy, words

import spacy_uwd
from spacy_uwd import Analyzer, InputError, Word
from spacy_uwd.engine.storage.loading import read_bundle
from spacy_uwd.engine.storage.sharing import SharedModels

TEXTS = [
    NEWS,
    "",
    " ",
    "Nova Pad  於1998年3月\n售出7.5%👍🏽 ",
    "经理陈\u200b柏勋\u200b\u200b表示，雾岭\u00ad糕和编号AB-12很好。",
]


def as_words(doc):
    tokens = (token for token in doc if not token.is_space)
    return [Word(t.text, t.idx, t.idx + len(t), t.tag_, t.pos_, t._.is_unknown) for t in tokens]


@pytest.mark.parametrize("name", ["ckip", "pku", "open"])
def test_the_words_are_the_pipelines_also_with_a_dictionary(name):
    analyzer, nlp = Analyzer(name), spacy_uwd.load(name)
    for edited in (False, True):
        for own in (analyzer, nlp.tokenizer) if edited else ():
            own.add_word("雾岭糕", "mine")
            own.suggest_word("Nova Pad")
            own.block_word("表示")
            own.protect(r"AB-\d+")
        for text in TEXTS:
            expected = as_words(nlp(text))
            assert analyzer.analyze(text) == expected
            assert analyzer.cut(text) == [word.text for word in expected]
    assert "mine" in [word.tag for word in analyzer.analyze(TEXTS[-1])]


def test_cutting_and_mining_import_no_spacy(open_pipeline):
    code = """
import spacy_uwd
analyzer = spacy_uwd.Analyzer("open")
print(*analyzer.cut(sys.argv[1]))
print(spacy_uwd.discover(sys.argv[2:], analyzer)[0].text)
"""
    cut, mined = without_spacy(code, NEWS, *corpus("雾岭糕")).splitlines()
    assert cut.split() == [word.text for word in as_words(open_pipeline(NEWS))]
    assert mined == spacy_uwd.discover(corpus("雾岭糕"), open_pipeline)[0].text


@pytest.mark.parametrize("command", ["find --entities", "segment --marks", "proofread", "explain"])
def test_commands_import_no_spacy(command, save, cli):
    arguments = [*command.split(), str(save("news.txt", NEWS))]
    code = "from spacy_uwd.cli.main import app\napp(sys.argv[1:], standalone_mode=False)"
    assert without_spacy(code, *arguments).split() == cli(*arguments).out.split()


@pytest.mark.parametrize("folder", ["1/pipeline", "2/pipeline", "2/adapted", "2/finder"])
def test_any_saved_pipeline_opens(folder):
    text = "记者黄澈璇表示，产品很好。"
    found = [word.text for word in Analyzer(RELEASES / folder).analyze(text) if word.is_unknown]
    assert (
        found == [word.text for word in spacy.load(RELEASES / folder)(text)._.unknown_words] != []
    )


def test_a_pickled_analyzer_keeps_its_words_and_serves_threads():
    analyzer = Analyzer("pku")
    analyzer.add_word("海和")
    copy = pickle.loads(pickle.dumps(analyzer))
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(copy.cut, ["上海和南京"] * 8)) == [["上", "海和", "南京"]] * 8


def test_misuse_names_the_cure(pku):
    with pytest.raises(InputError, match="there is no pipeline 'nothing'"):
        Analyzer("nothing")
    with pytest.raises(InputError, match=r'Analyzer\("open"\)'):
        Analyzer(pku)
    with pytest.raises(InputError, match="pass one string"):
        Analyzer(RELEASES / "1" / "pipeline").cut(["文本"])


@pytest.mark.parametrize("name", ["open", "pku", "ckip"])
def test_cut_skips_the_stages_only_where_they_join_nothing(name):
    analyzer = spacy_uwd.Analyzer(name)
    whole = NEWS + "".join(corpus("雾岭糕")[:12]) + "他高高兴兴地走了。星核，星核，星核"
    texts = [whole[at : at + size] for size in (4, 9, 20) for at in range(len(whole))]
    skipped = [
        t for t in texts if not analyzer.model.extractor.may_join(analyzer.segment(t).tokens)
    ]
    assert len(texts) / 4 < len(skipped) < len(texts)
    for text in texts:
        assert analyzer.cut(text) == [word.text for word in analyzer.analyze(text)]


def test_pipelines_share_their_models_but_no_words_or_settings(pku):
    own = spacy_uwd.load("pku", config={"components": {"uwd_verifier": {"threshold": 1.0}}})
    assert own.tokenizer.stored.lexicon is pku.tokenizer.stored.lexicon
    own.tokenizer.add_word("新產品")
    assert ("新產品" in words(own(NEWS)), "新產品" in words(pku(NEWS))) == (True, False)
    assert len(own(NEWS)._.unknown_words) < len(pku(NEWS)._.unknown_words)


def test_a_shared_model_is_freed_with_its_last_holder():
    first, second, built = SharedModels(), SharedModels(), []
    for holder in (first, second):
        holder.get("model", "inputs", lambda: built.append(1))
    del first, second, holder
    assert built == [1]
    SharedModels().get("model", "inputs", lambda: built.append(2))
    assert built == [1, 2]


@pytest.mark.parametrize("source", ["pku", RELEASES / "1/pipeline", RELEASES / "3/adapted"])
def test_a_saved_analyzer_is_a_pipeline_with_its_words_and_terms(source, tmp_path):
    analyzer, folder = Analyzer(source), tmp_path / "saved"
    analyzer.add_word("海和")
    analyzer.protect(r"AB-\d+$")
    analyzer.to_disk(folder)
    (folder / "notes.txt").write_text("mine")
    analyzer.to_disk(str(folder))
    assert (folder / "notes.txt").read_text() == "mine"
    text, nlp = "记者黄澈璇在上海和南京，编号AB-12", spacy.load(folder)
    assert Analyzer(folder).analyze(text) == as_words(nlp(text)) == analyzer.analyze(text)
    assert summary(spacy_uwd.load(folder, one_step=True)(text)) == summary(nlp(text))
    assert nlp.meta["license"] == spacy_uwd.load(source).meta["license"]


def test_a_saved_analyzer_keeps_its_settings(tmp_path):
    changes = {"uwd_verifier": {"threshold": 0.9}, "tokenizer": {"protected": [r"\$\d+$"]}}
    Analyzer(read_bundle("open", changes)).to_disk(tmp_path / "saved")
    config = spacy.load(tmp_path / "saved").config
    assert config["components"]["uwd_verifier"]["threshold"] == 0.9
    assert config["nlp"]["tokenizer"]["protected"] == [r"\$\d+$"]


def test_saving_spares_other_folders(save):
    notes = save("mine/notes.txt", "mine")
    with pytest.raises(InputError, match="is no pipeline"):
        Analyzer("open").to_disk(notes.parent)
    assert list(notes.parent.iterdir()) == [notes]
