"""The commands of a .cdb archive, each with the lines of numbers under it."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import NoReturn

import numpy as np

from readers.common.errors import InputError
from readers.common.scanning import Characters, character_rows
from readers.common.text import read_text

WRITE_AGAIN = "Write the model with CDWRITE,DB, or give the .rst file alone."
PRESSURE_LIST = "SFE LIST"

_COMMAND = re.compile(r"\n[ \t]*([A-Za-z/*_~].*)")
_COMMENT = re.compile(r"!.*")
_FORMAT_ITEM = re.compile(r"(\d{0,2})\(?P?[IEGFA]([1-9]\d?)(?:\.\d+(?:E\d)?)?")
_PRESSURE_RUN = re.compile(
    r"(?:\nSFE, *\d+, *\d+,PRES,[012],R5\.0 *\n(?: +[-+.\dE]+){4} *(?=\n))++"
)
_LARGEST_VALUE = 1e30


@dataclass(slots=True)
class Command:
    name: str  # in capitals, as the fields are
    fields: list[str]
    data: str
    path: Path
    line: int
    parameters: dict[str, float]

    def word(self, index: int) -> str:
        return self.fields[index] if index < len(self.fields) else ""

    def value(self, text: str, default: float = 0.0) -> float:
        """NaN for what is neither a number nor a parameter with one."""
        try:
            value = float(text.replace("D", "E")) if text.strip() else default
        except ValueError:
            value = self.parameters.get(text, np.nan)
        return value if abs(value) < _LARGEST_VALUE else np.nan

    def number(self, index: int, default: float = 0.0) -> float:
        if np.isnan(value := self.value(self.word(index), default)):
            self.refuse(f"has {self.word(index)[:40]!r} where a number belongs. {WRITE_AGAIN}")
        return value

    def numbers(self, first: int) -> list[float]:
        return [self.number(index) for index in range(first, len(self.fields))]

    def whole(self, index: int) -> int:
        return int(np.clip(self.number(index), -(2**31), 2**31))

    def block(self, formats: int = 1) -> tuple[list[int], Characters]:
        """The widths of the columns by the Fortran format, and the lines under the formats."""
        *heads, body = [*self.data.lstrip().split("\n", formats), *[""] * formats][: formats + 1]
        items = _FORMAT_ITEM.findall(heads[0].upper())
        widths = [int(width) for count, width in items for _ in range(int(count or 1))]
        if not heads[0].startswith("(") or not 0 < sum(widths) < 1000:
            self.refuse(f"has no format line under it. {WRITE_AGAIN}")
        rows = character_rows(body.rstrip().encode("ascii", "replace") + b"\n", sum(widths))
        return widths, rows[rows.max(axis=1) > 32]

    def refuse(self, problem: str) -> NoReturn:
        raise InputError(f"{self.path}, line {self.line}: {self.name[:40]} {problem}")


def split_columns(rows: Characters, widths: list[int]) -> list[Characters]:
    return np.split(rows, np.cumsum(widths)[:-1], axis=1)


def without_end_mark(rows: Characters) -> tuple[Characters, bool]:
    """The rows before a last one that reads -1, and whether there is such a row."""
    is_closed = len(rows) > 0 and rows[-1].tobytes().split()[:1] == [b"-1"]
    return (rows[:-1] if is_closed else rows), is_closed


def _as_list(run: re.Match[str]) -> str:
    """A run of SFE commands as one, with seven numbers for each and as many lines as before."""
    numbers = run[0].replace("SFE,", "").replace(",PRES,", " ").replace(",R5.0", "")
    return f"\n{PRESSURE_LIST}\n" + numbers[1:].replace(",", " ").replace("\n", " ", 1)


def read_commands(path: Path) -> Iterator[Command]:
    parts = _COMMAND.split(_PRESSURE_RUN.sub(_as_list, "\n" + _COMMENT.sub("", read_text(path))))
    parameters: dict[str, float] = {}
    line = parts[0].count("\n")
    for text, data in zip(parts[1::2], parts[2::2], strict=True):
        line += 1
        name, *fields = [field.strip() for field in text.upper().rstrip(", \t").split(",")]
        if "=" in name:
            name, fields = "*SET", [part.strip() for part in name.split("=")]
        command = Command(name, fields, data, path, line, parameters)
        if name == "*SET":
            parameters[command.word(0)] = command.value(command.word(1), np.nan)
        else:
            yield command
        line += data.count("\n")
