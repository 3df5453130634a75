"""Supporting lines, their gaps, and the surfaces between them."""

import numpy as np

from tests.panel_extraction.thresholds.plates import arc, bent, supports, tan, towards, walk
from tests.panel_extraction.thresholds.registry import limit
from tests.support.meshes import TEE, Cover, Mesh, X, Y, Z, flat_bar
from tests.support.panels import Found


@limit("ON_LINE", {4.9: 1200, 5.1: 2400})
def width_beside_a_line_that_misses_its_last_node(miss):
    lines = supports([(0, 1200, 0), (3000 - miss, 1200, 0)])
    return round(Found(Cover(), lines=lines).at(1500, 900, 0).b)


@limit("HELD", {18: 1200, 19: 2400})
def width_beside_restraints_that_lean(degrees):
    direction = np.insert(towards(degrees)[::-1], 0, 0)
    cover = Cover().hold(lambda x, y, z: y == 1200 and z == 0, [direction])
    return round(Found(cover).at(1500, 900, 0).b)


@limit("MOST_DIRECTIONS", {11: "stiffener", 12: "flange"})
def flat_bar_on_a_cut_beside_commoner_restraints(directions):
    mesh = Mesh().plane(range(0, 3001, 200), range(0, 801, 200), 0, 10)
    mesh.beam((0, 0, 0), (0, 800, 0), flat_bar(200, 10), lift=0)
    mesh.hold(lambda x, y, z: x == 0, [X], [Y, Z])
    for k in range(directions):
        mesh.hold(lambda x, y, z, k=k: x == 200 * (k + 1), [np.insert(towards(13 * k + 5), 0, 0)])
        mesh.held += mesh.held[-1:]
    return Found(mesh).beams.role[0]


@limit("END_GAP[0]", {98: 600, 102: 2400})
@limit("GAP_ROUNDING", {100.095: 600, 100.105: 2400})
def width_beside_stiffeners_that_stop_short(gap):
    return round(Found(Cover(xs=[3000 - gap]).with_beams(end=3000 - gap)).at(1500, 900, 0).b)


@limit("END_GAP[1]", {53.5: 1800, 55.5: 3000})  # 54.5 is a tenth of 600 - 54.5
def length_beside_a_carling_that_stops_short(gap):
    cover = Cover(ys=[1200 - gap]).with_beams().beam((1800, 600, 0), (1800, 1200 - gap, 0), TEE)
    return round(Found(cover).at(900, 900, 0).a)


@limit("GAP_STRAIGHT", {4.9: True, 5.1: False})
def gap_is_closed_along_a_skew_mesh_line(degrees):
    cover = Cover(xs=[2920]).with_beams(lines=[1200], end=2920)
    model = cover.model(lambda x, y, z: (x, y + 80 * tan(degrees) * (x == 3000) * (y == 1200), z))
    return "end gap" in Found(model).kinds()


def slotted(*slots):
    """Slots 200 deep in the middle girder, each from one y to another."""
    return Cover(ys=np.ravel(slots), zs=[-200]).remove(
        lambda x, y, z: x == 3000 and z > -200 and any(a < y < b for a, b in slots)
    )


def length_of_plating(model):
    return round(Found(model).at(1500, 900, 0).a)


@limit("SLOT_GAP[0]", {395: 3000, 405: 6000})
def length_of_plating_over_a_slot(width):
    return length_of_plating(slotted((1200, 1200 + width)))


@limit("SLOT_GAP[1]", {295: 6000, 305: 3000})
def length_of_plating_over_a_tooth_before_a_slot_of_300(tooth):
    return length_of_plating(slotted((2050 - tooth, 2100 - tooth), (2100, 2400)))


@limit("SLOT_OVERHANG", {268: 6000, 272: 3000})
def length_of_plating_over_a_web_that_reaches_under_a_gap_of_300(reach):
    cover = Cover(ys=[2100], zs=[-700]).remove(lambda x, y, z: x == 3000 and (y > 2100 or z < -700))
    return length_of_plating(
        cover.model(lambda x, y, z: (x, y - reach * z / 700 * (x == 3000) * (y == 2100), z))
    )


@limit("PLANE", {0.49: 0, 0.51: 0.255})
def tilt_of_a_knuckled_panel(degrees):
    normal = bent(walk((400, 0), (400, degrees))).rectangles.normal[0]
    return round(np.degrees(np.arcsin(abs(normal[1]))), 3)


@limit("STEEPEST", {74: "", 76: "it bends too far to be laid flat, and is no plain cylinder"})
def reason_of_a_plate_with_rounded_edges(degrees):
    edge = [(60, degrees * k / 5) for k in range(1, 6)]
    section = walk(*((length, -slope) for length, slope in edge[::-1]), (1500, 0), *edge)
    return bent(section).at(0, 0, 0).reason


@limit("TUBE_CENTRE", {6.9: True, 7.3: False})  # 7.06° moves the centroid by R / 50
def tube_with_a_slit_is_whole(degrees):
    section = arc(1000, np.linspace(degrees, 360, 37))
    return "whole tube" in bent(section).at(0, 0, 0).remark


@limit("OFF_CIRCLE", {3.55: "curved", 3.7: "regular"})
def shape_of_a_wavy_arc(wave):
    """The arc rises by 121."""
    section = [(2000 + wave * (-1) ** k) * towards(5 * k) for k in range(9)]
    return bent(section).at(0, 0, 0).shape
