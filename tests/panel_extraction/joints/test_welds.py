"""Tied members against how they were built, and against their twins with shared nodes."""

from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import fepost
from panel_extraction import extract
from panel_extraction.extraction import extract_members
from panel_extraction.joints.cutting import Cutter
from panel_extraction.overrides import Overrides, StiffenerSetting
from readers.common.arrays import take
from readers.common.groups import sums
from readers.face_links import face_links
from readers.links import (
    ALL_FREEDOMS,
    FLEXIBLE,
    INTERPOLATED,
    ON_FACE,
    RIGID,
    TRANSLATIONS,
    all_links,
    links,
)
from tests.support import meshes
from tests.support.meshes import Mesh, Z, select, stations
from tests.support.panels import distinct
from tests.support.paths import shared
from tests.support.ties import Tied, disguised, unzipped


def two_bars(size=400.0, **how):
    return Tied(size).bar(800, **how).bar(1600, **how)


def widths(found):
    """Of the rectangles of the plating that are assessed, ascending."""
    fit = (found.panels.role == "plating") & (found.panels.reason == "")
    return np.sort(found.rectangles.b[fit[found.rectangles.panel]]).round(1).tolist()


def kinds(found):
    return set(found.findings.kind.tolist())


def assert_stiffened(model, expected, section=("flat", 180, 12)):
    found = extract(model)
    assert widths(found) == expected
    assert distinct(found.stiffeners, "profile", "hw", "tw", "span") == {(*section, 3200)}
    assert distinct(found.rectangles, "model", "a") == {("SP-A", 3200)}
    assert kinds(found) == {"tied joint"}
    return found


def assert_unclear(model):
    found = extract(model)
    assert (widths(found), "unclear joint" in kinds(found)) == ([], True)
    assert "merge the nodes" in found.panels.reason[found.shells.panel[0]]


def test_the_shared_case():
    folder = shared("faults/modelling/tied_stiffeners")
    panels = fepost.check(folder / "m.inp", folder / "m.dat", yield_stress=355).panels
    assert_allclose(panels["eta"].max(), 0.560, atol=0.002)
    assert_allclose(panels["b"], [800] * 3)


@pytest.mark.parametrize("gap", [0, 6])
@pytest.mark.parametrize("how", [Tied.glued, Tied.paired])
def test_flat_bars_on_mesh_lines(how, gap):
    found = assert_stiffened(disguised(how(two_bars(gap=gap)), 1), [800] * 3)
    assert np.bincount(found.shares.shell).max() == 1
    assert len(found.findings.kind) == 2


def test_a_bar_across_the_shells_shares_them_by_area():
    model = Tied().bar(700, 300, gap=6).bar(1600).glued()
    found = assert_stiffened(model, [700, 800, 900])
    shell = np.linalg.norm(model.geometry.centre - [200, 600, 0], axis=1).argmin()
    parts = found.shares.area[found.shares.shell == shell]
    assert_allclose(np.sort(parts), [100 * 400, 300 * 400])
    assert_allclose(found.rectangles.b[found.shells.panel[shell]], 700)
    assert_array_equal(found.panels.elements, np.bincount(found.shells.panel + 1)[1:])
    assert (np.diff(found.panels.element) > 0).all()


@pytest.mark.parametrize("seed", range(12))
def test_any_two_meshes(seed):
    random = np.random.default_rng(seed)
    tied, skew = Tied(random.uniform(150, 400), seed % 3 / 2), seed % 2 * random.uniform(-200, 200)
    lines = random.uniform([700, 1500], [900, 1700])
    for y in lines:
        tied.bar(y, random.uniform(150, 800), random.choice([0, 6]), skew)
    model = tied.glued()
    inner, points = tied.nodes(False, lambda x, y, z: x % 3200 and y % 2400), model.points.copy()
    points[inner, :2] += random.uniform(-30, 30, (len(inner), 2))
    model = disguised(replace(model, points=points), seed)
    found = extract(model)
    expected = np.sort(np.diff([0, *lines + skew / 2, 2400]))
    assert_allclose(np.sort(found.panels.area) / 3200, expected, atol=7.2)  # moved to a mesh line
    assert (set(found.panels.reason), kinds(found)) == ({""}, {"tied joint"})
    shells, share = np.unique(found.shares.shell, return_inverse=True)
    first = np.unique(found.rectangles.panel, return_index=True)[1]
    area = found.shares.area * np.isin(found.shares.rectangle, first)
    assert_allclose(np.bincount(share, area), model.geometry.area[shells])


@pytest.mark.parametrize(
    "build",
    [
        meshes.trough_stiffened,
        lambda: meshes.bilge(6).model(),
        lambda: meshes.bracketed_frame(50).model(),
        lambda: meshes.shell_stiffened(200, (50, 50), start=600).model(),
    ],
)
def test_every_member_on_nodes_of_its_own(build):
    twin, found = extract(build()), extract(disguised(unzipped(build()), 2))
    for table, names in (
        ("panels", ("role", "shape", "reason")),
        ("rectangles", ("model", "a", "b", "long_edges")),
        ("stiffeners", ("profile", "hw", "bf", "span", "ends")),
    ):
        ours, theirs = getattr(found, table), getattr(twin, table)
        assert distinct(ours, *names) == distinct(theirs, *names)
    assert len(found.panels.area) == len(twin.panels.area)


def test_stiffeners_end_on_a_frame_whose_flange_is_tied_too():
    tied = Tied()
    tied.plane([1400, 1600], stations(0, 2400, size=240), 906.0, 15.0, "flange")
    tied.plane(1500.0, stations(0, 2400, size=350), [6, 450, 900], 12.0, "frame")
    tied.parts += ["flange", "frame", "bars"]
    for y in (750.0, 1650.0):
        for xs in (stations(0, 1494, size=300), stations(1506, 3200, size=300)):
            tied.plane(xs, y, [6, 96, 186], 12.0, "bars")
    found = extract(disguised(tied.glued(), 3))
    assert widths(found) == [750] * 4 + [900] * 2
    assert distinct(found.stiffeners, "hw", "span", "ends") == {
        (180, span, "one-sniped") for span in (1500, 1700)
    }
    assert kinds(found) == {"tied joint"}


def test_beams_on_rigid_offsets():
    """The centroid of an angle lies beside its web."""
    found = assert_stiffened(Tied().beams_above(820, 1620).paired(120), [800] * 3, ("tee", 150, 7))
    assert_array_equal(found.rectangles.normal[:, 2], 1)
    assert_array_equal(found.stiffeners.side, 1)


def test_beams_tied_to_the_faces_under_them():
    model = Tied().beams_above(850, 1650, size=250).glued(120)
    assert_stiffened(model, [750, 800, 850], ("tee", 150, 7))


def butt(sizes=(400, 150), gap=0.0):
    """Two blocks of plating, each with a bar, that meet at x = 1600."""
    tied = Tied(sizes[0], length=1600).plane(stations(0, 1600, size=400), 1200.0, [0, 186], 12.0)
    xs = stations(1600 + gap, 3200, size=sizes[1])
    tied.plane(xs, stations(0, 1200, 2400, size=sizes[1]), 0.0, 12.0, "block")
    tied.parts.append("block")
    return tied.plane(xs, 1200.0, [0, 90, 186], 12.0, "block")


@pytest.mark.parametrize("sizes", [(400, 400), (400, 150), (150, 400), (200, 400)])
@pytest.mark.parametrize("gap", [0, 4])
def test_a_panel_runs_across_a_butt(sizes, gap):
    if sizes[0] != 400:
        tied = butt((400, sizes[0]), gap)  # the coarser block's nodes are the tied ones
        model = tied.untied()
        faces = model.shells.nodes[np.isin(model.shells.nodes[:, 0], tied.nodes("block"))]
        model = replace(model, links=face_links(model.points, tied.nodes(False), faces, 5, RIGID))
    else:
        model = butt(sizes, gap).glued(5)
    assert_stiffened(disguised(model, 4), [1200] * 2)


@pytest.mark.parametrize("tied", [True, False])
def test_nodes_that_hang_on_the_sides_of_a_coarser_mesh(tied):
    mesh = Tied().remove(lambda x, y, z: 1200 < x < 2000 and 800 < y < 1600)
    mesh.plane(stations(1200, 2000, size=200), stations(800, 1600, size=200), 0.0, 12.0)
    model = mesh.untied()
    hanging = [((x, y, 0), (0, 200, 0)) for x in (1200, 2000) for y in (1000, 1400)]
    hanging += [((x, y, 0), (200, 0, 0)) for x in (1400, 1800) for y in (800, 1600)]
    rows = [[mesh.node(np.add(at, k * np.array(step))) for k in (0, -1, 1)] for at, step in hanging]
    nodes, freedoms = np.array(rows), (TRANSLATIONS << INTERPOLATED) * tied
    found = extract(replace(model, links=links(nodes[:, :1], nodes[:, 1:], 0.5, freedoms)))
    assert (widths(found), "unmerged nodes" in kinds(found)) == ([2400] * tied, not tied)


def test_a_crack_in_a_tied_butt_is_unmerged():
    model = butt((400, 400)).paired(where=lambda x, y, z: y != 400)
    found = extract(model)
    assert widths(found) == [1200]
    assert "unmerged nodes" in found.panels.reason[found.shells.panel[0]]


def test_an_untied_butt_under_a_tied_bar_stays_open():
    tied = Tied(length=1600).plane(
        stations(1600, 3200, size=400), stations(0, 2400, size=400), 0.0, 12.0, "block"
    )
    tied.parts.append("bar")
    found = extract(tied.plane(1600.0, stations(0, 2400, size=400), [0, 186], 12.0, "bar").paired())
    assert "unmerged nodes" in found.panels.reason[found.shells.panel[40]]


@pytest.mark.parametrize(
    ("weight", "freedoms"), [(FLEXIBLE, 0), (1.0, 0), (RIGID, 0b111011), (RIGID, 0b100)]
)
def test_springs_averages_and_sliding_links_join_nothing(weight, freedoms):
    assert_unclear(two_bars().paired(10, weight, freedoms))


def test_a_bar_that_is_left_loose_on_the_way():
    assert_unclear(Tied().bar(1200).paired(where=lambda x, y, z: x != 1600))


def test_a_bar_tied_at_its_foot_flange():
    tied = Tied().plane(stations(0, 3200, size=400), [800, 1200], 12.0, 12.0, "bar")
    found = extract(tied.bar(1200, gap=12, part="bar").paired(13))
    assert (widths(found), "unclear joint" in kinds(found)) == ([1200], True)


def test_the_widest_gap():
    assert_stiffened(two_bars(gap=17).paired(30), [800] * 3)
    assert_unclear(two_bars(gap=19).paired(30))


@pytest.mark.parametrize(("lowest", "joined"), [(32, True), (28, False)])
def test_the_widest_gap_of_a_fine_mesh(lowest, joined):
    tied = Tied().plane(stations(0, 3200, size=400), 1100.0, [11.5, lowest, 186], 12.0, "bar")
    tied.parts.append("bar")
    assert widths(extract(tied.glued(12))) == [1100, 1300] * joined


@pytest.mark.parametrize(("size", "y", "width"), [(400, 807, 800), (400, 808, 808), (50, 806, 806)])
def test_a_bar_next_to_a_mesh_line_is_on_it(size, y, width):
    assert widths(extract(Tied().bar(y, size).glued()))[0] == width


def test_the_longest_beam_that_holds_the_plating():
    assert widths(extract(Tied(200).beams_above(800, 1600, size=800).paired(120))) == [800] * 3
    assert_unclear(Tied(160).beams_above(800, 1600, size=800).paired(120))


@pytest.mark.parametrize(("x", "pieces"), [(400.9, 3), (401.1, 4)])
def test_the_thinnest_piece(x, pieces):
    points = np.array([[400, 0, 0], [800, 0, 0], [800, 400, 0], [400, 400, 0], [x, 200, 0]], float)
    cutter = Cutter(points, np.array([[0, 1, 2, 3]]), np.empty((0, 2), int))
    cutter.insert(np.array([4]), np.array([0]), np.array([0]))
    assert len(cutter.shells) == pieces


def test_one_rigid_element_for_a_whole_weld():
    tied = Tied().bar(1200)
    nodes = [tied.nodes(part, lambda x, y, z: (y, z) == (1200, 0)) for part in (False, "bar 1200")]
    hub = tied.node((1600, 1200, -500))
    model = replace(tied.untied(), links=links(hub, np.append(*nodes), RIGID, ALL_FREEDOMS))
    assert_stiffened(model, [1200] * 2)


def test_a_spider_to_a_far_point_is_no_weld():
    tied = Tied().bar(1200)
    foot = tied.nodes("bar 1200", lambda x, y, z: z == 0)
    found = extract(replace(tied.untied(), links=links(0, foot, RIGID, ALL_FREEDOMS)))
    assert (len(found.stiffeners.hw), "tied joint" in kinds(found)) == (0, False)


def test_rigid_ends_hold_the_pieces_of_cut_shells():
    tied = Tied().bar(700, 300).bar(1500, 300)
    hubs, model = [tied.node((x, 1200, 50), "hub") for x in (0, 3200)], tied.glued()
    x, y, _ = model.points[: hubs[0]].T
    foot = np.isin(np.arange(len(x)), model.links.node)
    ends = [
        links(hub, np.flatnonzero((x == at) & ~foot), RIGID, ALL_FREEDOMS)
        for hub, at in zip(hubs, (0, 3200), strict=True)
    ]
    held = take(model.restraints, y[model.restraints.node] % 2400 == 0)
    model = replace(model, restraints=held, links=all_links(model.links, *ends))
    assert_stiffened(model, [700, 800, 900])


def test_a_panel_narrower_than_the_shells():
    found = assert_stiffened(Tied(800).bar(1000, gap=6).bar(1300).glued(), [300, 1000, 1100])
    assert sorted(found.panels.elements) == [1, 4, 7]
    found = extract(Tied(3200).bar(800).bar(1600).glued())
    assert ["refine the mesh" in reason for reason in found.panels.reason] == [True]


def test_a_stiffener_has_a_root_in_the_panel_on_each_side():
    structure, members = extract_members(Tied().bar(700, 300).glued())
    assert_allclose(sums(structure.shells.panel[members.roots.shell], members.roots.length), 3200)


def test_the_job_file_reaches_cut_members():
    model = Tied().bar(700, 300).glued()
    setting = StiffenerSetting(select(model, lambda x, y, z: z > 0), ends="sniped")
    assert set(extract(model, Overrides(stiffeners=(setting,))).stiffeners.ends) == {"sniped"}


def test_a_frame_tied_to_a_curved_shell_of_another_mesh():
    mesh, arc = Mesh(), np.pi / 2

    def place(x, angle, inwards=0.0):
        return x, (2000 - inwards) * np.sin(angle), (inwards - 2000) * np.cos(angle)

    mesh.surface(place, stations(0, 4000, size=500), np.linspace(0, arc, 13), 15.0)
    count = len(mesh.points)
    mesh.surface(
        lambda a, d: place(1800, a, d), np.linspace(0, arc, 18), [7.5, 400, 800], 12.0, True
    )
    mesh.hold(lambda x, y, z: x in (0, 4000) or min(abs(y), abs(z)) < 1, np.eye(3))
    model = mesh.model()
    tie = face_links(
        model.points, np.arange(count, len(model.points)), model.shells.nodes[:96], 9, RIGID
    )
    found = extract(replace(model, links=tie))
    curved = np.isfinite(found.rectangles.radius)
    assert_allclose(found.rectangles.radius[curved], 2000, rtol=0.01)
    assert_allclose(np.sort(found.rectangles.b[curved]), [1800, 2200], rtol=0.01)


@pytest.mark.parametrize("height", [6, 110], ids=["bar", "beams"])
@pytest.mark.parametrize("weight", [RIGID, FLEXIBLE])
def test_a_chain_of_two_links_is_as_its_weaker_one(height, weight):
    tied = Tied().bar(1200, gap=6) if height == 6 else Tied().beams_above(1200)
    places = [(x, 1200, 0) for x in stations(0, 3200, size=400)]
    plate, spare, own = (
        np.array([tied.node(place + z * Z, part) for place in places])
        for z, part in ((0, False), (0, "spare"), (height, tied.parts[0]))
    )
    lower = links(plate, spare, weight, ALL_FREEDOMS * (weight == RIGID))
    model = replace(tied.untied(), links=all_links(lower, links(spare, own, RIGID, ALL_FREEDOMS)))
    assert widths(extract(model)) == [1200] * 2 * (weight == RIGID)


def test_nodes_tied_to_mid_side_nodes():
    tied = Tied().bar(1200, 200)
    for x in stations(200, 3000, size=400):
        tied.node((x, 1200, 0))
    assert_stiffened(tied.paired(), [1200] * 2)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("on_face", [0, ON_FACE])
def test_tied_nodes_that_miss_each_other_where_many_plates_meet(seed, on_face):
    twin = meshes.shell_stiffened(200, (100, 100)).model()
    model, count = unzipped(twin, seed), len(twin.points)
    points = model.points.copy()
    points[count:] += np.random.default_rng(seed).uniform(-2, 2, points[count:].shape)
    ties = replace(model.links, freedoms=model.links.freedoms | on_face)
    found = extract(replace(model, points=points, links=ties))
    fit = (found.panels.role == "plating") & (found.panels.reason == "")
    assert_allclose(found.panels.area[fit], 3000 * 600, rtol=0.01)
    assert fit.sum() == 8 or on_face


def test_close_nodes_in_a_rigid_end_section_are_no_joint():
    mesh, xs = Mesh(), stations(0, 3200, size=400)
    mesh.plane(xs, [0, 600, 1185, 1200, 1800, 2400], 0.0, 12.0).plane(xs, 1200.0, [0, 186], 12.0)
    mesh.plane(xs, [1185, 1200], 186.0, 12.0)
    end = np.flatnonzero(np.array(mesh.points)[:, 0] == 0)
    hub = mesh.node((0, 1200, 2000))
    found = extract(replace(mesh.model(), links=links(hub, end, RIGID, TRANSLATIONS)))
    assert not kinds(found) & {"tied joint", "unclear joint"}
