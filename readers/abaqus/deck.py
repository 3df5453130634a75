"""An .inp deck as a `Model`."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path

import numpy as np

from readers.abaqus.axes import read_node_axes
from readers.abaqus.beams import read_beams
from readers.abaqus.bodies import Bodies
from readers.abaqus.built_up import BeamParts, join_built_up, single_parts
from readers.abaqus.constraints import read_links
from readers.abaqus.dialect import is_for_abaqus, misread_by_calculix
from readers.abaqus.elements import BEAM_NODES, SHELL_NODES
from readers.abaqus.keywords import Block, read_blocks
from readers.abaqus.loads import Loading
from readers.abaqus.materials import read_materials
from readers.abaqus.mesh import Mesh, read_mesh
from readers.abaqus.normals import Normals
from readers.abaqus.scopes import split_scopes
from readers.abaqus.screening import screen
from readers.abaqus.shells import ShellDetails, read_shells
from readers.abaqus.steps import STATIC, Step, read_steps
from readers.abaqus.supports import read_restraints
from readers.abaqus.surfaces import Surfaces
from readers.abaqus.unknowns import Solver, Unknowns
from readers.abaqus.unread_keywords import GENERATORS, PASSED_OVER
from readers.abaqus.vocabulary import SETS
from readers.common.arrays import Floats, Ints
from readers.common.errors import InputError
from readers.model import Model, Unknown


@dataclass(frozen=True, eq=False)
class Deck:
    """`Model.native`: what the result readers need of the deck."""

    steps: list[Step]
    loading: Loading
    shells: ShellDetails
    beam_parts: BeamParts
    node_axes: tuple[Ints, Floats]  # the nodes under a *TRANSFORM, and their axes
    element_ids: Ints  # of every element, read or not, ascending
    instances: dict[str, tuple[Ints, Ints]]  # name in capitals -> own element numbers, and ids
    misread: Callable[[Solver], tuple[Unknown, ...]]  # what that solver reads otherwise


def read_deck(path: Path) -> Model:
    blocks, files = read_blocks(path)
    for block in blocks:
        if block.keyword in GENERATORS:
            block.refuse("is not read. Export a deck that lists every node and element.")
    outside, steps = read_steps(blocks)
    late_sets = {id(block): block for step in steps for block in step.each(*SETS)}
    mesh = read_mesh(split_scopes([*outside, *late_sets.values()]))
    if len(mesh.type_of) == 0:
        raise InputError(f"{path}: the deck has no elements. Give the deck that was solved.")
    ids, id_step = mesh.element_ids()
    shell_rows, beam_rows = (
        rows[np.argsort(ids[rows], kind="stable")]
        for rows in (np.flatnonzero(mesh.node_counts(t)) for t in (SHELL_NODES, BEAM_NODES))
    )
    materials = read_materials(blocks)
    shells, details = read_shells(mesh, shell_rows, ids[shell_rows], materials)
    normals, for_abaqus = Normals(mesh), is_for_abaqus(blocks)
    normals.screen_shells(shell_rows, shells)
    elements, shapes, first_axes = read_beams(
        mesh, beam_rows, ids[beam_rows], materials, normals, len(details.orientations), for_abaqus
    )
    beams, sections, parts = elements, shapes, single_parts(elements)
    if any({"OFFSET1", "OFFSET2"} & block.parameters.keys() for block in blocks):
        beams, sections, parts = join_built_up(beams, sections, mesh.points)
    bodies = Bodies(mesh, shell_rows, shells, beam_rows, elements, shapes, first_axes, parts)
    surfaces = Surfaces(mesh)
    node_axes = read_node_axes(mesh)
    links, pressing = read_links(bodies, surfaces, node_axes)
    loading = Loading(bodies, surfaces, node_axes, blocks, outside, steps, pressing)
    solver: Solver | None = "Abaqus" if for_abaqus or loading.needs_abaqus else None
    solvers: list[Solver] = [solver] if solver else ["Abaqus", "CalculiX"]
    material_id, read_ids = np.zeros((2, len(ids)), int)
    material_id[shell_rows], read_ids[shell_rows] = shells.material_id, shells.ids
    material_id[beam_rows], read_ids[beam_rows] = elements.material_id, beams.ids[parts.beam]
    deciding = _before_the_last_case(blocks, steps)
    screen(mesh, deciding, materials, material_id)
    harmless = Counter(b.title for b in blocks if b.keyword in PASSED_OVER)
    unread, ignored = mesh.others()
    held = read_restraints(mesh, outside, steps, node_axes, solvers)
    return Model(
        files=files,
        format="Abaqus or CalculiX input deck",
        node_ids=mesh.node_ids(),
        points=mesh.points,
        shells=shells,
        beams=beams,
        sections=sections,
        sets=_sets(mesh, blocks, ids, np.append(shells.ids, beams.ids)),
        restraints=held.common,
        case_restraints=held.by_case,
        links=links,
        shell_offset=details.mid_plane(shells.thickness),
        load_cases=tuple(
            loading.case(number, solver)
            for number, step in enumerate(steps, 1)
            if step.procedure == STATIC
        ),
        ignored=ignored | harmless,
        unknown=(*mesh.unknowns.listed(read_ids), *loading.unknown),
        unread_elements=unread,
        warnings=(
            *_mesh_warnings(mesh, id_step, details),
            *_built_up_warning(len(parts.ids) - len(beams)),
        ),
        native=Deck(
            *(steps, loading, details, parts, node_axes, np.sort(ids), mesh.numbering(ids)),
            misread=cache(partial(_misread, deciding, mesh.unknowns, read_ids)),
        ),
    )


def _before_the_last_case(blocks: list[Block], steps: list[Step]) -> list[Block]:
    """Without what stands in the steps after the last static one, and so changes no load case."""
    last = max((step.number for step in steps if step.procedure == STATIC), default=np.inf)
    late = {id(block) for step in steps if step.number > last for block in step.blocks}
    return [block for block in blocks if id(block) not in late or block.keyword in SETS]


def _misread(
    blocks: list[Block], unknowns: Unknowns, ids: Ints, solver: Solver
) -> tuple[Unknown, ...]:
    skipped = misread_by_calculix(blocks) if solver == "CalculiX" else ()
    return (*unknowns.listed(ids, solver), *skipped)


def _sets(mesh: Mesh, blocks: list[Block], ids: Ints, read: Ints) -> dict[str, Ints]:
    """Under their names as first written, without those that Abaqus/CAE made for itself."""
    names = (b.parameters[key] for b in blocks for key in ("ELSET", "NAME") if key in b.parameters)
    written = {name.upper(): name for name in reversed(list(names))}
    is_read = np.isin(ids, read)
    return {
        f"{written[scope.name]}.{written[name]}" if scope.name else written[name]: np.sort(held)
        for scope in mesh.scopes
        for name, rows in scope.sets["element"].items()
        if not name.startswith("_") and len(held := ids[rows[is_read[rows]]])
    }


def _mesh_warnings(mesh: Mesh, id_step: int, details: ShellDetails) -> list[str]:
    warnings = []
    if id_step:
        added = [
            f"{scope.name or 'the assembly'} +{id_step * index}"
            for index, scope in enumerate(mesh.scopes)
            if len(scope.ids["element"])
        ]
        warnings.append(
            f"The instances share element numbers, so each adds {id_step} more to its own: "
            f"{', '.join(added[:6])}{', ...' if len(added) > 6 else ''}."
        )
    if count := np.count_nonzero(details.offset):
        warnings.append(
            f"{count} shells are offset from their nodes. Their stresses are those of the "
            "mid-plane, but panels and web heights are measured between the nodes."
        )
    return warnings


def _built_up_warning(count: int) -> list[str]:
    text = f"{count} offset rectangular beams are read as parts of the beams on the same nodes."
    return [text] if count else []
