"""What `adapt` and `discover` make of the file that the review page saves."""

import pytest
import spacy
from texts import ROOT

import spacy_uwd
from spacy_uwd import InputError

REVIEWS = ROOT / "examples" / "reviews.txt"
TEXTS = REVIEWS.read_text("utf-8").splitlines()
# A rejected word in the other script, and a word mended to a longer one, in both orders.
DECISIONS = "嵐溪酥 0\n周雨桐 0\n周雨桐工作室 3 nt\n青禾记 3 nz\n青禾 0\n"


def cut(nlp, text):
    return [token.text for token in nlp(text)]


@pytest.mark.parametrize("option", ["--dictionary", "--suggest"])
def test_rejected_words_are_forgotten_and_not_learned_again(cli, save, tmp_path, option):
    folder, words = tmp_path / "shop", save("words.txt", DECISIONS)
    assert "周雨桐" in cli("adapt", REVIEWS, "-p", "pku", "-o", folder, "-q").out
    for more in ((option, words), ()):
        listed = cli("adapt", REVIEWS, "-p", folder, "-o", folder, "-q", "-f", "list", *more).out
        assert "雾岭糕" in listed.split()
        assert not {"岚溪酥", "周雨桐"} & set(listed.split())
    nlp = spacy.load(folder)
    assert not {"岚溪酥", "周雨桐"} & set(cut(nlp, "周雨桐买了岚溪酥。"))
    assert {"周雨桐工作室", "青禾记"} <= set(cut(nlp, "这是周雨桐工作室，那是青禾记。"))


@pytest.mark.parametrize("option", ["--dictionary", "--suggest", "--known"])
def test_rejected_words_are_not_listed(cli, save, option):
    words = save("words.txt", DECISIONS)
    listed = cli("discover", REVIEWS, "-p", "pku", "-q", "-f", "list", option, words).out.split()
    assert "雾岭糕" in listed
    assert not {"岚溪酥", "周雨桐"} & set(listed)


def test_only_accepted_words_are_learned(cli, save, tmp_path):
    folder, words = tmp_path / "shop", save("words.txt", DECISIONS)
    given = ("-p", "pku", "-o", folder, "--accepted-only", "--suggest", words)
    assert "missing.txt" in cli("adapt", tmp_path / "missing.txt", *given).error
    assert "accepted words: 2; learned words: 0" in cli("adapt", REVIEWS, *given).error
    nlp = spacy.load(folder)
    assert "青禾记" in nlp.tokenizer.lexicon
    assert not nlp.tokenizer.base.user.soft_words.learned


def test_accepted_only_copies_and_keeps_earlier_words(pku):
    first = spacy_uwd.adapt(TEXTS, pku)
    first.tokenizer.add_word("青禾记")
    second = spacy_uwd.adapt(TEXTS, first, accepted_only=True)
    assert second is not first
    assert second.tokenizer.learned == first.tokenizer.learned


def test_accepted_only_needs_accepted_words(cli, save, tmp_path, pku):
    given = ("adapt", REVIEWS, "-p", "pku", "-o", tmp_path / "shop", "--accepted-only")
    assert "--dictionary" in cli(*given, "-d", save("words.txt", "岚溪酥 0\n")).error
    assert not (tmp_path / "shop").exists()
    for nlp in (pku, None):
        with pytest.raises(InputError, match="load_dictionary"):
            spacy_uwd.adapt(TEXTS, nlp, accepted_only=True)
