"""The progress bar of long work in the accurate mode."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from contextvars import ContextVar
from functools import cache
from typing import Any

_DELAY_SECONDS = 3
_advance: ContextVar[Callable[[int], object] | None] = ContextVar("advance", default=None)


@contextmanager
def network_progress(
    is_shown: bool | None, total: int | None = None
) -> Iterator[Callable[[int], object]]:
    """Yield a function that counts characters. With None, only a terminal shows the bar.

    The outermost block has the bar, so that a command has one for all of its texts.
    """
    if outer := _advance.get():
        yield outer
        return
    with ExitStack() as stack:
        process = os.getpid()

        @cache
        def bar() -> Any:
            from tqdm import tqdm

            disable = None if is_shown is None else not is_shown
            return stack.enter_context(
                tqdm(
                    desc="network",
                    total=total,
                    unit=" characters",
                    leave=False,
                    disable=disable,
                    delay=_DELAY_SECONDS,
                )
            )

        def advance(characters: int) -> None:
            # A forked worker inherits this function.
            if os.getpid() == process:
                bar().update(characters)

        stack.callback(_advance.reset, _advance.set(advance))
        yield advance
