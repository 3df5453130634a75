"""Every number on which the recognition rests.

Each comment reads "unit, source: meaning". The source is a clause of UR S35, or "ours" for our own
choice. Angles are written in degrees, and held as their cosine or in radians.
"""

from math import radians

from readers.geometry import cosine

# Directions and shares, in every stage
IN_LINE = cosine(20)  # cosine, ours: lines or normals this close run the same way
NEARER_PARALLEL = cosine(45)  # cosine, ours: two directions are rather parallel than square
MAJORITY = 0.5  # share, ours: of a length or an area, for a trait to hold for all of it

# Faults of the mesh
SLIVER = 1e-5  # share, ours: of the square of a shell's size; a smaller area is none
ON_TOP = 0.9999  # cosine, ours: a shell folded back this far lies on the other; a wedge does not
TOUCHING = 1.0  # mm, ours: between a free edge and a shell whose nodes it should share
TOUCHING_SHARE = 50.0  # ratio, ours: the least length of that edge over its distance
STOPS_SHORT = 60.0  # mm, ours: a free edge this near to a plate was meant to reach it
RUNS_BESIDE = 1 - cosine(25)  # cosine, ours: between that edge and the plate's normal, at most
AIMED = cosine(20) / 2  # cosine, ours: between the way out of that edge and the normal, at least

# Tied joints
JOINT_GAP = 1.5  # t, ours: of the thicker plate; the widest gap that a tie closes
JOINT_GAP_SHARE = 0.6  # share, ours: of the shortest shell side at a node; that gap is no wider
ON_MESH_LINE = (0.6, 0.1)  # t and share, ours: from it to a tied node; of the shorter mesh side
LONGEST_TIED_BEAM = 4.5  # ratio, ours: its length over the size of the shells that it holds

# Folds
FOLD = cosine(20)  # cosine, ours: a sharper fold holds the plating on both sides
COARSE_ARC = cosine(35)  # cosine, ours: up to here, one of a row of like folds is part of a curve
SLIGHT_FOLD = cosine(5)  # cosine, ours: the least fold that counts in such a row

# Beams as supports
LEAST_INERTIA = 5.0  # t⁴, ours: of a beam that holds the plating
LEAST_OF_PROFILE = 1.0  # t⁴, ours: the same for a profile, whose stiffness the rule goes on to test
LEAST_RIGIDITY = 5.0  # ratio, ours: EI / (D l) of a support that no check tests
POISSON = 0.3  # ratio, Sec 5 Symbols: in the plate's stiffness D
ROD_FLANGE = 10.0  # ratio, ours: a rod on a free edge is a flat bar so many times as wide as thick
HALF_BEAM_ALONG = cosine(8)  # cosine, ours: between a beam to a mid-side node and that side
HALF_BEAM_SLACK = 0.1  # share, ours: of the side, by which that node may miss its middle

# Supporting lines and their gaps
ON_LINE = 5.0  # mm, ours: between a line of the job file and a node
HELD = 0.9  # share, ours: squared cosine between a direction and the restrained ones
MOST_DIRECTIONS = 12  # count, ours: cuts are sought in so many directions of restraints
END_GAP = (100.0, 0.1)  # mm and share, ours: the longest gap at an end; of the line before it
SLOT_GAP = (400.0, 1.0)  # mm and share, ours: the same under a slot in a web
GAP_ROUNDING = 1.001  # ratio, ours: on both, for rounded coordinates
GAP_STRAIGHT = cosine(5)  # cosine, ours: between a line and the mesh edges that carry it on
SLOT_OVERHANG = 0.9  # share, ours: of a gap, over which a slot's free edge reaches

# Surfaces
PLANE = cosine(0.5)  # cosine, ours: between two shells of a region that needs no closer look
OFF_CIRCLE = 0.03  # share, ours: of an arc's rise, by which a node may miss the fitted cylinder
STEEPEST = cosine(75)  # cosine, ours: between a shell and the plane on which it is laid flat
TUBE_CENTRE = 0.02  # share, ours: of the radius, between a whole tube's centroid and its axis
LENGTHWISE = cosine(15)  # cosine, ours: between a border and the length of its region

# Plating, webs and brackets
KNUCKLE = cosine(65)  # cosine, ours: plating that turns less into the next is backed by it
SKIRT = 0.4  # share, ours: of a surface's width; a narrower one folded from it stands on it
OPEN_BAY = 0.1  # share, ours: of a bay's perimeter, for a flange or a pair of sides to count
DEEPEST_WEB = 10.0  # ratio, ours: between two skins, over the width of its panels; else a bulkhead
TAPERED = 0.75  # share, ours: of its box, which a tapered web fills at most
BRACKET_LEGS = 2  # count, ours: plates that a bracket meets; a girder's web also has two ends
BRACKET_PANELS = (2, 4)  # count and count, ours: on both sides of a leg, with a flange and without
LONGEST_BRACKET = 4.0  # ratio, ours: length over width

# Flanges
WIDEST_OUTSTAND = 20.0  # t, ours: of an outstand that is wider than its web is deep
STOCKY_OUTSTAND = 12.0  # t, Sec 2: at MILD_STEEL; a wider one is a plate with a free edge
MILD_STEEL = 235.0  # N/mm², Sec 2: the yield stress of reference, and the least that is assumed
ROOT_AND_RIM = 2.2  # ratio, ours: root and free edge together, over the free edge, at most
FLANGE_ROOT = 0.4  # share, ours: of an outstand's held edges, which lies on a web
FLANGE_RIM = 0.25  # ratio, ours: the least length of its free edge over that of its held edges
CENTRED_FLAT = 0.25  # share, ours: of a flat bar's height; with less offset it is a face plate

# Upstands
SHORTEST_STIFFENER = 1.5  # ratio, ours: length over height
STRAIGHT_ROOT = 0.89  # share, ours: its chord over its length, which admits a quarter circle
RING_COVER = 0.7  # share, ours: of its length, along which a ring's flange must follow it
STEEPEST_TIP = cosine(50)  # cosine, ours: between its root and a snipe or bracket on its tip
TIP_SCATTER = 0.25  # share, ours: of its usual height, by which its tip may lie off that
FULLEST_UPSTAND = 4.0  # ratio, ours: area with brackets over length times height; else also a web

# Stiffeners, told from girders
STIFFENER_WEB = (75.0, 22.0)  # t and t, Sec 2: the highest at MILD_STEEL, with a flange and without
COMPACT_WEB = 45.0  # t, ours: a web so low does not buckle as a plate
GIRDER_WEB = 100.0  # t, ours: a higher upstand that stands alone is a girder
STUBBY = 5.0  # ratio, ours: length over height, below which it is no column
DEEPER = 1.5  # ratio, ours: a sign of a girder, where it is so much deeper than its like beside it
DEEPER_THAN_BEAMS = 1.2  # ratio, ours: the same for shells beside beams or troughs
PART_OF_WEB = 0.25  # share, ours: a sign, where upstands make up less of its whole surface
MOST_PANELS_CROSSED = 2  # count, ours: an upstand on the short edges of more may carry them
CARLING_PANEL = 1.25  # ratio, ours: span over spacing, below which crossing members are carlings
SURELY_CARRIED = 3.0  # ratio, ours: the same where they cross a compact web
AT_TIP = 0.9  # share, ours: of an upstand's height, from which a node lies at its tip
RISES_ON = 0.5  # cosine, ours: between its height and a mesh edge that goes on beyond that tip
EVEN_HEIGHT = 0.95  # share, ours: least over mean height of an upstand without taper
END_BRACKET = 1.1  # ratio, ours: an even upstand that is so much higher at its end has a bracket
SAME_HEIGHT = 0.1  # share, ours: by which two stiffeners of one row may differ
SNIPE_LEVEL = 0.6  # share, ours: of the height, above which a free edge shows a snipe
SNIPE_FALL = 0.9  # share, ours: of the height, below which a sniped flat bar falls
SNIPE_REACH = (3.0, 3.0)  # ratio, ours: a snipe lies within so many heights, and length / so many

# U-type stiffeners
TROUGH_ROOT = 0.7  # share, ours: of a web's length, which stands on plating
TROUGH_END = 275.0  # mm, ours: between the end of the plating and the girder under the trough's end

# Profiles and spans
UPRIGHT = 15  # degrees, ours: a web that leans further counts with its projected height
LEANING = 45  # degrees, ours: beyond it the web lies along the plating
LIKE_LEGS = 0.75  # share, ours: shorter over longer leg of an angle that may lie on either
OFF_CENTRE = (1.0, 20.0)  # mm and ratio, ours: an offset over this and height / that gives a side
SHEAR_CENTRE = 0.25  # share, ours: of t_f, within which a beam's flange lies on its nodes
SYMMETRIC_FLANGE = 0.05  # share, ours: of a flange's width, between the two outstands of a T
FLUSH_FLANGE = 1.0  # mm, ours: a flange with less overhang behind the web makes an angle
STOCKIEST_FLANGE = 1.5  # ratio, ours: least width over thickness of a true flange; a bulb's is 1.6
THINNEST_FLANGE = 0.75  # ratio, ours: the least thickness of a true flange over that of its web
CARRIER = 3.0  # ratio, ours: a crossing stiffener with so many times the inertia carries another
RUNS_PAST = 1.25  # ratio, ours: span over a short edge, where carlings or brackets divide the panel
BRACKET_FOOT = 0.3  # cosine, ours: between a tripping bracket's foot and the plating's normal
BRACKETED = 0.999  # share, ours: of the span; a shorter tripping span is due to brackets
STATED_SIDE = 0.1  # cosine, ours: the least between the job file's `side` and the plating's normal
PASSES_THROUGH = 0.5  # cosine, ours: the least between a passing stiffener and the web's normal

# Outlines and their cut-outs
KINK = radians(2)  # radians, ours: an outline that turns less runs straight on
SMALL_HOLE = 0.2  # share, ours: of the panel's width; a larger hole is an opening
MOST_IN_HOLES = 0.05  # share, ours: of its area; beyond it small holes are openings too
SLOT_MOUTH = (400.0, 0.5)  # mm and share, ours: the widest slot; of the panel's width
SLOT_DEPTH = (600.0, 0.6)  # mm and share, ours: the deepest slot
SCALLOP = (100.0, 0.2)  # mm and share, ours: the longest edge of a scallop or toe
NOTCH = 0.02  # share, ours: of (half a free edge's length)², which a notch takes away at least
MOST_CUT_AWAY = 0.25  # share, ours: of the outline's length, in slots and scallops

# Equivalent rectangles
OFF_RECTANGLE = 0.03  # share, ours: of the width, by which a regular outline may lie inside its box
NEARLY_REGULAR = 0.9  # share, ours: of its box, which a tapered stiffened panel fills at least
TIE = 0.002  # share, ours: two lengths this close are equal, and the axes are taken both ways
CORNER = radians(30)  # radians, ours: the least turn at the corner of a triangle or of a web's end
EXACT_TRIANGLE = 0.05  # share, ours: by which its area may differ from that between its kinks
TRIANGLE_AREA = (0.5, 1.15)  # ratio, ours: with a curved side, over that between its corners
BRACKET_AREA = 1.45  # ratio, ours: over the triangle between its legs, which leaves room for toes
C_TRI = (0.4, 0.6)  # ratio, Sec 4 [2.3.3]: C_tri = 0.4 l2 / l1 + 0.6
FAR_CORNER = 0.02  # radians, ours: in favour of the farthest among corners of like angles
FAITHFUL = (0.8, 1.25)  # ratio, ours: area over that between four corners; else a second look
HOLLOW = radians(45)  # radians, ours: so does an outline whose inward turns add up to more
NARROWEST = 0.85  # share, ours: of the largest circle in it; a narrower rectangle is widened
WIDEST_END = 3.0  # ratio, ours: the end of a web that turns corners, over its mean width
LONG_LEG = 5.0  # ratio, ours: least length over depth of a leg, as the web runs on round the corner
LEAST_SHARE = 1e-6  # share, ours: of a shell's area, to count in a rectangle

# Openings and slots
OFF_PLANE = 50.0  # mm, ours: between the centre of an opening in the job file and the web
DEEP_OPENING = 0.7  # share, ours: of the web's depth; beyond it the posts beside it are checked too
MOSTLY_OPENING = 0.6  # share, ours: of the bay both ways; beyond it the whole bay is not checked
RING_OPENING = 0.3  # share, ours: the same for a bay that lies askew in its box
ASKEW_BAY = 0.7  # share, ours: of its box, which such a bay fills at most
NARROWEST_STRIP = 1.0  # mm, ours: beside an opening
ALONG_GIRDER = 0.3  # share, ours: by which a bay's plating and flange must favour one direction
WIDEST_SLOT_SPACING = 1200.0  # mm, ours: of passing stiffeners that shorten a web by Sec 5 [2.4.3]
SLOT_UPRIGHT = cosine(30)  # cosine, ours: between such a stiffener's web and the web's depth
SLOT_TRIM = 0.5  # share, Sec 5 [2.4.3]: of the stiffener's height, which the web loses
MOST_TRIMMED = 0.25  # share, ours: of the web's depth, on each side

# Curved plating
FLATTEST = 2500.0  # t, Sec 5 [2.2.6]: a plate of a larger radius is plane
LEAST_ARC = radians(5)  # radians, ours: of a curved panel
UNEVEN_ARC = 1.5  # ratio, ours: largest over mean radius of a tapered panel that is still curved
SLIGHT_BEND = radians(5) / 2  # radians, ours: plating that turns less is plane, without a remark
SEVERAL_FOLDS = 1.5  # ratio, ours: an arc's turn over its sharpest fold; less is one knuckle
BENDS_ON = 1.2  # ratio, ours: the turn to the next plating over that fold, where the arc runs on
LEAST_SINGLE_FIELD = radians(45)  # radians, ours: of an arc between plane panels
WIDE_ARC = 1.5  # ratio, ours: girth over the next spacing, beyond which stiffeners take that one

# Corrugations
WEAKER_AS_COLUMN = 0.95  # share, ours: of its strength as plates
PLATE_SLENDERNESS = 1.9  # ratio, Sec 5 Table 3: λ = b / t / 1.9 √(R_eH / E) in case 1
PLATE_CURVE = (1.13, 0.22, 0.83)  # ratio, Sec 5 Table 3: C = 1.13 (1/λ - 0.22/λ²) from λ = 0.83
