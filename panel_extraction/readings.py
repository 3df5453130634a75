"""Rods without a profile, which may hold the plating or not: both readings in one structure.

Neither is on the safe side. The larger panel is weaker, but its stresses may cancel.
"""

from dataclasses import replace

import numpy as np

from panel_extraction import thresholds as limits
from panel_extraction.framing.beam_parts import of_unknown_stiffness
from panel_extraction.mesh.edges import Edges
from panel_extraction.mesh.placed_beams import PlacedBeams, stated
from panel_extraction.overrides import Overrides
from panel_extraction.results.revising import parts_of, with_rectangles
from panel_extraction.structure import Structure
from readers.common.arrays import Bools, Floats, take, with_reasons
from readers.common.groups import join, largest, marked
from readers.model import Model

_REMARK = "also checked as part of the larger panel that it is without its rods"


def doubtful_rods(model: Model, edges: Edges, beams: PlacedBeams, overrides: Overrides) -> Bools:
    """The beams of unknown stiffness within plating that would hold it if they were flat bars."""
    rows = np.flatnonzero(of_unknown_stiffness(model) & ~beams.named & (beams.edge >= 0))
    rows = rows[(edges.count[beams.edge[rows]] == 2) & overrides.rods_may_hold]
    rows = rows[edges.onward[edges.first[beams.edge[rows]]] >= 0]
    t = model.shells.thickness[edges.a_shell(beams.edge[rows])]
    area = model.sections.area[model.beams.section[rows]]
    enough = limits.ROD_FLANGE / 3 * area**2 > limits.LEAST_INERTIA * t**4
    count = len(model.beams)
    return marked(rows[enough], count) & ~stated(overrides, "ignored", "beams", count)


def with_larger_panels(held: Structure, loose: Structure) -> Structure:
    """Each panel of `held` also gets the rectangles of the larger panel of `loose` around it."""
    both = (held.shells.panel >= 0) & (loose.shells.panel >= 0)
    size = max(len(loose.panels.element), 1)
    small, large = np.divmod(
        np.unique(held.shells.panel[both] * size + loose.shells.panel[both]), size
    )
    grown = loose.panels.elements[large] > held.panels.elements[small]
    grown |= _extent(loose)[large] > (1 + limits.TIE) * _extent(held)[small]  # by its mirror image
    small, large = small[grown], large[grown]
    pair, rows = join(large, loose.rectangles.panel)
    extra = take(loose.rectangles, rows)
    extra = replace(
        extra,
        panel=small[pair],
        name=np.char.strip(np.char.add("without rods ", extra.name)),
        field=np.where(extra.field < 0, -1, extra.field + held.rectangles.field.max(initial=0) + 1),
    )
    blocked = loose.panels.reason[large] != ""
    reason = "without its rods, " + loose.panels.reason[large[blocked]]
    panels = replace(held.panels, reason=with_reasons(held.panels.reason, (small[blocked], reason)))
    shares, stiffeners = parts_of(loose.shares, rows), parts_of(loose.stiffeners, rows)
    return with_rectangles(replace(held, panels=panels), extra, shares, stiffeners, _REMARK)


def _extent(structure: Structure) -> Floats:
    """Per panel, the area of its largest plate."""
    of = structure.rectangles
    return largest(of.panel, of.a * of.plate_width, len(structure.panels.element))
