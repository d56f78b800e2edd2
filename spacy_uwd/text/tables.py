"""The small word tables that ship with the package."""

from __future__ import annotations

from pathlib import Path

DATA = Path(__file__).parent.parent / "data"


def read_table(name: str) -> list[str]:
    lines = (DATA / "tables" / f"{name}.txt").read_text(encoding="utf-8").splitlines()
    return [item for line in lines if not line.startswith("#") for item in line.split()]
