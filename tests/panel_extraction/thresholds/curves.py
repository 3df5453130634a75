"""Curved plating and corrugations."""

import numpy as np

from tests.panel_extraction.thresholds.plates import arc, bent, supports, towards, walk
from tests.panel_extraction.thresholds.registry import limit
from tests.support.meshes import Mesh, corrugated_bulkhead
from tests.support.panels import Found


def shape(section, lines=()):
    return bent(section, lines).at(0, *section[0]).shape


@limit("FLATTEST", {24500: "curved", 25500: "regular"})
def shape_of_a_flat_arc(radius):
    return shape(arc(radius, range(7)))


@limit("LEAST_ARC", {4.9: "regular", 5.1: "curved"})
def shape_of_a_short_arc(degrees):
    return shape(arc(10000, np.linspace(0, degrees, 5)))


@limit("SLIGHT_BEND", {2.45: False, 2.55: True})
def knuckle_is_remarked(degrees):
    return "knuckled" in bent(walk((400, 0), (400, degrees))).at(0, 0, 0).remark


@limit("SEVERAL_FOLDS", {4.9: "regular", 5.1: "curved"})
def shape_with_a_second_fold_beside_one_of_ten_degrees(degrees):
    return shape(arc(3000, [0, 16, 20, 16 + 2 * degrees]))


@limit("UNEVEN_ARC", {5.55: "regular", 5.9: "curved"})  # (20 + 5.71) / 3 = 1.5 × 5.71
def shape_with_a_third_fold_beside_two_of_ten_degrees(degrees):
    return shape(walk((300, -degrees), (300, 0), (300, 10), (300, 20)))


@limit("BENDS_ON", {11.8: "regular", 12.2: "curved"})
def shape_with_a_fold_of_ten_degrees_beside_sloping_plating(degrees):
    return shape(walk((400, -5), (400, 5), (800, degrees)), lines=[2])


@limit("LEAST_SINGLE_FIELD", {44: False, 46: True})
def arc_between_plane_panels_is_a_single_field(degrees):
    facets = [(200, degrees * (k + 0.5) / 4) for k in range(4)]
    return bent(walk((800, 0), *facets, (800, degrees)), [1, 5]).rectangles.single_field.any()


def skew_on_a_cylinder(degrees):
    """A panel of 1200 x 600, whose length lies at an angle to the axis."""

    def place(u, v):
        x, girth = u * towards(degrees) + v * towards(degrees + 90)
        return x, *(2000 * towards(np.degrees(girth / 2000)))

    us, vs = range(0, 1201, 150), range(0, 601, 150)
    mesh = Mesh().surface(place, us, vs, 10)
    sides = [[place(u, v) for u in us] for v in (0, 600)] + [
        [place(u, v) for v in vs] for u in (0, 1200)
    ]
    return Found(mesh, lines=[line for side in sides for line in supports(side)]).at(0, 0, 0)


@limit("NEARER_PARALLEL", {44: True, 46: False})
def axis_runs_along_a_skew_panel(degrees):
    return skew_on_a_cylinder(degrees).axis_along_a


@limit("WIDE_ARC", {1030: False, 1070: True})
def stiffeners_beside_an_arc_take_the_next_spacing_of_700(girth):
    facets = [(girth / 4, degrees) for degrees in (-15, -5, 5, 15)]
    return bent(walk((700, -20), *facets, (700, 20)), beams=[1, 5]).rectangles.for_stiffeners.any()


# Sec 5 [3.1] gives 0.95 of the plates' strength at 30,730 mm for t = 14, and 10,680 mm for t = 30.
@limit("WEAKER_AS_COLUMN PLATE_SLENDERNESS", {30650: False, 30800: True}, t=14)
@limit("PLATE_CURVE[0] PLATE_CURVE[1]", {30650: False, 30800: True}, t=14)
@limit("PLATE_CURVE[2]", {10600: False, 10800: True}, t=30)
def corrugation_is_weaker_as_a_column(height, t):
    model = corrugated_bulkhead(2, 2000).model(lambda x, y, z: (x, y, z * height / 4000))
    model.shells.thickness[:] = t
    return "as a column" in Found(model).at(1100, 400, height / 2).reason
