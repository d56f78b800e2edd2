"""The dictionary methods in a service: beside other threads, and with arguments of any type."""

import re
import sys
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
import regex

from spacy_uwd import Analyzer, InputError

TEXT = "他说的了是编号ab-1/2吗"


@pytest.fixture
def analyzer():
    return Analyzer("pku")


def cuts_during(analyzer, edit):
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(1) as pool:
            job, cuts = pool.submit(edit), set()
            while not (job.done() and cuts):
                cuts.add(tuple(analyzer.cut(TEXT)))
            job.result()
    finally:
        sys.setswitchinterval(interval)
    return cuts


def test_patterns_may_be_added_while_others_cut(analyzer):
    def protect():
        for number in range(300):
            analyzer.protect(f"X{number}")

    assert cuts_during(analyzer, protect) == {tuple(analyzer.cut(TEXT))}


@pytest.mark.parametrize("mode", ["force", "suggest"])
def test_a_reader_never_sees_half_a_reload(analyzer, save, mode):
    path = save(
        "words.txt", "".join(f"词{number}号\n" for number in range(3000)) + "说的了是编号 1000\n"
    )
    analyzer.load_dictionary(path, mode=mode)

    def reload():
        for _ in range(8):
            analyzer.load_dictionary(path, mode=mode, replace=True)

    assert all("说的了是编号" in cut for cut in cuts_during(analyzer, reload))


def test_numpy_strings_are_strings(fresh, save):
    words = fresh.tokenizer
    words.add_word(np.str_("说的"), np.str_("v"))
    words.suggest_word(np.str_("了是"), np.str_("d"), np.int64(5))
    words.block_word(np.str_("编号"))
    words.protect(np.str_(r"ab-\d/\d"), np.str_("nx"))
    words.load_dictionary(np.str_(save("words.txt", "雾岭糕")), mode=np.str_("force"))
    tags = {token.text: token.tag_ for token in fresh(TEXT)}
    assert (tags["说的"], tags["ab-1/2"], "编号" in tags) == ("v", "nx", False)
    assert np.str_("雾岭糕") in words.lexicon
    words.undo(np.str_("说的"))
    assert "说的" not in words.from_bytes(words.to_bytes()).lexicon


@pytest.mark.parametrize("module", [re, regex])
def test_a_compiled_pattern_keeps_its_flags(analyzer, module):
    pattern = module.compile(r"AB-\d/\d", module.IGNORECASE)
    analyzer.protect(pattern)
    assert "ab-1/2" in analyzer.cut(TEXT)
    analyzer.undo(pattern)
    assert "ab-1/2" not in analyzer.cut(TEXT)


@pytest.mark.parametrize("value", [None, 3, b"ab", re.compile(b"ab")])
@pytest.mark.parametrize(
    "method", ["add_word", "suggest_word", "block_word", "protect", "undo", "load_dictionary"]
)
def test_other_types_are_refused(pku, method, value):
    with pytest.raises(InputError):
        getattr(pku.tokenizer, method)(value)
