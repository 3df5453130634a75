"""Supports that no check tests, and whose stiffness must therefore be evident."""

import numpy as np

from panel_extraction.framing.beam_parts import BEAM_FLANGE
from panel_extraction.framing.framing import Framing
from panel_extraction.framing.rim_beams import rim_beams
from panel_extraction.framing.roles import PLATING, WEB
from panel_extraction.mesh.placed_beams import needed_inertia
from panel_extraction.rectangles.attachments import Attachments
from panel_extraction.rectangles.drafts import Drafts
from readers.common.arrays import Bools, Ints
from readers.common.groups import largest, marked


def weak_spans(framing: Framing, attached: Attachments, drafts: Drafts) -> Bools:
    """The stiffeners that lie on short edges alone and are too weak for their span."""
    spans = framing.spans
    count = len(spans.length)
    on_long_edge = marked(attached.span[attached.on_sides(drafts, slice(2))[2]], count)
    t = largest(attached.span, framing.regions.t[attached.region], count, 0.0)
    needed = np.where(on_long_edge, 0.0, needed_inertia(t, spans.length))
    return marked(spans.of_bar[framing.bars.inertia < needed[spans.of_bar]], count)


def weak_beams(framing: Framing, weak_span: Bools) -> Ints:
    """The beams of weak spans, and the rods and light flat bars on the plating's free edges."""
    regions, bars, model = framing.regions, framing.bars, framing.regions.model
    role = framing.roles.role
    # A web that stands on no plate has only these to hold it.
    rim, region = rim_beams(regions, (role == PLATING) | (role == WEB) & ~framing.roles.stands)
    light = framing.beams.inertia[rim] < needed_inertia(regions.t, regions.boxes.length)[region]
    light |= (model.sections.kind[model.beams.section[rim]] == "rod") & (role[region] == PLATING)
    rim = rim[light & (framing.beam_part[rim] == BEAM_FLANGE)]
    beam = np.append(rim, bars.beam[(bars.beam >= 0) & weak_span[framing.spans.of_bar]])
    return beam[~framing.beams.named[beam]]
