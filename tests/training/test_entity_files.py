import pytest

from spacy_uwd import InputError
from spacy_uwd.training.data.entity_files import read_labelled

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

WORDS = ["陈", "柏勋", "林芷萱", "在", "台北", "岚溪", "食品", "公司"]
ENTITIES = [(0, 2, "PER"), (2, 3, "PER"), (4, 5, "LOC"), (5, 8, "ORG")]


@pytest.mark.parametrize(
    "labels",
    [
        "B-PER I-PER B-PER O B-LOC B-ORG I-ORG I-ORG",
        "I-PERSON I-PERSON B-PERSON O I-GPE I-ORGANIZATION I-ORGANIZATION I-ORGANIZATION",
        "B-NAME E-NAME S-NAME O S-LOC B-ORG M-ORG E-ORG",
        "B_nr L_nr U_nr O U_ns B_nt I_nt L_nt",
        "PER.NAM PER.NAM B-PER.NAM O GPE.NAM ORG ORG ORG",
    ],
)
@pytest.mark.parametrize(
    "layout",
    ["{1} {2}", "{1}\t{2}", "{1} NR B-NP {2}", "{0}\t{1}\t{2}\t-\t-", "{0} {1} n {2}"],
)
def test_layouts_and_schemes(save, layout, labels):
    rows = enumerate(zip(WORDS, labels.split(), strict=True), 1)
    sentence = "".join(layout.format(number, *row) + "\n" for number, row in rows)
    path = save("a.txt", f"-DOCSTART- -X- O O\n\n# text = 陈柏勋\n{sentence}\n{sentence}")
    assert list(read_labelled(path)) == [(WORDS, ENTITIES, True)] * 2


def test_words_that_look_like_syntax(save):
    path = save("a.txt", "# model-labelled\n# O\n1 O\n  O\nO O\n台北 B-LOC\n")
    assert list(read_labelled(path)) == [(["#", "1", "O", "台北"], [(3, 4, "LOC")], False)]


def test_ignored_labels_are_named(save):
    path = save("a.txt", "台北 B-GPE\n五 B-DATE\n月 I-DATE\n\n今天 B-DATE\n他 B-PER.NOM\n")
    with pytest.warns(UserWarning, match=r"a\.txt, line 2: .* DATE \(2\), PER\.NOM \(1\); rename"):
        assert [each.entities for each in read_labelled(path)] == [[(0, 1, "LOC")], []]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("他 O\n台北\n好 O\n", "line 2: '台北' lacks a column"),
        ("他 在 台北\n", "line 1: no column"),
    ],
)
def test_refusals(save, content, message):
    with pytest.raises(InputError, match=f"{message}.*; write a word and its label"):
        list(read_labelled(save("a.txt", content)))
