import shutil

import pytest
from playwright.sync_api import sync_playwright
from spacy import displacy
from texts import NEWS, corpus

BROWSER = next(
    filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None
)
MARKUP = '<img src=x onerror="document.title=1">'


@pytest.fixture
def visit(cli, save, tmp_path):
    if not BROWSER:
        pytest.skip("no Chromium on PATH")
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=BROWSER).new_page()
        requests = []
        page.on("request", lambda request: requests.append(request.url))

        def open_page(command, text):
            cli(command, save("a.txt", text), "-f", "html", "-o", tmp_path / "a.html")
            page.goto((tmp_path / "a.html").as_uri())
            assert requests == [page.url]
            return page

        yield open_page


def test_report(visit):
    page = visit("find", MARKUP + NEWS)
    assert page.locator(".text").inner_text() == MARKUP + NEWS
    mark = page.locator("mark.person")
    tip = "mark => getComputedStyle(mark, '::after').content"
    assert "proposed by" not in mark.evaluate(tip)
    mark.hover()
    assert "proposed by" in mark.evaluate(tip)
    for expected in (["陳柏勳", "科瓦連琴科"], ["科瓦連琴科", "陳柏勳"]):
        page.get_by_role("button", name="kind").click()
        assert page.locator("td.word").all_inner_texts() == expected


def test_review_saves_the_ticked_words(visit, fresh):
    page = visit("discover", "\n".join("<i>" + line for line in corpus("雾岭糕", "岚溪酥")))
    assert page.locator("i").count() == 0
    page.get_by_label("雾岭糕").check()
    with page.expect_download() as download:
        page.get_by_role("button", name="Save").click()
    fresh.tokenizer.load_dictionary(download.value.path())
    assert ("雾岭糕" in fresh.tokenizer.lexicon, "岚溪酥" in fresh.tokenizer.lexicon) == (
        True,
        False,
    )


def test_displacy(nlp):
    html = displacy.render(
        nlp(NEWS), style="span", options={"spans_key": "unknown_words"}, jupyter=False
    )
    assert "transliteration" in html
