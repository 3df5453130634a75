"""The steel that a proposal adds or spares, in kg. A stiffener between two panels counts once."""

import numpy as np

from fepost.commands.size.catalogue import Catalogue
from fepost.commands.size.sections import section_area
from fepost.commands.size.trial import PRESENT
from fepost.rules.defaults import STEEL_DENSITY
from panel_extraction.structure import Structure
from readers.common.arrays import Bools, Floats, Ints
from readers.common.groups import largest, marked, means, ratio, sums

_KG_PER_MM3 = STEEL_DENSITY * 1e-9


def plate_mass(structure: Structure, t: Floats) -> Floats:
    return structure.panels.area * t * _KG_PER_MM3


def shared_profiles(
    structure: Structure, catalogue: Catalogue, proposed: Ints, needed: Bools
) -> tuple[Ints, Floats]:
    """The row of the catalogue that each of the run's stiffeners gets, and each panel's mass.

    A span takes the heaviest profile that its panels propose, if one of them needs it, or if all
    propose one and it spares steel. The panels that propose share its change of mass equally.
    """
    stiffeners, count = structure.stiffeners, len(proposed)
    panel = structure.rectangles.panel[stiffeners.rectangle]
    ids, span = np.unique(stiffeners.element, return_inverse=True)
    spans, proposes = len(ids), proposed[panel] != PRESENT
    heaviest = largest(span, proposed[panel], spans, PRESENT)
    area = means(span, section_area(stiffeners), np.ones(len(span)), spans)
    length = largest(span, stiffeners.span, spans)
    change = (section_area(catalogue)[heaviest] - area) * length * _KG_PER_MM3
    replaced = marked(span[proposes & needed[panel]], spans)
    replaced |= ~marked(span[~proposes], spans) & (change < 0)
    sharing, shared = np.divmod(np.unique((panel * spans + span)[proposes]), max(spans, 1))
    share = ratio(np.where(replaced, change, 0.0), np.bincount(shared, minlength=spans))
    return np.where(replaced, heaviest, PRESENT)[span], sums(sharing, share[shared], count)
