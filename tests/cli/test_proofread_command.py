import csv
import gzip
import io
import json
import os

import pytest

WRONG = "𠮷先生的帐号丢了。\n\n\n  请重新登陆，再改帐号。"
RIGHT = WRONG.replace("帐号", "账号").replace("登陆", "登录")


@pytest.fixture
def run(cli, save):
    """Only the pairs count, so that these tests do not depend on what the model finds."""
    pairs = save("rules/pairs.txt", "# house style\n帐号 账号\n登陆,登录\n")
    return lambda *given, **more: cli(
        "proofread", *given, "-p", "pku", "--pairs", pairs, "--threshold", 1, **more
    )


@pytest.fixture
def corrected(run, save, tmp_path):
    def correct(name, content, *options):
        result = run(save(name, content), "-f", "text", "-o", tmp_path / "out", *options)
        assert result.status == 0, result.error
        return (tmp_path / "out").read_bytes()

    return correct


def test_the_model_finds_a_typo_and_check_says_so(cli, save):
    wrong = save("a.txt", "我们己经完成了今天的工作。")
    assert cli("proofread", wrong, "-f", "text")[:2] == (0, "我们已经完成了今天的工作。")
    assert cli("proofread", wrong, "--check").status == 1
    assert cli("proofread", wrong, "--check", "--ignore", save("b.txt", "己经\n")).status == 0


def test_the_table_marks_a_stretch_of_the_line(run, save):
    text = "你好\n" + "很好，" * 50 + "帐号" + "，很好" * 50 + "\n改帐号\n再见"
    _, long, short = run(save("a.txt", text)).out.splitlines()
    stretch = "…" + "很好，" * 4 + "【帐号】" + "，很好" * 4 + "…"
    assert long.split() == ["2", "帐号", "账号", "1.00", stretch]
    assert short.split() == ["3", "帐号", "账号", "1.00", "改【帐号】"]


def test_records_count_in_the_files_own_text(run, save):
    text = "<h1>𠮷</h1>\n<p>改<b>帐</b>号</p>"
    path = save("a.html", text)
    record = json.loads(run(path, "-f", "jsonl").out)
    assert (text[record["start_char"] : record["end_char"]], record["line"]) == ("帐</b>号", 2)
    (row,) = csv.DictReader(io.StringIO(run(path, "-f", "csv").out))
    assert row["correction"] == "账号"


@pytest.mark.parametrize(
    ("encoding", "mark", "line_end", "unit"),
    [
        ("utf-8", "", "\n", "file"),
        ("utf-8", "\ufeff", "\r\n", "line"),
        ("gb18030", "", "\r\n", "paragraph"),
        ("utf-16-le", "\ufeff", "\r\n", "file"),
        ("utf-16-be", "\ufeff", "\r", "line"),
    ],
)
def test_text_keeps_all_other_bytes(corrected, encoding, mark, line_end, unit):
    wrong, right = ((mark + t.replace("\n", line_end)).encode(encoding) for t in (WRONG, RIGHT))
    assert corrected("a.txt", wrong, "--unit", unit) == right


def test_big5_keeps_bytes_that_would_not_encode_back(corrected):
    wrong, right = (b"\xa2\xcc\xa1\x45" + f"，請重新{w}。".encode("big5") for w in ("登陸", "登錄"))
    assert corrected("a.txt", wrong, "--encoding", "big5") == right


@pytest.mark.parametrize("unit", ["file", "line"])
@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.html", '<p title="帐号">改<b>{}</b>号</p><!--改帐号--><p>改{}\r\n号 &amp;</p><br>\n'),
        ("a.md", "```\n改帐号\n```\n\n改{}号\n\n[改{}号](帐号.md) `帐号`\n\n\n"),
        ("a.srt", "1\n00:00:01,000 --> 00:00:02,000\n<i>改{}号</i>\n改{}号\n\n"),
    ],
)
def test_text_keeps_markup(corrected, name, text, unit):
    assert corrected(name, text.format(*"帐帐"), "--unit", unit).decode() == text.format(*"账账")


def test_an_escaped_character_stays_escaped(corrected):
    assert corrected("a.html", "<p>&#24080;&#21495;</p>") == b"<p>&#36134;&#21495;</p>"


def test_text_from_a_pipe_an_archive_and_an_empty_file(run, corrected):
    assert run("-", "-f", "text", "--check", stdin=WRONG.encode())[:2] == (1, RIGHT)
    assert corrected("a.txt.gz", gzip.compress(WRONG.encode())).decode() == RIGHT
    assert corrected("b.txt", "") == b""


def test_what_cannot_be_rewritten_is_refused(run, corrected, save):
    table = "id,text\n1,请改帐号\n"
    assert "请改【帐号】" in run(save("a.csv", table)).out
    assert "--input-format text" in run(save("a.csv", table), "-f", "text").error
    assert corrected("a.csv", table, "--input-format", "text").decode() == table.replace("帐", "账")
    assert "losing its layout" in run(save("a.docx", b"PK\3\4"), "-f", "html").error
    assert "one file, not 2" in run(save("a.txt", WRONG), save("b.txt", WRONG), "-f", "text").error
    shifting = save("c.txt", "帐号".encode("hz"))
    assert "as UTF-8 first" in run(shifting, "-f", "text", "--encoding", "hz").error


def test_no_input_is_replaced(run, save, tmp_path):
    path = save("texts/a.txt", WRONG)
    (tmp_path / "soft").symlink_to(path)
    os.link(path, tmp_path / "hard")
    for output in (path, tmp_path / "soft", tmp_path / "hard", tmp_path / "rules/pairs.txt"):
        for given in (path, path.parent):
            assert "would replace an input" in run(given, "-f", "text", "-o", output).error
    assert path.read_bytes() == WRONG.encode()


@pytest.mark.parametrize(
    ("line", "cure"),
    [("帐号", "a space and the right one"), ("帐号 账", "same length"), ("按装 暗装", "keep one")],
)
def test_a_bad_pair_is_named(run, save, line, cure):
    pairs = save("bad.txt", f"按装 安装\n\n{line}\n")
    status, _, error = run(save("a.txt", WRONG), "--pairs", pairs)
    assert status == 0
    assert f"warning: {pairs}, line 3" in error
    assert cure in error


def test_a_confusion_list_gives_its_usable_pairs(run, save):
    lines = "#变体 本体 词频\n按装\t安装\t100\n" + "天安门场 天安门广场 5\n" * 5
    pairs = save("list.txt", lines + "布署,部署,7\n帐户 账户  # 财务\n")
    result = run(save("a.txt", "按装，布署，帐户。"), "--pairs", pairs, "-f", "text")
    assert result.out == "安装，部署，账户。"
    assert "2 more like this" in result.error


def test_a_file_without_a_usable_pair_is_refused(run, save):
    pairs = save("words.txt", "# words\n帐号\n登陆\n")
    assert f"{pairs}, line 2" in run(save("a.txt", WRONG), "--pairs", pairs).error


def test_a_saved_proofreader_keeps_its_rules(cli, fresh, save, tmp_path):
    fresh.add_pipe("uwd_proofreader", name="mine", config={"threshold": 0.1}).add_pair(
        "帐号", "账号"
    )
    fresh.disable_pipe("mine")
    fresh.to_disk(tmp_path / "saved")
    pairs = save("pairs.txt", "登陆\t登录\r\n".encode("utf-16"))
    text = "\n我们己经完成了今天的工作。"
    given = ("proofread", save("a.txt", WRONG + text), "-p", tmp_path / "saved", "--pairs", pairs)
    assert cli(*given, "-f", "text", "--threshold", 1).out == RIGHT + text
    assert cli(*given, "-f", "text").out.endswith(text.replace("己", "已"))
