"""Abaqus and CalculiX: the .inp deck, and results in .frd, .dat and .fil files."""

from pathlib import Path

from readers.abaqus.detection import file_kind
from readers.common.errors import InputError
from readers.common.text import read_bytes
from readers.formats import HEAD_BYTES, Content
from readers.model import Model, Results
from readers.options import ReadOptions


def identify(path: Path, head: bytes) -> Content | None:
    kind = file_kind(path, head)
    return None if kind is None else "model" if kind == "inp" else "results"


def read_model(path: Path, options: ReadOptions) -> Model:
    from readers.abaqus.deck import read_deck

    return read_deck(path)


def read_results(path: Path, model: Model, options: ReadOptions) -> Results:
    from readers.abaqus.dat import read_dat
    from readers.abaqus.deck import Deck
    from readers.abaqus.fil import read_fil
    from readers.abaqus.frd import read_frd

    if not isinstance(model.native, Deck):
        raise InputError(
            f"{path}: these are results of Abaqus or CalculiX, but {model.files[0].name} is no "
            ".inp deck. Give the deck that was solved."
        )
    kind = file_kind(path, read_bytes(path, HEAD_BYTES))
    read = read_frd if kind == "frd" else read_dat if kind == "dat" else read_fil
    return read(path, model, model.native)
