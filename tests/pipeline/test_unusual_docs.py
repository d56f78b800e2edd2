"""What the spaCy adapters and the commands do with unusual Docs and pipelines."""

import pickle
import time
from concurrent.futures import ThreadPoolExecutor

import pytest
import spacy
from spacy.cli.evaluate import evaluate
from spacy.tokens import Doc, DocBin
from texts import RELEASES, corpus, summary, unknown, words

import spacy_uwd
from spacy_uwd.core.storage import pack, unpack
from spacy_uwd.proofreading import proofreader

PIECES = ["记者", "周", "雨", "桐", "在", "上海", "报道", "。"]


def ready_made(nlp):
    return Doc(nlp.vocab, PIECES, [False] * len(PIECES))


def entities(doc):
    return [(span.text, span.label_) for span in doc.ents]


@pytest.mark.parametrize("way", ["staged", "one step", "finder"])
def test_a_doc_and_its_copy_get_the_same_entities_after_an_edit(way):
    nlp = spacy.blank("zh") if way == "finder" else spacy_uwd.load("pku", one_step=way != "staged")
    own = (
        nlp.add_pipe("uwd_finder", config={"pipeline": "pku"}) if way == "finder" else nlp.tokenizer
    )
    recognize = nlp.add_pipe("uwd_entities")
    doc = nlp("他昨天去了上海和南京。", disable=["uwd_entities"])
    copy = doc.copy()
    own.add_word("海和")
    assert (
        entities(recognize(doc)) == entities(recognize(copy)) == [("上海", "LOC"), ("南京", "LOC")]
    )


def test_a_dictionary_reaches_the_stages_and_a_later_finder(cli, save, tmp_path, fresh):
    fresh.add_pipe("uwd_finder", config={"pipeline": "pku"})
    fresh.to_disk(tmp_path / "both")
    arguments = save("news.txt", "记者周雨桐在上海和南京报道。"), "-p", tmp_path / "both"
    own = "--dictionary", save("words.txt", "周雨桐\n海和\n")
    assert "周雨桐  person" in cli("find", *arguments).out
    assert "person" not in cli("find", *arguments, *own).out
    assert " 海和 " in cli("segment", *arguments, *own).out
    adapted = spacy_uwd.adapt(corpus("雾岭糕"), fresh, threshold=0.3)
    for part in (adapted.tokenizer, adapted.get_pipe("uwd_finder")):
        assert "雾岭糕" in [entry.text for entry in part.learned]


def test_one_step_treats_a_ready_made_doc_as_the_stages_do(pku, tmp_path):
    nlp, expected = spacy_uwd.load("pku", one_step=True), pku(ready_made(pku))
    assert words(expected)[1] == unknown(expected)[0] == "周雨桐"
    nlp.to_disk(tmp_path)
    for each in (nlp, spacy.load(tmp_path), pickle.loads(pickle.dumps(nlp))):
        assert summary(each(ready_made(each))) == summary(expected)
    assert [summary(doc) for doc in nlp.pipe([ready_made(nlp)])] == [summary(expected)]
    assert words(nlp(Doc(nlp.vocab))) == []
    done = nlp(expected.text)
    assert nlp(done) is done


@pytest.mark.parametrize("one_step", [False, True])
def test_spacy_evaluate_prints_tags_and_unknown_words(one_step, tmp_path, capsys):
    nlp = spacy_uwd.load("pku", one_step=one_step)
    nlp.to_disk(tmp_path / "pipeline")
    DocBin(docs=[nlp("".join(PIECES))]).to_disk(tmp_path / "dev.spacy")
    evaluate(str(tmp_path / "pipeline"), tmp_path / "dev.spacy", silent=False)
    lines = [line.split() for line in capsys.readouterr().out.splitlines()]
    assert ["unknown_words", "100.00", "100.00", "100.00"] in lines
    scores = evaluate(str(tmp_path / "pipeline"), tmp_path / "dev.spacy", gold_preproc=True)
    assert scores["tag_acc"] == 1


def test_a_custom_component_asks_for_its_code(cli, save, tmp_path):
    nlp = spacy.load(RELEASES / "1" / "pipeline")
    nlp.add_pipe("sentencizer", name="mine")
    nlp.to_disk(tmp_path / "custom")
    config = tmp_path / "custom" / "config.cfg"
    config.write_text(config.read_text("utf-8").replace('"sentencizer"', '"house_style"'), "utf-8")
    error = cli("find", save("news.txt", "文本"), "-p", tmp_path / "custom").error
    assert ("house_style" in error, "--code" in error, "damaged" in error) == (True, True, False)


@pytest.mark.parametrize("fault", [MemoryError, RuntimeError, ZeroDivisionError, TypeError])
def test_a_fault_of_ours_is_not_called_damage(fault):
    def build(state):
        raise fault("ours")

    with pytest.raises(
        spacy_uwd.InputError if fault is TypeError else fault, match="ours"
    ) as caught:
        unpack("part", pack("part", {}), build, "part.bin")
    assert "damaged" not in str(caught.value)


def test_threads_share_one_proofreader(monkeypatch, save):
    built, path = [], save("model.bin", pack("proofreader", {}))
    monkeypatch.setattr(proofreader, "Proofreader", lambda _: time.sleep(0.05) or built.append(1))
    with ThreadPoolExecutor(16) as pool:
        list(pool.map(proofreader.load_proofreader, [path] * 16))
    assert built == [1]


def test_records_that_an_earlier_release_pickled_open():
    old = {
        "pipeline.records": ["UnknownWord", "Candidate"],
        "engine.records": ["Word", "Candidate", "Subword"],
        "stages.verification.records": ["UnknownWord"],
        "discovery.records": ["Entry", "Verdict"],
    }
    for module, names in old.items():
        for name in names:
            pickled = f"cspacy_uwd.{module}\n{name}\n.".encode()
            assert pickle.loads(pickled) is getattr(spacy_uwd, name)
