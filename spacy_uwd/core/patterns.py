"""Regular expressions that are compiled on first use.

`re` needs milliseconds for each range of Chinese characters, and most runs use few such patterns.
"""

from __future__ import annotations

import re
from typing import Any, cast


class _LazyPattern:
    def __init__(self, pattern: str) -> None:
        self.pattern = pattern

    def __getattr__(self, name: str) -> Any:
        """Called once for each method, which is then an attribute of this object."""
        if name.startswith("__"):
            raise AttributeError(name)
        value = vars(self)[name] = getattr(re.compile(self.pattern), name)
        return value


def lazy_pattern(pattern: str) -> re.Pattern[str]:
    """Call the result's methods. The functions of `re` do not accept it."""
    return cast("re.Pattern[str]", _LazyPattern(pattern))
