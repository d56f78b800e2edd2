"""Invented texts, and what tests compare."""

import random
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parent.parent
RELEASES = ROOT / "tests" / "releases"
NEWS = "經理陳柏勳表示，新產品下個月上市。教練科瓦連琴科對比賽很滿意。"
_FRAMES = (
    *("我昨天买了{}，味道不错。", "这家店的{}很有名。", "朋友说{}比较便宜。", "{}是当地的特产。"),
    *("孩子们都喜欢吃{}和水果。", "妈妈把{}放在桌上。", "游客常常带{}回家。", "听说{}已经卖完了。"),
    *("他想品尝{}吗？", "我们用{}招待客人。", "商场里也有{}出售。", "除了{}以外还有茶。"),
)
_FOODS = ("面包", "苹果", "蛋糕", "饺子", "米饭", "香蕉", "牛奶", "点心")


def corpus(*replacements):
    """Lines in which each coinage, and each of some known foods, stands in every frame."""
    lines = [frame.format(food) for food in (*replacements, *_FOODS) for frame in _FRAMES]
    random.Random(0).shuffle(lines)
    return lines


def tagged_corpus(sentences=1500):
    """Sentences of (word, tag), with names and compounds that hardly recur."""
    pick = random.Random(0).choice
    given = "柏勋雨桐瑞琪茂松岚溪晖宁婷芸昊泽瑾璇铭澈"

    def sentence():
        name = pick("陈林黄张李王吴刘") + pick(given) + pick(given)
        thing = pick("雾岭云溪松竹梅荷") + pick("香甜脆酥软清") + pick("糕饼茶酒")
        title, verb = pick(["记者", "经理", "教授", "老师"]), pick(["买", "吃", "送", "卖"])
        frames = [
            f"{title}/n {name}/nr 表示/v ，/w 产品/n 很/d 好/a 。/w",
            f"他/r {verb}/v 了/u {pick([thing, *_FOODS])}/n 。/w",
            f"{name}/nr 的/u {title}/n 在/p 学校/n 开会/v 。/w",
        ]
        return [tuple(item.split("/")) for item in pick(frames).split()]

    return [sentence() for _ in range(sentences)]


def without_spacy(code, *arguments):
    script = f"import sys\n{code}\nassert 'spacy' not in sys.modules"
    run = subprocess.run(
        [sys.executable, "-X", "utf8", "-c", script, *arguments], capture_output=True
    )
    assert run.returncode == 0, run.stderr.decode()
    return run.stdout.decode()


def words(doc):
    return [token.text for token in doc]


def unknown(doc):
    return [word.text for word in doc._.unknown_words]


def summary(doc):
    """Everything that the stages set."""
    tokens = [
        (
            t.text_with_ws,
            t.tag_,
            t.pos_,
            t._.improper,
            t._.improper_prob,
            t._.proper_rule,
            t._.pieces,
        )
        for t in doc
    ]
    spans = [(span.text, span.label_) for span in doc.spans["unknown_words"]]
    return tokens, spans, doc._.unknown_words, doc._.uwd_candidates
