"""The table of panels: each one's shape, how it was idealised, and what keeps it from a check."""

import numpy as np

from panel_extraction import thresholds as limits
from panel_extraction.framing.framing import Framing
from panel_extraction.framing.roles import ROLES, SLOTTED_WEB, WEB
from panel_extraction.overrides import Overrides
from panel_extraction.rectangles.buckling_models import UP_A, BucklingModels
from panel_extraction.rectangles.drafts import CURVED, OPENING, SHAPES, Drafts
from panel_extraction.rectangles.shapes import Shapes
from panel_extraction.regions.supports import FREE, SYMMETRY, TIED
from panel_extraction.structure import Panels
from readers.common.arrays import Bools, Floats, Ints, Notes, joined_notes, with_reasons
from readers.common.groups import first_rows, marked

_STATE_EDGES = "state its edges in the job file"


def panel_table(
    framing: Framing,
    shapes: Shapes,
    drafts: Drafts,
    order: Ints,
    counted: Bools,
    radius: Floats,
    reason: Notes,
    remark: Notes,
) -> Panels:
    """`order` lists the regions that are panels; `counted` marks their shells."""
    regions, count = framing.regions, framing.regions.count
    shape = np.where(np.isfinite(radius), CURVED, shapes.shape)
    shape[drafts.region[drafts.strip > 0]] = OPENING
    shape[regions.surfaces.unfit] = CURVED
    slotted = marked(regions.borders.region[framing.passing], count) & (framing.roles.role == WEB)
    shells = np.flatnonzero(counted)
    region = regions.of_shell[shells]
    return Panels(
        element=regions.model.shells.ids[shells[first_rows(region, count)[order]]],
        elements=np.bincount(region, minlength=count)[order],
        role=ROLES[np.where(slotted, SLOTTED_WEB, framing.roles.role)[order]],
        shape=SHAPES[shape[order]],
        centre=regions.centre[order],
        area=regions.area[order],
        reason=reason[order],
        remark=remark[order],
    )


def with_obstacles(
    reason: Notes, framing: Framing, shapes: Shapes, drafts: Drafts, counted: Bools
) -> Notes:
    """Per region: `reason`, or else what its shells, outline and edges leave no check for."""
    regions, borders = framing.regions, framing.regions.borders
    unsupported = regions.model.shells.unsupported
    odd = np.flatnonzero(counted & unsupported.astype(bool))[::-1]
    surfaces = regions.surfaces
    tube = surfaces.closed & ~marked(drafts.region[drafts.regular], regions.count)
    slit = borders.inner & (borders.hold >= SYMMETRY)
    tied, mirrored, free = (
        drafts.region[(drafts.hold == hold).sum(axis=1) > most]
        for hold, most in ((TIED, 0), (SYMMETRY, 0), (FREE, 1))
    )
    gutted = np.setdiff1d(shapes.traced.holes.region, drafts.region[drafts.strip > 0])
    return with_reasons(
        reason,
        (regions.of_shell[odd], unsupported[odd]),
        (surfaces.unfit | tube, "it bends too far to be laid flat, and is no plain cylinder"),
        (shapes.traced.tangled, "it has no simple outline"),
        (borders.region[slit], "a free line ends inside it"),
        (tied, f"an edge is joined only to rigid or unread elements; {_STATE_EDGES}"),
        (mirrored, f"it lies between two symmetry planes; {_STATE_EDGES}"),
        (free, "more than one of its edges is free, for which UR S35 Table 3 has no case"),
        (gutted, "its opening leaves no strip of plate"),
    )


def remarks(
    framing: Framing,
    shapes: Shapes,
    models: BucklingModels,
    radius: Floats,
    adjusted: dict[str, Ints],
    overrides: Overrides,
) -> Notes:
    """Per region. `adjusted` gives further remarks with their regions."""
    regions, borders, lines = framing.regions, framing.regions.borders, framing.regions.lines
    region, drafts = borders.region, models.drafts
    bent = (regions.surfaces.turn >= limits.SLIGHT_BEND) & np.isnan(radius)
    trough_end = lines.over_girder[borders.edge]
    turning_held = lines.rotation_held[borders.edge]
    held, clamped = region[lines.restrained[borders.edge] & ~turning_held], region[turning_held]
    stopping = region[borders.inner & ~framing.passing]
    doubled = drafts.region[models.for_stiffener]
    found: dict[str, Ints | Bools] = {
        "knuckled or slightly curved: taken as a plane plate of the unrolled width": bent,
        "a whole tube: taken as one curved plate": regions.surfaces.closed,
        "as wide as the largest circle in it: four corners describe it badly": shapes.widened,
        "it turns corners, so each straight leg is a rectangle": shapes.winding,
        "small cut-outs are not counted as openings": shapes.traced.pierced,
        "a member that stops inside it is not counted as a support": stopping,
        "an edge is free": drafts.region[(drafts.hold == FREE).any(axis=1) & (drafts.strip == 0)],
        "an edge is held by the model's boundary conditions": held,
        "an edge that the model's boundary conditions clamp is taken as simply supported": clamped,
        "held where a girder carries its trough": region[trough_end],
        "an edge follows a line of the job file": region[lines.stated[borders.edge]],
        "also checked as a stiffened panel, for the sake of its stiffener": doubled,
        "its stiffeners are checked in a rectangle of their own span and spacing": drafts.region[
            models.stiffeners_only
        ],
        "slightly tapered or skewed": shapes.nearly_regular
        & marked(drafts.region[models.model < UP_A], regions.count)
        & ~marked(doubled, regions.count),
        "checked as a web, and as a stiffener of the plating under it": framing.roles.stiffens,
        **adjusted,
    }
    for setting in overrides.panels:
        found[f"overruled by {setting.selection.source}"] = regions.having(setting.selection.shells)
    fit = ~regions.surfaces.unfit
    return joined_notes({text: marked(rows, regions.count) & fit for text, rows in found.items()})
