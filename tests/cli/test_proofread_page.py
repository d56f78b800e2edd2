# ruff: noqa: F811

import random
import re

import pytest
from browsers import MARKUP, browser, downloaded, overflowing, page, press  # noqa: F401
from markdown_it import MarkdownIt
from playwright.sync_api import expect

WRONG = "𠮷先生的帐号丢了。\r\n\r\n  请重新登陆，在改帐号。"
_SELECT = """(paragraph, text) => {
    const walker = document.createTreeWalker(paragraph, NodeFilter.SHOW_TEXT), places = [];
    while (walker.nextNode()) {
        const node = walker.currentNode;
        for (let at = 0; at < node.length; at++) places.push([node, at]);
    }
    const start = paragraph.textContent.indexOf(text), [node, at] = places[start + text.length - 1];
    getSelection().setBaseAndExtent(...places[start], node, at + 1);
}"""


@pytest.fixture
def proofread(page, cli, save, tmp_path):
    """Only the pairs count, so that these tests do not depend on what the model finds."""
    pairs = save("pairs.txt", "帐号 账号\n登陆 登录\n")

    def open_page(name, content, *options):
        given = ("-p", "pku", "--pairs", pairs, "--threshold", 1, "-f", "html", *options)
        result = cli("proofread", save(name, content), *given, "-o", tmp_path / "page.html")
        assert result.status == 0, result.error
        page.goto((tmp_path / "page.html").as_uri())
        return page

    return open_page


def saved(page):
    return downloaded(page).path().read_bytes()


def type_correction(page, text):
    page.locator("#typed").fill(text)
    press(page, "Enter")


def mend(page, wrong, right):
    page.locator("#text p", has_text=wrong).first.evaluate(_SELECT, wrong)
    page.get_by_role("button", name="Correct the selection").click()
    type_correction(page, right)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "gb18030", "utf-16"])
def test_proofread_reload_save_and_compare(proofread, encoding):
    text = f"{MARKUP}\r\n</script><i>{WRONG}"
    page = proofread("a.txt", text.encode(encoding))
    expect(page.locator("td.line").first).to_have_text("</script><i>𠮷先生的帐号丢了。")
    assert downloaded(page).suggested_filename == "a.corrected.txt"
    assert saved(page) == text.encode(encoding)
    press(page, "x Enter")
    text = text.replace("登陆", "登录")
    assert saved(page) == text.encode(encoding)
    page.reload()
    press(page, "e")
    type_correction(page, "用户名<1>")
    for wrong, right in [("在", "再"), ("先生", "老先生"), ("丢了", "丢")]:
        mend(page, wrong, right)
        text = text.replace(wrong, right)
    page.reload()
    expect(page.locator("#tally")).to_have_text("5 accepted, 1 rejected, 0 undecided")
    assert saved(page) == text.replace("改帐号", "改用户名<1>").encode(encoding)


def test_the_rest_leaves_decisions_alone_and_enter_repeats_no_click(proofread):
    page = proofread("a.txt", WRONG)
    press(page, "x a n u")
    for name in ("Line", "Save the text"):
        page.get_by_role("button", name=name).click()
    expect(page.locator("#message")).to_contain_text("Saved")
    press(page, "Enter")
    expect(page.locator("#tally")).to_have_text("1 accepted, 1 rejected, 1 undecided")
    expect(page.locator("#message")).to_have_text("Accepted 登陆 → 登录 on line 3.")
    page.get_by_role("button", name="Accept the rest").click()
    assert saved(page).decode() == WRONG.replace("登陆", "登录").replace("改帐号", "改账号")
    page.reload()
    press(page, "Control+z")
    expect(page.locator("#tally")).to_have_text("1 accepted, 1 rejected, 1 undecided")
    assert overflowing(page) == []
    assert page.locator("td.line").first.bounding_box()["width"] > 300


def test_own_corrections_keep_markup_and_displace_others(proofread):
    html = "<p>改<b>帐</b>号，请&#30331;&#38470;。</p>\n<p>甲\n和乙的帐号</p>"
    page = proofread("a.html", html)
    assert page.locator("td:first-child").all_inner_texts() == ["1", "1", "3"]
    page.get_by_role("button", name="Accept the rest").click()
    mend(page, "改帐号", "修理")
    mend(page, "和", "<&")
    expected = "<p>修<b>理</b>，请&#30331;&#24405;。</p>\n<p>甲\n&#60;&#38;乙的账号</p>"
    assert saved(page).decode() == expected
    press(page, "Control+z Control+z")
    expect(page.locator("#tally")).to_have_text("3 accepted, 0 rejected, 0 undecided")


def test_a_character_that_the_encoding_lacks_is_refused(proofread):
    page = proofread("a.txt", "我們在見。".encode("big5"), "--encoding", "big5")
    mend(page, "在", "😀")
    expect(page.locator("#fault")).to_contain_text("cannot write 😀 in big5")
    type_correction(page, "再")
    assert saved(page) == "我們再見。".encode("big5")


def test_enter_after_a_button_keeps_a_rejection(proofread):
    page = proofread("a.txt", WRONG)
    page.get_by_role("button", name="Reject", exact=True).first.click()
    for name in ("Accept the rest", "Save the text"):
        page.get_by_role("button", name=name).click()
    press(page, "Enter")
    expect(page.locator("#tally")).to_have_text("2 accepted, 1 rejected, 0 undecided")
    expect(page.locator("#message")).to_contain_text("stays rejected")
    press(page, "ArrowUp Enter")
    expect(page.locator("#tally")).to_have_text("3 accepted, 0 rejected, 0 undecided")


@pytest.mark.parametrize(("selected", "shown"), [("的帐号丢了", "的账号丢了"), ("号丢", "账号丢")])
def test_a_wider_correction_starts_from_the_mended_text(proofread, selected, shown):
    page = proofread("a.txt", "我的帐号丢了。")
    press(page, "Enter")
    page.locator("#text p").evaluate(_SELECT, selected)
    press(page, "e")
    expect(page.locator("#typed")).to_have_value(shown)
    type_correction(page, shown.replace("丢", "没"))
    assert saved(page).decode() == "我的账号没了。"


def test_no_key_changes_a_row_out_of_sight(proofread):
    page = proofread("a.txt", "我的帐号丢了。\n" * 100)
    page.locator("#list").evaluate("list => list.scrollTop = list.scrollHeight")
    press(page, "Enter")
    expect(page.locator("#tally")).to_contain_text("0 accepted")
    press(page, "Enter")
    expect(page.locator("#message")).to_have_text("Accepted 帐号 → 账号 on line 1.")


def test_the_evidence_is_in_plain_words_and_needs_no_mouse(proofread):
    page = proofread("a.txt", "他来的时侯，我的帐号丢了。", "--threshold", 0.4)
    expect(page.locator("#evidence")).to_contain_text("The sentence reads more naturally with")
    press(page, "ArrowDown")
    expect(page.locator("#evidence")).to_have_text("It is one of your own pairs.")


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.md", "请先运行`pip install`命令"),
        ("a.md", "请先运行![图](a.png)命令"),
        ("a.html", "<p>请先运行<code>pip install</code>命令</p>"),
        ("a.html", "<p>请先运行 <img src=a.png> 命令</p>"),
    ],
)
def test_hidden_content_is_shown_and_cannot_be_edited(proofread, name, text):
    page = proofread(name, text)
    expect(page.locator("#text p")).to_have_text("请先运行□命令")
    mend(page, "运行□命令", "运行命令")
    expect(page.locator("#fault")).to_contain_text("□ is markup")
    type_correction(page, "运行□该命令")
    assert saved(page).decode() == text.replace("命令", "该命令")


MARKDOWN = """# 标题文字

请**注意**这个`code`和[链接文字](http://a.b/c)，还有*斜体*、~~删除~~与![图](a.png)图片。
第二行有[简称]和 a * b 以及 x < y，**加粗**，**再加**<span>标签</span>。

- 列表一项
- 列表 _二项_ 结束

| 名称 | 说明 |
|---|---|
| 甲乙 | **丙丁**戊 |

[简称]: http://a.b/d
"""
HTML = """<h1>标题文字</h1><p>请<b>注意</b>这个<code>c</code>和<a href="a">链接</a>，
a < b &amp; 丙。</p>
<table><tr><td>甲乙</td><td>丙<img src="a">丁</td></tr></table>"""
_TYPE_OVER = """([line, start, length, text]) => {
    const paragraph = document.querySelectorAll("#text p")[line];
    const walker = document.createTreeWalker(paragraph, NodeFilter.SHOW_TEXT), places = [];
    while (walker.nextNode()) {
        const node = walker.currentNode;
        for (let at = 0; at < node.length; at++) places.push([node, at]);
    }
    const first = start % places.length;
    const [node, at] = places[Math.min(first + length, places.length) - 1];
    getSelection().setBaseAndExtent(...places[first], node, at + 1);
    document.getElementById("mend").click();
    const field = document.getElementById("typed");
    field.value = text.replace("@", () => field.value);
    document.getElementById("correction").requestSubmit();
    document.getElementById("editor").close();
}"""


def markup_of(name, text):
    """Return the tags of a file as it is shown, with the content of its code."""
    html = MarkdownIt().enable(["table", "strikethrough"]).render(text) if name == "a.md" else text
    return re.findall(r"<code>.*?</code>|<[A-Za-z/!?][^>]*>", html)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize(
    ("name", "text"), [("a.md", MARKDOWN), ("a.html", HTML)], ids=["md", "html"]
)
def test_after_any_edits_all_markup_is_intact(proofread, name, text, seed):
    page, rng = proofread(name, text), random.Random(seed)
    pieces = [*"字词，。 *_`[]()<>|!#-&\\~a1.@", "", "", "@", "@", "1. ", "**", "<b>", "    "]
    lines, results = page.locator("#text p").count(), set()
    for _ in range(6):
        for _ in range(25):
            typed = "".join(rng.choices(pieces, k=rng.randrange(3)))
            page.evaluate(
                _TYPE_OVER, [rng.randrange(lines), rng.randrange(99), rng.randint(1, 4), typed]
            )
        results.add(result := saved(page).decode())
        assert markup_of(name, result) == markup_of(name, text), result
    assert len(results) > 3
