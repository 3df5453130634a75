"""Stiffeners' profiles and spans."""

import numpy as np

from panel_extraction.overrides import StiffenerSetting
from readers.sections import open_section
from tests.panel_extraction.thresholds.plates import stiffener, tan, towards
from tests.panel_extraction.thresholds.registry import REFUSED, limit
from tests.support.meshes import TEE, Cover, Y, flat_bar, select, shell_stiffened
from tests.support.panels import Found


def leaning(degrees):
    return np.insert(-towards(degrees)[::-1], 0, 0)


def ridged(degrees):
    return lambda x, y, z: (x, y, z - abs(y - 1200) * tan(degrees))


@limit("UPRIGHT", {15: 150, 16: 144.2})
def least_web_height_of_a_leaning_tee(degrees):
    return Found(Cover().with_beams(up=leaning(degrees))).stiffeners.hw.min().round(1)


@limit("LEANING", {45: "tee", 46: "unknown"})
def profile_of_a_leaning_tee_without_offset(degrees):
    return stiffener(Cover().with_beams(up=leaning(degrees), lift=0), "profile")


@limit("LIKE_LEGS", {74: "unknown", 76: "angle"})
def profile_of_an_angle_on_its_side(leg):
    section = open_section("angle", "", 100, 10, (leg, 10))
    return stiffener(Cover().with_beams(section, up=Y), "profile")


@limit("OFF_CENTRE[0]", {0.98: 0, 1.02: 1}, section=flat_bar(16, 20))
@limit("OFF_CENTRE[1]", {7.9: 0, 8.1: 1}, section=TEE)
def side_of_a_beam(offset, section):
    return stiffener(Cover().with_beams(section, lift=offset), "side")


@limit("SHEAR_CENTRE", {2.45: "tee", 2.55: "unknown"})
def profile_of_a_tee_whose_flange_misses_the_nodes(miss):
    """The centroid lies 45.405 from the middle of the flange."""
    return stiffener(Cover().with_beams(lift=miss - 45.405), "profile")


@limit("SYMMETRIC_FLANGE", {47.45: "L2", 47.55: "tee"})
def profile_with_an_outstand_beside_one_of_50(outstand):
    return stiffener(shell_stiffened(150, (outstand, 50)), "profile")


@limit("FLUSH_FLANGE", {0.98: "angle", 1.02: "L2"})
def profile_with_a_flat_bar_that_overhangs_behind_the_web(overhang):
    cover = shell_stiffened(150)
    for y in Cover.LINES:
        cover.beam((0, y, -150), (6000, y, -150), flat_bar(80, 12), Y, lift=36 - overhang)
    return stiffener(cover, "profile")


def flange_thicknesses(web, flange):
    """Of one of two lumped tees, in each reading."""
    model = Cover(3000).with_beams(open_section("tee", "", 200, web, flange)).model()
    setting = StiffenerSetting(select(model, beams=lambda x, y, z: z == 0), lumping=2)
    return set(Found(model, stiffeners=[setting]).stiffeners.tf.round(2).tolist())


@limit("STOCKIEST_FLANGE", {59: {10}, 61: {10, 20}})
def readings_of_a_narrow_lumped_flange(width):
    return flange_thicknesses(14, (width, 20))


@limit("THINNEST_FLANGE", {14.8: {14.8}, 15.2: {7.6, 15.2}})
def readings_of_a_thin_lumped_flange(thickness):
    return flange_thicknesses(20, (160, thickness))


@limit("CARRIER", {29.5: 2400, 30.5: 1200})
def span_of_flat_bars_10_thick_across_a_thicker_one(thickness):
    cover = Cover().with_beams(flat_bar(100, thickness), lines=[1200])
    for x in (600, 1200, 1800, 2400):
        cover.beam((x, 0, 0), (x, 2400, 0), flat_bar(100, 10))
    found = Found(cover).stiffeners
    return found.span[found.tw == 10].max().round()


@limit("STATED_SIDE", {5.6: REFUSED, 5.9: 1})
def side_that_is_stated_nearly_along_the_plating(degrees):
    model = Cover().with_beams(lift=0).model()
    chosen = select(model, beams=lambda x, y, z: z == 0)
    return stiffener(
        model, "side", stiffeners=[StiffenerSetting(chosen, side=(0, *towards(degrees)))]
    )


def tripping_span(x, foot=0):
    """A bracket stands against a stiffener, from which the plating falls by `foot` degrees."""
    cover = Cover(xs=[x], ys=[1400]).with_beams(lines=[1200])
    cover.shell([(x, 1200, 0), (x, 1400, 0), (x, 1200, -150)], 8)
    return stiffener(cover.model(ridged(foot)), "tripping_span")


@limit("BRACKET_FOOT", {17: 1800, 18: 3000})
def tripping_span_with_a_bracket_on_a_ridge(degrees):
    return tripping_span(1800, degrees)


@limit("BRACKETED", {2.9: 3000, 3.1: 2996.9})
def tripping_span_with_a_bracket_near_the_end(x):
    return tripping_span(x)


@limit("IN_LINE", {19.5: 1, 20.5: 2})
def spans_of_a_stiffener_with_a_kink(degrees):
    def kinked(x, y, z):
        return x, y + (y == 1200) * np.maximum(1500 - abs(x - 1500), 0) * tan(degrees / 2), z

    model = Cover(xs=[1500]).with_beams(lines=[1200], end=3000).model(kinked)
    return len(set(Found(model).stiffeners.element))


@limit("NEARER_PARALLEL", {44: "stiffener", 46: "girder"})
def role_of_a_beam_on_a_fold(degrees):
    return Found(Cover().with_beams(lines=[1200]).model(ridged(degrees / 2))).beams.role[-1]
