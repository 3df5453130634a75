"""What other packages call."""

import numpy as np

from panel_extraction.framing.framing import Framing
from panel_extraction.joints.tracing import (
    JoinedStructure,
    for_pieces,
    members_traced_back,
    traced_back,
)
from panel_extraction.joints.welding import weld
from panel_extraction.overrides import Overrides
from panel_extraction.results.members import Members, member_tables
from panel_extraction.stages import find_structure
from panel_extraction.structure import Structure
from readers.model import Model

_NO_OVERRIDES = Overrides()


def extract(model: Model, overrides: Overrides = _NO_OVERRIDES) -> Structure:
    """Find the panels and stiffeners of a model in mm and N/mm².

    Raises InputError for an override that has no effect.
    """
    return _joined(model, overrides)[0]


def extract_members(
    model: Model, overrides: Overrides = _NO_OVERRIDES
) -> tuple[Structure, Members]:
    """The same, with what the rules on whole members need."""
    structure, framing = _joined(model, overrides)
    if not isinstance(structure, JoinedStructure):
        return structure, _members(structure, framing)
    members = _members(structure.of_welded, framing)
    return structure, members_traced_back(model, structure, members)


def _joined(model: Model, overrides: Overrides) -> tuple[Structure, Framing]:
    if (welded := weld(model)) is None:
        return find_structure(model, overrides)
    found, framing = find_structure(welded.model, for_pieces(overrides, welded))
    return traced_back(model, welded, found, framing.regions), framing


def _members(structure: Structure, framing: Framing) -> Members:
    bars = framing.bars
    wanted = ~np.append(structure.beams.role == "excluded", False)[bars.beam]
    wanted &= np.append(framing.regions.having(structure.shells.role != "excluded"), True)[bars.web]
    return member_tables(framing, structure.shells.panel, wanted)
