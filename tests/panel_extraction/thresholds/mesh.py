"""Faults of the mesh, folds, and beams as supports."""

import numpy as np

from readers.sections import Section
from tests.panel_extraction.thresholds.plates import bent, tan, towards, walk
from tests.panel_extraction.thresholds.registry import limit
from tests.support.meshes import Cover, Mesh, X, flat_bar
from tests.support.panels import Found

UNMERGED, SHORT = {"unmerged nodes"}, {"web stops short"}


@limit("SLIVER", {0.0049: True, 0.0051: False})
def thin_triangle_is_degenerate(height):
    mesh = Mesh()
    mesh.shell([(0, 0, 0), (1000, 0, 0), (500, height, 0)], 10)
    return "degenerate element" in Found(mesh).kinds()


@limit("ON_TOP", {0.79: True, 0.83: False})
def wedge_overlaps(degrees):
    return "overlapping elements" in bent(walk((1000, 0), (800, 180 - degrees))).kinds()


def findings_of_loose_web(gap=20, length=600, slope=0, lean=0):
    """Its upper edge, one shell long, lies `gap` below the plating."""
    along, down = np.insert(towards(slope), 1, 0), np.insert(-towards(lean)[::-1], 0, 0)
    top = np.array([1500, 900, -gap])
    cover = Cover().surface(
        lambda u, v: top + u * along + v * down, [-length / 2, length / 2], [0, 700], 10
    )
    return Found(cover).kinds() & (UNMERGED | SHORT)


@limit("TOUCHING", {0.98: UNMERGED, 1.02: SHORT})
@limit("STOPS_SHORT", {59: SHORT, 61: set()})
def web_below_the_plating(gap):
    return findings_of_loose_web(gap)


@limit("TOUCHING_SHARE", {24.5: SHORT, 25.5: UNMERGED})
def short_edge_half_a_millimetre_below_the_plating(length):
    return findings_of_loose_web(0.5, length)


@limit("RUNS_BESIDE", {5.3: SHORT, 5.5: set()})
def edge_that_slopes_away_from_the_plating(degrees):
    return findings_of_loose_web(40, slope=degrees)


@limit("AIMED", {61: SHORT, 63: set()})
def web_that_leans_away_from_the_plating(degrees):
    return findings_of_loose_web(lean=degrees)


@limit("FOLD", {19.5: 1, 20.5: 2})
def panels_of_folded_plating(degrees):
    return len(bent(walk((800, 0), (800, degrees))).panels.element)


@limit("COARSE_ARC", {34: 1, 36: 2}, other=15)
@limit("SLIGHT_FOLD", {4.9: 2, 5.1: 1}, other=30)
def panels_of_plating_with_two_folds(degrees, other):
    return len(bent(walk((800, -other), (800, 0), (800, degrees))).panels.element)


def width_beside(section, lift):
    return round(Found(Cover().with_beams(section, lift=lift)).at(1500, 900, 0).b)


@limit("LEAST_INERTIA", {4.9: 2400, 5.1: 600})
def width_beside_beams_of_inertia(in_t4):
    inertia = in_t4 * 8**4
    return width_beside(Section("general", area=200, inertia=inertia, lateral_inertia=inertia), 0)


@limit("LEAST_OF_PROFILE", {2.95: 2400, 3.05: 600})  # 3 × 16³ / 3 = 8⁴
def width_beside_flat_bars(thickness):
    return width_beside(flat_bar(16, thickness), 8)


@limit("LEAST_RIGIDITY POISSON", {6.57: 3000, 6.62: 1800})  # 6.593 × 40³ / 3 = 5 × 600 × 8³ / 10.92
def length_beside_a_carling(thickness):
    cover = Cover().with_beams()
    cover.beam((1800, 600, 0), (1800, 1200, 0), flat_bar(40, thickness), lift=20)
    return round(Found(cover).at(900, 900, 0).a)


@limit("ROD_FLANGE", {242: "one-free", 248: "supported"})  # 10 × 245² / 12 = 5 × 10⁴
def edges_of_a_web_with_a_rod(area):
    cover = Cover()
    cover.beams.clear()
    cover.beam((3000, 0, -800), (3000, 2400, -800), Section("rod", area=area), 0 * X)
    return Found(cover).at(3000, 1200, -400).long_edges


def is_loose_with_mid_side_node(along, across):
    """The node is moved from the middle of a side 600 long."""
    cover = Cover()
    cover.node((900, 1200, 0))
    model = cover.with_beams().model(
        lambda x, y, z: (x + along * (x == 900), y + across * (x == 900), z)
    )
    return "loose beam" in Found(model).kinds()


@limit("HALF_BEAM_ALONG", {7.8: False, 8.2: True})
def beam_is_loose_beside_its_side(degrees):
    return is_loose_with_mid_side_node(0, 300 * tan(degrees))


@limit("HALF_BEAM_SLACK", {59: False, 61: True})
def beam_is_loose_beyond_the_middle(shift):
    return is_loose_with_mid_side_node(shift, 0)
