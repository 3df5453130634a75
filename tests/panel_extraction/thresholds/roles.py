"""Plating, webs, brackets and flanges."""

from tests.panel_extraction.thresholds.plates import bent, role_at, supports, walk
from tests.panel_extraction.thresholds.registry import limit
from tests.support.meshes import Cover, Mesh, X, Y, flat_bar, shell_stiffened, stations
from tests.support.panels import Found


def role_of_a_step(width, degrees):
    """Between two plates that are 3000 wide."""
    return bent(walk((4000, 0), (width, degrees), (4000, 0))).shells.role[1]


@limit("KNUCKLE", {64: "plating", 66: "web"})
def sloping_step(degrees):
    return role_of_a_step(1000, degrees)


@limit("SKIRT", {1180: "web", 1220: "plating"})
def square_step(width):
    return role_of_a_step(width, 90)


def role_between_decks(length, depth, spacing=None, held=True):
    xs = stations(0, length, size=spacing or length)
    mesh = Mesh().plane(xs, 0, [0, depth], 10)
    for z in (0, depth):
        mesh.plane([-3000, *xs, length + 3000], [-3000, 0, 3000], z, 12)
    for x in xs[1:-1]:
        mesh.beam((x, 0, 0), (x, 0, depth), flat_bar(200, 12), Y)
    ends = [line for x in (0, length) for line in supports([(x, 0, 0), (x, 0, depth)])]
    return Found(mesh, lines=ends * held).shells.role[0]


@limit("OPEN_BAY", {8800: "web", 9200: "plating"}, length=1000)
@limit("DEEPEST_WEB", {5900: "web", 6100: "plating"}, length=6000, spacing=600)
def deep_plate_between_decks(depth, length, spacing=None):
    return role_between_decks(length, depth, spacing)


@limit("LONGEST_BRACKET", {3900: "bracket", 4100: "web"})
def plate_with_free_ends_between_decks(length):
    return role_between_decks(length, 1000, held=False)


@limit("TAPERED", {410: "web", 440: "bracket"})  # 424² / 2 = 600² / 4
def square_plates_with_a_corner_cut_off(cut):
    """One on either side of the middle girder."""
    cover = Cover(3000, (2400, 3600), zs=[-600])
    for side in (-1, 1):
        outline = [(0, 0), (600, 0), (600, 600 - cut), (600 - cut, 600), (0, 600)]
        first, *others = ((3000 + side * x, 1200, -z) for x, z in outline)
        cover.shell([first, *others[:2]], 9)
        cover.shell([first, *others[1:]], 9)
    return Found(cover).shells.role[-1]


@limit("BRACKET_LEGS", {2: "bracket", 3: "web"})
def plate_under_the_plating_that_meets_girders(plates):
    cover = Cover(3000, [2400]).plane([0, 2400, 3000][:plates], 1200, [-800, 0], 9)
    return Found(cover.model(lambda x, y, z: (x / 3, y, z))).shells.role[-1]


@limit("BRACKET_PANELS[0]", {2: "bracket", 3: "web"}, flanged=True)
@limit("BRACKET_PANELS[1]", {4: "bracket", 5: "web"}, flanged=False)
def triangle_under_several_panels(panels, flanged):
    xs, tip = [0, 150, 300, 450, 600], (0, 1200, -600)
    cover = Cover(3000, xs, zs=[-600])
    cover.surface(lambda x, down: tip if down else (x, 1200, 0), xs, [0, 1], 9)
    if flanged:
        cover.beam(tip, (600, 1200, 0), flat_bar(100, 12), Y, lift=0)
    lines = supports([(0, 1200, 0), (3000, 1200, 0)])
    lines += [line for x in xs[1 : panels - 1] for line in supports([(x, 0, 0), (x, 1200, 0)])]
    return Found(cover, lines=lines).shells.role[-1]


@limit("WIDEST_OUTSTAND", {235: "stiffener", 245: "plating"})
def flange_12_thick_on_a_web_150_high(width):
    return role_at(shell_stiffened(150, (0, width), start=600, end=2400), 1500, 1300, -150)


def is_flange(width, t, ys=(600, 1800), held=()):
    """An outstand on the middle girder. `held` is a chain of (x from that girder, y)."""
    cover = Cover(3000, [3000 + width], ys)
    cover.plane([3000, 3000 + width], cover.ys[(cover.ys >= ys[0]) & (cover.ys <= ys[-1])], -800, t)
    lines = [line for chain in held for line in supports([(3000 + x, y, -800) for x, y in chain])]
    return Found(cover, lines=lines).shells.role[-1] == "flange"


@limit("STOCKY_OUTSTAND MILD_STEEL", {193: True, 197: False})  # 12 × 20 √(235 / 355) = 195.3
def outstand_is_a_flange(width):
    return is_flange(width, 20)


@limit("ROOT_AND_RIM", {27.5: False, 28.2: True})  # area / (1.1 × 2408) = 12 × 27.8 √(235 / 355)
def tapered_outstand_from_girder_to_girder_is_a_flange(t):
    cover = Cover(3000, [3300])
    cover.plane([3000, 3300], cover.ys, -800, t)
    model = cover.model(lambda x, y, z: (x + (x == 3300) * (1200 - y) / 12, y, z))
    return Found(model).shells.role[-1] == "flange"


@limit("FLANGE_ROOT", {195: False, 205: True})
def outstand_with_held_ends_is_a_flange(length):
    ys = (600, 600 + length)
    return is_flange(150, 20, ys, [[(0, y), (150, y)] for y in ys])


@limit("FLANGE_RIM", {490: False, 510: True})  # 500 is a quarter of 2500 - 500
def outstand_that_is_free_in_part_is_a_flange(free):
    held = [[(0, 600), (50, 600)], [(50, 600 + free), (50, 1800), (0, 1800)]]
    return is_flange(50, 20, (600, 600 + free, 1800), held)


def role_of_a_flat_bar(on_rim, lift=0):
    """At half the middle girder's depth, below which the web is cut away for `on_rim` of 2400."""
    cover = Cover(3000, ys=[on_rim], zs=[-400])
    cover.remove(lambda x, y, z: x == 3000 and y < on_rim and z < -400)
    cover.beam((3000, 0, -400), (3000, 2400, -400), flat_bar(100, 12), X, lift)
    return Found(cover).beams.role[-1]


@limit("MAJORITY", {1180: "stiffener", 1220: "flange"})
def flat_bar_that_runs_on_into_a_web(on_rim):
    return role_of_a_flat_bar(on_rim)


@limit("CENTRED_FLAT", {24.5: "flange", 25.5: "stiffener"})
def such_a_flat_bar_with_an_offset(offset):
    return role_of_a_flat_bar(1800, offset)
