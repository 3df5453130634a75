"""Outlines with their cut-outs, and the rectangles that stand for them."""

import numpy as np

from tests.panel_extraction.thresholds.plates import plate, rectangle, size, supports, tan, walk
from tests.panel_extraction.thresholds.registry import limit
from tests.support.meshes import TEE, Cover
from tests.support.panels import Found

HELD, FREE = "supported", "one-free"
DIAMOND = [(1, 0), (0, 1), (-1, 0), (0, -1)]


@limit("KINK", {1.95: "triangular", 2.05: "irregular"})
def shape_of_a_triangle_with_a_kink(degrees):
    return plate(walk((1000, 0), (1000, degrees), (1500, 120))).shape


@limit("SMALL_HOLE", {118: "regular", 122: "opening"})
def shape_with_a_hole(across):
    hole = [(1000 + x * across / 2, 300 + y * across / 2) for x, y in DIAMOND]
    return plate(rectangle(2000, 600), [hole]).shape


@limit("MOST_IN_HOLES", {108: "regular", 110: "opening"})  # 4 × 109.1² is 5 % of what is left
def shape_with_four_small_holes(side):
    holes = [rectangle(side, side, x, y) for x in (200, 700) for y in (200, 700)]
    return plate(rectangle(1000, 1000), holes).shape


def edges_with_cut_outs(cut_outs, width):
    """The cut-outs are chains of points in the side y = 0 of a plate 2000 long."""
    first, *others = rectangle(2000, width)
    outline = [first, *(point for chain in cut_outs for point in chain), *others]
    ends = [*others, first, *(chain[k] for chain in cut_outs for k in (0, -1)), others[0]]
    return plate(outline, held=[ends[:4], *zip(ends[3::2], ends[4::2], strict=True)]).long_edges


def slot(mouth, depth, x=800):
    return [(x, 0), (x, depth), (x + mouth, depth), (x + mouth, 0)]


@limit("SLOT_MOUTH[0]", {395: HELD, 405: FREE}, width=1000)
@limit("SLOT_MOUTH[1]", {295: HELD, 305: FREE}, width=600)
def edges_with_a_wide_slot(mouth, width):
    return edges_with_cut_outs([slot(mouth, 200)], width)


@limit("SLOT_DEPTH[0]", {590: HELD, 610: FREE}, width=1200)
@limit("SLOT_DEPTH[1]", {355: HELD, 365: FREE}, width=600)
def edges_with_a_deep_slot(depth, width):
    return edges_with_cut_outs([slot(100, depth)], width)


@limit("MOST_CUT_AWAY", {295: HELD, 305: FREE})
def edges_with_five_slots(mouth):
    return edges_with_cut_outs([slot(mouth, 200, x) for x in range(50, 2000, 400)], 1000)


@limit("NOTCH", {2.9: FREE, 3.1: HELD})
def edges_with_a_slot_and_a_shallow_notch(depth):
    return edges_with_cut_outs([slot(100, 200, 300), [(800, 0), (950, depth), (1100, 0)]], 1000)


@limit("SCALLOP[0]", {98: "regular", 102: "irregular"}, width=600)
@limit("SCALLOP[1]", {59: "regular", 61: "irregular"}, width=300)
def shape_with_a_corner_cut_off(edge, width):
    leg = edge / np.sqrt(2)
    outline = [(leg, 0), *rectangle(2000, width)[1:], (0, leg)]
    return plate(outline, held=[outline]).shape


@limit("OFF_RECTANGLE", {29.5: "regular", 30.5: "irregular"})
def shape_with_skew_ends(skew):
    return plate([(0, 0), (3000, 0), (3000 - skew, 1000), (skew, 1000)]).shape


@limit("NEARLY_REGULAR", {0.895: "UP-B", 0.905: "SP-A"})
def model_of_tapered_plating(share_of_box):
    def tapered(x, y, z):
        return x, y - (y - 900) * (1 - share_of_box) * x / 1500, z

    return Found(Cover(3000).with_beams().model(tapered)).at(1500, 900, 0).model


@limit("RUNS_PAST", {1900: "SP-A", 1940: "UP-B"})
def model_with_a_span_of_2400_on_a_short_edge(width):
    cover = Cover(3000, [2400], [width]).beam((2400, 0, 0), (2400, 2400, 0), TEE)
    return Found(cover, lines=supports([(0, width, 0), (2400, width, 0)])).at(1200, 900, 0).model


@limit("TIE", {1001.95: 2, 1002.05: 1})
def rectangles_of_a_near_square(length):
    return len(plate(rectangle(length, 1000)).rows)


@limit("CORNER", {29: "triangular", 31: "irregular"})
def shape_of_a_triangle_with_two_kinks(degrees):
    return plate(walk((2000, 0), (200, 135 - degrees), (1000, 135), (1300, 140))).shape


@limit("EXACT_TRIANGLE", {19.5: "triangular", 20.5: "irregular"})
def shape_of_a_flat_triangle_whose_base_sags(sag):
    return plate([(0, 0), (2000, -sag), (4000, 0), (2000, 400)]).shape


@limit("TRIANGLE_AREA[0]", {0.49: "irregular", 0.51: "triangular"})
@limit("TRIANGLE_AREA[1]", {1.14: "triangular", 1.16: "irregular"})
def shape_of_a_triangle_with_a_curved_side(area_ratio):
    bulge = 1125 * (area_ratio - 1)
    side = [(2000 + bulge, 1000 + bulge), (1000 + bulge, 2000 + bulge)]
    return plate([(0, 0), (3000, 0), *side, (0, 3000)]).shape


@limit("BRACKET_AREA", {1.43: "triangular", 1.47: "irregular"})
def shape_of_a_bracket_whose_free_edge_bulges(area_ratio):
    legs = [(0, 1000), (0, 0), (1000, 0)]
    return plate([*legs, (500 * area_ratio, 500 * area_ratio)], held=[legs]).shape


@limit("C_TRI[0] C_TRI[1]", {1000: (800, 625), 2000: (1400, 714)})  # C_tri is 0.8, then 0.7
def size_of_a_triangle(height):
    return size(plate([(0, 0), (1000, 0), (500, height)]))


@limit("FAR_CORNER", {44.832: (2843, 992), 44.842: (3015, 936)})
def size_with_a_chamfer(degrees):
    """The chamfer's farther end is a corner even where its angle is a little less square."""
    return size(
        plate([(0, 0), (3000, 0), (3000, 400), (3000 - 600 * tan(degrees), 1000), (0, 1000)])
    )


def is_widened(*stations):
    """A plate that is symmetric about y = 0, from pairs of x and its width there."""
    lower = [(x, -width / 2) for x, width in stations]
    return "largest circle" in plate([*lower, *((x, -y) for x, y in lower[::-1])]).remark


@limit("FAITHFUL[0]", {0.79: True, 0.81: False})
@limit("FAITHFUL[1]", {1.24: False, 1.26: True})
def taper_with_a_waist_or_belly_is_widened(area_ratio):
    return is_widened((0, 1800), (6000, 1000 * (2 * area_ratio - 1)), (12000, 200))


@limit("HOLLOW", {44: False, 46: True})
def taper_with_two_steps_is_widened(degrees):
    """Each side turns inwards by half of `degrees`."""
    step = 600 * tan(degrees / 2)
    return is_widened((0, 1800), (3000, 1000 + step), (3300, 1000), (6000, 1000), (9000, 500))


@limit("NARROWEST", {1450: (6000, 855), 1550: (6000, 1000)})
def size_with_tapered_ends(taper):
    lower = [(0, -200), (taper, -500), (6000 - taper, -500), (6000, -200)]
    return size(plate([*lower, *((x, -y) for x, y in lower[::-1])]))


@limit("WIDEST_END", {1590: True, 1650: False})  # 1622 is 3 × 2 area / perimeter
def web_with_a_flared_end_turns_corners(end):
    outline = [(0, 0), (6000, 0), (6000, end), (4000, 500), (500, 500), (500, 6000), (0, 6000)]
    return "turns corners" in plate(outline).remark


@limit("LONG_LEG", {2450: 2500, 2550: 2550})
def length_of_the_shorter_leg(leg):
    outline = [(0, 0), (leg, 0), (leg, 500), (500, 500), (500, 6000), (0, 6000)]
    return round(plate(outline).rectangles.a.min())
