"""The model as few faces as show it truly: one for a flat rectangle or a straight beam."""

from dataclasses import dataclass

import numpy as np

from fepost.commands.view.shapes import tubes
from fepost.common.orientation import find_up, level_axes
from fepost.common.text_codes import factorise
from fepost.common.verdict import FAIL, NOT_ASSESSED, STATUSES, status_words
from fepost.output.standing import element_standing
from fepost.store import Run
from fepost.store.records import PanelResults
from fepost.writers import colours
from fepost.writers.workbook import Worksheet
from readers.common.arrays import Floats, Ints, Words
from readers.common.groups import components
from readers.connectivity import distinct_rows
from readers.geometry import closed_corners, dot, unit

_EXACT = 1e-3  # share of its width by which a panel may differ from a flat rectangle
_LEAST_HEIGHT = 40.0  # mm; of a beam whose section gives none
_LONGER = 1.3  # a model this much wider than long is turned to fill the page


@dataclass(frozen=True, eq=False)
class Faces:
    points: Floats
    faces: Ints  # (n, 4) rows of `points`; a triangle repeats a corner
    normal: Floats
    group: Ints  # an outline is drawn between faces of different groups
    axes: Floats  # (2, 3) the directions that run across the page and up


@dataclass(frozen=True, eq=False)
class Scene(Faces):
    panel: Ints  # row of Panels, or -1
    element: Ints  # the face's first element: a row among the shells, then the beams
    band: Ints  # in colours.PALETTE


def scene_of(run: Run, panels: Worksheet) -> Scene:
    model, structure = run.model, run.structure
    nodes = closed_corners(model.shells.nodes)
    rectangles, first_shell = _rectangles(run, nodes)
    of_shell = structure.shells.panel
    kept = np.flatnonzero(~np.isin(of_shell, of_shell[first_shell]))
    used, faces = np.unique(nodes[kept], return_inverse=True)
    standing = element_standing(run)
    marks = np.column_stack([standing.status, factorise(standing.causes)[0]])
    fins, first_beam = _fins(run, marks[len(nodes) :])
    added = np.concatenate([rectangles, fins]).reshape(-1, 3)
    points = np.concatenate([model.points[used], added])
    faces = np.append(faces, len(used) + np.arange(len(added))).reshape(-1, 4)

    element = np.concatenate([kept, first_shell, len(nodes) + first_beam])
    panel = structure.elements.panel[element]
    by_panel = colours.bands(panels["eta"], panels["allowable"], panels["status"])
    by_panel = overall_bands(by_panel, panels["overall_status"])
    alone = np.full(len(element), colours.NO_PANEL_BAND)
    alone = overall_bands(alone, status_words(standing.status[element]))
    band = np.where(panel < 0, alone, np.append(by_panel, 0)[panel])
    normal = _normals(points, faces)
    own = np.where(element < len(nodes), np.abs(normal).argmax(axis=1) + 3 * band, 99 + element)
    group = np.where(panel >= 0, panel, len(panels) + own)
    return Scene(points, faces, normal, group, _axes(run, points), panel, element, band)


def element_faces(run: Run, axes: Floats, beside: Floats) -> Faces:
    """A face for each shell, then for each beam's web. A picture also has room for `beside`."""
    model, panel = run.model, run.structure.elements.panel
    fins, _ = _fins(run, np.arange(len(model.beams)))
    used, faces = np.unique(closed_corners(model.shells.nodes), return_inverse=True)
    points = np.concatenate([model.points[used], fins.reshape(-1, 3), beside])
    faces = np.append(faces, len(used) + np.arange(4 * len(fins))).reshape(-1, 4)
    normal = _normals(points, faces)
    group = np.where(panel >= 0, 3 + panel, np.abs(normal).argmax(axis=1))
    return Faces(points, faces, normal, group, axes)


def overall_bands(band: Ints, overall: Words) -> Ints:
    """The bands of buckling, but for what stands worse in another check."""
    buckles = (band >= len(colours.PASSING)) & (band < colours.NOT_ASSESSED_BAND)
    worse = [buckles, overall == STATUSES[FAIL], overall == STATUSES[NOT_ASSESSED]]
    return np.select(worse, [band, colours.OTHERWISE_BAND, colours.NOT_ASSESSED_BAND], band)


def bands_of(found: PanelResults, overall: Words) -> Ints:
    band = colours.bands(found.eta, found.allowable, status_words(found.status))
    return overall_bands(band, overall)


def failures_alone(overall: Words) -> Words:
    """For one rule's colours, which another rule's gaps are not to turn grey."""
    return np.where(overall == STATUSES[FAIL], overall, "")


def _normals(points: Floats, faces: Ints) -> Floats:
    one, other = (points[faces[:, at + 2]] - points[faces[:, at]] for at in (0, 1))
    return unit(np.cross(one, other))


def _axes(run: Run, points: Floats) -> Floats:
    checked = (run.summary["s21"]["deflection"] or {}).get("vertical")
    if run.requirements is not None:
        checked = run.summary["up"]
    upright = find_up(run.model, run.structure, checked)
    across, into = level_axes(run.structure, upright)
    longer = np.ptp(points @ into) > _LONGER * np.ptp(points @ across)
    return np.stack([into if longer else across, upright])


def _rectangles(run: Run, nodes: Ints) -> tuple[Floats, Ints]:
    """The corners of each panel that fills a flat rectangle, and the first of its shells."""
    of_shell, found = run.structure.shells.panel, run.structure.rectangles
    shells = np.flatnonzero(of_shell >= 0)
    shells = shells[np.argsort(of_shell[shells], kind="stable")]
    panels, starts, place = np.unique(of_shell[shells], return_index=True, return_inverse=True)
    first = np.searchsorted(found.panel, panels)
    along, normal = found.x_axis[first], found.normal[first]
    axes = np.stack([along, np.cross(normal, along), normal], axis=1)
    corners = run.model.points[nodes[shells]]
    local = (corners @ axes[place].transpose(0, 2, 1)).reshape(-1, 3)
    low, high = (extreme.reduceat(local, 4 * starts) for extreme in (np.minimum, np.maximum))
    a, b, warp = (high - low).T
    area = np.add.reduceat(run.model.geometry.area[shells], starts)
    exact = (np.abs(area - a * b) < _EXACT * area) & (warp < _EXACT * b)
    is_high = np.array([[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0]], bool)
    box = np.where(is_high, high[exact, None], low[exact, None])
    return box @ axes[exact], shells[starts[exact]]


def _fins(run: Run, marks: Ints) -> tuple[Floats, Ints]:
    """The web of each straight run of beams alike in `marks`, or a tube; and its first beam."""
    beams, points = run.model.beams, run.model.points
    ends = points[beams.nodes]
    along = unit(ends[:, 1] - ends[:, 0])
    along[along @ [1.0, 0.618, 0.271] < 0] *= -1  # the same way, whichever node comes first
    sideways = unit(np.cross(along, np.eye(3)[np.abs(along).argmin(axis=1)]))
    up = np.where(dot(beams.up, beams.up)[:, None] > 0.5, beams.up, sideways)
    sections = run.model.sections
    lying = sections.lies_flat
    height = np.where(lying, sections.web_thickness, sections.height)[beams.section]
    up = np.where(lying[beams.section, None], np.cross(along, up), up)
    half = up * np.fmax(height, _LEAST_HEIGHT)[:, None] / 2
    offset = np.nan_to_num(beams.offset)
    chain = _chains(beams.nodes, np.column_stack([along * 1e4, half, offset, marks]).round())

    _, first = np.unique(chain, return_index=True)
    reach = dot(ends - ends[first[chain], :1], along[first[chain], None])
    start, stop = np.zeros((2, len(first)))
    np.minimum.at(start, chain, reach.min(axis=1))
    np.maximum.at(stop, chain, reach.max(axis=1))
    origin, half = ends[first, 0] + offset[first], half[first]
    tail, head = (origin + along[first] * length[:, None] for length in (start, stop))
    fins = np.stack([tail - half, head - half, head + half, tail + half], axis=1)
    (facets, tube, _), plane = tubes(run.model), sections.kind[beams.section[first]] != "round"
    return np.vstack([fins[plane], facets]), np.append(first[plane], tube)


def _chains(nodes: Ints, traits: Floats) -> Ints:
    """Numbers the sets of beams that are joined at their nodes and alike in their traits."""
    kind = distinct_rows(traits)[1]
    joint = (kind[:, None] * (nodes.max(initial=0) + 1) + nodes).ravel()
    by_joint = np.argsort(joint, kind="stable")
    meet = np.flatnonzero(np.diff(joint[by_joint]) == 0)
    return components(len(nodes), by_joint[meet] // 2, by_joint[meet + 1] // 2)[1]
