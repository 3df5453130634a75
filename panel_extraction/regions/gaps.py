"""Short gaps in a supporting line: at a sniped end, or under a slot in a girder's web."""

import numpy as np

from panel_extraction import thresholds as limits
from panel_extraction.mesh.edges import Edges, find_joints
from panel_extraction.regions.supports import FREE, Lines
from readers.common.arrays import Bools, Floats, Ints, updated
from readers.common.groups import components, join, largest, marked, spread, sums
from readers.geometry import dot, norm, unit


def bridge_gaps(edges: Edges, lines: Lines) -> Lines:
    """Carries each line that stops just short of another on to it."""
    on_plating = lines.bounds & (edges.count > 1)
    node = np.flatnonzero(np.bincount(edges.nodes[on_plating].ravel()) == 1)
    if len(node) == 0:
        return lines
    _, last, vector = edges.leaving(node, on_plating)
    own = ~lines.stated[last]
    node, last, heading = node[own], last[own], -unit(vector[own])
    gap, reached, row, step = _walk(edges, lines, node, heading)
    if not np.isfinite(gap).any():
        return lines
    bounding = np.flatnonzero(on_plating)
    joints = find_joints(edges, bounding)
    count, run = joints.runs()
    length = sums(run, joints.length, count)[run[np.searchsorted(bounding, last)]]

    def within(limit: tuple[float, float]) -> Bools:
        return gap <= limits.GAP_ROUNDING * np.minimum(limit[0], limit[1] * length)

    # What passes through the plating, as a longitudinal does through a bulkhead, has no slot in it.
    slot = within(limits.SLOT_GAP) & (edges.count[last] < 4)
    if slot.any():
        sheet = edges.sheets(edges.shell.max() + 1)
        overhung = (
            _overhang(edges, lines, sheet, node[slot], heading[slot])
            > limits.SLOT_OVERHANG * gap[slot]
        )
        slot[slot] = overhung | _resumes(edges, sheet, last[slot], reached[slot], heading[slot])
    closed = (slot | within(limits.END_GAP))[row]
    row, step = row[closed], step[closed]
    return updated(lines, step, bounds=True, bridges=last[row], under_slot=slot[row])


def _walk(
    edges: Edges, lines: Lines, node: Ints, heading: Floats
) -> tuple[Floats, Ints, Ints, Ints]:
    """From each node straight on to the next line: the way's length, infinite if there is
    none, the node reached, and the steps as rows of `node` and edges."""
    on_line = np.bincount(edges.nodes[lines.bounds].ravel(), minlength=len(edges.points)) > 0
    node, gap, arrived = node.copy(), np.zeros(len(node)), np.zeros(len(node), bool)
    walking = np.arange(len(node))
    rows: list[Ints] = [walking[:0]]
    steps = rows.copy()
    while len(walking):
        row, step, vector = edges.leaving(node[walking], ~lines.bounds)
        row = walking[row]
        onward = dot(unit(vector), heading[row]) > limits.GAP_STRAIGHT
        onward &= gap[row] + norm(vector) <= limits.GAP_ROUNDING * limits.SLOT_GAP[0]
        walking, first = np.unique(row[onward], return_index=True)
        step = step[onward][first]
        gap[walking] += norm(vector[onward][first])
        node[walking] = edges.nodes[step].sum(axis=1) - node[walking]
        arrived[walking] = on_line[node[walking]]
        rows.append(walking)
        steps.append(step)
        walking = walking[~arrived[walking]]
    return np.where(arrived, gap, np.inf), node, np.concatenate(rows), np.concatenate(steps)


def _resumes(edges: Edges, sheet: Ints, last: Ints, reached: Ints, heading: Floats) -> Bools:
    """The web that stands on `last` also stands on the line that goes on from the node reached."""
    count = len(sheet)
    row, ahead, vector = edges.leaving(reached, edges.count > 1)
    in_line = dot(unit(vector), heading[row]) > limits.IN_LINE

    def standing(rows: Ints, on: Ints) -> Ints:
        owner, half = spread(edges.first[on], edges.count[on])
        ends = (edges.onward[half] < 0) & (edges.count[on] > 2)[owner]
        return (rows[owner] * count + sheet[edges.shell[half]])[ends]

    same = np.intersect1d(
        standing(np.arange(len(last)), last), standing(row[in_line], ahead[in_line])
    )
    return marked(same // count, len(last))


def _overhang(edges: Edges, lines: Lines, sheet: Ints, node: Ints, heading: Floats) -> Floats:
    """How far beyond each node the web's free edge that starts there reaches, as a slot's does."""
    rows = np.flatnonzero((edges.count == 1) & (lines.hold == FREE))
    size = len(edges.points)
    keys, ends = np.unique(
        edges.nodes[rows] + size * sheet[edges.a_shell(rows), None], return_inverse=True
    )
    rim = components(len(keys), *ends.reshape(-1, 2).T)[1]
    row, start = join(node, keys % size)
    pair, found = join(rim[start], rim)
    way = edges.points[keys[found] % size] - edges.points[node[row[pair]]]
    ahead = dot(way, heading[row[pair]]) * (norm(way) < 2 * limits.SLOT_DEPTH[0])
    return largest(row[pair], ahead, len(node))
