"""Stiffeners meshed as shells: their height and ends, and what tells them from girders."""

from itertools import pairwise

import numpy as np

from tests.panel_extraction.thresholds.plates import rectangle, role_at, stiffener, tan
from tests.panel_extraction.thresholds.registry import limit
from tests.support.meshes import Cover, Mesh, X, Y, Z, flat_bar
from tests.support.panels import Found

STIFFENER, GIRDER, BOTH = "stiffener", "web", "stiffener or girder"
FLANGE, CARLING = flat_bar(80, 12), flat_bar(100, 10)


def upstand(heights, t=8, flanged=False, xs=(), zs=()):
    """On y = 1200 in the first bay. `heights` maps x to the height, or is one for the whole bay."""
    heights = heights if isinstance(heights, dict) else dict.fromkeys((0, 3000), heights)
    on_girders = [-height for x, height in heights.items() if x in (0, 3000)]
    cover = Cover(3000, [*heights, *xs], zs=[*on_girders, *zs])
    own = cover.xs[(cover.xs >= min(heights)) & (cover.xs <= max(heights))]
    tips = [(x, 1200, -np.interp(x, [*heights], [*heights.values()])) for x in own]
    cover.surface(lambda k, up: np.multiply(tips[k], (1, 1, up)), range(len(own)), [0, 1], t)
    return cover.beam(tips[0], tips[-1], FLANGE, Y, lift=0) if flanged else cover


def sniped(height):
    """Heights that stop short of both girders, so that neither carries the upstand."""
    return dict.fromkeys((50, 2950), height)


def reading(cover, warp=None):
    found = Found(cover.model(warp))
    _, y, z = cover.model().geometry.centre.T
    role = found.shells.role[np.isclose(y, 1200) & (z < 0)][0]
    return BOTH if role == GIRDER and BOTH in found.kinds() else role


@limit("SHORTEST_STIFFENER", {490: STIFFENER, 510: GIRDER})
def upstand_750_long(height):
    return reading(upstand(height), lambda x, y, z: (x / 4, y / 4, z))


@limit("STRAIGHT_ROOT", {94: STIFFENER, 96: GIRDER})  # sin(a / 2) / (a / 2) = 0.89 at 95°
def upstand_in_an_arc(degrees):
    def rolled(x, y, z):
        angle = np.radians(degrees) * x / 3000
        return (3000 + z) * np.sin(angle), y, (3000 + z) * np.cos(angle)

    return reading(upstand(150, xs=range(0, 6000, 300)), rolled)


@limit("RING_COVER", {295: True, 305: False})
def ring_frame_in_a_square_of_2000_is_also_a_stiffener(depth):
    mesh, grid = Mesh(), [0, depth, 2000 - depth, 2000]
    mesh.plane(0, grid, grid, 10).remove(lambda x, y, z: np.allclose((y, z), 1000))
    for side in (0, 2000):
        mesh.plane([-800, 0, 800], side, grid, 12).plane([-800, 0, 800], grid, side, 12)
    rim = [(0, *corner) for corner in rectangle(2000 - 2 * depth, 2000 - 2 * depth, depth, depth)]
    for start, end in pairwise([*rim, rim[0]]):
        mesh.beam(start, end, FLANGE, X, lift=0)
    mesh.hold(lambda x, y, z: x != 0, [Y, Z])
    return BOTH in Found(mesh).kinds()


@limit("STEEPEST_TIP", {49: STIFFENER, 51: "bracket"})
def thick_upstand_that_slopes_for_most_of_its_length(degrees):
    run = round(1000 / tan(degrees))
    return reading(upstand({0: 0, run: 1000, 3000 - run: 1000, 3000: 0}, t=60))


@limit("FULLEST_UPSTAND", {575: STIFFENER, 605: BOTH})
def low_upstand_with_a_deep_end(length):
    return reading(upstand({0: 800, length: 800, length + 1: 50, 2950: 50}))


@limit("TIP_SCATTER", {148: 196, 152: 148})
def web_height_with_a_step_from_200(lower):
    return stiffener(upstand({50: 200, 2500: 200, 2510: lower, 2950: lower}), "hw")


@limit("LENGTHWISE", {14.6: 116, 15.4: 146})
def web_height_with_sloping_ends(degrees):
    run = round(30 / tan(degrees))
    return stiffener(upstand({0: 120, run: 150, 3000 - run: 150, 3000: 120}), "hw")


@limit("MAJORITY", {1470: "flat", 1530: "tee"})
def profile_with_a_short_flange(length):
    cover = upstand(150, xs=[length]).beam((0, 1200, -150), (length, 1200, -150), FLANGE, Y, lift=0)
    return stiffener(cover, "profile")


# At 355 N/mm² and t = 8, Sec 2 allows 488 mm with a flange and 143 mm without.
@limit("STIFFENER_WEB[0]", {480: BOTH, 495: GIRDER}, flanged=True)
@limit("STIFFENER_WEB[1]", {141: BOTH, 145: GIRDER}, flanged=False)
@limit("DEEPER_THAN_BEAMS", {118: STIFFENER, 122: BOTH}, flanged=False)
def upstand_between_beams_100_high(height, flanged):
    return reading(upstand(height, flanged=flanged).with_beams(CARLING, lines=(600, 1800)))


def beside(cover, height):
    """With a flat bar on y = 600 that reaches no girder."""
    return cover.plane([50, 2950], 600, [-height, 0], 8)


@limit("DEEPER", {385: STIFFENER, 395: BOTH})
def upstand_beside_one_260_high(height):
    return reading(beside(upstand(sniped(height), flanged=True), 260))


@limit("SAME_HEIGHT", {359: GIRDER, 361: BOTH})
def thin_upstand_400_high_beside_another(other):
    return reading(beside(upstand(sniped(400), t=3), other))


@limit("GIRDER_WEB", {295: BOTH, 305: GIRDER}, t=3)
@limit("STUBBY", {570: STIFFENER, 590: GIRDER}, t=8)
def lone_upstand(height, t):
    return reading(upstand(sniped(height), t))


@limit("PART_OF_WEB", {262: GIRDER, 271: STIFFENER})  # 267 / (267 + 800) = 0.25
def upstand_in_line_with_a_web_between_skins(height):
    cover = upstand(height)
    cover.plane([3000, 6000], 1200, cover.zs, 10).plane([3000, 6000], cover.ys, -800, 8)
    return reading(cover)


@limit("MOST_PANELS_CROSSED", {2: STIFFENER, 3: GIRDER})
def slender_upstand_that_ends_on_a_beam(panels):
    cover = upstand({0: 200, 750: 200, 1500: 200}).beam((1500, 0, 0), (1500, 2400, 0), CARLING)
    return reading(cover.beam((750, 0, 0), (750, 1200, 0), CARLING) if panels == 3 else cover)


@limit("CARLING_PANEL", {615: STIFFENER, 635: GIRDER}, height=400)
@limit("SURELY_CARRIED", {1470: BOTH, 1530: GIRDER}, height=300)
def upstand_across_beams_500_apart(span, height):
    xs = range(500, 3000, 500)
    cover = upstand(height, flanged=True, xs=xs)
    for x in xs:
        cover.beam((x, 0, 0), (x, 2400, 0), CARLING)
    return reading(cover, lambda x, y, z: (x, y * span / 1200, z))


@limit("COMPACT_WEB", {355: BOTH, 365: GIRDER})
def upstand_across_such_beams_that_span_1000(height):
    return upstand_across_beams_500_apart(1000, height)


@limit("AT_TIP", {358: GIRDER, 362: BOTH})
def thin_upstand_400_high_with_a_lower_end(end):
    return reading(upstand({0: end, 20: 400, 2950: 400}, t=3))


@limit("RISES_ON", {59: STIFFENER, 61: GIRDER})
def upstand_on_a_girder_that_is_folded_at_its_tip(degrees):
    def folded(x, y, z):
        return x - 400 * tan(degrees) * (x == 0) * (z == -800), y, z

    return reading(upstand({0: 400, 2950: 400}), folded)


def longer(x, y, z):
    return 2 * x, y, z


@limit("END_BRACKET", {724: BOTH, 730: GIRDER})
def upstand_whose_end_rises_to_the_girders_800(height):
    return reading(upstand({0: 800, 20: height, 2980: height}), longer)


@limit("EVEN_HEIGHT", {568: GIRDER, 572: STIFFENER})
def tapered_upstand_of_mean_height_600_with_such_an_end(least):
    return reading(upstand({0: 800, 20: 1200 - least, 2980: least}), longer)


@limit("SNIPE_LEVEL", {88: "continuous", 92: "one-sniped"})
def ends_of_an_angle_150_high_with_a_cut_out(top):
    cover = Cover(3000, [50], [1280], [-30, -top, -150]).with_shells(150, (0, 80), [1200])
    return stiffener(cover.remove(lambda x, y, z: 0 < x < 50 and -top < z < -30), "ends")


@limit("SNIPE_FALL", {134: "sniped", 136: "continuous"})
def ends_of_a_flat_bar_that_falls_from_150(end):
    return stiffener(upstand({0: end, 20: 150, 2980: 150, 3000: end}), "ends")


@limit("SNIPE_REACH[0]", {440: "one-sniped", 460: "continuous"}, height=150)
@limit("SNIPE_REACH[1]", {980: "one-sniped", 1020: "continuous"}, height=400)
def ends_of_a_flat_bar_with_a_notch(x, height):
    heights = {0: height, x: height, x + 20: height - 50, x + 40: height, 3000: height}
    return stiffener(upstand(heights), "ends")


def with_trough(xs=(), zs=()):
    """Its webs stand on y = 1050 and 1350, 250 high, and the girders are cut away inside it."""
    cover = Cover(3000, xs, (1050, 1350), (-250, *zs))
    cover.remove(lambda x, y, z: -250 < z < 0 and 1050 < y < 1350)
    for y in (1050, 1350):
        cover.plane(cover.xs, y, cover.zs[cover.zs >= -250], 6)
    return cover.plane(cover.xs, [1050, 1200, 1350], -250, 7)


@limit("TROUGH_ROOT", {295: "u-face", 305: "plating"})
def face_of_a_trough_1000_long_with_a_slot_in_its_web(slot):
    cover = with_trough([1000, 1000 + 3 * slot], [-50])
    cover.remove(lambda x, y, z: 1000 < x < 1000 + 3 * slot and y == 1050 and z > -50)
    return role_at(cover.model(lambda x, y, z: (x / 3, y, z)), 150, 1100, -250)


@limit("TROUGH_END", {270: "supported", 280: "one-free"})
def ends_of_the_plating_in_a_trough_that_overhangs(overhang):
    cover = with_trough([-overhang]).remove(lambda x, y, z: x < 0 and y in (0, 2400))
    return Found(cover).at(1500, 1100, 0).short_edges
