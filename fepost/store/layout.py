"""The names and the version of `results.h5`, and how a column is held in it.

Any change here or in a stored table needs a new FORMAT_VERSION, and `Run` must go on reading
every earlier one.
"""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import h5py
import numpy as np
from numpy.typing import NDArray

from fepost.common.text_codes import factorise

RESULTS_FILE = "results.h5"
FORMAT_NAME = "fepost results"
FORMAT_VERSION = 1
TEXTS = ".texts"  # a column of text holds codes; this sibling holds the list of texts


@dataclass(frozen=True)
class Case:
    """A load case that was checked."""

    id: int  # the solver's number, or the combination's
    label: str
    load_type: str | None
    allowables: Mapping[str, float]  # by rule
    yield_allowable: float


def write_json(group: h5py.Group, name: str, value: Any) -> None:
    group[name] = np.frombuffer(json.dumps(value).encode(), np.uint8)


def read_json(group: h5py.Group, name: str) -> Any:
    return json.loads(group[name][()].tobytes())


def write_texts(group: h5py.Group, name: str, texts: list[str], like: NDArray[Any]) -> None:
    write_json(group, name + TEXTS, {"texts": texts, "free": like.dtype == object})


def write_columns(group: h5py.Group, columns: Mapping[str, NDArray[Any]]) -> None:
    for name, values in columns.items():
        if values.dtype.kind in "UO":
            codes, texts = factorise(values)
            group[name] = codes.astype(np.min_scalar_type(len(texts)))
            write_texts(group, name, texts, values)
        else:
            group[name] = values


def read_column(group: h5py.Group, name: str, rows: Any = ()) -> NDArray[Any]:
    values = group[name][rows]
    if name + TEXTS not in group:
        return values
    listed = read_json(group, name + TEXTS)
    return np.array(listed["texts"], object if listed["free"] else str)[values]


def read_columns(group: h5py.Group, rows: Any = ()) -> dict[str, NDArray[Any]]:
    """Every column of a group and of its subgroups, in some rows."""
    columns: dict[str, NDArray[Any]] = {}
    for name, item in group.items():
        if isinstance(item, h5py.Group):
            columns |= {f"{name}/{key}": v for key, v in read_columns(item, rows).items()}
        elif not name.endswith(TEXTS):
            columns[name] = read_column(group, name, rows)
    return columns
