"""The names and the version of `results.h5`, and how a column is held in it.

Any change of a stored name needs a new FORMAT_VERSION, and `Run` must go on reading every earlier
one. A field may be renamed freely: write "stored=field" in _NAMES.
"""

import json
from collections.abc import Mapping
from typing import Any

import h5py
import numpy as np

from fepost.common.text_codes import factorise
from fepost.rules.interface import Loads
from fepost.s21.corrosion import Corrosion
from fepost.s21.requirements.table import Kind, Marks, Rows
from fepost.s21.yielding import YieldResults
from fepost.store.records import Case, PanelResults, PointLoads, Supports
from panel_extraction import structure
from readers.common.arrays import Array, Record, Table
from readers.model import Beams, Sections, Shells
from readers.sections import Section

RESULTS_FILE = "results.h5"
FORMAT_NAME = "fepost results"
FORMAT_VERSION = 2  # 1 lacks the requirements, supports, point loads and some columns
TEXTS = ".texts"  # a column of text holds codes; this sibling holds the list of texts

OWN = "own/"  # the subgroup of a rule's own columns

_NAMES: dict[type, str] = {
    Case: "id label load_type allowables yield_allowable",
    Shells: "ids nodes thickness modulus poisson yield_stress property_id material_id unsupported",
    Beams: "ids nodes section up offset pinned modulus yield_stress property_id material_id",
    Sections: """kind name height web_thickness flange_width flange_thickness area inertia
        lateral_inertia foot_width origin doubt lumping thickened corrosion""",
    structure.Structure: "shells beams panels rectangles members=shares stiffeners findings",
    structure.Elements: "panel role reason",
    structure.Panels: "element elements role shape centre area reason remark",
    structure.Rectangles: """panel name model a b t yield_stress modulus centre x_axis normal
        regular long_edges short_edges rigid_girders radius single_field axis_along_a
        beside_opening unmeshed_opening field field_width""",
    structure.ShellShares: "rectangle shell area",
    structure.EdgeStiffeners: """rectangle edge element profile hw tw bf tf df b1 b2 inside_trough
        span tripping_span ends side yield_stress reason source""",
    structure.Findings: "kind element place message",
    Loads: "sigma_x sigma_x_mean sigma_y psi_x psi_y tau pressure field_sigma_x field_sigma_y",
    PanelResults: """eta_plate eta_overall eta_stiffener eta severity status mode reason violation
        rectangle case allowable""",
    YieldResults: "stress utilisation case status",
    Kind: "clause name unit formula reading at_most is_thickness terms",
    Rows: "kind element case actual required status reason terms",
    Marks: "row target",
    Corrosion: "addition renewal",
    Supports: "node direction is_rotation is_spring",
    PointLoads: "case place force",
}

# The columns that format 1 lacks, with the value that stands for each.
_LATER: dict[type, dict[str, Any]] = {
    Sections: {name: Section._field_defaults[name] for name in Section._fields[9:]},
    structure.EdgeStiffeners: {"source": ""},
}


def fields_by_name(kind: type) -> dict[str, str]:
    """For each name in the file, the field of the record that it holds."""
    return {entry.split("=")[0]: entry.split("=")[-1] for entry in _NAMES[kind].split()}


def stored(record: Any) -> dict[str, Any]:
    """A record's fields under their names in the file."""
    kind = next(base for base in type(record).__mro__ if base in _NAMES)
    return {name: getattr(record, field) for name, field in fields_by_name(kind).items()}


def restored(kind: type[Record], columns: Mapping[str, Any], **others: Any) -> Record:
    for name, value in _LATER.get(kind, {}).items():
        rows = len(next(iter(columns.values())))
        columns = {name: np.full(rows, value, object if value == "" else None), **columns}
    return kind(**{field: columns[name] for name, field in fields_by_name(kind).items()}, **others)


def write_json(group: h5py.Group, name: str, value: Any) -> None:
    group[name] = np.frombuffer(json.dumps(value).encode(), np.uint8)


def read_json(group: h5py.Group, name: str) -> Any:
    return json.loads(group[name][()].tobytes())


def write_texts(group: h5py.Group, name: str, texts: list[str], like: Array) -> None:
    write_json(group, name + TEXTS, {"texts": texts, "free": like.dtype == object})


def write_columns(group: h5py.Group, columns: Table) -> None:
    for name, values in columns.items():
        if values.dtype.kind in "UO":
            codes, texts = factorise(values)
            group[name] = codes.astype(np.min_scalar_type(len(texts)))
            write_texts(group, name, texts, values)
        else:
            group[name] = values


def read_column(group: h5py.Group, name: str, rows: Any = ()) -> Array:
    values = group[name][rows]
    if name + TEXTS not in group:
        return values
    listed = read_json(group, name + TEXTS)
    return np.array(listed["texts"], object if listed["free"] else str)[values]


def read_columns(group: h5py.Group, rows: Any = ()) -> Table:
    """Every column of a group and of its subgroups, in some rows."""
    columns: Table = {}
    for name, item in group.items():
        if isinstance(item, h5py.Group):
            columns |= {f"{name}/{key}": v for key, v in read_columns(item, rows).items()}
        elif not name.endswith(TEXTS):
            columns[name] = read_column(group, name, rows)
    return columns
