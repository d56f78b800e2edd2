import pickle
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from importlib.metadata import distribution

import pytest
import spacy
from spacy.language import Language
from spacy.matcher import Matcher
from spacy.tokens import Doc, DocBin, Span, Token
from spacy.training import Example
from texts import NEWS, corpus, summary, tagged_corpus, unknown, words

import spacy_uwd
from spacy_uwd import InputError

TEXTS = [NEWS, "", "记者周雨桐从现场发回报道。", *corpus("雾岭糕")[:20]]


def python(*arguments):
    return subprocess.run(
        [sys.executable, *arguments], check=True, capture_output=True, encoding="utf-8"
    ).stdout


def test_entry_points_load():
    # spaCy reads the entry points when it makes its first pipeline.
    spacy.blank("zh")
    points = distribution("spacy_uwd").entry_points
    ours = {name for name in spacy.registry.factories.get_all() if name.startswith("uwd_")}
    assert "uwd_proofreader" in ours
    assert {point.name for point in points if point.group == "spacy_factories"} == ours
    assert all(callable(point.load()) for point in points)


def test_spacy_alone_loads_it_and_other_pipelines_import_no_stage():
    script = """
import spacy, sys
spacy.blank("en")
print(any(name.startswith("spacy_uwd.core") for name in sys.modules))
print(len(spacy.load("spacy_uwd")("\\u9673\\u67cf\\u52f3\\u8868\\u793a")._.unknown_words))
"""
    assert python("-c", script).split() == ["False", "1"]


def test_pipeline_round_trips(nlp, tmp_path):
    nlp.to_disk(tmp_path)
    blank = spacy.util.load_model_from_config(nlp.config, auto_fill=True)
    for copy in (
        spacy.load(tmp_path),
        blank.from_bytes(nlp.to_bytes()),
        pickle.loads(pickle.dumps(nlp)),
    ):
        assert summary(copy(NEWS)) == summary(nlp(NEWS))


def test_docs_round_trip(nlp):
    doc = nlp(NEWS)
    stored = DocBin(store_user_data=True).from_bytes(
        DocBin(store_user_data=True, docs=[doc]).to_bytes()
    )
    for copy in (
        *stored.get_docs(nlp.vocab),
        Doc(nlp.vocab).from_bytes(doc.to_bytes()),
        doc.copy(),
    ):
        assert summary(copy) == summary(doc)


def test_pipe_matches_single_calls_and_keeps_contexts(nlp):
    pairs = list(nlp.pipe(((text, at) for at, text in enumerate(TEXTS * 20)), as_tuples=True))
    assert [at for _, at in pairs] == list(range(20 * len(TEXTS)))
    assert [summary(doc) for doc, _ in pairs] == [summary(nlp(text)) for text in TEXTS] * 20


@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_processes(method, save):
    script = f"""
import multiprocessing, spacy
if __name__ == "__main__":
    multiprocessing.set_start_method("{method}")
    nlp, texts = spacy.load("spacy_uwd"), {TEXTS!a}
    nlp.tokenizer.add_word(texts[2][:4])
    found = nlp.pipe(zip(texts, texts), as_tuples=True, n_process=2, batch_size=4)
    results = lambda doc: ([token.text for token in doc], doc._.unknown_words)
    print([results(doc) == results(nlp(text)) for doc, text in found].count(True))
"""
    assert int(python(save("run.py", script))) == len(TEXTS)


def test_threads_agree(fresh):
    with ThreadPoolExecutor(4) as pool:
        found = list(pool.map(lambda text: summary(fresh(text)), TEXTS * 20))
    assert found == [summary(fresh(text)) for text in TEXTS] * 20


def test_memory_zones_leave_nothing_behind(fresh, pku):
    size = len(list(fresh.vocab)), len(fresh.vocab.strings)
    for _ in range(2):
        with fresh.memory_zone():
            assert list(map(summary, fresh.pipe(TEXTS))) == list(map(summary, pku.pipe(TEXTS)))
    assert (len(list(fresh.vocab)), len(fresh.vocab.strings)) == size


def test_matcher_sees_improper(nlp):
    matcher = Matcher(nlp.vocab)
    matcher.add("RUN", [[{"_": {"improper": True}, "OP": "{3}"}]])
    assert matcher(nlp(NEWS, disable=["uwd_merger"]), as_spans=True)[0].text == "陳柏勳"


@pytest.mark.parametrize("place", [{"first": True}, {"last": True}])
def test_ruler_and_sentencizer_on_either_side(fresh, place):
    fresh.add_pipe("sentencizer", **place)
    fresh.add_pipe("entity_ruler", **place).add_patterns([{"label": "JOB", "pattern": "教練"}])
    doc = fresh(NEWS)
    assert [(entity.text, entity.label_) for entity in doc.ents] == [("教練", "JOB")]
    assert [sentence[0].text for sentence in doc.sents] == ["經理", "教練"]
    assert "陳柏勳" in words(doc)


def test_ner_after_the_merger(fresh):
    spacy.util.fix_random_seed(0)
    examples = []
    for sentence in tagged_corpus(60):
        doc = fresh("".join(word for word, _ in sentence))
        names = [
            (w.start_char, w.end_char, "PERSON") for w in doc._.unknown_words if w.kind == "person"
        ]
        examples.append(Example.from_dict(doc, {"entities": names}))
    ner = fresh.add_pipe("ner")
    ner.initialize(lambda: examples, nlp=fresh)
    optimizer = fresh.create_optimizer()
    for batch in list(spacy.util.minibatch(examples, 10)) * 8:
        ner.update(batch, sgd=optimizer)
    assert [entity.text for entity in fresh("记者周雨桐表示，产品很好。").ents] == ["周雨桐"]


def test_the_merger_carries_what_others_set(nlp):
    Token.set_extension("note", default=None, force=True)
    doc = nlp("經理陳柏勳表示", disable=["uwd_merger"])
    for token, head in zip(doc, [3, 3, 3, 4, 4], strict=True):
        token.head, token.dep_ = doc[head], "dep" if head != token.i else "ROOT"
    doc[4].lemma_, doc[4].norm_, doc[4]._.note, doc.cats = "說", "表", "kept", {"news": 1.0}
    doc.ents, doc.spans["mine"] = [Span(doc, 1, 4, "PERSON", kb_id="Q1")], [doc[0:2]]
    merged = nlp.get_pipe("uwd_merger")(doc)
    assert [token.head.text for token in merged] == ["陳柏勳", "表示", "表示"]
    assert (merged[2].lemma_, merged[2].norm_, merged[2]._.note) == ("說", "表", "kept")
    assert [(entity.text, entity.kb_id_) for entity in merged.ents] == [("陳柏勳", "Q1")]
    assert (merged.spans["mine"][0].text, merged.cats) == ("經理陳柏勳", {"news": 1.0})


@Language.component("flag_nothing")
def flag_nothing(doc):
    for token in doc:
        token._.improper = False
    return doc


def test_the_detector_can_be_replaced(fresh):
    fresh.replace_pipe("uwd_detector", "flag_nothing")
    doc = fresh(NEWS)
    assert not any(token._.improper for token in doc)
    assert not any(c.source.startswith("personal name") for c in doc._.uwd_candidates)


def test_tokens_may_change_between_stages(nlp):
    doc = nlp.get_pipe("uwd_tagger")(nlp.make_doc("經理表示，記者陳柏勳來了"))
    with doc.retokenize() as retokenizer:
        retokenizer.merge(doc[0:2])
    for _, component in nlp.pipeline[1:]:
        doc = component(doc)
    assert (doc[0].text, unknown(doc)) == ("經理表示", ["陳柏勳"])


@pytest.mark.parametrize("missing", ["uwd_tagger", "uwd_detector", "uwd_extractor", "uwd_verifier"])
def test_a_missing_input_names_its_component(nlp, missing):
    with pytest.raises(ValueError, match=f'add_pipe\\("{missing}"'):
        nlp(NEWS, disable=[missing])


def test_a_sourced_component_honours_the_new_pipelines_edits(pku):
    nlp = spacy_uwd.load("pku", exclude=["uwd_verifier"])
    nlp.add_pipe("uwd_verifier", source=pku, before="uwd_merger")
    assert summary(nlp(NEWS)) == summary(pku(NEWS))
    nlp.tokenizer.block_word("科瓦連琴科")
    nlp.tokenizer.add_word("柏勳")
    assert not {"科瓦連琴科", "陳柏勳"} & set(words(nlp(NEWS)))


def test_error_handlers_are_honoured(fresh):
    failed = []
    fresh.set_error_handler(lambda name, component, docs, error: failed.append(name))
    assert list(fresh.pipe([NEWS], disable=["uwd_tagger"])) == []
    assert failed == ["uwd_detector"]


def test_every_stage_has_scores(pku):
    truth = {"words": ["记者", "周雨桐", "报道"], "tags": ["n", "nr", "v"], "spaces": [False] * 3}
    scores = pku.evaluate([Example.from_dict(pku.make_doc("记者周雨桐报道"), truth)])
    names = ["token_f", "word_f", "tag_acc", "detect_r", "candidate_r", "extract_f"]
    assert [scores[name] for name in names] == [1.0] * 6


def test_untrained_parts_say_so():
    nlp = spacy.blank(
        "zh", config={"nlp": {"tokenizer": {"@tokenizers": "spacy_uwd.Tokenizer.v1"}}}
    )
    with pytest.raises(InputError, match="not trained"):
        nlp(NEWS)
    with pytest.raises(InputError, match="no pipeline"):
        spacy_uwd.load("pkuu")
