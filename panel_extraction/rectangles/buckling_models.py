"""The rectangles that are checked: their axes, buckling model, edges and stiffeners."""

from dataclasses import dataclass

import numpy as np

from panel_extraction import thresholds as limits
from panel_extraction.framing.framing import Framing
from panel_extraction.framing.roles import PLATING
from panel_extraction.log import require_effect
from panel_extraction.overrides import PanelSetting
from panel_extraction.rectangles.attachments import Attachments
from panel_extraction.rectangles.drafts import Drafts, turned
from panel_extraction.rectangles.shapes import Shapes
from panel_extraction.regions.supports import CLAMPED, FREE, SUPPORTED
from readers.common.arrays import Bools, Ints, stacked, take, updated
from readers.common.groups import marked

MODELS = np.array(["SP-A", "SP-B", "UP-A", "UP-B"])
SP_A, SP_B, UP_A, UP_B = range(len(MODELS))
_HOLDS = {
    "supported": (SUPPORTED, SUPPORTED),
    "clamped": (CLAMPED, CLAMPED),
    "one-free": (SUPPORTED, FREE),
    "clamped-free": (CLAMPED, FREE),
}


@dataclass(frozen=True, eq=False)
class BucklingModels:
    """Drafts that head along their long edges."""

    drafts: Drafts
    model: Ints  # row of MODELS
    for_stiffener: Bools  # there only because no other rectangle checks its stiffener
    stated: Bools  # the model is the user's
    plate_only: Bools  # a rectangle of `stiffeners_only` checks its stiffeners
    stiffeners_only: Bools  # it stands for no plate
    along_span: Ints  # rectangles of one number, unless -1, share their regions' stresses


def choose_models(
    framing: Framing,
    shapes: Shapes,
    drafts: Drafts,
    attached: Attachments,
    settings: tuple[PanelSetting, ...],
) -> BucklingModels:
    regions, roles, bars = framing.regions, framing.roles, framing.bars
    drafts = _without_flange_ends(_long_edges_first(drafts, attached), roles.outstand)
    drafts, stated = _as_stated(framing, drafts, settings)
    region = drafts.region
    draft, _, found = attached.on_sides(drafts, slice(2))
    whole = drafts.strip[draft] == 0
    draft, span = draft[whole], attached.span[found[whole]]

    borders = regions.borders
    part_way = borders.inner & marked(bars.edge, len(regions.edges))[borders.edge]
    orderly = drafts.regular | shapes.nearly_regular[region] & (drafts.strip == 0)
    orderly &= (drafts.hold <= SUPPORTED).all(axis=1)
    orderly &= ~marked(borders.region[part_way], regions.count)[region]
    plating = (roles.role == PLATING)[region]
    # Carlings and brackets subdivide a stiffened panel, and may turn its long edges.
    in_field = marked(np.append(draft, running_past(framing, drafts, attached)[0]), len(region))
    stiffened = orderly & in_field & (plating | roles.between_skins[region])
    as_stiffened = np.where(plating, SP_A, SP_B)
    model = np.where(stated >= 0, stated, np.where(stiffened, as_stiffened, UP_B))
    model[(drafts.strip > 0) & (model < UP_A)] = UP_B

    settled = marked(span[(model[draft] < UP_A) | (stated[draft] >= 0)], len(framing.spans.length))
    # The stiffener check knows no free edge, so such a plate serves only where no other does.
    held = drafts.hold[draft].max(axis=1, initial=0) <= SUPPORTED
    serves = held | ~marked(span[held], len(settled))[span]
    extra = np.unique(draft[~settled[span] & serves])
    rows = np.concatenate([np.arange(len(region)), extra])
    model = np.append(model, as_stiffened[extra])
    for_stiffener = np.arange(len(rows)) >= len(region)
    never = np.zeros(len(rows), bool)
    return BucklingModels(
        take(drafts, rows),
        model,
        for_stiffener,
        stated[rows] >= 0,
        never,
        never,
        np.full(len(rows), -1),
    )


def running_past(framing: Framing, drafts: Drafts, attached: Attachments) -> tuple[Ints, Ints]:
    """Pairs of a rectangle and an attachment on a short edge, whose span runs on beyond it."""
    draft, _, found = attached.on_sides(drafts, slice(2, 4))
    longer = framing.spans.length[attached.span[found]] > limits.RUNS_PAST * drafts.size[draft, 1]
    longer &= drafts.strip[draft] == 0
    return draft[longer], found[longer]


def _long_edges_first(drafts: Drafts, attached: Attachments) -> Drafts:
    """A square is taken both ways; with stiffeners one way only, that way comes first."""
    drafts = turned(drafts, drafts.size[:, 1] > drafts.size[:, 0])
    square = drafts.size[:, 1] >= (1 - limits.TIE) * drafts.size[:, 0]
    if not square.any():
        return drafts
    drafts = updated(drafts, square, size=np.sqrt(drafts.size[square].prod(axis=1))[:, None])
    draft, side, _ = attached.on_sides(drafts, slice(4))
    lengthwise, crosswise = (marked(draft[side // 2 == pair], len(square)) for pair in (0, 1))
    drafts = turned(drafts, square & crosswise & ~lengthwise)
    both_ways = square & (lengthwise == crosswise) & (drafts.strip == 0)
    return stacked(drafts, turned(take(drafts, both_ways)))


def _without_flange_ends(drafts: Drafts, outstand: Bools) -> Drafts:
    """A long outstand buckles as an endless one, and carries no stress where it ends free."""
    long_ = outstand[drafts.region] & (drafts.size[:, 0] >= limits.STUBBY * drafts.size[:, 1])
    ends = (long_ & (drafts.hold[:, :2] == FREE).any(axis=1))[:, None] & (np.arange(4) >= 2)
    return updated(drafts, ends & (drafts.hold == FREE), hold=SUPPORTED)


def _as_stated(
    framing: Framing, drafts: Drafts, settings: tuple[PanelSetting, ...]
) -> tuple[Drafts, Ints]:
    """The drafts with the edges that the user states, and the stated model of each, or -1."""
    model = np.full(len(drafts.region), -1)
    for setting in settings:
        selection = setting.selection
        chosen = framing.regions.having(selection.shells)[drafts.region]
        require_effect(chosen, selection.source, "none of its shells lies in a panel")
        if setting.model:
            model[chosen] = MODELS.tolist().index(setting.model)
        for sides, name in ((slice(2), setting.long_edges), (slice(2, 4), setting.short_edges)):
            if name:
                drafts = updated(drafts, (chosen & (drafts.strip == 0), sides), hold=_HOLDS[name])
    return drafts, model
