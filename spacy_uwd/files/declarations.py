"""Find the encoding that an HTML or XML file declares."""

from __future__ import annotations

import re

_MARKUP_START = re.compile(rb"\s*<")
_DECLARATION = re.compile(
    rb"(?is)<!--.*?(?:-->|\Z)"
    rb"|<(?:meta[\s/][^<>]*?charset|\?xml\s[^<>]*?encoding)\s*=[\s\"']*([\w:.-]+)"
)
# A file whose declaration can be read as ASCII is in none of these.
_IMPOSSIBLE = ("utf-16le", "utf-16be", "replacement", "x-user-defined", "hz-gb-2312")


def declared_encoding(head: bytes) -> str | None:
    """Return the codec of the first declaration whose label the Encoding Standard knows."""
    if not _MARKUP_START.match(head):
        return None
    import webencodings

    for label in filter(None, _DECLARATION.findall(head)):
        encoding = webencodings.lookup(label.decode())
        if encoding and encoding.name not in _IMPOSSIBLE:
            # Our own decoder for Big5 covers all its variants.
            return "big5" if encoding.name == "big5" else str(encoding.codec_info.name)
    return None
