import io
import pickle
import re
import shutil
from dataclasses import asdict, replace

import pytest
from playwright.sync_api import expect, sync_playwright
from spacy import displacy
from texts import NEWS, corpus

import spacy_uwd
from spacy_uwd.cli.entries import write_entries
from spacy_uwd.cli.plain_words import in_plain_words
from spacy_uwd.discovery.confirmation import CODES, Finding
from spacy_uwd.discovery.reasons import CohesionMeasures, MeasuredReason, PipelineMeasures
from spacy_uwd.engine.entries import Entry, Verdict
from spacy_uwd.files.dictionaries.reader import read_dictionary

BROWSER = next(
    filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None
)
MARKUP = '<img src=x onerror="document.title=1">'
VERDICTS = (
    Verdict("pipeline", 0.24, MeasuredReason(PipelineMeasures(0.26, 6))),
    Verdict("confirmation", 0.31, MeasuredReason(Finding("K4", ["雾", "岭"]))),
    Verdict("cohesion", 0.9, MeasuredReason(CohesionMeasures(1.0, 0.1))),
    Verdict("corpus", 0.8, "It recurs in many documents."),
    Verdict("no staff", 0.5),
)
EXAMPLES = ("买了雾岭茶，很香", "𠮷家雾岭糕很有名", "他說霧嶺糕比較甜")
ENTRIES = [
    Entry("周雨桐", 3, 3, 0.99, "person", "nr", ("客服周雨桐，态度很好",), VERDICTS, 20.0),
    Entry("雾岭", 6, 5, 0.6, "compound", "n", EXAMPLES, VERDICTS, 50.0),
    Entry("嵐溪酥", 9, 9, 0.85, "compound", "Na", (), VERDICTS, 20.0),
]


@pytest.fixture(scope="module")
def browser():
    if not BROWSER:
        pytest.skip("no Chromium on PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=BROWSER)


@pytest.fixture
def page(browser):
    context, errors, requests = browser.new_context(), [], []
    page = context.new_page()
    page.on("pageerror", lambda error: errors.append(error))
    page.on("request", lambda request: requests.append(request.url))
    yield page
    assert (errors, set(requests)) == ([], {page.url})
    context.close()


@pytest.fixture
def visit(page, cli, save, tmp_path):
    def open_page(command, text):
        cli(command, save("a.txt", text), "-f", "html", "-o", tmp_path / "a.html")
        page.goto((tmp_path / "a.html").as_uri())
        return page

    return open_page


@pytest.fixture
def review(page, tmp_path):
    def open_page(entries=ENTRIES, order=None):
        with (tmp_path / "a.html").open("w", encoding="utf-8") as stream:
            write_entries(stream, "html", entries, order)
        page.goto((tmp_path / "a.html").as_uri())
        return page

    return open_page


def listed(page, state=""):
    return page.locator("#rows input" + state).evaluate_all("all => all.map(box => box.ariaLabel)")


def ticked(page):
    return listed(page, ":checked")


def press(page, keys):
    for key in keys.split():
        page.keyboard.press(key)


def type_word(page, text):
    press(page, "e")
    page.get_by_label("Type the word").fill(text)
    press(page, "Enter")


def saved(page, nlp):
    with page.expect_download() as download:
        press(page, "s")
    return list(read_dictionary(download.value.path(), nlp.tokenizer.base.reader(None)))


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
    page.get_by_role("checkbox", name="雾岭糕").check()
    with page.expect_download() as download:
        page.get_by_role("button", name="Save").click()
    fresh.tokenizer.load_dictionary(download.value.path())
    assert ("雾岭糕" in fresh.tokenizer.lexicon, "岚溪酥" in fresh.tokenizer.lexicon) == (
        True,
        False,
    )


def test_review_opens_with_the_main_terms_and_sorts_again(review):
    page = review()
    assert listed(page) == ["雾岭", "嵐溪酥", "周雨桐"]
    page.get_by_label("Sort by").select_option("count")
    assert listed(page) == ["嵐溪酥", "雾岭", "周雨桐"]
    page.get_by_label("Sort by").select_option("confidence")
    assert listed(page) == ["周雨桐", "嵐溪酥", "雾岭"]
    assert listed(review(order="count")) == ["嵐溪酥", "雾岭", "周雨桐"]


@pytest.mark.parametrize(
    ("label", "value", "expected"),
    [
        ("Search", "雨", ["周雨桐"]),
        ("Search", "岚溪", ["嵐溪酥"]),
        ("Kind", "compound", ["雾岭", "嵐溪酥"]),
        ("Count at least", "6", ["雾岭", "嵐溪酥"]),
        ("Confidence at least", "85", ["嵐溪酥", "周雨桐"]),
    ],
)
def test_review_ticks_only_what_is_shown(review, label, value, expected):
    page = review()
    field = page.get_by_label(label)
    (field.select_option if label == "Kind" else field.fill)(value)
    assert listed(page) == expected
    page.get_by_role("button", name="Tick all shown", exact=True).click()
    page.reload()
    assert (len(listed(page)), ticked(page)) == (3, expected)
    page.get_by_label("Show").select_option("ticked")
    assert listed(page) == expected


def test_review_by_keyboard(review):
    page = review()
    press(page, "Space ArrowDown Space")
    assert ticked(page) == ["雾岭", "周雨桐"]
    press(page, "n")
    assert ticked(page) == []
    press(page, "u u")
    assert ticked(page) == ["雾岭"]
    press(page, "/ a Space")
    assert page.get_by_label("Search").input_value() == "a "
    assert page.get_by_text("No word matches").is_visible()
    page.get_by_label("Search").fill("酥")
    press(page, "Enter a Enter")
    assert page.locator("#title").inner_text() == "嵐溪酥"
    assert page.locator("#tally").inner_text() == "1 of 3 shown, 2 ticked"
    press(page, "Escape")
    assert page.locator("#details").is_hidden()


def test_review_gives_evidence_on_request_in_plain_words(review):
    page = review()
    assert page.locator("#details").is_hidden()
    page.get_by_role("button", name="Details of 雾岭").click()
    assert page.locator("#examples mark").all_inner_texts() == ["雾岭", "雾岭", "霧嶺"]
    assert page.locator("#facts").inner_text() == "Found 6 times in 5 documents (compound)"
    headings = ["In its sentences", "Its parts", "As a unit", "corpus", "no staff"]
    assert page.locator("dt b").all_inner_texts() == headings
    assert page.locator("dt .number").all_inner_texts() == ["24%", "31%", "90%", "80%", "50%"]
    phrases = ["doubts", "made of 雾 + 岭.", "piece of something longer", "It recurs in many", ""]
    for phrase, reason in zip(phrases, page.locator("dd").all_inner_texts(), strict=True):
        assert phrase in reason


def test_review_words_agree_with_their_figure_which_stays_on_its_line(review):
    sure = Verdict("pipeline", 1.0, MeasuredReason(PipelineMeasures(0.544, 6)))
    page = review([Entry("雾岭", 6, 5, 0.6, "compound", "n", EXAMPLES, (sure, VERDICTS[0]), 50.0)])
    page.get_by_role("button", name="Details of 雾岭").click()
    assert "unsure" not in page.locator("dd").first.inner_text()
    full, short = (figure.bounding_box() for figure in page.locator("dt .number").all())
    assert full["height"] == short["height"]


def test_a_reason_is_compared_and_stored_as_plain_text():
    verdict = Verdict("cohesion", 0.9, MeasuredReason(CohesionMeasures(1.0, 0.1)))
    assert verdict == Verdict("cohesion", 0.9, "cohesion 1.00, branching entropy 0.10")
    assert type(asdict(verdict)["reason"]) is str
    assert b"MeasuredReason" not in pickle.dumps(verdict)


def test_every_built_in_reason_has_plain_words(pku):
    verdicts = [
        Verdict("confirmation", 0.5, MeasuredReason(Finding(code, ["雾", "岭"]))) for code in CODES
    ]
    verdicts += spacy_uwd.discover(corpus("雾岭糕"), pku)[0].evidence
    for verdict in verdicts:
        assert not re.search(r"[KD]\d|entropy|mean confidence", in_plain_words(verdict)[1])


def test_review_moves_edges_along_the_examples(review, pku):
    page = review()
    for key, expected in [
        ("ArrowLeft", "雾岭"),
        ("ArrowRight", "雾岭糕"),
        ("Shift+ArrowLeft", "家雾岭糕"),
        ("Shift+ArrowLeft", "𠮷家雾岭糕"),
        ("Shift+ArrowLeft", "𠮷家雾岭糕"),
        ("Shift+ArrowRight", "家雾岭糕"),
        ("Enter", "家雾岭糕"),
    ]:
        press(page, key)
        assert listed(page)[0] == expected
    page.get_by_role("button", name="Drop 家 at the start").click()
    assert page.locator("#examples mark").all_inner_texts() == ["雾岭糕", "霧嶺糕"]
    assert saved(page, pku) == [("雾岭糕", 0, "n")]
    page.get_by_role("button", name="Restore").click()
    press(page, "End ArrowRight")
    assert listed(page) == ["雾岭", "嵐溪酥", "周雨桐"]


def test_review_saves_typed_words_as_they_were_typed(review, pku):
    page = review()
    for unfit in (" ", "# 雾", "雾" * 201, "雾\t岭"):
        type_word(page, unfit)
        assert (listed(page)[0], bool(page.locator("#message").inner_text())) == ("雾岭", True)
        press(page, "Escape")
    type_word(page, "周雨桐")
    press(page, "ArrowDown")
    type_word(page, "岚溪 5")
    press(page, "a")
    assert saved(page, pku) == [("周雨桐", 0, "nr"), ("岚溪 5", 9, "")]


def test_review_keeps_ticks_and_edits_for_each_list(review):
    press(review(), "ArrowRight End Space")
    assert ticked(review(ENTRIES[:2])) == []
    page = review(order="confidence")
    assert ticked(page) == ["周雨桐", "雾岭糕"]
    other = page.context.new_page()
    other.goto(page.url)
    press(other, "n")
    expect(page.locator("#tally")).to_have_text("3 of 3 shown, 0 ticked")
    page.evaluate("localStorage.setItem(localStorage.key(0), '{')")
    page.reload()
    assert (len(listed(page)), page.locator("#forgetful").is_hidden()) == (3, True)


@pytest.mark.parametrize(
    "refusal",
    [
        "Object.defineProperty(window, 'localStorage', { get() { throw new Error() } })",
        "Storage.prototype.setItem = () => { throw new Error() }",
    ],
)
def test_review_works_without_storage_and_says_so(page, review, pku, refusal):
    page.add_init_script(refusal)
    press(review(), "Space")
    assert "Save the dictionary before" in page.get_by_role("alert").inner_text()
    assert saved(page, pku) == [("雾岭", 0, "n")]


@pytest.mark.filterwarnings("ignore:.*is read as one word")
def test_review_keeps_text_as_text(review, pku):
    text = "</script><!--<script>" + MARKUP + "{{1}}\\&amp;"
    entry = Entry(text, 3, 3, 0.5, text, "n", (f"前{text}后",), (Verdict(text, 0.5, text),))
    page = review([entry, replace(entry, text="__proto__", count=2)])
    press(page, "Enter a")
    for place in ("#title", "#examples mark", "dt b", "dd"):
        assert page.locator(place).inner_text() == text
    assert (page.locator("img").count(), page.title()) == (0, "Review new words")
    page.reload()
    assert [entry.word for entry in saved(page, pku)] == [text, "__proto__"]


def test_review_draws_only_the_rows_in_view(review, pku):
    texts = ["雾" + chr(0x4E00 + number) for number in range(20_000)]
    page = review([replace(ENTRIES[0], text=text) for text in texts])
    page.locator("#list").evaluate("list => list.scrollTop = list.scrollHeight / 2")
    expect(page.get_by_role("checkbox", name=texts[10_002])).to_be_in_viewport()
    assert len(listed(page)) < 50
    press(page, "End")
    expect(page.get_by_role("checkbox", name=texts[-1])).to_be_in_viewport(ratio=1)
    press(page, "a")
    page.reload()
    assert [entry.word for entry in saved(page, pku)] == texts


def test_review_of_nothing(review):
    page = review([])
    press(page, "Space Enter e ArrowRight a s u")
    assert page.get_by_text("No new words were found").is_visible()


def test_displacy(nlp):
    html = displacy.render(
        nlp(NEWS), style="span", options={"spans_key": "unknown_words"}, jupyter=False
    )
    assert "transliteration" in html


@pytest.mark.filterwarnings("ignore:jieba will cut")
def test_review_saves_what_the_command_writes(review):
    entries = [*ENTRIES, *(replace(ENTRIES[0], text=text) for text in ("Windows 11", "雾，灯"))]
    page, stream = review(entries), io.StringIO()
    write_entries(stream, "jieba", entries, "keyness")
    with page.expect_download() as download:
        press(page, "a s")
    assert download.value.path().read_text(encoding="utf-8") == stream.getvalue()
