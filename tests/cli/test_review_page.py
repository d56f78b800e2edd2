# ruff: noqa: F811

import io
import json
from dataclasses import replace

import jieba
import pytest
from browsers import MARKUP, browser, downloaded, overflowing, page, press  # noqa: F401
from playwright.sync_api import expect
from texts import corpus

import spacy_uwd
from spacy_uwd.cli.entries import write_entries
from spacy_uwd.discovery.scoring.confirmation import Finding
from spacy_uwd.discovery.scoring.reasons import CohesionMeasures, MeasuredReason, PipelineMeasures
from spacy_uwd.engine.entries import Entry, Verdict
from spacy_uwd.files.dictionaries.reader import read_dictionary, read_instructions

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


@pytest.fixture
def review(page, tmp_path):
    def open_page(entries=ENTRIES, order=None):
        with (tmp_path / "a.html").open("w", encoding="utf-8") as stream:
            write_entries(stream, "html", entries, order, "line")
        page.goto((tmp_path / "a.html").as_uri())
        return page

    return open_page


def listed(page, state=""):
    return page.locator("#rows input" + state).evaluate_all("all => all.map(box => box.ariaLabel)")


def ticked(page):
    return listed(page, ":checked")


def click(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def type_word(page, text):
    press(page, "e")
    page.get_by_label("Type the word").fill(text)
    press(page, "Enter")


def saved(page, nlp):
    return list(read_dictionary(downloaded(page).path(), nlp.tokenizer.base.reader(None)))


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
        ("Search", "霧嶺", ["雾岭"]),
        ("Confidence at least", "0.95", ["周雨桐"]),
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
    page.get_by_label("Show").select_option("accepted")
    assert listed(page) == expected


def test_review_by_keyboard(review):
    page = review()
    press(page, "Space ArrowDown Space")
    assert ticked(page) == ["雾岭", "周雨桐"]
    press(page, "Control+z")
    assert ticked(page) == ["雾岭"]
    press(page, "/ a Space")
    assert page.get_by_label("Search").input_value() == "a "
    assert page.get_by_text("No word matches").is_visible()
    page.get_by_label("Search").fill("酥")
    press(page, "Enter Space Enter")
    assert page.locator("#title").inner_text() == "嵐溪酥"
    assert page.locator("#tally").inner_text() == "1 of 3 shown, 2 ticked, 0 rejected"
    press(page, "Escape")
    assert page.locator("#details").is_hidden()


def test_review_gives_evidence_on_request_in_plain_words(review):
    page = review()
    assert page.locator("#details").is_hidden()
    page.get_by_role("button", name="Details of 雾岭").click()
    assert page.locator("#examples mark").all_inner_texts() == ["雾岭", "雾岭", "霧嶺"]
    assert page.locator("#facts").inner_text() == "Found 6 times in 5 lines (compound)"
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
    click(page, "Tick all shown")
    assert saved(page, pku) == [("周雨桐", 0, "nr"), ("岚溪 5", 9, "n")]


def test_review_keeps_ticks_and_edits_for_each_list(review):
    press(review(), "ArrowRight End Space")
    assert ticked(review(ENTRIES[:2])) == []
    page = review(order="confidence")
    assert ticked(page) == ["周雨桐", "雾岭糕"]
    other = page.context.new_page()
    other.goto(page.url)
    click(other, "Untick all shown")
    expect(page.locator("#tally")).to_have_text("3 of 3 shown, 0 ticked, 0 rejected")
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
    press(page, "Enter")
    click(page, "Tick all shown")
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
    click(page, "Tick all shown")
    page.reload()
    assert [entry.word for entry in saved(page, pku)] == texts


def test_review_of_nothing(review):
    page = review([])
    press(page, "Space Enter e ArrowRight x s Control+z")
    assert page.get_by_text("No new words were found").is_visible()


@pytest.mark.filterwarnings("ignore:jieba will cut")
def test_review_saves_what_the_command_writes(review):
    entries = [*ENTRIES, *(replace(ENTRIES[0], text=text) for text in ("Windows 11", "雾，灯"))]
    page, stream = review(entries), io.StringIO()
    write_entries(stream, "jieba", entries, "keyness")
    click(page, "Tick all shown")
    assert downloaded(page).path().read_text(encoding="utf-8") == stream.getvalue()


def entries_of(*texts):
    return [replace(ENTRIES[0], text=text, keyness=-at) for at, text in enumerate(texts)]


def saved_lines(page):
    return downloaded(page).path().read_text(encoding="utf-8").splitlines()


def open_file(page, content, message):
    file = {"name": "words.txt", "mimeType": "text/plain", "buffer": content}
    with page.expect_file_chooser() as chooser:
        click(page, "Open a file")
    chooser.value.set_files(file)
    expect(page.locator("#message")).to_contain_text(message)


def test_from_review_to_an_adapted_pipeline(page, cli, save, tmp_path):
    texts = save("a.txt", "\n".join(corpus("雾岭糕", "岚溪酥", "汗淼饼")))
    cli("discover", texts, "-p", "pku", "-f", "html", "-o", tmp_path / "a.html")
    page.goto((tmp_path / "a.html").as_uri())
    page.get_by_role("checkbox", name="雾岭糕").check()
    click(page, "Reject 岚溪酥")
    click(page, "Details of 汗淼饼")
    expect(page.locator("#facts")).to_contain_text(" lines")
    type_word(page, "汪淼饼")
    page.reload()
    words = tmp_path / "words.txt"
    downloaded(page).save_as(words)
    result = cli("adapt", texts, "-p", "pku", "-d", words, "-o", tmp_path / "adapted")
    assert result.status == 0, result.error
    adapted = spacy_uwd.load(tmp_path / "adapted")
    cuts = {token.text for token in adapted("我买了雾岭糕、岚溪酥、汗淼饼和汪淼饼。")}
    assert cuts & {"雾岭糕", "岚溪酥", "汗淼饼", "汪淼饼"} == {"雾岭糕", "汪淼饼"}
    again = cli("discover", texts, "-p", "pku", "-d", words, "-f", "list").out.split()
    assert not {"岚溪酥", "汗淼饼"} & {*again, *result.out.split()}


def test_an_old_form_is_blocked_without_harm_to_the_new(review, fresh, save, monkeypatch):
    page = review(entries_of("雾岭", "岚溪酥很", "雲棲茶", "周雨桐"))
    for text in ("雾岭糕", "岚溪酥", "云栖茶"):
        type_word(page, text)
        press(page, "ArrowDown")
    press(page, "x")
    path = downloaded(page).path()
    assert saved_lines(page)[3:] == ["雾岭 0", "岚溪酥很 0", "周雨桐 0"]
    fresh.tokenizer.load_dictionary(path)
    monkeypatch.setattr(jieba.finalseg, "Force_Split_Words", set())
    other = jieba.Tokenizer(str(save("base.txt", "很 9000\n好 9000\n和 9000\n")))
    other.tmp_dir = str(path.parent)
    other.load_userdict(str(path))
    text = "周雨桐说雾岭糕和云栖茶和岚溪酥很好"
    for cuts in (set(other.cut(text)), {token.text for token in fresh(text)}):
        assert cuts >= {"雾岭糕", "岚溪酥", "云栖茶"} and "周雨桐" not in cuts


def test_rejected_words_with_separators_are_read_back(review, pku):
    page = review(entries_of("Nova Pad", "Windows 11", "雾，灯", "雾岭"))
    press(page, "Space x x x")
    read = read_instructions(downloaded(page).path(), pku.tokenizer.base.reader(None))
    assert [entry.word for entry, is_cut, _ in read if is_cut] == ["Windows 11", "雾，灯", "雾岭"]


def test_restore_returns_to_the_state_before_the_edit(review):
    page = review()
    for keys, expected in [("Enter ArrowRight", []), ("Space Home ArrowRight", ["雾岭"])]:
        press(page, keys)
        click(page, "Restore")
        assert ticked(page) == expected


def test_stray_keys_destroy_nothing_and_undo_survives_a_reload(review):
    page = review()
    press(page, "x Space w a n g u")
    click(page, "Tick all shown")
    click(page, "Untick all shown")
    page.reload()
    page.get_by_label("Search").press_sequentially("酥")
    press(page, "Enter Control+z")
    expect(page.locator("#tally")).to_have_text("1 of 3 shown, 2 ticked, 1 rejected")
    press(page, "Control+z")
    expect(page.locator("#tally")).to_have_text("1 of 3 shown, 1 ticked, 1 rejected")
    press(page, "Control+Shift+z")
    expect(page.locator("#tally")).to_have_text("1 of 3 shown, 2 ticked, 1 rejected")


def test_carrying_on_from_a_saved_file(review):
    page = review()
    press(page, "End Space")
    old = "\ufeff# mine\r\n岚溪酥 50 nz\n汪淼 nr\nNova Pad\t3\n雾岭 0\n汗淼 0\n周雨桐 0\n"
    open_file(page, old.encode(), "Restored 2 decisions from words.txt. Saving also keeps 3 words")
    page.reload()
    others = ["汪淼 nr", "Nova Pad\t3"]
    expected = ["嵐溪酥 n", "周雨桐 nr", "岚溪酥 50 nz", *others, "雾岭 0", "汗淼 0"]
    assert saved_lines(page) == expected
    press(page, "x Space")
    assert saved_lines(page) == ["周雨桐 nr", *others, "汗淼 0"]
    for content in ("雾岭".encode("gbk"), b"text,count\n", b"\n"):
        press(page, "Control+z Control+y")
        open_file(page, content, "was not opened")
    press(page, "Control+z Control+z Control+z")
    assert saved_lines(page) == ["周雨桐 nr"]


def test_decisions_of_an_earlier_release_are_loaded(review):
    page = review()
    stored = json.dumps({"ticked": ["雾岭", "周雨桐"], "edits": [["雾岭", "雾岭糕"]]})
    key = "'spacy_uwd review ' + JSON.parse(data.textContent).key"
    page.evaluate(f"stored => localStorage.setItem({key}, stored)", stored)
    page.reload()
    assert ticked(page) == ["雾岭糕", "周雨桐"]


def test_learned_words_have_no_empty_sections(review):
    page = review([replace(ENTRIES[0], examples=(), evidence=())])
    press(page, "Enter")
    assert page.locator("h3:visible").all_inner_texts() == ["Edges"]
    assert overflowing(page) == []


def test_a_page_holds_the_decisions_of_its_dictionary(page, cli, save, tmp_path):
    texts = save("a.txt", "\n".join(corpus("雾岭糕", "岚溪酥", "汗淼饼")))
    earlier = ["岚溪酥 50 nz", "Nova Pad\t3\tPROPN", "汗淼饼 0"]
    words = save("words.txt", "\n".join(earlier))
    cli("discover", texts, "-p", "pku", "-d", words, "-f", "html", "-o", tmp_path / "a.html")
    page.goto((tmp_path / "a.html").as_uri())
    page.get_by_role("checkbox", name="雾岭糕").check()
    assert saved_lines(page)[1:] == earlier
    expect(page.locator("#tally")).to_contain_text("3 more in your file")
    page.get_by_label("Show").select_option("unlisted")
    assert (listed(page), ticked(page)) == (
        ["岚溪酥", "Nova Pad", "汗淼饼"],
        ["岚溪酥", "Nova Pad"],
    )
    click(page, "Reject 岚溪酥")
    click(page, "Reject 汗淼饼")
    page.reload()
    assert saved_lines(page)[1:] == ["Nova Pad\t3\tPROPN", "岚溪酥 0"]


def test_a_file_that_disagrees_says_so(review):
    page = review()
    press(page, "Space")
    open_file(
        page,
        "雾岭 0".encode(),
        "disagrees on 1 word, where this page's decision stays: 雾岭 is ticked",
    )


@pytest.mark.parametrize("keys", ["c h e n", "c h e n Enter", "e n", "z h a x i"])
def test_typing_on_the_list_changes_no_word(review, keys):
    page = review()
    press(page, f"Space Home {keys}")
    page.locator("h1").click()
    assert saved_lines(page) == ["雾岭 n"]


@pytest.mark.parametrize("key", ["Space", "x", "ArrowLeft"])
def test_no_key_changes_a_word_out_of_sight(review, key):
    page = review(entries_of(*(f"雾岭{chr(0x4E00 + number)}" for number in range(200))))
    page.locator("#list").evaluate("list => list.scrollTop = list.scrollHeight / 2")
    press(page, key)
    expect(page.locator("#tally")).to_contain_text("0 ticked, 0 rejected")
    expect(page.get_by_role("checkbox", name="雾岭一")).to_be_in_viewport()
    press(page, key)
    expect(page.locator("#message")).to_contain_text("雾岭一 is ")
    press(page, "Control+z")
    expect(page.locator("#message")).to_have_text("Undid 1 change: 雾岭一 is undecided.")


def test_rejecting_a_known_term_warns(page, cli, save, tmp_path):
    texts = save("a.txt", "\n".join(corpus("冰箱")))
    cli("terms", texts, "-p", "open", "-f", "html", "-o", tmp_path / "a.html")
    page.goto((tmp_path / "a.html").as_uri())
    click(page, "Reject 冰箱")
    for _ in ("at once", "and on saving"):
        expect(page.locator("#message")).to_contain_text(
            "dictionary has 冰箱. A rejected word is cut"
        )
        downloaded(page)


def test_long_terms_are_whole_on_a_phone(review):
    page = review(entries_of("循环神经网络模型", "循环神经网络的隐藏层状态"))
    assert overflowing(page) == []
    cut = page.locator("#rows .word").evaluate_all(
        "all => all.map(w => w.scrollWidth > w.clientWidth)"
    )
    assert cut == [False, False]
