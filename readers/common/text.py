"""Text files as editors save them: any byte-order mark, UTF-16, or a Windows code page."""

import codecs
from collections.abc import Sequence
from pathlib import Path

from readers.common.errors import InputError


def read_bytes(path: Path, limit: int = -1, start: int = 0) -> bytes:
    try:
        with path.open("rb") as file:
            if start:
                file.seek(start)
            return file.read(limit)
    except OSError as error:
        reason = "it is a folder" if path.is_dir() else error.strerror
        raise InputError(
            f"{path}: cannot be read ({reason}). Check the name, and close any program that "
            "holds the file."
        ) from error


def as_ascii_superset(data: bytes) -> bytes:
    """The bytes without a byte-order mark, and as UTF-8 if they were UTF-16 or UTF-32."""
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return data.decode("utf-32", "replace").encode()
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16", "replace").encode()
    even, odd = data[0:400:2], data[1:400:2]
    for zeros, letters, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if len(zeros) > 1 and zeros.count(0) > 0.7 * len(zeros) and 0 not in letters:
            return data.decode(encoding, "replace").encode()
    return data.removeprefix(codecs.BOM_UTF8)


def decode(data: bytes) -> str:
    """UTF-8 where the bytes are valid as such, else the Western Windows code page."""
    try:
        return data.decode()
    except UnicodeDecodeError:
        return data.decode("cp1252", "replace")


def printable(text: str) -> str:
    """With blanks for line ends, and for whatever else would steer a terminal."""
    return "".join(character if character.isprintable() else " " for character in text)


def first_few(items: Sequence[object], most: int) -> str:
    return ", ".join(map(str, items[:most])) + ", ..." * (len(items) > most)


def read_text(path: Path) -> str:
    """The file's text, with every kind of line end as a newline."""
    return decode(as_ascii_superset(read_bytes(path))).replace("\r\n", "\n").replace("\r", "\n")
