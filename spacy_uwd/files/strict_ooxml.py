"""Convert a strict OOXML workbook to the transitional form, the only one that openpyxl reads."""

from __future__ import annotations

import io
import re
import zipfile
from typing import IO

from spacy_uwd.files.archives import member_blocks

_STRICT_NAMESPACE = re.compile(rb"""(=\s*["'])http://purl\.oclc\.org/ooxml/(\w+)/""")
_TRANSITIONAL_NAMESPACE = rb"\1http://schemas.openxmlformats.org/\2/2006/"


def is_strict(archive: zipfile.ZipFile) -> bool:
    name = "_rels/.rels"
    return name in archive.namelist() and bool(_STRICT_NAMESPACE.search(archive.read(name)))


def to_transitional(archive: zipfile.ZipFile) -> IO[bytes]:
    """Return a copy of the XML parts. For cells, the two forms differ only in their namespaces."""
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as copy:
        for name in dict.fromkeys(archive.namelist()):
            if name.endswith((".xml", ".rels")):
                with copy.open(name, "w", force_zip64=True) as part:
                    for block in member_blocks(archive, name):
                        part.write(_STRICT_NAMESPACE.sub(_TRANSITIONAL_NAMESPACE, block))
    return packed
