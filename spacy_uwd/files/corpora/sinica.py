"""Convert Sinica Treebank trees to the words and tags of the Sinica balanced corpus."""

from __future__ import annotations

import re

from spacy_uwd.text.characters import fold

_LEAF = re.compile(r":([^:()|]+):([^:()|]+)(?=[|)])")
_FINAL_PUNCTUATION = re.compile(r"#\s*(\S+)\(([A-Z]+)\)\s*$")
# A fine tag is mapped by its longest prefix in this table, or else cut to its first two letters.
_COARSE_TAGS = {
    **{tag: tag for tag in ("A", "I", "P", "T", "D", "DE", "DM", "Da", "Dfa", "Dfb", "Di", "Dk")},
    **{tag: tag for tag in ("Caa", "Cab", "Ncd", "Nep", "Neqa", "Neqb", "Nes", "Neu", "V_2")},
    **{"Cb": "Cbb", "Cbab": "Cba", "VA2": "VAC", "VC1": "VCL", "VH16": "VHC", "VH22": "VHC"},
    **{"V_1": "SHI", "Str": "D", "EXCLANATION": "EXCLAMATIONCATEGORY"},
}
# Patterns for the parts of a determiner-measure compound. They match folded text.
_NUMBER = "[\\d.·〇零一二两三四五六七八九十廿卅百千万亿兆几数]"
_PREFIX_PATTERNS = (
    (re.compile("有(?=.{2})"), "V_2"),
    (re.compile("[这那哪此何]|什么"), "Nep"),
    (re.compile("[每各某该另同前后上下近本首诸次头](?=.)"), "Nes"),
    (re.compile("多少|许多|好多|[多半整全](?=.)"), "Neqa"),
    (re.compile(f"[第好]?{_NUMBER}+(?:[多余来点]{_NUMBER}+)?[多余来]?"), "Neu"),
    (re.compile("[大小](?=.)(?!时)"), "VH"),
)
_MEASURE = re.compile(f"(?:(?!{_NUMBER}|[半多]).)+")


def parse_tree(line: str) -> list[tuple[str, str]]:
    words = []
    for tag, word in _LEAF.findall(line):
        if tag == "DM":
            words += _split_determiner_measure(word)
        else:
            words.append((word, "PAUSECATEGORY" if word == "、" else _coarse_tag(tag)))
    ending = _FINAL_PUNCTUATION.search(line)
    if words and ending:
        mark, tag = ending.groups()
        words.append((mark, _COARSE_TAGS.get(tag.removesuffix("CATEGORY"), tag)))
    return words


def _coarse_tag(tag: str) -> str:
    return next(
        (_COARSE_TAGS[tag[:n]] for n in range(4, 0, -1) if tag[:n] in _COARSE_TAGS), tag[:2]
    )


def _split_determiner_measure(word: str) -> list[tuple[str, str]]:
    folded, at, parts = fold(word), 0, list[tuple[str, str]]()
    while at < len(word):
        after_measure = bool(parts) and parts[-1][1] == "Nf"
        patterns = _PREFIX_PATTERNS[4:5] if after_measure else _PREFIX_PATTERNS
        matches = ((pattern.match(folded, at), tag) for pattern, tag in patterns)
        match, tag = next((pair for pair in matches if pair[0]), (_MEASURE.match(folded, at), "Nf"))
        end = match.end() if match else at + 1
        parts.append((word[at:end], tag if match else "Neqb"))
        at = end
    return parts
