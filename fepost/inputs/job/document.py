"""A job file that has been read, and where in it each entry stands."""

import json
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, TypeVar

from fepost.inputs.job.schema import Entry

Kind = TypeVar("Kind", bound=Entry)

_HEADER = re.compile(r"\s*\[\[?\s*([a-z][\w-]*)\s*\]\]?\s*(#.*)?", re.I)
_LONGEST_VALUE = 120  # characters of a value that is quoted in a report


def plain_key(key: str) -> str:
    return key.strip().lower().replace("-", "_")


@dataclass(frozen=True)
class Document:
    path: Path
    text: str
    tables: dict[str, Any]  # as typed, with plain keys

    @cached_property
    def _sections(self) -> dict[str | None, list[list[tuple[int, str]]]]:
        """The numbered lines below each header; None holds those before the first."""
        current: list[tuple[int, str]] = []
        sections: dict[str | None, list[list[tuple[int, str]]]] = {None: [current]}
        for number, line in enumerate(self.text.split("\n"), start=1):
            if header := _HEADER.fullmatch(line):
                current = []
                sections.setdefault(plain_key(header[1]), []).append(current)
            current.append((number, line))
        return sections

    def place(self, table: str | None = None, index: int = 0, key: str | None = None) -> str:
        """Such as "job.toml, line 12, [[panel]] model", for the start of a message."""
        found = self._sections.get(table, [])
        # An inline table has no header of its own, and is found as a key at the top.
        lines, wanted = (found[index], key) if index < len(found) else (self._top, table)
        numbers = [number for number, line in lines if plain_key(line.split("=")[0]) == wanted]
        if table and index < len(found):
            numbers.append(lines[0][0])
        name = " ".join(filter(None, (table and self._header(table), key)))
        line = f"line {numbers[0]}" if numbers else ""
        return ", ".join(filter(None, (str(self.path), line, name)))

    @property
    def _top(self) -> list[tuple[int, str]]:
        return self._sections[None][0]

    def _header(self, table: str) -> str:
        return f"[[{table}]]" if isinstance(self.tables.get(table), list) else f"[{table}]"

    def placed(self, table: str, entries: Sequence[Kind]) -> Iterator[tuple[str, Kind]]:
        return ((self.place(table, index), entry) for index, entry in enumerate(entries))

    def in_words(self) -> tuple[str, ...]:
        """Every setting as it was typed, for the surveyor."""
        settings = []
        for name, value in self.tables.items():
            if name == "report":  # a title block sets nothing
                continue
            entries = value if isinstance(value, list) else [value]
            if all(isinstance(entry, dict) for entry in entries):
                settings += [f"{self._header(name)} {_pairs(entry)}" for entry in entries if entry]
            elif name != "format":
                settings.append(_pairs({name: value}))
        return tuple(settings)


def _pairs(entry: dict[str, Any]) -> str:
    def shown(value: Any) -> str:
        text = json.dumps(value, ensure_ascii=False, default=str)
        if isinstance(value, list) and len(text) > _LONGEST_VALUE:
            return f"{text[: text.rfind(',', 0, _LONGEST_VALUE)]}, ... {len(value)} in all]"
        return text

    return ", ".join(f"{key} = {shown(value)}" for key, value in entry.items())
