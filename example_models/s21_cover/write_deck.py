"""Write s21_cover.bdf into the present folder, for MYSTRAN or Nastran. Units are mm and N."""

from itertools import pairwise, product
from pathlib import Path

LENGTH, BREADTH, DEPTH = 12800, 7200, 720
XS, YS, ZS = range(0, LENGTH + 1, 400), range(0, BREADTH + 1, 300), range(-DEPTH, 1, 180)
GIRDERS_X, GIRDERS_Y = XS[::8], YS[::8]
PLATE, WEB, EDGE_FLANGE, STIFFENER, FLANGE = 1, 2, 3, 101, 102

WEATHER = 0.03434  # N/mm²: P_HC in position 1, aft of the forward quarter
A_V = 0.11 * 18 / 176**0.5  # amidships, at 18 knots
STACK, LEVER = 45.0, 3.2 / 2.26  # t, and the height of its centre over the distance of its feet

nodes: dict[tuple[float, ...], int] = {}
elements: list[str] = []


def card(*fields):
    """In fields of eight characters, on as many lines as it takes."""
    texts = [
        f"{field:.8f}"[:8].rstrip("0") if type(field) is float else str(field) for field in fields
    ]
    rows = ["".join(f"{text:8}" for text in texts[at : at + 8]) for at in range(1, len(texts), 8)]
    return f"{texts[0]:8}" + "+C\n+C      ".join(rows).rstrip()


def node(*point):
    return nodes.setdefault(point, len(nodes) + 1)


def plane(prop, place, us, vs):
    for (u0, u1), (v0, v1) in product(pairwise(us), pairwise(vs)):
        corners = [node(*place(*at)) for at in ((u0, v0), (u1, v0), (u1, v1), (u0, v1))]
        elements.append(card("CQUAD4", len(elements) + 1, prop, *corners))


def bars(prop, points, drop=0.0):
    for one, other in pairwise(points):
        ends, offsets = (node(*one), node(*other)), (0.0, 0.0, drop) * 2
        elements.append(
            card("CBAR", len(elements) + 1, prop, *ends, 0.0, 0.0, -1.0, "", "", "", *offsets)
        )


plane(PLATE, lambda x, y: (x, y, 0), XS, YS)
pressures = [card("PLOAD2", 1, -WEATHER, shell + 1) for shell in range(len(elements))]
for y in GIRDERS_Y:
    plane(WEB, lambda x, z, y=y: (x, y, z), XS, ZS)
for x in GIRDERS_X:
    plane(WEB, lambda y, z, x=x: (x, y, z), YS, ZS)
for ys in (YS[:2], YS[-2:]):  # the side girders' flanges point inwards
    plane(EDGE_FLANGE, lambda x, y: (x, y, -DEPTH), XS, ys)
for y in sorted(set(YS[::2]) - set(GIRDERS_Y)):
    bars(STIFFENER, [(x, y, 0) for x in XS], drop=-113.6)
for y in GIRDERS_Y[1:-1]:
    bars(FLANGE, [(x, y, -DEPTH) for x in XS])
for x in GIRDERS_X:
    bars(FLANGE, [(x, y, -DEPTH) for y in YS])

# Six stacks of 20 ft containers. Their feet stand on the crossings of the girders.
weight, forces = 9810 * STACK * (1 + A_V), []
for xs, ys in product(pairwise(GIRDERS_X[::2]), pairwise(GIRDERS_Y)):
    for x, (y, side) in product(xs, zip(ys, (-1, 1), strict=True)):
        heeled = weight / 2 * (0.45 + 0.42 * side * LEVER)
        forces.append(card("FORCE", 2, node(x, y, 0), 0, 1.0, 0.0, 0.0, float(round(-weight / 4))))
        sideways = 2400 * STACK * (side > 0)
        forces.append(card("FORCE", 3, node(x, y, 0), 0, 1.0, 0.0, sideways, float(round(-heeled))))

# Pads under the ends of the girders, and stoppers at the ends of one of them.
pads = {(x, y) for x in GIRDERS_X for y in GIRDERS_Y if x in (0, LENGTH) or y in (0, BREADTH)}
held = {(0, GIRDERS_Y[1]): 123, (LENGTH, GIRDERS_Y[1]): 23}
supports = [card("SPC1", 1, held.get(pad, 3), node(*pad, -DEPTH)) for pad in sorted(pads)]

lines = [
    *("SOL 101", "CEND", "TITLE = s21_cover", "ECHO = NONE", "SPC = 1"),
    *("DISP(PLOT) = ALL", "STRESS(PLOT) = ALL", "SPCFORCE(PLOT) = ALL"),
    *(
        f"SUBCASE {number}\n  LABEL = {label}\n  LOAD = {number}"
        for number, label in enumerate(("WEATHER", "CONTAINERS UPRIGHT", "CONTAINERS HEELED"), 1)
    ),
    *("BEGIN BULK", "PARAM,POST,-1", "PARAM,AUTOSPC,Y,1.E-11", card("MAT1", 1, 206000.0, "", 0.3)),
    *(
        card("PSHELL", prop, 1, t, 1, "", 1)
        for prop, t in ((PLATE, 7.0), (WEB, 8.0), (EDGE_FLANGE, 32.0))
    ),
    card("PBARL", STIFFENER, 1, "", "T", "", "", "", "", 80.0, 160.0, 10.0, 7.0),
    card("PBARL", FLANGE, 1, "", "BAR", "", "", "", "", 300.0, 16.0),
    *(card("GRID", number, "", *map(float, point)) for point, number in nodes.items()),
    *(*elements, *supports, *pressures, *forces, "ENDDATA"),
]
Path("s21_cover.bdf").write_text("\n".join(lines) + "\n", "ascii", newline="\n")
