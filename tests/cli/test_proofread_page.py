# ruff: noqa: F811

import pytest
from browsers import MARKUP, browser, downloaded, overflowing, page, press  # noqa: F401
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
    expect(page.locator("#message")).to_be_empty()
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
