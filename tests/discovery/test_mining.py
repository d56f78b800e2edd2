import multiprocessing
import operator
import re
import tempfile

import pytest
from texts import corpus

import spacy_uwd
from spacy_uwd import InputError, discover
from spacy_uwd.discovery.counting import passes, shards
from spacy_uwd.discovery.executors import processes
from spacy_uwd.discovery.executors.resources import Resources
from spacy_uwd.discovery.executors.tasks import Task

COINAGES = {"雾岭糕", "Q弹糕", "岚溪酥"}


def listed(*arguments, **options):
    return {entry.text for entry in discover(*arguments, **options)}


@pytest.fixture
def small_shards(monkeypatch):
    monkeypatch.setattr(shards, "SHARD_CHARACTERS", 200)


def test_coinages_are_listed_and_nothing_else(news_nlp):
    entries = discover(iter(corpus(*sorted(COINAGES))), news_nlp)
    assert {entry.text for entry in entries} == COINAGES
    assert entries == sorted(entries, key=lambda entry: -entry.confidence)
    for entry in entries:
        assert (entry.count, entry.document_count) == (12, 12)
        assert [verdict.agent for verdict in entry.evidence] == [
            "pipeline",
            "confirmation",
            "cohesion",
            "grammar",
            "reranker",
        ]
        assert [entry.text in example for example in entry.examples] == [True] * 3


def test_spellings_count_together(pku):
    (entry,) = discover(corpus("雾岭糕", "雾岭糕", "霧嶺糕"), pku)
    assert (entry.text, entry.count) == ("雾岭糕", 36)


def test_a_word_that_always_opens_its_line(news_nlp, known_error):
    if news_nlp.meta["name"] == "uwd_pku":
        known_error("pku also lists the phrase 还有茶")
    endings = ["很好吃", "卖完了", "是特产", "不便宜", "到货了", "真香", "有点甜", "可以送人"]
    assert listed(corpus() + ["雾岭糕" + ending for ending in endings], news_nlp) == {"雾岭糕"}


@pytest.mark.parametrize(
    "texts", [[], [""], ["，。"] * 9, ["哈哈哈哈哈哈"] * 9, ["19世纪，12月份"] * 9]
)
def test_nothing_to_list(pku, texts):
    assert discover(texts, pku) == []


def test_the_list_is_relative_to_known(pku):
    found = listed(corpus("雾岭糕"), pku, known={"霧嶺糕", "苹果"})
    assert "面包" in found
    assert not found & {"雾岭糕", "苹果"}


def test_no_piece_of_a_known_word(pku):
    found = listed(corpus("岚溪酥", "雾岭糕"), pku, known=COINAGES)
    assert "面包" in found
    assert not found & {"岚溪", "溪酥", "雾岭"}


def test_count_and_strictness(pku):
    assert listed(corpus("雾岭糕"), pku, min_count=13) == set()
    assert listed(corpus("雾岭糕"), pku, min_count=12) == {"雾岭糕"}
    texts = corpus(*sorted(COINAGES))
    usual = discover(texts, pku, known=[])
    strict = discover(texts, pku, known=[], strict=True)
    assert strict == [entry for entry in usual if entry.confidence >= 0.95]
    assert "面包" in {entry.text for entry in strict}
    assert len(strict) < len(usual)


def test_compounds_come_on_request(pku):
    assert "食品公司" not in listed(corpus("食品公司"), pku)
    assert "食品公司" in listed(corpus("食品公司"), pku, compounds=True)


def test_a_users_agent_has_a_say(pku, known_error):
    spacy_uwd.register_agent(
        "no cakes", lambda entry: 0.0 if "糕" in entry.text else None, weight=2
    )
    try:
        found = listed(corpus(*sorted(COINAGES)), pku)
        assert found & COINAGES == {"岚溪酥"}
        known_error("pku lists the fragment 雾岭 once 雾岭糕 is rejected")
        assert found == {"岚溪酥"}
    finally:
        spacy_uwd.register_agent("no cakes", None)


def test_pruning_is_announced(pku, monkeypatch):
    monkeypatch.setattr(Resources, "capacity", 1)
    with pytest.warns(RuntimeWarning, match="pruned"):
        assert len(discover(corpus(*sorted(COINAGES)), pku)) == 1


@pytest.mark.parametrize(
    ("texts", "options"),
    [
        ("一个字符串", {}),
        ([7], {}),
        ([], {"known": "words.txt"}),
        ([], {"memory_limit": 9}),
        ([], {"jobs": 0}),
        ([], {"scheduler": "my scheduler"}),
    ],
)
def test_bad_arguments(pku, texts, options):
    with pytest.raises(InputError):
        discover(texts, pku, **options)


def test_an_interrupted_run_resumes(pku, small_shards, tmp_path, monkeypatch):
    texts, proposed, real = corpus("雾岭糕"), [], passes.candidate_task
    monkeypatch.setattr(passes, "candidate_task", lambda *task: proposed.append(1) or real(*task))
    expected, total = discover(texts, pku), len(proposed)

    def interrupted():
        yield from texts[:60]
        raise KeyboardInterrupt

    proposed.clear()
    with pytest.raises(KeyboardInterrupt):
        discover(interrupted(), pku, work_dir=tmp_path)
    assert 0 < len(proposed) < total
    assert discover(texts, pku, work_dir=tmp_path) == expected
    assert len(proposed) == total


def test_jobs_give_the_same_list(pku, small_shards):
    texts = corpus(*sorted(COINAGES))
    assert discover(texts, pku, jobs=2) == discover(texts, pku) != []


def test_jobs_give_way_to_the_memory_limit(pku):
    with pytest.warns(RuntimeWarning, match="room for 1 of 8 jobs"):
        assert listed(corpus("雾岭糕"), pku, jobs=8, memory_limit=600) == {"雾岭糕"}


class CountedBytes(bytes):
    pickled = 0

    def __reduce__(self):
        CountedBytes.pickled += 1
        return bytes, (bytes(self),)


def test_a_job_is_sent_the_shared_value_once():
    tasks = [Task(letter, (letter.encode(),)) for letter in "abcdefgh"]
    results = dict(processes.run_locally(operator.add, CountedBytes(b"-"), tasks, 2))
    assert results == {letter: b"-" + letter.encode() for letter in "abcdefgh"}
    assert CountedBytes.pickled <= 2


def test_a_job_that_dies_costs_no_finished_shard(pku, small_shards, tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    # The later shards must be new: a repeated one needs no job.
    texts = corpus("雾岭糕") + corpus("岚溪酥", "Q弹糕")
    others = set(multiprocessing.active_children())

    def fatal():
        # Six shards, of which at most three are unfinished.
        yield from texts[:110]
        for job in set(multiprocessing.active_children()) - others:
            job.kill()
        yield from texts[110:]

    with pytest.raises(InputError, match="a worker process died") as caught:
        discover(fatal(), pku, jobs=2)
    (folder,) = tmp_path.iterdir()
    assert re.search(r"--work-dir (\S+)", str(caught.value))[1] == str(folder)
    assert len(list(folder.glob("*.candidates"))) >= 3
    assert discover(texts, pku, work_dir=folder) == discover(texts, pku)
    assert list(tmp_path.iterdir()) == [folder]
