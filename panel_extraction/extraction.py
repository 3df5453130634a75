"""What other packages call."""

import numpy as np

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
    return find_structure(model, overrides)[0]


def extract_members(
    model: Model, overrides: Overrides = _NO_OVERRIDES
) -> tuple[Structure, Members]:
    """The same, with what the rules on whole members need."""
    structure, framing = find_structure(model, overrides)
    bars, left_out = framing.bars, structure.elements.role == "excluded"
    shells, beams = np.split(left_out, [len(model.shells)])
    wanted = ~np.append(beams, False)[bars.beam]
    wanted &= np.append(framing.regions.having(~shells), True)[bars.web]
    return structure, member_tables(framing, structure.shells.panel, wanted)
