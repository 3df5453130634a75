"""What keeps results from passing, though they can still fail."""

import numpy as np

from fepost.loading.equilibrium import Balance
from fepost.loading.findings import VIOLATED
from panel_extraction.joints.tracing import JoinedStructure
from panel_extraction.structure import Structure
from readers.common.arrays import Bools, Notes, no_notes, with_reasons
from readers.common.groups import marked
from readers.model import Model, Unknown


def not_understood(entry: Unknown) -> str:
    return f"{entry.name} is not understood"


def model_doubt(model: Model) -> str:
    """What casts doubt on all of it."""
    general = (not_understood(entry) for entry in model.unknown if entry.elements is None)
    return model.doubt or next(general, "")


def case_doubt(balance: Balance) -> str:
    violated = balance.finding.state == VIOLATED
    return "the results are not in equilibrium with the loads" * violated


def is_doubted(model: Model) -> Bools:
    """The shells, then the beams, that something unknown touches in particular."""
    touched = [entry.elements for entry in model.unknown if entry.elements is not None]
    return np.isin(model.element_ids, np.concatenate([np.empty(0, int), *touched]))


def panel_doubts(model: Model, structure: Structure) -> Notes:
    """A doubt of an element is that of its panel; of a stiffener or flange, of those beside it."""
    if isinstance(structure, JoinedStructure):
        model, structure = structure.welded.model, structure.of_welded
    count, panel = len(structure.panels.element), structure.shells.panel
    doubts = with_reasons(no_notes(count), (slice(None), model_doubt(model)))
    for entry in model.unknown:
        if entry.elements is None:
            continue
        shells, beams = (
            np.flatnonzero(np.isin(part.ids, entry.elements))
            for part in (model.shells, model.beams)
        )
        nodes = np.append(model.shells.nodes[shells[panel[shells] < 0]], model.beams.nodes[beams])
        touched = np.append(marked(nodes[nodes >= 0], len(model.points)), False)
        beside = panel[touched[model.shells.nodes].sum(axis=1) > 1]
        rows = np.append(panel[shells], beside)
        doubts = with_reasons(doubts, (rows[rows >= 0], not_understood(entry)))
    return doubts
