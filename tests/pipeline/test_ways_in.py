"""The one-step tokenizer and the finder give the staged pipeline's results, wherever they go."""

import json
import pickle
import shutil
import subprocess
import sys
from itertools import pairwise

import pytest
import spacy
from hypothesis import given
from hypothesis import strategies as st
from spacy.tokens import Doc, DocBin, Span
from spacy.training import Example
from texts import NEWS, ROOT, corpus, summary, tagged_corpus, unknown, words

import spacy_uwd
from spacy_uwd import InputError

TEXTS = [NEWS, "", " ", "记者周雨桐 ", "周雨桐  买了Nova Pad\n和雾岭糕", *corpus("雾岭糕")[:10]]
SETTINGS = {
    "nlp.tokenizer.protected": ["经理"],
    "components.uwd_verifier.threshold": 0.1,
    "components.uwd_detector.decide_by": "probability",
}


def host(segmenter="char", **config):
    nlp = spacy.blank("zh", config={"nlp": {"tokenizer": {"segmenter": segmenter}}})
    nlp.add_pipe("uwd_finder", config={"pipeline": "pku", **config})
    return nlp


def found(nlp, texts=TEXTS):
    return [(doc._.unknown_words, doc._.uwd_candidates) for doc in nlp.pipe(texts)]


@pytest.fixture(scope="module")
def one_step():
    return spacy_uwd.load("pku", one_step=True)


@pytest.fixture(scope="module")
def merging():
    return host(merge=True)


@pytest.mark.parametrize("name", ["ckip", "pku"])
@pytest.mark.parametrize("config", [{}, SETTINGS])
def test_one_step_sets_all_that_the_stages_do(name, config):
    both = [spacy_uwd.load(name, one_step=flag, config=config) for flag in (False, True)]
    for nlp in both:
        nlp.tokenizer.add_word("雨桐", tag="MINE")
        nlp.tokenizer.block_word("科瓦連琴科")
    assert both[1].pipe_names == []
    assert list(map(summary, both[1].pipe(TEXTS))) == list(map(summary, both[0].pipe(TEXTS)))


@given(st.text("陈柏勋周雨桐记者表示的了·，a1 \n", max_size=40))
def test_any_text_gives_the_same(pku, one_step, merging, text):
    assert summary(one_step(text)) == summary(pku(text))
    doc = merging(text)
    assert doc._.unknown_words == pku(doc.text)._.unknown_words
    assert [span.text for span in doc.spans["unknown_words"]] == unknown(doc)


@pytest.mark.parametrize("segmenter", ["char", "jieba"])
def test_the_finder_leaves_its_hosts_tokens(pku, segmenter):
    nlp = host(segmenter)
    doc = nlp(NEWS)
    assert words(doc) == words(nlp.make_doc(NEWS))
    assert not doc.has_annotation("TAG")
    assert doc._.unknown_words == pku(NEWS)._.unknown_words
    spans = doc.spans["unknown_words"]
    assert [word in span.text for word, span in zip(unknown(doc), spans, strict=True)] == [True] * 2
    assert [token for token in doc if token._.is_unknown] == [t for span in spans for t in span]


def test_the_finder_after_pkuseg(pku, tmp_path):
    import spacy_pkuseg

    lines = "\n".join(" ".join(word for word, _ in sentence) for sentence in tagged_corpus(40))
    (tmp_path / "corpus.txt").write_text(lines, "utf-8")
    spacy_pkuseg.train(*[str(tmp_path / "corpus.txt")] * 2, str(tmp_path / "model"), train_iter=1)
    nlp = host("pkuseg", merge=True)
    nlp.tokenizer.initialize(pkuseg_model=str(tmp_path / "model"))
    doc = nlp(NEWS)
    assert doc._.unknown_words == pku(NEWS)._.unknown_words
    assert {"陳柏勳", "科瓦連琴科"} <= set(words(doc))


def test_merging_cuts_a_token_that_straddles_a_word_and_carries_the_rest(merging):
    doc = Doc(
        merging.vocab,
        words=["經理陳", "柏", "勳表示", "，"],
        spaces=[False, False, False, True],
        tags=["A", "B", "C", "D"],
        heads=[2, 2, 2, 2],
        deps=["nsubj", "flat", "ROOT", "punct"],
        ents=["B-JOB", "O", "O", "O"],
    )
    doc.spans["mine"] = [doc[3:4]]
    merged = merging(doc)
    tokens = [(token.text, token.tag_) for token in merged]
    assert tokens == [("經理", "A"), ("陳柏勳", "nr"), ("表示", "C"), ("，", "D")]
    assert (merged.text, merged[1]._.pieces) == (doc.text, ["陳", "柏", "勳"])
    assert [token.head.i for token in merged] == [1, 1, 1, 1]
    assert [span.text for span in (*merged.ents, *merged.spans["mine"])] == ["經理陳柏勳", "，"]


@given(st.sets(st.integers(1, len(NEWS) - 1)))
def test_merging_after_any_cuts(merging, cuts):
    pieces = [NEWS[start:end] for start, end in pairwise([0, *sorted(cuts), len(NEWS)])]
    crf = {"heads": [0, *range(len(cuts))], "deps": ["dep"] * len(pieces)}
    doc = merging(Doc(merging.vocab, words=pieces, spaces=[False] * len(pieces), **crf))
    assert (doc.text, len(list(doc.sents))) == (NEWS, 1)
    assert [token.text for token in doc if token._.is_unknown] == ["陳柏勳", "科瓦連琴科"]


def test_the_finders_words_can_be_filtered_though_they_are_no_tokens():
    nlp = host()
    doc = nlp(Doc(nlp.vocab, words=[NEWS], spaces=[False]))
    doc._.unknown_words = doc._.unknown_words[:1]
    assert unknown(doc) == ["陳柏勳"]


def test_settings_and_edits_come_from_the_source_and_outlive_it(tmp_path, save):
    source = spacy_uwd.load("pku", config=SETTINGS)
    source.tokenizer.block_word("陳柏勳")
    source.to_disk(tmp_path / "source")
    path = save("words.txt", "雾岭糕\n")
    source.tokenizer.load_dictionary(path)
    own = {"nlp.tokenizer.dictionaries": [str(path)]}
    ways = [
        spacy_uwd.load(tmp_path / "source", one_step=True, config=own),
        host(pipeline=str(tmp_path / "source"), dictionaries=[str(path)]),
    ]
    for number, nlp in enumerate(ways):
        nlp.to_disk(tmp_path / str(number))
    shutil.rmtree(tmp_path / "source")
    path.unlink()
    texts = [text for text in TEXTS if "  " not in text and text.strip() == text]
    for number, nlp in enumerate(ways):
        blank = spacy.util.load_model_from_config(nlp.config, auto_fill=True)
        for copy in (
            nlp,
            spacy.load(tmp_path / str(number)),
            blank.from_bytes(nlp.to_bytes()),
            pickle.loads(pickle.dumps(nlp)),
            host(pipeline=str(tmp_path / str(number))),
        ):
            assert found(copy, texts) == found(source, texts)


def test_settings_of_their_own(pku):
    strict = spacy_uwd.load("pku", config={"components.uwd_verifier.threshold": 0.97})
    assert found(strict, [NEWS]) != found(pku, [NEWS])
    for config in ({"threshold": 0.97}, {"components": {"uwd_verifier": {"threshold": 0.97}}}):
        assert found(host(**config), [NEWS]) == found(strict, [NEWS])
    with pytest.raises(InputError, match="threshold, method"):
        host(components={"uwd_verifier": {"least": 1}})
    with pytest.raises(InputError, match="no pipeline 'pkuu'"):
        host(pipeline="pkuu")(NEWS)


def test_one_step_keeps_other_components_unless_they_stand_between_stages(fresh, tmp_path):
    fresh.add_pipe("entity_ruler").add_patterns([{"label": "JOB", "pattern": "教練"}])
    fresh.to_disk(tmp_path)
    assert spacy_uwd.load(tmp_path, one_step=True)(NEWS).ents[0].text == "教練"
    fresh.add_pipe("sentencizer", before="uwd_merger")
    fresh.to_disk(tmp_path)
    with pytest.raises(InputError, match="without one_step"):
        spacy_uwd.load(tmp_path, one_step=True)


@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_processes(method, save):
    script = f"""
import multiprocessing, spacy, spacy_uwd
if __name__ == "__main__":
    multiprocessing.set_start_method("{method}")
    one_step, host = spacy_uwd.load("pku", one_step=True), spacy.blank("zh")
    for edited in (one_step.tokenizer, host.add_pipe("uwd_finder", config=dict(merge=True))):
        edited.block_word({"陳柏勳"!a})
    for nlp in (one_step, host):
        for doc, at in nlp.pipe(zip([{NEWS!a}] * 2, "ab"), as_tuples=True, n_process=2):
            assert doc._.unknown_words == nlp(doc.text)._.unknown_words
            print(at, doc.spans["unknown_words"][-1].start_char)
"""
    run = subprocess.run([sys.executable, save("run.py", script)], capture_output=True, text=True)
    assert run.stdout.split() == ["a", "19", "b", "19"] * 2, run.stderr


def test_discovery_and_the_commands_take_any_way_in(pku, one_step, cli, tmp_path):
    texts = corpus("雾岭糕")
    listed = spacy_uwd.discover(texts, pku)
    assert [entry.text for entry in listed] == ["雾岭糕"]
    for nlp in (one_step, host()):
        assert spacy_uwd.discover(texts, nlp) == listed
        nlp.to_disk(tmp_path)
        for command in (["find", "--threshold", "0.1"], ["explain"], ["segment", "--marks"]):
            arguments = [*command, ROOT / "examples" / "news.txt", "-p"]
            assert cli(*arguments, tmp_path) == cli(*arguments, "pku")


def test_one_step_has_every_stages_scores(one_step):
    truth = {"words": ["记者", "周雨桐", "报道"], "tags": ["n", "nr", "v"], "spaces": [False] * 3}
    scores = one_step.evaluate([Example.from_dict(one_step.make_doc("记者周雨桐报道"), truth)])
    names = ["token_f", "word_f", "tag_acc", "detect_r", "candidate_r", "extract_f"]
    assert [scores[name] for name in names] == [1.0] * 6


def test_plain_spacy_train_and_package(one_step, tmp_path):
    def run(*arguments):
        done = subprocess.run([sys.executable, *arguments], cwd=tmp_path, capture_output=True)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    docs = DocBin()
    for sentence in tagged_corpus(100):
        doc = Doc(one_step.vocab, [word for word, _ in sentence], [False] * len(sentence))
        names = [at for at, (_, tag) in enumerate(sentence) if tag == "nr"]
        doc.ents = [Span(doc, at, at + 1, "PERSON") for at in names]
        docs.add(doc)
    docs.to_disk(tmp_path / "a.spacy")
    paths = ["--paths.train", "a.spacy", "--paths.dev", "a.spacy", "--training.max_steps", "40"]
    run("-m", "spacy", "train", ROOT / "configs" / "ner.cfg", "-o", "out", *paths)
    nlp = spacy.load(tmp_path / "out" / "model-last")
    assert [entity.text for entity in nlp("记者周雨桐表示，产品很好。").ents] == ["周雨桐"]
    nlp.add_pipe("uwd_finder", config={"pipeline": "pku"})
    nlp.to_disk(tmp_path / "both")
    run("-m", "spacy", "package", "both", "out", "--name", "mine", "--build", "none")
    package = tmp_path / "out" / "zh_mine-0.0.0"
    assert "spacy_uwd" in str(json.loads((package / "meta.json").read_bytes())["requirements"])
    # As its setup.py does.
    shutil.copy(package / "meta.json", package / "zh_mine")
    script = f"import sys; sys.path.append({str(package)!r}); import zh_mine; "
    assert run("-c", script + f"print(len(zh_mine.load()({NEWS!a})._.unknown_words))")[:1] == b"2"
