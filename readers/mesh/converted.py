"""Read back the VTU of `fepost convert`, also after a viewer has cut it down or edited it."""

from dataclasses import replace
from typing import Any

import numpy as np
from pydantic import ValidationError

from readers.common.arrays import Array, Ints, rows_of
from readers.links import Links, all_links, links, lone_links
from readers.mesh.converted_loads import Cases
from readers.mesh.converted_rows import Rows, altered, table_of
from readers.mesh.description import (
    DESCRIPTION,
    Description,
    UnknownInput,
)
from readers.mesh.raw import RawMesh, as_float, as_ids, refusing_damage
from readers.model import (
    SECTION_KINDS,
    Beams,
    Model,
    Restraints,
    Results,
    Shells,
    Unknown,
)
from readers.options import ReadOptions
from readers.sections import section_table
from readers.units import Units

# What a table of other stresses must not inherit.
_RESULTS = ("stress", "beam_stress", "displacements", "rotations", "reactions", "strain_energy")


def is_converted(mesh: RawMesh) -> bool:
    return DESCRIPTION in mesh.tables


def read_model(mesh: RawMesh, options: ReadOptions) -> Model:
    """The model, whose `native` is its Results."""
    described = _description(mesh)
    if options.stress_axes not in (None, "global") or options.stress_sign == "compression-positive":
        notes: tuple[str, ...] = (
            f"{mesh.path.name} states its own axes and sign; those given were not applied to it.",
        )
    else:
        notes = ()
    if described.version == 1:
        notes += (
            f"{mesh.path.name} was converted by an earlier fepost, which kept no loads but "
            "pressure. Convert the solver's files again.",
        )
    corners = (mesh.corners >= 0).sum(axis=1)
    if (corners < 2).any():
        raise altered(mesh, "some cells are now neither shells nor beams")
    ids = Rows(mesh, np.arange(len(corners))).ids
    nodes = Rows(mesh, np.arange(len(mesh.points)), on_points=True)
    shells, beams = (Rows(mesh, np.flatnonzero(kind)) for kind in (corners > 2, corners == 2))
    cells = np.append(np.argsort(nodes.rows), -1)[mesh.corners]
    with refusing_damage(mesh.path):
        model = Model(
            mesh.files,
            f"VTU converted from {described.source_format}",
            nodes.ids,
            mesh.points[nodes.rows],
            _shells(shells, cells[shells.rows], described),
            _beams(beams, cells[beams.rows, :2], described),
            section_table(described.sections),
            sets=_sets(mesh, described, ids),
            restraints=_restraints(mesh, nodes.ids),
            case_restraints=_case_restraints(mesh, nodes.ids),
            links=_links(mesh, described, nodes),
            shell_offset=shells.floats("shell_offset") if described.has_offsets else None,
            declared_units=Units("mm", "N"),
            ignored=described.ignored,
            unknown=tuple(_unknown(entry, ids) for entry in described.unknown),
            unread_elements=described.unread_elements,
            warnings=(*described.warnings, *notes),
            doubt=described.doubt,
        )
    cases = tuple(
        map(Cases(mesh, described, model, (shells, beams, nodes)).case, described.load_cases)
    )
    no_results: dict[str, Any] = dict.fromkeys(_RESULTS)
    loads = tuple(replace(case, **no_results) for case in cases)
    return replace(model, load_cases=loads, native=Results(cases))


def _description(mesh: RawMesh) -> Description:
    try:
        described = Description.model_validate_json(mesh.tables[DESCRIPTION].tobytes())
    except ValidationError as error:
        place = ".".join(map(str, error.errors()[0]["loc"])) or "text"
        raise altered(mesh, f"by another version, or its description's {place} is off") from None
    if any(section.kind not in SECTION_KINDS for section in described.sections):
        raise altered(mesh, "a section is of an unknown kind")
    return described


def _shells(own: Rows, nodes: Ints, described: Description) -> Shells:
    reasons = np.array(described.unsupported, object)
    unsupported, thickness = (
        reasons[own.indices("unsupported", len(reasons))],
        own.floats("thickness"),
    )
    material = own.material()
    for name, values in (("thickness", thickness), ("modulus", material["modulus"])):
        unsupported[~(values > 0) & (unsupported == "")] = f"no {name}"
    poisson = own.floats("poisson")
    return Shells(own.ids, nodes, thickness, poisson=poisson, unsupported=unsupported, **material)


def _beams(own: Rows, nodes: Ints, described: Description) -> Beams:
    return Beams(
        own.ids,
        nodes,
        own.indices("section", len(described.sections)),
        own.floats("beam_up", 3),
        own.floats("beam_offset", 3),
        own.floats("beam_pinned", 2) > 0,
        **own.material(),
    )


def _table(mesh: RawMesh, name: str) -> Array:
    """An empty table is not written."""
    return mesh.tables.get(name, np.empty(0, int))


def _sets(mesh: RawMesh, described: Description, ids: Ints) -> dict[str, Ints]:
    in_sets = as_ids(mesh.path, "set_members", _table(mesh, "set_members").ravel())
    if len(in_sets) != sum(described.sets.values()):
        raise altered(mesh, "the table set_members is missing or changed")
    parts = np.split(in_sets, np.cumsum(list(described.sets.values()), dtype=int))
    named = zip(described.sets, parts, strict=False)
    return {name: part[rows_of(ids, part) >= 0] for name, part in named}


def _links(mesh: RawMesh, described: Description, nodes: Rows) -> Links:
    """A node whose partner was cut away, or was not stored, is a lone link."""
    table = table_of(mesh, "links", 3, described.links)
    reference, node = rows_of(nodes.ids, as_ids(mesh.path, "links", table[:, :2])).T
    pairs = links(reference, node, table[:, 2])
    if described.has_freedoms:
        tied = table_of(mesh, "link_freedoms", 4, described.links)[(reference >= 0) & (node >= 0)]
        pairs = replace(
            pairs, freedoms=as_ids(mesh.path, "link_freedoms", tied[:, 0]), axis=tied[:, 1:]
        )
    lone = np.setdiff1d(np.flatnonzero(nodes.floats("linked") > 0), [pairs.reference, pairs.node])
    return all_links(pairs, lone_links(lone))


def _unknown(entry: UnknownInput, ids: Ints) -> Unknown:
    kept = None if entry.elements is None else np.intersect1d(np.array(entry.elements, int), ids)
    return Unknown(entry.name, entry.place, kept)


def _case_restraints(mesh: RawMesh, node_ids: Ints) -> dict[int, Restraints]:
    pairs = as_ids(mesh.path, "case_restraints", _table(mesh, "case_restraints").ravel())
    states = {k: _restraints(mesh, node_ids, f"_{k}") for k in set(pairs[1::2].tolist())}
    return {case: states[k] for case, k in pairs.reshape(-1, 2).tolist()}


def _restraints(mesh: RawMesh, node_ids: Ints, suffix: str = "") -> Restraints:
    table = as_float(_table(mesh, f"restraints{suffix}")).reshape(-1, 5)
    node = rows_of(node_ids, as_ids(mesh.path, "restraints", table[:, 0]))
    table, node = table[node >= 0], node[node >= 0]
    return Restraints(node, table[:, 1:4], table[:, 4] > 0)
