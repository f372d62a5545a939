"""The functions of `tables.py` and `map_tables.py`, by name. A compiler can treat a name as a constant."""

from typing import Any

from . import map_tables, tables


def look_up(name: str, *arguments: Any) -> Any:
    return getattr(tables if hasattr(tables, name) else map_tables, name)(*arguments)
