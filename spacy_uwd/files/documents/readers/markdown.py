"""Read the text of Markdown files, and keep their line breaks."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

from spacy_uwd.files.documents.builder import PassageBuilder
from spacy_uwd.files.documents.input_file import InputFile
from spacy_uwd.files.documents.masks import MaskedText, MaskWriter
from spacy_uwd.files.documents.passages import Passage
from spacy_uwd.files.documents.readers.html_runs import SKIPPED_TAGS
from spacy_uwd.files.documents.readers.webpages import extract_html_text
from spacy_uwd.text.characters import HAN_CHARACTER

if TYPE_CHECKING:
    from markdown_it.token import Token

_FRONT_MATTER = re.compile(r"(---|\+\+\+) *\n(?=[\w-]+ *[:=])(?:.*\n){1,200}?\1 *\n", re.ASCII)
_LINK_TARGET = re.compile(r"\](?:\((?:[^()]|\([^()]*\))*\)|\[[^\[\]]*\])?")
_FOOTNOTE = re.compile(r"\[\^[^\s\[\]]+\]:?")
_TAG = re.compile(r"<(/?)(\w+)")
# CommonMark leaves the stars of `**注意：**正文` in the text.
_PIECE = re.compile(r"\*{2,}|[^\s|*]+|.")
_LINE = re.compile(r"\S.*")
# Only markup and indents lie between two tokens. An unlimited search would take quadratic time.
_MAX_TOKEN_GAP = 2_000
SECTION_CHARACTERS = 10_000
_SECTION_END = re.compile(r"\n\n(?=\S)|\Z")
_LINK_DEFINITION = re.compile(r"(?m)^ {0,3}\[[^\[\]\n]+\]:.*")


def read_markdown(file: InputFile, builder: PassageBuilder) -> Iterator[Passage]:
    return builder.from_text([_extract_text(file.markup())], file.source)


def _extract_text(text: str) -> MaskedText:
    front = _FRONT_MATTER.match(text)
    body = "\n" * front[0].count("\n") + text[front.end() :] if front else text
    # CommonMark has no footnotes, and would take a Chinese one for a link's address.
    body = _FOOTNOTE.sub("<footnote>", body)
    starts = [0, *(newline.end() for newline in re.finditer("\n", text)), len(text)]
    writer, end = MaskWriter(text, keep_line_breaks=True), 0
    for line_count, token in _tokens(body):
        if token.map:
            writer.hide_to(starts[line_count + token.map[0]])
            end = starts[line_count + token.map[1]]
        if token.type == "inline":
            _keep_inline(writer, token.children or (), end)
        elif token.type in ("td_close", "th_close"):
            _replace_next(writer, "|", "\t", end)
        elif token.type == "html_block":
            writer.put(writer.position, end, extract_html_text(text[writer.position : end]).mask)
        elif token.type == "code_block":
            # Chinese paragraphs are often indented with four spaces, which Markdown takes for code.
            for line in _LINE.finditer(text, writer.position, end):
                if HAN_CHARACTER.match(line[0].lstrip("“「『（《")) or _is_mostly_chinese(line[0]):
                    writer.keep(*line.span())
    return writer.finish()


def _tokens(text: str) -> Iterator[tuple[int, Token]]:
    """Yield each token with the number of lines before its section.

    The text is parsed in sections, because the tokens of a whole book would fill the memory.
    """
    # The import is slow, and most runs read no Markdown.
    from markdown_it import MarkdownIt

    parser = MarkdownIt("commonmark", {"maxNesting": 60})
    parser.enable(["table", "strikethrough"]).disable("text_join")
    links: dict[str, object] = {}
    for definition in _LINK_DEFINITION.findall(text):
        parser.parse(definition, links)
    start, line_count, size = 0, 0, SECTION_CHARACTERS
    while start < len(text):
        end = next(_SECTION_END.finditer(text, min(start + size, len(text)))).end()
        tokens, lines = parser.parse(text[start:end], links), text.count("\n", start, end)
        # Only a code fence or an HTML block can continue past the end of a section.
        last = tokens[-1] if tokens and tokens[-1].type in ("fence", "html_block") else None
        if end < len(text) and last and last.map and last.map[1] == lines:
            size = 2 * (end - start)
        else:
            yield from ((line_count, token) for token in tokens)
            start, line_count, size = end, line_count + lines, SECTION_CHARACTERS


def _is_mostly_chinese(line: str) -> bool:
    return 2 * len(HAN_CHARACTER.findall(line)) > len(line) and not line.startswith(("#", "/"))


def _keep_inline(writer: MaskWriter, tokens: Iterable[Token], end: int) -> None:
    """Keep the text of inline tokens. They have no offsets, so each is found by a search."""
    skipped = ""
    for token in tokens:
        if token.type == "text":
            for piece in _PIECE.findall(token.content):
                _replace_next(
                    writer, piece, "" if skipped or piece.startswith("**") else piece, end
                )
        elif token.type == "text_special":
            _replace_next(writer, token.markup, "" if skipped else token.content, end)
        elif token.type in ("softbreak", "hardbreak"):
            _replace_next(writer, "\n", "\n", end)
        elif token.type == "code_inline":
            _replace_next(writer, token.markup, " ", end)
            _replace_next(writer, token.markup, "", end)
        elif token.markup == "autolink":
            skipped = "autolink" if token.type == "link_open" else ""
        elif token.type in ("link_close", "image"):
            if token.type == "image":
                _replace_next(writer, "![", " ", end)
            target = _LINK_TARGET.search(writer.original, writer.position, end)
            writer.hide_to(target.end() if target else 0)
        elif token.content == "<footnote>":
            mark = _FOOTNOTE.search(writer.original, writer.position, end)
            writer.hide_to(mark.end() if mark else 0)
        elif token.type == "html_inline":
            tag = _TAG.match(token.content.lower())
            closes, name = tag.groups() if tag else ("", "")
            _replace_next(writer, token.content, " " if name in ("br", "img", "code") else "", end)
            if name in SKIPPED_TAGS or name == "ruby":
                skipped = name if name in SKIPPED_TAGS and not closes else ""


def _replace_next(writer: MaskWriter, markup: str, replacement: str, end: int) -> None:
    """Replace the next occurrence of `markup` before `end`. An empty replacement hides it."""
    search_end = writer.position + len(markup) + _MAX_TOKEN_GAP
    at = writer.original.find(markup, writer.position, min(end, search_end))
    if at >= 0 and replacement:
        writer.put(at, at + len(markup), replacement)
    elif at >= 0:
        writer.hide_to(at + len(markup))
