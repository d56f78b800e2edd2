"""The main work on both pages, in Firefox. Playwright can drive only its own build of that."""

import shutil

import pytest
from selenium import webdriver
from selenium.webdriver.common.keys import Keys
from selenium.webdriver.support.wait import WebDriverWait
from texts import corpus

FIREFOX = shutil.which("firefox-esr") or shutil.which("firefox")
DRIVER = shutil.which("geckodriver")
pytestmark = pytest.mark.skipif(not (FIREFOX and DRIVER), reason="no Firefox or no geckodriver")


@pytest.fixture
def firefox(tmp_path):
    options = webdriver.FirefoxOptions()
    options.binary_location = FIREFOX
    options.add_argument("-headless")
    options.set_preference("browser.download.folderList", 2)
    options.set_preference("browser.download.dir", str(tmp_path))
    with webdriver.Firefox(options, webdriver.FirefoxService(DRIVER)) as driver:
        yield driver


def press(driver, *keys):
    webdriver.ActionChains(driver).send_keys(*keys).perform()


def saved(driver, path):
    press(driver, "s")
    return WebDriverWait(driver, 30).until(lambda _: path.exists() and path.read_text("utf-8"))


def test_reviewing(firefox, cli, save, tmp_path):
    texts = save("a.txt", "\n".join(corpus("雾岭糕", "岚溪酥", "汗淼饼")))
    cli("discover", texts, "-p", "pku", "-f", "html", "-o", tmp_path / "a.html")
    firefox.get((tmp_path / "a.html").as_uri())
    rows = firefox.find_elements("css selector", "#rows .word")
    first, second, third = (row.text for row in rows[:3])
    press(firefox, " ", "x", "e", "云栖茶", Keys.ENTER)
    firefox.refresh()
    lines = [line.split() for line in saved(firefox, tmp_path / "words.txt").splitlines()]
    states = {word: rest == ["0"] for word, *rest in lines}
    assert states == {first: False, "云栖茶": False, second: True, third: True}


def test_proofreading(firefox, cli, save, tmp_path):
    text, pairs = save("a.md", "**帐号**和`a`帐号，帐号。"), save("pairs.txt", "帐号 账号")
    cli("proofread", text, "--pairs", pairs, "-f", "html", "-o", tmp_path / "a.html")
    firefox.get((tmp_path / "a.html").as_uri())
    press(firefox, Keys.ENTER, "x", "e", "用户*", Keys.ENTER)
    firefox.refresh()
    assert saved(firefox, tmp_path / "a.corrected.md") == "**账号**和`a`帐号，用户&#42;。"
