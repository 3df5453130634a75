"""Openings, and webs that stiffeners pass through."""

import numpy as np

from panel_extraction.overrides import MemberSetting, Opening
from tests.panel_extraction.thresholds.plates import plate, rectangle, tan
from tests.panel_extraction.thresholds.registry import REFUSED, limit
from tests.support.meshes import Cover, Mesh, select
from tests.support.panels import Found

WEB = (3000, 100, -700)


def with_stated_opening(height=300, off=0, z=-400):
    """In the middle girder, which is 800 deep and has a mesh line at half its depth."""
    return Found(
        Cover(zs=[-400]), openings=[Opening("the opening", (3000 + off, 1200, z), 600, height)]
    )


@limit("OFF_PLANE", {49: "opening", 51: REFUSED})
def shape_with_an_opening_beside_the_web(off):
    return with_stated_opening(off=off).at(*WEB).shape


@limit("DEEP_OPENING", {550: 2, 570: 4})
def strips_of_a_deep_opening(height):
    return with_stated_opening(height).at(*WEB).rectangles.beside_opening.sum()


@limit("NARROWEST_STRIP", {0.98: REFUSED, 1.02: 1.02})
def width_of_a_narrow_strip(width):
    return with_stated_opening(z=-150 - width).at(*WEB).rectangles.b.min().round(2)


@limit("LEAST_SHARE", {0.000196: 8, 0.000204: 12})
def shells_of_a_strip_that_reaches_over_a_mesh_line(reach):
    found = with_stated_opening(z=-250 + reach)
    panel = found.at(*WEB)
    return np.count_nonzero(
        found.shares.rectangle == panel.rows[panel.rectangles.centre[:, 2].argmin()]
    )


@limit("MOSTLY_OPENING", {0.59: True, 0.61: False}, narrow_end=2000)
@limit("RING_OPENING", {0.29: True, 0.31: False}, narrow_end=400)
def whole_bay_is_checked(share, narrow_end):
    outline = [(0, -1000), (3000, -narrow_end / 2), (3000, narrow_end / 2), (0, 1000)]
    hole = rectangle(3000 * share, 2000 * share, 500, -1000 * share)
    return "" in plate(outline, [hole]).rectangles.name


@limit("ASKEW_BAY", {760: False, 840: True})  # an end of 800 fills 0.7 of the box
def whole_tapered_bay_is_checked(narrow_end):
    return whole_bay_is_checked(0.4, narrow_end)


@limit("ALONG_GIRDER", {1820: 4, 1890: 2})  # (1857 - 1000) / (1857 + 1000) = 0.3
def strips_of_a_web_with_plating_all_round(length):
    mesh, xs, ys, zs = Mesh(), [-4000, 0, 4000], [0, length], [0, 1000]
    for k in (0, 1):
        mesh.plane(xs, ys[k], zs, 12).plane(xs, ys, zs[k], 12)
    opening = Opening("the opening", (0, 900, 500), 400, 300)
    found = Found(mesh.plane(0, ys, zs, 10), openings=[opening])
    return found.rectangles.beside_opening.sum()


def depth_of_slotted_web(height=150, lines=Cover.LINES, lean=0):
    """`height` is measured along the stiffeners' webs."""
    drop = round(height * np.cos(np.radians(lean)), 3)
    cover = Cover(ys=lines, zs=[-drop]).with_shells(drop, lines=lines)
    model = cover.model(
        lambda x, y, z: (x, y + np.isin(y, lines) * np.minimum(-z, drop) * tan(lean), z)
    )
    stiffeners = select(model, lambda x, y, z: (model.shells.thickness == 8) & (z < 0))
    return round(Found(model, members=[MemberSetting(stiffeners, "stiffener")]).at(*WEB).b)


@limit("SLOT_TRIM", {150: 725, 200: 700})
@limit("MOST_TRIMMED", {390: 605, 410: 600})
def depth_under_stiffeners(height):
    return depth_of_slotted_web(height)


@limit("WIDEST_SLOT_SPACING", {1180: 725, 1220: 800})
def depth_under_two_stiffeners(spacing):
    return depth_of_slotted_web(lines=(600, 600 + spacing))


@limit("SLOT_UPRIGHT", {29: 725, 31: 800})
def depth_under_leaning_stiffeners(degrees):
    return depth_of_slotted_web(lean=degrees)


@limit("PASSES_THROUGH", {59: "slotted-web", 61: "web"})
def role_of_a_skew_web(degrees):
    cover = Cover(zs=[-150]).with_shells(150)
    model = cover.model(lambda x, y, z: (3 * x + y * tan(degrees), y, z))
    return Found(model).at(9000 + 1200 * tan(degrees), 1200, -700).role
