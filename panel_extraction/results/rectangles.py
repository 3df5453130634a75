"""The tables of rectangles and their shells."""

import numpy as np

from panel_extraction import thresholds as limits
from panel_extraction.framing.framing import Framing
from panel_extraction.log import require_effect
from panel_extraction.overrides import MemberSetting
from panel_extraction.rectangles.attachments import Attachments
from panel_extraction.rectangles.buckling_models import MODELS, UP_A, BucklingModels
from panel_extraction.rectangles.drafts import Drafts
from panel_extraction.regions.regions import Regions
from panel_extraction.regions.supports import CLAMPED, SYMMETRY
from panel_extraction.structure import WHOLE_SPAN, Rectangles, ShellShares
from readers.common.arrays import Bools, Floats, Ints, Words, take, updated
from readers.common.groups import components, join, largest, marked, ratio, spread, sums
from readers.geometry import closed_corners

_EDGE_NAMES = np.array(["supported", "clamped", "one-free", "clamped-free"])


def normal_sense(models: BucklingModels, attached: Attachments) -> Floats:
    """-1 for the rectangles whose normal must be turned to point at their stiffeners."""
    region = models.drafts.region
    count = max(region.max(initial=0), attached.region.max(initial=0)) + 1
    draft, _, found = attached.on_sides(models.drafts, slice(2))
    votes = sums(region[draft], attached.facing[found], count)
    votes += sums(attached.region, attached.facing, count) / (1 + len(attached.region))
    return np.where(votes[region] < 0, -1.0, 1.0)


def rectangle_table(
    framing: Framing,
    models: BucklingModels,
    panel_of: Ints,
    sense: Floats,
    curvature: tuple[Floats, Bools],
    rigid_girders: Bools,
) -> Rectangles:
    regions, drafts = framing.regions, models.drafts
    region, surfaces, shells = drafts.region, regions.surfaces, regions.model.shells
    beside_opening = drafts.strip > 0
    radius, single_field = curvature[0][region], curvature[1][region]
    numbers = np.arange(drafts.strip.max(initial=0) + 1)
    name = np.array([f"P{number}" if number else "" for number in numbers])[drafts.strip]
    name = np.where(drafts.half & ~beside_opening, "half", name)
    field, field_width = _fields(framing)
    axial = np.isnan(radius) | (abs(drafts.heading.real) > limits.NEARER_PARALLEL)
    return Rectangles(
        panel=panel_of[region],
        name=np.select(
            [models.stiffeners_only, models.for_stiffener], [WHOLE_SPAN, "stiffener"], name
        ),
        model=MODELS[models.model],
        a=drafts.size[:, 0].copy(),
        b=drafts.size[:, 1].copy(),
        t=regions.t[region],
        yield_stress=regions.least(shells.yield_stress)[region],
        modulus=regions.least(shells.modulus)[region],
        centre=surfaces.point(region, drafts.centre),
        x_axis=surfaces.direction(region, drafts.heading),
        normal=surfaces.normal[region] * sense[:, None],
        regular=drafts.regular,
        long_edges=_edge_names(drafts.hold[:, :2]),
        short_edges=_edge_names(drafts.hold[:, 2:]),
        rigid_girders=rigid_girders & (models.model < UP_A)[:, None],
        radius=np.where(beside_opening, np.nan, radius),
        single_field=single_field & ~beside_opening,
        axis_along_a=np.where(beside_opening, drafts.girder_along, axial),
        beside_opening=beside_opening,
        unmeshed_opening=drafts.unmeshed_opening,
        # Where the axes are turned, the stresses must not mix with those of the field's plates.
        field=field[region] + (models.along_span >= 0) * (field.max(initial=0) + 1),
        field_width=field_width[region],
    )


def _edge_names(hold: Ints) -> Words:
    clamped, loose = (hold == CLAMPED).sum(axis=1), (hold >= SYMMETRY).any(axis=1)
    return _EDGE_NAMES[np.where(loose, 2 + clamped, clamped == 2)]


def _fields(framing: Framing) -> tuple[Ints, Floats]:
    """Per region, its stiffened field between girders and that field's width."""
    regions, bars, borders = framing.regions, framing.bars, framing.regions.borders
    span = np.zeros(len(regions.edges))
    span[bars.edge] = framing.spans.length[framing.spans.of_bar]
    rows = np.flatnonzero((span[borders.edge] > 0) & ~framing.roles.in_stiffener[borders.region])
    linked = rows[borders.onward[rows] > borders.region[rows]]
    count, field = components(regions.count, borders.region[linked], borders.onward[linked])
    length = largest(field[borders.region[rows]], span[borders.edge[rows]], count, 0.0)
    area = sums(field, regions.area, count)
    # A field that a symmetry plane cuts is twice as large, along or across.
    mirrored = (borders.hold == SYMMETRY) | (regions.lines.on_cut & (span > 0))[borders.edge]
    mirrored &= ~framing.roles.in_stiffener[borders.region]
    for direction in (regions.lengthwise, ~regions.lengthwise):
        area *= 1 + marked(field[borders.region[mirrored & direction]], count)
    stiffened = length > 0
    number = np.where(stiffened, np.cumsum(stiffened) - 1, -1)
    return number[field], np.where(stiffened, ratio(area, length), np.nan)[field]


def rigid_sides(
    framing: Framing, drafts: Drafts, side: Ints, settings: tuple[MemberSetting, ...]
) -> Bools:
    """(drafts, 2) the long edges that lie wholly on girders that the user calls rigid."""
    regions, borders = framing.regions, framing.regions.borders
    rigid = np.zeros(len(side), bool)
    for setting in settings:
        if setting.high_rigidity:
            chosen = setting.selection
            on = regions.meets(regions.having(chosen.shells)[borders.region])
            on |= np.append(chosen.beams, False)[regions.lines.beam[borders.edge]]
            on &= ~marked(framing.bars.edge, len(regions.edges))[borders.edge] & (side >= 0)
            cause = (
                'it selects no girder on the edge of a panel; a stiffener needs the role "girder"'
            )
            require_effect(on, chosen.source, cause)
            rigid |= on
    if not rigid.any():
        return np.zeros((len(drafts.region), 2), bool)
    keys, count = 4 * borders.region + side, 4 * regions.count
    wholly = marked(keys[rigid], count) & ~marked(keys[~rigid & (side >= 0)], count)
    return np.take(wholly, 4 * drafts.region[:, None] + drafts.sides[:, :2])


def share_table(regions: Regions, models: BucklingModels, counted: Bools) -> ShellShares:
    """`counted` marks the shells that give stresses."""
    drafts, shells = models.drafts, np.flatnonzero(counted)
    region = regions.of_shell[shells]
    shells = shells[np.argsort(region, kind="stable")]
    count = np.bincount(region, minlength=regions.count)
    # Pairs of a rectangle and a region that gives its stresses.
    own, group = np.arange(len(drafts.region)), models.along_span
    group = np.where(group < 0, own + len(own), group)
    owner, source = join(group, group) if models.stiffeners_only.any() else (own, own)
    source = drafts.region[source]
    pair, row = spread((np.cumsum(count) - count)[source], count[source])
    rectangle = owner[pair]
    shares = ShellShares(rectangle, shells[row], regions.model.geometry.area[shells[row]])
    clipped = np.flatnonzero(np.take(np.isfinite(drafts.window).any(axis=1), rectangle))
    if len(clipped) == 0:
        return shares
    draft = rectangle[clipped]
    nodes = closed_corners(regions.model.shells.nodes[shares.shell[clipped]])
    corners = regions.model.points[nodes]
    flat = regions.surfaces.flatten(drafts.region[draft].repeat(4), corners.reshape(-1, 3))
    flat = flat.reshape(-1, 4) * drafts.heading[draft, None].conj()
    window = drafts.window[draft]
    share = _share_between(flat.imag, flat.real, window[:, :2])
    share *= _share_between(flat.real, flat.imag, window[:, 2:])
    area = shares.area[clipped] * np.where(share > limits.LEAST_SHARE, share, 0.0)
    shares = updated(shares, clipped, area=area)
    return take(shares, shares.area > 0)


def _share_between(x: Floats, y: Floats, levels: Floats) -> Floats:
    """The share of each polygon's area between two levels of y, as the integral of x dy."""
    next_x, next_y = np.roll(x, -1, axis=1), np.roll(y, -1, axis=1)
    start, end = (np.clip(level, levels[:, :1], levels[:, 1:]) for level in (y, next_y))
    middle = x + (next_x - x) * np.clip(ratio((start + end) / 2 - y, next_y - y), 0, 1)
    whole = ((x + next_x) / 2 * (next_y - y)).sum(axis=1)
    return ratio((middle * (end - start)).sum(axis=1), whole)
