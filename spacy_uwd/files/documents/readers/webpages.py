"""Read the text of HTML pages, with one paragraph per line."""

from __future__ import annotations

import re
from collections.abc import Iterator
from html.parser import HTMLParser

from spacy_uwd.files.documents.builder import PassageBuilder
from spacy_uwd.files.documents.input_file import InputFile
from spacy_uwd.files.documents.masks import MaskedText, MaskWriter
from spacy_uwd.files.documents.passages import Passage

_CODE_TAGS = {"code", "kbd", "samp"}
_RUBY_TAGS = {"rt", "rp"}
SKIPPED_TAGS = {
    *_CODE_TAGS,
    *_RUBY_TAGS,
    *("script", "style", "template", "noscript", "svg", "math", "nav", "select", "textarea"),
}
_BLOCK_TAGS = {
    *("address", "article", "aside", "blockquote", "body", "br", "button", "caption", "center"),
    *("dd", "details", "div", "dl", "dt", "fieldset", "figcaption", "figure", "footer", "form"),
    *("h1", "h2", "h3", "h4", "h5", "h6", "header", "hr", "label", "legend", "li", "main", "nav"),
    *("ol", "p", "pre", "section", "summary", "table", "td", "th", "title", "tr", "ul"),
}
_RUN = re.compile(r"([ \t\n\f]+)|[^ \t\n\f]+")
_FIRST_WIDE = "\u2e80"


def read_html(file: InputFile, builder: PassageBuilder) -> Iterator[Passage]:
    return builder.from_text(
        [extract_html_text(file.markup())], file.source, lines_are_paragraphs=True
    )


def extract_html_text(page: str) -> MaskedText:
    parser = _HtmlTextExtractor(page)
    # `&` is replaced so that the parser decodes no entities, which would change offsets. `<![` is
    # replaced because the parser fails on some such sections. Browsers treat them as comments.
    parser.feed(page.replace("&", "_").replace("<![", "<!_"))
    # `close` is not called, because it takes quadratic time on an unfinished tag or comment.
    return parser.writer.finish()


class _HtmlTextExtractor(HTMLParser):
    def __init__(self, page: str) -> None:
        super().__init__()
        self.writer = MaskWriter(page)
        self._line_starts = [0, *(newline.end() for newline in re.finditer("\n", page))]
        self._skipped, self._skipped_depth = "", 0
        self._is_preformatted = False
        self._last = "\n"
        # Pending white space: its offset, and whether it has a line break. The next character
        # decides whether it is kept.
        self._space: tuple[int, bool] | None = None

    def handle_starttag(self, tag: str, attrs: object) -> None:
        if self._skipped in _RUBY_TAGS and tag in ("rb", *_RUBY_TAGS):
            self._skipped = ""
        if self._skipped:
            self._skipped_depth += tag == self._skipped
            return
        self._separate_at(tag)
        self._is_preformatted |= tag == "pre"
        if tag in SKIPPED_TAGS:
            self._skipped, self._skipped_depth = tag, 1

    def handle_endtag(self, tag: str) -> None:
        self._skipped_depth -= tag == self._skipped
        is_left_open = (self._skipped in _RUBY_TAGS and tag == "ruby") or (
            self._skipped in _CODE_TAGS and tag in ("p", "pre", "li", "td")
        )
        if is_left_open or not self._skipped_depth:
            self._skipped = ""
        if not self._skipped:
            self._separate_at(tag)
            self._is_preformatted &= tag != "pre"

    def handle_data(self, data: str) -> None:
        if self._skipped:
            return
        first = self._offset()
        for run in _RUN.finditer(self.writer.original, first, first + len(data)):
            if run[1] and not self._is_preformatted:
                self._space = self._space or (run.start(), "\n" in run[0])
                continue
            if self._space and self._last != "\n":
                at, wraps = self._space
                if not (wraps and min(self._last, run[0][0]) >= _FIRST_WIDE):
                    self.writer.put(at, at + 1, " ")
            self.writer.keep_unescaped(*run.span())
            self._last, self._space = run[0][-1], None

    def _separate_at(self, tag: str) -> None:
        at = self._offset()
        if tag in _BLOCK_TAGS and self._last != "\n":
            self.writer.put(at, at + 1, "\n")
            self._last, self._space = "\n", None
        elif tag in ("img", "svg", "math", *_CODE_TAGS):
            self._space = (at, False)

    def _offset(self) -> int:
        line, column = self.getpos()
        return self._line_starts[line - 1] + column
