"""The small word tables that ship with the package."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path

DATA = Path(__file__).parent.parent / "data"


def bundled_table(name: str) -> list[str]:
    lines = (DATA / "tables" / f"{name}.txt").read_text(encoding="utf-8").splitlines()
    return table_items(lines)


def table_items(lines: Iterable[str]) -> list[str]:
    return [item for line in lines if not line.startswith("#") for item in line.split()]
