"""A hull cross-section as line segments and longitudinals. Points are (y, z) in mm."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely
from scipy.spatial import KDTree

from fepost.rules.s11a.profiles import Profiles
from fepost.rules.s11a.scantlings import SECTION_SHARE, net_profiles
from readers.common.arrays import Bools, Floats, Ints, Notes, Words, take
from readers.common.groups import components, marked

FACE = "face"  # a girder's flange that is a beam or rod
UNKNOWN = ""
JOINING_DISTANCE = 5.0  # or the least plate thickness, if that is less


@dataclass(frozen=True, eq=False)
class Plating:
    """Straight segments of plate, on its mid-plane."""

    name: Notes
    start: Floats  # (n, 2)
    end: Floats
    t: Floats  # as built, less any voluntary addition
    corrosion: Floats  # t_c
    yield_stress: Floats
    modulus: Floats
    span: Floats  # along the ship, between transverse supports
    radius: Floats  # of the plate that the segment is a chord of; NaN if plane
    hard: Bools  # a hard corner throughout
    panel: Ints  # in an FE model; the plate is supported where this changes. Else -1
    reason: Notes  # why its buckling cannot be checked
    open_end: Bools  # its panel ends free, fore or aft

    def __len__(self) -> int:
        return len(self.t)

    @cached_property
    def length(self) -> Floats:
        return np.hypot(*(self.end - self.start).T)

    @cached_property
    def t_net(self) -> Floats:
        return self.t - SECTION_SHARE * self.corrosion

    def at(self, rows: Ints, fraction: Floats) -> Floats:
        """Points part of the way along some segments."""
        return self.start[rows] + fraction[:, None] * (self.end - self.start)[rows]


@dataclass(frozen=True, eq=False)
class Longitudinals:
    """Stiffeners. A U-type is two of them, each a web with half of the trough's bottom."""

    name: Notes
    foot: Floats  # (n, 2) on the plate's mid-plane
    direction: Floats  # (n, 2) unit vector along the web
    profile: Words  # one of the rules' PROFILES, FACE or UNKNOWN
    hw: Floats  # dimensions as built, less any voluntary addition
    tw: Floats
    bf: Floats
    tf: Floats
    corrosion: Floats
    area: Floats  # net, as are the next two
    centre: Floats  # (n, 2)
    inertia: Floats  # about the horizontal axis through its centre
    yield_stress: Floats
    modulus: Floats
    span: Floats
    ends: Words
    pressure: Floats  # kN/m², positive on the face of the plate opposite to the stiffener
    reason: Notes
    as_flat: (
        Bools  # its profile is not known, so the flat bar of its area and inertia stands for it
    )

    def __len__(self) -> int:
        return len(self.area)

    @cached_property
    def effective_area(self) -> Floats:
        """E 2.2.2: a sniped stiffener adds nothing to the hull girder."""
        return np.where(self.ends == "continuous", self.area, 0.0)

    @cached_property
    def has_profile(self) -> Bools:
        return (self.profile != FACE) & (self.profile != UNKNOWN)

    def profiles(self, rows: Ints, share: float) -> Profiles:
        """Net dimensions, with that share of the corrosion addition deducted."""
        built = Profiles(self.profile, self.hw, self.tw, self.bf, self.tf)
        return net_profiles(take(built, rows), share * self.corrosion[rows])


@dataclass(frozen=True, eq=False)
class Section:
    plating: Plating
    longitudinals: Longitudinals
    points: Floats
    nodes: Ints  # (segments, 2) rows of `points`
    foot_node: Ints  # per longitudinal

    @cached_property
    def degree(self) -> Ints:
        """How many segments meet at each node."""
        return np.bincount(self.nodes.ravel(), minlength=len(self.points))

    @cached_property
    def part(self) -> Ints:
        """Numbers, per node, the parts that do not touch each other."""
        return components(len(self.points), *self.nodes.T)[1]

    @property
    def cells(self) -> int:
        return len(self.nodes) - len(self.points) + int(self.part.max()) + 1


@dataclass(frozen=True, eq=False)
class Joined:
    section: Section
    overlapping: Plating  # left out: another segment, at least as thick, lies in the same place
    loose: Longitudinals  # left out: on no plate


def merge_points(points: Floats, distance: float) -> tuple[Floats, Ints]:
    """One point for those that lie within `distance`, the first, and each point's row."""
    close = KDTree(points).query_pairs(distance, output_type="ndarray")
    row = components(len(points), *close.T)[1]
    return points[np.unique(row, return_index=True)[1]], row


def join(plating: Plating, longitudinals: Longitudinals) -> Joined:
    """Connect the plates where they meet or cross, and split them there and at longitudinals."""
    distance = min(JOINING_DISTANCE, float(plating.t.min()))
    lines = shapely.linestrings(np.stack([plating.start, plating.end], axis=1))
    first, second = shapely.STRtree(lines).query(lines, "crosses")
    crossings = shapely.get_coordinates(shapely.intersection(lines[first], lines[second]))
    count, feet = len(plating), len(longitudinals)
    candidates = np.vstack([plating.start, plating.end, longitudinals.foot, crossings])
    points, row = merge_points(candidates, distance)
    ends = row[: 2 * count].reshape(2, -1).T
    source, nodes = _split(points, ends, distance)

    thickest_first = np.argsort(-plating.t[source], kind="stable")
    place = np.sort(nodes, axis=1)[thickest_first]
    kept = marked(thickest_first[np.unique(place, axis=0, return_index=True)[1]], len(nodes))
    pieces = replace(take(plating, source), start=points[nodes[:, 0]], end=points[nodes[:, 1]])

    used, nodes = np.unique(nodes[kept], return_inverse=True)
    foot = row[2 * count : 2 * count + feet]
    attached = np.isin(foot, used)
    section = Section(
        take(pieces, kept),
        take(longitudinals, attached),
        points[used],
        nodes.reshape(-1, 2),
        np.searchsorted(used, foot[attached]),
    )
    return Joined(section, take(pieces, ~kept), take(longitudinals, ~attached))


def _split(points: Floats, ends: Ints, distance: float) -> tuple[Ints, Ints]:
    """Each piece's segment and end nodes, after cutting the segments at the points on them."""
    real = np.flatnonzero(ends[:, 0] != ends[:, 1])
    lines = shapely.linestrings(points[ends[real]])
    spots = shapely.points(points)
    point, line = shapely.STRtree(lines).query(spots, "dwithin", distance)
    along = shapely.line_locate_point(lines[line], spots[point], normalized=True)
    order = np.lexsort((along, line))
    point, line = point[order], line[order]
    same = line[:-1] == line[1:]
    return real[line[:-1][same]], np.column_stack([point[:-1], point[1:]])[same]
