"""Which panels of two runs lie in the same place. Ids, numbers and meshes play no part."""

from dataclasses import dataclass

import numpy as np
from scipy.spatial import cKDTree

from fepost.commands.compare.overlap import Facets, overlap
from fepost.store import Run
from readers.common.arrays import Bools, Floats, Ints, Words, take
from readers.common.groups import largest, least, marked, ratio, sums
from readers.geometry import closed_corners, norm

MATCHES = ("same", "reshaped", "split", "merged", "regrouped", "added", "removed")
WHOLE = 0.9  # of a panel's area
_LINK = 0.15  # of either panel's area; less is the ragged edge of another mesh
_SAME_PLACE = 1.0  # mm
_SAME_SIZE = 0.03  # of the area, and of the panel's size for its centre


@dataclass(frozen=True, eq=False)
class Links:
    """A row per earlier and later panel that overlap."""

    before: Ints
    after: Ints
    share_before: Floats  # of the earlier panel's area that lies on the later one
    share_after: Floats


@dataclass(frozen=True, eq=False)
class Matching:
    links: Links
    match: Words  # by later panel
    dropped: Bools  # by earlier panel: shells are still there, but in no panel


def match_panels(before: Run, after: Run, shift: Floats) -> Matching:
    """`shift` moves the earlier model onto the later one."""
    earlier, later = _facets(before, shift), _facets(after, np.zeros(3))
    areas = before.structure.panels.area, after.structure.panels.area
    counts = len(areas[0]), len(areas[1])
    outlines = _outlines(earlier, counts[0]), _outlines(later, counts[1])
    one, other = _identical(*outlines)
    earlier = take(earlier, ~marked(np.append(one, counts[0]), counts[0] + 1)[earlier.panel])
    later = take(later, ~marked(other, counts[1] + 1)[later.panel])
    found = _overlapping(earlier, later, counts)
    outside = found.after == counts[1]
    dropped = marked(found.before[outside & (found.share_before > 0.5)], counts[0])
    found = take(found, ~outside & (np.maximum(found.share_before, found.share_after) >= _LINK))
    links = Links(
        np.append(one, found.before),
        np.append(other, found.after),
        *(np.append(np.ones(len(one)), share) for share in (found.share_before, found.share_after)),
    )
    return Matching(links, _kinds(links, *outlines), dropped)


def _facets(run: Run, shift: Floats) -> Facets:
    """The shells of no panel make one more panel, the last."""
    model, panel = run.model, run.structure.shells.panel
    nodes, geometry = model.shells.nodes, model.geometry
    facets = Facets(
        panel=np.where(panel < 0, len(run.structure.panels.area), panel).astype(np.int64),
        corners=(model.points + shift)[closed_corners(nodes)],
        centre=geometry.centre + shift,
        normal=geometry.normal,
        area=geometry.area,
    )
    sound = geometry.area > 0
    return facets if sound.all() else take(facets, sound)


def _outlines(facets: Facets, count: int) -> Floats:
    """By panel, in mm: its centre, the root of its area, and its bounding box."""
    area = sums(facets.panel, facets.area, count + 1)
    centre = ratio(
        sums(facets.panel, facets.centre * facets.area[:, None], count + 1), area[:, None]
    )
    box = [
        pick(facets.panel, values, count + 1, empty)
        for pick, extremes, empty in (
            (least, facets.corners.min(axis=1), 1e30),
            (largest, facets.corners.max(axis=1), -1e30),
        )
        for values in extremes.T
    ]
    return np.column_stack([centre, np.sqrt(area), *box])[:-1]


def _identical(earlier: Floats, later: Floats) -> tuple[Ints, Ints]:
    """The pairs with the same outline, where neither has a second such partner."""
    pairs = cKDTree(earlier).sparse_distance_matrix(
        cKDTree(later), _SAME_PLACE, p=np.inf, output_type="ndarray"
    )
    one, other = pairs["i"], pairs["j"]
    alone = (np.bincount(one)[one] == 1) & (np.bincount(other)[other] == 1)
    return one[alone], other[alone]


def _overlapping(earlier: Facets, later: Facets, counts: tuple[int, int]) -> Links:
    """Each area is sampled on both meshes. The finer one knows better."""
    width = counts[1] + 1
    one, other, forwards = overlap(earlier, later)
    back_other, back_one, backwards = overlap(later, earlier)
    keys = np.append(one * width + other, back_one * width + back_other)
    pairs, pair = np.unique(keys, return_inverse=True)
    by_earlier = sums(pair[: len(one)], forwards, len(pairs))
    by_later = sums(pair[len(one) :], backwards, len(pairs))
    before, after = np.divmod(pairs, width)
    area_before, shells_before = (
        sums(earlier.panel, w, counts[0])[before] for w in _weights(earlier)
    )
    area_after, shells_after = (sums(later.panel, w, width)[after] for w in _weights(later))
    finer = (area_before * shells_after <= area_after * shells_before) | (after == counts[1])
    common = np.where(finer, by_earlier, by_later)
    return Links(
        before, after, *(np.minimum(common / area, 1) for area in (area_before, area_after))
    )


def _weights(facets: Facets) -> tuple[Floats, Floats]:
    return facets.area, np.ones(len(facets.area))


def _kinds(links: Links, earlier: Floats, later: Floats) -> Words:
    count = len(later)
    sources = np.bincount(links.after, minlength=count)
    divided = marked(links.after[np.bincount(links.before)[links.before] > 1], count)
    old, new = earlier[links.before], later[links.after]
    alike = np.minimum(links.share_before, links.share_after) >= WHOLE
    alike &= np.abs(old[:, 3] ** 2 - new[:, 3] ** 2) <= _SAME_SIZE * new[:, 3] ** 2
    alike &= norm(old[:, :3] - new[:, :3]) <= _SAME_SIZE * new[:, 3]
    cases = {
        "added": sources == 0,
        "regrouped": divided & (sources > 1),
        "merged": sources > 1,
        "split": divided,
        "same": marked(links.after[alike], count),
    }
    return np.select(list(cases.values()), list(cases), "reshaped")
