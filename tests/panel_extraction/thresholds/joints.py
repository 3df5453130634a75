"""Members that are joined by ties."""

from dataclasses import replace

from panel_extraction import extract
from tests.panel_extraction.thresholds.registry import limit
from tests.support.meshes import TEE, Z, stations
from tests.support.ties import Tied

JOINED, UNCLEAR = {"tied joint"}, {"unclear joint"}


def joint(model):
    return set(extract(model).findings.kind) & (JOINED | UNCLEAR)


@limit("JOINT_GAP", {17.6: JOINED, 18.4: UNCLEAR})
def bar_above_plating_12_thick(gap):
    return joint(Tied().bar(800, gap=gap).paired(30))


@limit("JOINT_GAP_SHARE", {19.6: UNCLEAR, 20.4: JOINED})
def bar_12_above_the_plating_with_low_shells(side):
    tied = Tied().plane(stations(0, 3200, size=400), 1100, [12, 12 + side, 186], 12, "bar")
    tied.parts.append("bar")
    return joint(tied.glued(13))


@limit("ON_MESH_LINE[0]", {7.05: 800, 7.35: 807}, shells=400)
@limit("ON_MESH_LINE[1]", {4.9: 800, 5.1: 805}, shells=50)
def width_beside_a_bar_off_the_mesh_line(off, shells):
    rectangles = extract(Tied().bar(800 + off, shells).glued()).rectangles
    return round(rectangles.b.min())


@limit("LONGEST_TIED_BEAM", {880: JOINED, 920: UNCLEAR})
def beams_over_shells_of_200(length):
    tied = Tied(400)
    for x in stations(0, 3200, size=800):
        tied.node((x, 800, 100), "beams")
    tied.parts.append("beams")
    model = tied.beam((0, 800, 100), (3200, 800, 100), TEE, Z, lift=0).paired(120)
    # The shells' area stays 200², so their size does.
    return joint(replace(model, points=model.points * (length / 800, 200 / length, 1)))
