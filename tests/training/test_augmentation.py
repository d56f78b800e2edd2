"""Data augmentation with listed names, and unseen names in the bundled pipelines."""

from collections import Counter
from itertools import pairwise, product

import pytest
from texts import tagged_corpus, words

import spacy_uwd
from spacy_uwd.files.corpora.samples import make_samples
from spacy_uwd.files.reader import read_table
from spacy_uwd.lexicon.rules import BUNDLED_RULES, read_rules
from spacy_uwd.training.augmentation.listed_words import augment_with_listed_words
from spacy_uwd.training.augmentation.name_lists import usable_names
from spacy_uwd.training.augmentation.names import augment_with_names
from spacy_uwd.training.data.word_lists import WordList
from spacy_uwd.training.settings import TrainingSettings
from spacy_uwd.training.stages import StageSettings, train_with_folds
from spacy_uwd.training.trainers.lexicons import into_folds
from spacy_uwd.training.trainers.segmentation import build_lexicons

# Their characters are the invented corpus's, where some are words of their own.
JAPANESE = ["".join(each) for each in product("松竹梅云", "岭溪", "很好在的他", "吃送卖买了")]
NAMES = {"japanese": JAPANESE, "district": [a + b + "县" for a, b in product("松竹梅云", "岭溪荷")]}
UNIVERSAL = {"nr": "PROPN", "ns": "PROPN", "n": "NOUN", "v": "VERB", "w": "PUNCT"}
CKIP = {"nr": "Nb", "ns": "Nc", "n": "Na", "v": "VC", "w": "COMMACATEGORY"}


def prepared(tags=None, place="雾岭县/ns"):
    trip = [tuple(item.split("/")) for item in f"他/r 在/p {place} 开会/v 。/w".split()]
    sentences = [each for sentence in tagged_corpus(600) for each in (sentence, trip)]
    if tags:
        sentences = [[(word, tags.get(tag, "X")) for word, tag in each] for each in sentences]
    documents = into_folds(list(make_samples(sentences)), False)
    return documents, build_lexicons(
        documents, [], read_table("surnames", None), TrainingSettings()
    )[-1]


def augmented_words(documents, lexicon, names=NAMES):
    return [
        (word, tag, document.fold)
        for document in augment_with_names(
            documents,
            lexicon,
            [],
            names,
            ["欧阳"],
            TrainingSettings(planting_rate=0.1, planting_from=0),
        )
        for word, tag in zip(document.sample.folded_words(), document.sample.tags, strict=True)
    ]


@pytest.mark.parametrize(
    ("tags", "person", "place"),
    [(None, "nr", "ns"), (CKIP, "Nb", "Nc"), (UNIVERSAL, "PROPN", "PROPN")],
)
def test_a_name_takes_the_tag_of_its_class_and_stays_in_one_fold(tags, person, place):
    augmented = augmented_words(*prepared(tags))
    for kind, expected in (("japanese", person), ("district", place)):
        own = {each for each in augmented if each[0] in NAMES[kind]}
        assert {tag for _, tag, _ in own} == {expected}
        assert len(own) == len({word for word, *_ in own})


def test_short_names_replace_pronouns_and_long_surnames_get_given_names():
    listed = ["黄" + a + b for a, b in product("松竹梅云", "岭溪荷")]
    augmented = [pair[:2] for pair in augmented_words(*prepared(), {"chinese": listed})]
    before_verb = {pair for pair, (after, _) in pairwise(augmented) if after == "在"}
    assert ("黄溪", "nr") in before_verb
    assert any(word.startswith("欧阳") and "黄" + word[2:] in listed for word, _ in augmented)


def test_a_suffix_is_written_as_the_corpus_writes_it():
    augmented = {word for word, *_ in augmented_words(*prepared(place="雾岭山/ns 县/n"))}
    assert not augmented & set(NAMES["district"])
    assert augmented & {name[:-1] for name in NAMES["district"]}


def test_nothing_is_added_without_lists_or_a_rate_or_in_a_small_corpus():
    documents, lexicon = prepared()
    assert (
        augment_with_names(documents, lexicon, [], {}, [], TrainingSettings(planting_from=0)) == []
    )
    assert augment_with_names(documents, lexicon, [], NAMES, [], TrainingSettings()) == []
    assert (
        augment_with_names(
            documents, lexicon, [], NAMES, [], TrainingSettings(planting_rate=0, planting_from=0)
        )
        == []
    )


def test_a_corpus_without_tags_has_no_room_for_people():
    augmented = augmented_words(*prepared(dict.fromkeys(UNIVERSAL, "WORD")))
    assert not {word for word, *_ in augmented} & set(JAPANESE)


def test_phrases_give_only_the_stems_that_they_share():
    entries = ["苹果瑾璇铭", "瑾璇铭牛奶", "芸昊泽", "苹果蛋糕", "茂岚晖点心"]
    terms = usable_names({"medical": entries}, [], [], prepared()[1])["medical"]
    assert set(terms) == {"瑾璇铭", "芸昊泽"}


def test_the_models_find_unlisted_names_like_the_listed_ones():
    samples, stage_settings = (
        list(make_samples(tagged_corpus())),
        StageSettings(read_rules(BUNDLED_RULES)),
    )
    unseen, settings = (
        JAPANESE[::7],
        TrainingSettings(tagger_runs=1, planting_rate=0.1, planting_from=0),
    )

    def found(names):
        trained = train_with_folds(samples, [], [], stage_settings, settings, names)
        assert [document.sample for document in trained.documents] == samples
        analyses = (trained.held_out.model(0).analyze(f"记者{name}表示") for name in unseen)
        return len({word.text for each in analyses for word in each.words} & set(unseen))

    listed = [name for name in JAPANESE if name not in unseen]
    assert found({"japanese": listed}) > max(found({}), 0.8 * len(unseen))


def test_known_words_that_the_corpus_lacks_are_shown_in_two_folds():
    listed = {"云梅", "面包", "很梅"}
    lists = [WordList("own", Counter(listed), everyday=listed)]
    documents = into_folds(list(make_samples(tagged_corpus(600))), False)
    settings = TrainingSettings(planting_from=0)
    lexicon = build_lexicons(documents, lists, [], settings)[-1]
    folds = {word: set() for word in listed}
    for document in augment_with_listed_words(documents, lexicon, lists, settings):
        for word in listed.intersection(document.sample.folded_words()[2::6]):
            folds[word].add(document.fold)
    assert {word: len(own) for word, own in folds.items()} == {"云梅": 2, "面包": 0, "很梅": 0}
    assert augment_with_listed_words(documents, lexicon, lists, TrainingSettings()) == []


def test_the_bundled_pipelines_keep_listed_words_whole_and_join_no_phrase(pku, open_pipeline):
    for nlp in (pku, open_pipeline):
        assert "靠谱" in words(nlp("这家店很不靠谱"))
        assert "数据集" in words(nlp("在数据集上训练"))
        assert words(nlp("汤太咸了")) == ["汤", "太", "咸", "了"]


# Each name is between bars.
UNSEEN = (
    "日本选手|中岛悠太|获得亚军",
    "导演|小野寺健太|来到上海",
    "记者采访了|长谷川美月|和她的教练",
    "教授|上原大和|表示同意",
    "村民|热依汗·吐尔逊|种了棉花",
    "牧民|格桑顿珠|说，今年雨水多",
    "经理|白如海|出席会议",
    "记者|江望远|报道",
    "患者服用|艾托格列净|后好转",
    "医生建议改用|阿齐沙坦|治疗",
    "他来自浙江省杭州市|临平区|。",
    "他们在|青枫镇|建了学校",
)


FOUR_CUT = pytest.mark.xfail(reason="pku cuts three Japanese names and a drug", strict=True)


@pytest.mark.parametrize(
    ("pipeline", "share"), [pytest.param("pku", 0.25, marks=FOUR_CUT), ("pku", 0.34), ("ckip", 0.5)]
)
def test_a_bundled_pipeline_cuts_few_unseen_names(pipeline, share):
    nlp = spacy_uwd.load(pipeline)
    cut = [case for case in UNSEEN if case.split("|")[1] not in words(nlp(case.replace("|", "")))]
    assert len(cut) <= len(UNSEEN) * share
