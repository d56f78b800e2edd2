"""Nobody gets the non-commercial pipeline untold, and a variable changes the default."""

import subprocess
import sys

import pytest
import spacy

import spacy_uwd
from spacy_uwd import Analyzer, InputError


def log_of(code):
    command = [sys.executable, "-W", "error::UserWarning", "-c", f"import spacy_uwd; {code}"]
    return subprocess.run(command, capture_output=True, text=True, check=True).stderr.splitlines()


def test_the_default_is_named_once_with_its_terms_and_the_cure(monkeypatch):
    monkeypatch.delenv("SPACY_UWD_PIPELINE")
    assert spacy.load("spacy_uwd").meta["name"] == "uwd_ckip"
    (line,) = log_of("spacy_uwd.Analyzer(); spacy_uwd.Analyzer()")
    assert all(part in line for part in ("ckip", "non-commercial", "SPACY_UWD_PIPELINE=open"))


def test_a_pipeline_that_was_chosen_logs_nothing(monkeypatch):
    monkeypatch.delenv("SPACY_UWD_PIPELINE")
    assert log_of("spacy_uwd.Analyzer('ckip')") == []
    monkeypatch.setenv("SPACY_UWD_PIPELINE", "ckip")
    assert log_of("spacy_uwd.Analyzer()") == []


def test_the_variable_sets_the_default_everywhere(monkeypatch, cli, save):
    monkeypatch.setenv("SPACY_UWD_PIPELINE", "open")
    host, tokenizer = spacy.blank("zh"), {"@tokenizers": "spacy_uwd.WordTokenizer.v1"}
    host.add_pipe("uwd_finder")
    ways = spacy.load("spacy_uwd"), spacy_uwd.load(), spacy_uwd.load(one_step=True), host
    for nlp in (*ways, spacy.blank("zh", config={"nlp": {"tokenizer": tokenizer}})):
        assert nlp("记者周雨桐报道")._.unknown_words[0].tag == "PROPN"
    assert Analyzer().analyze("记者")[0].tag == spacy_uwd.confirm("记者").tag == "NOUN"
    assert cli("segment", save("a.txt", "记者"), "--tags").out == "记者/NOUN\n"
    assert spacy_uwd.load("pku").meta["name"] == "uwd_pku"


def test_a_wrong_variable_is_named(monkeypatch):
    monkeypatch.setenv("SPACY_UWD_PIPELINE", "opne")
    with pytest.raises(
        InputError, match="SPACY_UWD_PIPELINE is wrong: there is no pipeline 'opne'"
    ):
        Analyzer()


def test_spacy_load_takes_the_name_in_its_config():
    config = {"pipeline": "open", "components.uwd_verifier.threshold": 0.9}
    nlp = spacy.load("spacy_uwd", config=config)
    assert nlp.meta["name"] == "uwd_open"
    assert nlp.get_pipe_config("uwd_verifier")["threshold"] == 0.9
    with pytest.raises(InputError, match="name one pipeline"):
        spacy_uwd.load("pku", config=config)
