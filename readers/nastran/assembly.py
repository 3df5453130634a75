"""Bulk data and subcases to a `Model`."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from readers.common.arrays import Floats, rows_of
from readers.common.errors import InputError
from readers.common.threads import both
from readers.model import LoadCase, Model
from readers.nastran import cautions, supports
from readers.nastran.beams import BEAM_CARDS, read_beams
from readers.nastran.cards import Bulk, ascending
from readers.nastran.case_control import Subcase
from readers.nastran.grids import Grids, read_grids
from readers.nastran.links import UNREAD_ELEMENTS, read_links
from readers.nastran.load_sets import Mesh
from readers.nastran.loads import Loads
from readers.nastran.materials import read_materials
from readers.nastran.shells import SHELL_CARDS, ShellOutput, read_shells


@dataclass(frozen=True, eq=False)
class Native:
    """What the result readers need to know of a Nastran model."""

    grids: Grids
    shells: ShellOutput
    beam_weights: Floats
    loads: Loads
    subcases: Sequence[Subcase]


def assemble(
    bulk: Bulk,
    subcases: Sequence[Subcase],
    files: Sequence[Path],
    file_format: str,
    property_names: Mapping[int, str] | None = None,
) -> Model:
    counts = {name: len(cards) for name, cards in bulk.tables.items()} | dict(bulk.undecoded)
    if counts.keys().isdisjoint([*SHELL_CARDS, *BEAM_CARDS, *UNREAD_ELEMENTS]):
        raise InputError(
            f"{bulk.path}: there are no elements in this file. Give the main deck, with all that "
            "it includes."
        )
    grids, materials = read_grids(bulk), read_materials(bulk)
    plating, read = both(
        lambda: read_shells(bulk, grids, materials),
        lambda: read_beams(bulk, grids, materials, property_names or {}),
    )
    shells, output = plating
    if (rows_of(shells.ids, read.beams.ids) >= 0).any():
        tables = bulk.present([*SHELL_CARDS, *BEAM_CARDS])
        ascending(tables, np.concatenate([cards.ids(0) for cards in tables]))
    loads = Loads(Mesh(bulk, grids, shells, read), subcases)
    cases = [loads.case(subcase) for subcase in subcases]
    unmixed = (case for case in subcases if len({of.constraint_set for of, _ in case.parts}) == 1)
    sets = {case.id: case.parts[0][0].constraint_set for case in unmixed}
    held = supports.read_restraints(bulk, grids, sets)
    # A SUBCOM of unlike supports has none of its own, so its parts must tell.
    cases = [
        case
        if case.id in sets
        else replace(case, parts=tuple((factor, LoadCase(of.id)) for of, factor in subcase.parts))
        for case, subcase in zip(cases, subcases, strict=True)
    ]
    return Model(
        tuple(dict.fromkeys(files)),
        file_format,
        grids.ids,
        grids.points,
        shells,
        read.beams,
        read.sections,
        restraints=held.common,
        case_restraints=held.by_case,
        links=read_links(bulk, grids),
        shell_offset=output.offset,
        load_cases=tuple(cases),
        unread_elements={name: counts[name] for name in UNREAD_ELEMENTS if name in counts},
        warnings=(
            *materials.warnings,
            *read.warnings,
            *cautions.unknown_pressures(cases),
            *cautions.unloaded_subcases(subcases, loads.sets),
            *cautions.stray_loads(loads.sets.strays),
        ),
        native=Native(grids, output, read.stress_weights, loads, subcases),
    )
