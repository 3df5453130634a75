"""Sort all that a model's file holds into the understood, the harmless and the unknown."""

from collections.abc import Iterator
from dataclasses import replace
from typing import cast

import numpy as np

from readers.links import all_links, lone_links
from readers.model import Model, Unknown
from readers.nastran.assembly import Native
from readers.nastran.cards import Bulk
from readers.nastran.element_mass import NSM_CARDS
from readers.nastran.links import UNREAD_ELEMENTS
from readers.nastran.load_cards import LOAD_CARDS
from readers.nastran.shells import LAMINATE_CARDS
from readers.nastran.vetting import connections
from readers.nastran.vetting.card_names import CHANGES, HARMLESS, RIVALS
from readers.nastran.vetting.control import Settings
from readers.nastran.vetting.fields import LAYOUTS, unknown_fields
from readers.nastran.vetting.glue import GLUE_CARDS, read_glue
from readers.nastran.vetting.materials import odd_materials
from readers.nastran.vetting.parameters import PARAMETER_CARDS, parameters_in, unknown_parameter
from readers.nastran.vetting.properties import odd_properties
from readers.nastran.vetting.reach import touched

# The fields of laminates and unread elements need no check: neither is ever assessed.
READ_CARDS = frozenset([*LAYOUTS, *LOAD_CARDS, *LAMINATE_CARDS, *UNREAD_ELEMENTS])


def vetted(model: Model, bulk: Bulk, settings: Settings) -> Model:
    """The model with its `unknown` and `ignored`, and with links where those store energy."""
    grids = cast(Native, model.native).grids
    counts = {name: len(cards) for name, cards in bulk.tables.items()} | dict(bulk.undecoded)
    # The loads answer for the OP2's table GEOM3.
    unread = sorted(name for name in counts.keys() - READ_CARDS if not name.startswith("GEOM3"))
    found = [*settings.unknown]
    for parameter in (*settings.parameters, *parameters_in(bulk)):
        found += unknown_parameter(parameter)
    for name in unread:
        found += _unread_card(model, bulk, name)
    # A binary file's grids hold the values of its GRDSET already. The loads answer for the rest.
    lost = (bulk.undecoded.keys() & LAYOUTS.keys()) - {"GRDSET", "DEFORM", "CMASS3", "CMASS4"}
    lost -= {*NSM_CARDS}
    found += [Unknown(name, str(bulk.path)) for name in sorted(lost)]
    for cards in bulk.present(LAYOUTS):
        found += unknown_fields(model, cards)
    chosen = settings.equation_sets
    sets = [chosen[case.id] for case in model.load_cases if case.id in chosen]
    found += connections.idle_equations(model, bulk, grids, sets)
    found += connections.unread_supports(model, bulk)
    found += [*odd_properties(model, bulk), *odd_materials(model, bulk)]

    joined = [connections.matrix_nodes(cards, grids) for cards in bulk.present(["DMIG"])]
    commands, glue_sets = settings.contact, settings.glue_sets
    selected = {glue_sets.get(case.id, 0) for case in model.load_cases}
    if (glue := read_glue(model, bulk, selected) if commands else None) is not None:
        model = replace(model, links=all_links(model.links, glue))
        unread = [name for name in unread if name not in GLUE_CARDS]
        commands = [entry for entry in commands if entry.name not in GLUE_CARDS]
    pairs = [name for name in unread if name in connections.CONTACT_PAIRS]
    if contact := [*(Unknown(name, _place(bulk, name)) for name in pairs), *commands]:
        elements = connections.in_contact(model, bulk)
        if elements is None or len(elements):
            found += [entry._replace(elements=elements) for entry in contact]
        if elements is not None:
            joined.append(connections.corners_of(model, elements))
    unknown = _merged([*model.unknown, *found])
    reported = {entry.name for entry in unknown}
    return replace(
        model,
        links=all_links(model.links, *map(lone_links, joined)) if joined else model.links,
        ignored={name: counts[name] for name in unread if name not in reported},
        unknown=unknown,
    )


def _place(bulk: Bulk, name: str) -> str:
    return bulk.tables[name].place(0) if name in bulk.tables else str(bulk.path)


def _unread_card(model: Model, bulk: Bulk, name: str) -> Iterator[Unknown]:
    elsewhere = (PARAMETER_CARDS, connections.CONTACT_PAIRS, connections.CONTACT_REGIONS)
    if name in HARMLESS or any(name in group for group in elsewhere):
        return
    if name in bulk.tables and bulk[name].is_legible and (target := (CHANGES | RIVALS).get(name)):
        yield from touched(model, bulk[name], np.arange(len(bulk[name])), name, target)
    elif name not in RIVALS:
        yield Unknown(name, _place(bulk, name))


def _merged(found: list[Unknown]) -> tuple[Unknown, ...]:
    """One entry for each name, at its first place, which is given without its folder."""
    merged: dict[str, Unknown] = {}
    for entry in found:
        first = merged.setdefault(entry.name, entry)
        if first.elements is None or entry.elements is None:
            merged[entry.name] = first._replace(elements=None)
        else:
            merged[entry.name] = first._replace(elements=np.union1d(first.elements, entry.elements))
    return tuple(
        entry._replace(place=entry.place.replace("\\", "/").rpartition("/")[2])
        for entry in merged.values()
    )
