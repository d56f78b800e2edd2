import pytest

from spacy_uwd import Analyzer


@pytest.fixture(scope="module", params=["standard", "fast"])
def analyzer(request):
    return Analyzer("open", mode=request.param)


def test_parts_share_the_position_of_their_word(analyzer):
    assert [tuple(token) for token in analyzer.search_tokens("餐廳， 圖書\u200b館ＡＰＰ")] == [
        ("餐厅", 0, 2, 0),
        ("图书馆", 4, 8, 1),
        ("图书", 4, 6, 1),
        ("书馆", 5, 8, 1),
        ("app", 8, 11, 2),
    ]


@pytest.mark.parametrize(
    ("word", "parts"),
    [
        ("iPhone15", ["iphone", "phone", "15"]),
        ("user_name", ["user", "name"]),
        ("HTTPServer", ["http", "server"]),
        ("C++", []),
        ("3.14", []),
    ],
)
def test_latin_words_have_parts(analyzer, word, parts):
    assert [token.text for token in analyzer.search_tokens(word)] == [word.lower(), *parts]


def test_characters_are_added_once(analyzer):
    tokens = analyzer.search_tokens("我的朋友", characters=True)
    assert [(t.text, t.position) for t in tokens] == [
        ("我", 0),
        ("的", 1),
        ("朋友", 2),
        ("朋", 2),
        ("友", 2),
    ]


def test_a_query_finds_the_longer_word(analyzer, known_error):
    indexed = {token.text for token in analyzer.search_tokens("这个洗发水很好用。")}
    assert "洗发" in indexed
    known_error("open cuts the query 洗发 in two")
    assert {token.text for token in analyzer.search_tokens("洗发")} <= indexed
