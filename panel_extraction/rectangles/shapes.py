"""The shape of each panel, and the rectangle that stands for it."""

from dataclasses import dataclass

import numpy as np

from panel_extraction import thresholds as limits
from panel_extraction.rectangles.drafts import IRREGULAR, REGULAR, TRIANGULAR, Drafts, drafts_of
from panel_extraction.rectangles.legs import leg_drafts
from panel_extraction.rectangles.outlines import Outlines, Traced, cross, trace
from panel_extraction.rectangles.polygons import Polygons
from panel_extraction.regions.regions import Boxes, Regions, fit_boxes
from panel_extraction.regions.supports import CLAMPED, FREE, SUPPORTED
from readers.common.arrays import Bools, Complexes, Floats, Ints, stacked, take, updated
from readers.common.groups import largest, least, marked, ratio, sums


@dataclass(frozen=True, eq=False)
class Shapes:
    drafts: Drafts
    traced: Traced
    side: Ints  # per border, 0…3 as in Drafts.sides; -1 if it is not on the outline
    # Per region:
    shape: Ints
    nearly_regular: Bools  # irregular, but four-sided and close to its box
    widened: Bools  # the rule's rectangle was too narrow for the outline
    winding: Bools  # it has a rectangle for each leg


def find_shapes(regions: Regions, panel: Bools, passing: Bools) -> Shapes:
    borders, boxes, count = regions.borders, regions.boxes, regions.count
    side, off = _box_sides(boxes, borders.region, borders.start, borders.end)
    side[borders.inner] = -1
    plain = panel & ~marked(borders.region[off & ~borders.inner], count) & (boxes.width > 0)
    side[~plain[borders.region]] = -1
    drafts = [_rectangle_drafts(regions, boxes, plain, regions.area)]

    traced = trace(regions, panel & ~plain, passing)
    outlines = traced.outlines
    region = outlines.region
    boxes = fit_boxes(region, outlines.start, outlines.end, ~outlines.cut_out, count)
    box_side, off = _box_sides(boxes, region, outlines.start, outlines.end)
    outlined = marked(region, count)
    regular = outlined & ~marked(region[off & ~outlines.cut_out], count)
    area = sums(region, cross(outlines.start, outlines.end) / 2, count)
    chipped = marked(region[off], count)
    area = np.where(chipped, boxes.length * boxes.width, area)
    drafts.append(_rectangle_drafts(regions, boxes, regular, area))

    free = (borders.hold[outlines.border] >= FREE) & ~outlines.cut_out
    polygons = Polygons(outlines, free, count)
    triangular = outlined & ~regular & polygons.triangular
    winding = outlined & ~regular & polygons.winding
    irregular = outlined & ~regular & ~triangular & ~winding
    drafts.append(leg_drafts(polygons, winding))
    ruled = polygons.quadrilateral_drafts(irregular & (polygons.corners == 4))
    ruled_width = least(ruled.region, ruled.size.min(axis=1), count)
    ruled_width[polygons.corners != 4] = 0.0
    doubtful = irregular & polygons.doubtful() & (ruled_width < limits.NARROWEST * boxes.width)
    width = _widest_circle(outlines, doubtful)
    narrow = ruled_width < limits.NARROWEST * width
    widened = irregular & (narrow | (polygons.corners != 4))
    drafts += [polygons.triangle_drafts(triangular), take(ruled, ~widened[ruled.region])]
    drafts.append(_box_drafts(boxes, widened, boxes.length, width))
    nearly = irregular & ~widened & ~polygons.doubtful()
    nearly &= polygons.area > limits.NEARLY_REGULAR * boxes.length * boxes.width
    boxes = regions.boxes
    drafts.append(_box_drafts(boxes, panel & ~plain & ~outlined, boxes.length, boxes.width))

    kept = ~outlines.cut_out
    boxed = (regular | widened)[region]
    side[outlines.border[kept]] = np.where(boxed, box_side, polygons.side)[kept]
    shape = np.select([plain | regular, triangular], [REGULAR, TRIANGULAR], IRREGULAR)
    found = _with_holds(regions, stacked(*drafts), side, shape)
    return Shapes(found, traced, side, shape, nearly, widened, winding)


def _box_sides(boxes: Boxes, region: Ints, start: Complexes, end: Complexes) -> tuple[Ints, Bools]:
    """The side of its box that each segment follows, and whether it strays from it."""
    back, centre = boxes.heading.conj()[region], boxes.centre[region]
    start, end = (start - centre) * back, (end - centre) * back
    step, middle, width = end - start, end + start, boxes.width[region]
    lengthwise = abs(step.real) >= abs(step.imag)
    # Outlines run anticlockwise, so a segment's direction tells which side it faces.
    side = np.where(lengthwise, step.real < 0, 2 + (step.imag > 0))
    level = np.where(lengthwise, middle.imag, middle.real) * (2 * (side & 1) - 1)
    level -= np.where(lengthwise, abs(step.imag), abs(step.real))
    inside = (np.where(lengthwise, width, boxes.length[region]) - level) / 2
    return side, inside > limits.OFF_RECTANGLE * width


def _box_drafts(boxes: Boxes, chosen: Bools, length: Floats, width: Floats) -> Drafts:
    region = np.flatnonzero(chosen)
    return drafts_of(
        region, boxes.centre[region], boxes.heading[region], length[region], width[region]
    )


def _rectangle_drafts(regions: Regions, boxes: Boxes, chosen: Bools, area: Floats) -> Drafts:
    """Each box, less an even margin that leaves it the panel's area."""
    half_sum, half_difference = (boxes.length + boxes.width) / 2, (boxes.length - boxes.width) / 2
    margin = half_sum - np.sqrt(half_difference**2 + np.maximum(area, 0))
    length, width = boxes.length - margin, boxes.width - margin
    # On a cylinder the straight dimension is exact, and the girth follows from the area.
    round_, axial = (
        np.isfinite(regions.surfaces.radius),
        abs(boxes.heading.real) > limits.NEARER_PARALLEL,
    )
    length = np.where(round_, np.where(axial, boxes.length, ratio(area, boxes.width)), length)
    width = np.where(round_, ratio(area, length), width)
    return updated(_box_drafts(boxes, chosen, length, width), slice(None), regular=True)


def _widest_circle(outlines: Outlines, chosen: Bools) -> Floats:
    """Per region, the diameter of the largest circle within its outline; 0 unless chosen."""
    diameter = np.zeros(len(chosen))
    chosen = chosen & (np.bincount(outlines.region, minlength=len(chosen)) > 2)
    if not chosen.any():
        return diameter
    import shapely  # slow to import, and most models have no such outline

    rows = chosen[outlines.region]
    points, index = outlines.start[rows], (np.cumsum(chosen) - 1)[outlines.region[rows]]
    polygons = shapely.polygons(shapely.linearrings(points.real, points.imag, indices=index))
    circles = shapely.maximum_inscribed_circle(polygons)
    diameter[chosen] = 2 * shapely.length(circles)
    return diameter


def _with_holds(regions: Regions, drafts: Drafts, side: Ints, shape: Ints) -> Drafts:
    """The weakest hold along each side counts for all of it."""
    borders, rows = regions.borders, np.flatnonzero(side >= 0)
    hold = largest(4 * borders.region[rows] + side[rows], borders.hold[rows], 4 * regions.count, -1)
    hold = np.where(hold < 0, SUPPORTED, hold).reshape(-1, 4)
    drafts = updated(drafts, slice(None), hold=hold[drafts.region[:, None], drafts.sides])
    # A triangle's loose sides become long edges, whichever they are; it cannot be mirrored.
    rows = np.flatnonzero(shape[drafts.region] == TRIANGULAR)
    worst = np.sort(hold[drafts.region[rows], :3], axis=1)[:, :0:-1]
    worst = np.where(worst > SUPPORTED, np.maximum(worst, FREE), worst)
    short = np.where(worst[:, :1] == CLAMPED, CLAMPED, SUPPORTED)
    return updated(drafts, rows, hold=np.hstack([worst, short, short]))
