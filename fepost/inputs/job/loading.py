"""Read and validate a job file; a refusal names the line and the cure."""

import tomllib
from collections.abc import Iterable
from difflib import get_close_matches
from pathlib import Path
from typing import Any

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from fepost.inputs.job.document import Document, plain_key
from fepost.inputs.job.schema import FORMAT_VERSION, TABLES, Entry, Job
from readers.common.errors import InputError
from readers.common.text import read_bytes, read_text
from readers.units import parse_units

LARGEST_BYTES = 16 << 20
DEEPEST = 8
_FAULTS_SHOWN = 5


def load_job(path: Path) -> tuple[Job, Document]:
    if read_bytes(path, 1, LARGEST_BYTES):
        raise InputError(
            f"{path}: a job file has at most {LARGEST_BYTES >> 20} MB. Check the name, or select "
            'by sets and ranges such as "100-199".'
        )
    text = read_text(path).removesuffix("\x1a")
    document = Document(path, text, _parse(path, text))
    version = document.tables.get("format")
    if isinstance(version, int) and version > FORMAT_VERSION:
        raise InputError(
            f"{document.place(key='format')}: this fepost reads formats up to {FORMAT_VERSION}. "
            "Upgrade fepost."
        )
    try:
        job = Job.model_validate(document.tables)
    except ValidationError as error:
        # A misspelt key also shows as a missing one; the spelling is the cause.
        faults = sorted(error.errors(), key=lambda fault: fault["type"] != "extra_forbidden")
        described = dict(_described(document, fault) for fault in faults[:_FAULTS_SHOWN])
        raise InputError("\n".join(f"{at}: {text}" for at, text in described.items())) from None
    if job.units:
        try:
            parse_units(job.units)
        except InputError as error:
            raise InputError(f"{document.place(key='units')}: {error}") from None
    return job, document


def _parse(path: Path, text: str) -> dict[str, Any]:
    try:
        return dict(_with_plain_keys(_as_toml(text), DEEPEST))
    except RecursionError:
        raise InputError(
            f"{path}: lists and tables nest more than {DEEPEST} deep. No key needs that; check "
            "the brackets."
        ) from None
    except ValueError as error:
        raise InputError(
            f'{path}: no valid TOML: {error}. Put text in quotes, as in units = "mm,N", '
            "write decimals with a point, and give each key once."
        ) from None


def _as_toml(text: str) -> dict[str, Any]:
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError:  # text that went through a mail or a word processor
        return tomllib.loads(text.translate(str.maketrans("\xa0“”‘’", " \"\"''")))


def _with_plain_keys(value: Any, depth: int) -> Any:
    if depth < 0:
        raise RecursionError
    if isinstance(value, list):
        return [_with_plain_keys(item, depth - 1) for item in value]
    if not isinstance(value, dict):
        return value
    plain: dict[str, Any] = {}
    for key, item in value.items():
        if plain_key(key) in plain:
            raise ValueError(f"{key} is there in two spellings")
        plain[plain_key(key)] = _with_plain_keys(item, depth - 1)
    return plain


def _described(document: Document, fault: ErrorDetails) -> tuple[str, str]:
    location = fault["loc"]
    table = str(location[0]) if location[0] in TABLES else None
    inside = location[1:] if table else location
    index = inside[0] if inside and isinstance(inside[0], int) else 0
    key = next((part for part in inside if isinstance(part, str)), None)
    place = document.place(table, index, key)
    if fault["type"] == "extra_forbidden":
        if table is None and isinstance(fault["input"], list | dict):
            place = document.place(key)
        if table and key in _keys(Job):
            return place, "this key belongs at the top of the file, above the first table."
        return place, unknown_key(str(key), _keys(TABLES[table] if table else Job))
    if fault["type"] == "missing":
        return place, "this key is missing. Add it."
    if fault["type"] == "model_type":
        return place, "this must be a table with keys. `fepost job` writes examples."
    if fault["type"] == "value_error":
        return place, f"{fault['ctx']['error']}."
    return place, f"{fault['msg'].replace('Input', 'the value')}; it is {fault['input']!r:.60}."


def _keys(entry: type[Entry]) -> list[str]:
    return [field.alias or name for name, field in entry.model_fields.items()]


def unknown_key(key: str, known: Iterable[str]) -> str:
    names = list(known)
    if close := get_close_matches(key, names, 1, 0.55):
        return f"unknown key {key}. Did you mean {close[0]}?"
    return f"unknown key {key}. Choose from {', '.join(names)}."
