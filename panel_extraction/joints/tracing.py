"""From the structure of the welded model back to the user's elements."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from panel_extraction import thresholds as limits
from panel_extraction.joints.contacts import keys
from panel_extraction.joints.seams import Sides, is_long_beam
from panel_extraction.joints.welding import Welded
from panel_extraction.log import FindingLog
from panel_extraction.mesh.edges import Edges
from panel_extraction.overrides import Overrides
from panel_extraction.regions.regions import Regions
from panel_extraction.results.members import Members
from panel_extraction.results.revising import in_panel_order
from panel_extraction.structure import Elements, ShellShares, Structure
from readers.common.arrays import Bools, Floats, Ints, stacked, take, with_reasons
from readers.common.groups import best_rows, first_rows, marked, ratio, sums
from readers.geometry import dot, unit
from readers.model import Model
from readers.proximity import faces_near

_JOINED = "this member is joined by ties, glue or rigid links, and is taken as welded there"
_CURE = "tie all three translations of every node along the joint, with no gap, or merge the nodes"
_UNCLEAR = f"this member is linked to a plate, but not as by a weld; {_CURE}"
_CROSSED = f"a member is linked to it, but not as by a weld; {_CURE}"
_CROWDED = "tied members cut its shells into more panels than there are shells; refine the mesh"


@dataclass(frozen=True, eq=False)
class JoinedStructure(Structure):
    """Loads find their way through the welded model. Its structure has the same rectangles."""

    welded: Welded
    of_welded: Structure


def for_pieces(overrides: Overrides, welded: Welded) -> Overrides:
    def entry(given: Any) -> Any:
        if (chosen := getattr(given, "selection", None)) is None:
            return given
        shells, beams = chosen.shells[welded.shell], chosen.beams[welded.beam]
        return replace(given, selection=replace(chosen, shells=shells, beams=beams))

    kinds = {name: given for name, given in vars(overrides).items() if isinstance(given, tuple)}
    entries: dict[str, Any] = {name: tuple(map(entry, given)) for name, given in kinds.items()}
    return replace(overrides, **entries)


def traced_back(model: Model, welded: Welded, found: Structure, regions: Regions) -> Structure:
    """A shell that is cut gives stresses to each panel in it, and is listed with the largest."""
    area, count = welded.model.geometry.area, len(found.panels.element)
    owner = _largest_pieces(welded.shell, found.shells, area, len(model.shells))
    owner = _one_for_each_panel(welded, found, owner)
    shells = np.flatnonzero(found.shells.panel[owner] >= 0)
    panel, log = found.shells.panel[owner[shells]], FindingLog()
    crossed = np.setdiff1d(found.shells.panel[_report(model, welded, regions, log)], -1)
    first = first_rows(panel, count)
    crowded = owner[welded.shell[np.append(first < 0, False)[found.shells.panel]]]
    panels = replace(
        found.panels,
        element=model.shells.ids[np.append(shells, 0)[first]],
        elements=np.bincount(panel, minlength=count),
        reason=with_reasons(
            found.panels.reason, (crossed, _CROSSED), (found.shells.panel[crowded], _CROWDED)
        ),
    )
    findings = stacked(found.findings, log.table())
    findings = take(findings, np.argsort(findings.kind, kind="stable"))
    found = _in_order(replace(found, panels=panels, findings=findings))

    shares = found.shares
    shell = welded.shell[shares.shell]
    _, first, share = np.unique(
        keys(shares.rectangle, shell), return_index=True, return_inverse=True
    )
    scale = ratio(model.geometry.area, sums(welded.shell, area, len(model.shells)))
    beam = _largest_pieces(welded.beam, found.beams, welded.model.beam_lengths, len(model.beams))
    own: dict[str, Any] = {
        "shells": take(found.shells, owner),
        "beams": take(found.beams, beam),
        "shares": ShellShares(
            shares.rectangle[first], shell[first], sums(share, shares.area * scale[shell])
        ),
    }
    return JoinedStructure(**vars(found) | own, welded=welded, of_welded=found)


def members_traced_back(model: Model, structure: JoinedStructure, members: Members) -> Members:
    """The edges keep the nodes of the welded model, as `with_shared_nodes` does."""
    welded, panel = structure.welded, structure.shells.panel
    # A root tells its panel by its shell, so that of a cut shell may need another of that panel.
    root, wanted = (
        welded.shell[members.roots.shell],
        structure.of_welded.shells.panel[members.roots.shell],
    )
    first_shell = model.element_rows(structure.panels.element[wanted])
    element = np.append(welded.shell, len(model.shells) + welded.beam)[members.web_element]
    first = np.unique(keys(members.web_of, element), return_index=True)[1]
    return replace(
        members,
        edges=replace(members.edges, shell=welded.shell[members.edges.shell]),
        edge_of_beam=members.edge_of_beam[first_rows(welded.beam, len(model.beams))],
        roots=replace(members.roots, shell=np.where(panel[root] == wanted, root, first_shell)),
        web_of=members.web_of[first],
        web_element=element[first],
    )


def with_shared_nodes(model: Model, structure: Structure) -> Model:
    """The user's elements, none of them cut, on the nodes of the welded model."""
    if not isinstance(structure, JoinedStructure):
        return model
    welded, name = structure.welded, np.append(structure.welded.node, -1)
    beams = take(welded.model.beams, first_rows(welded.beam, len(model.beams)))
    return replace(
        welded.model,
        shells=replace(model.shells, nodes=name[model.shells.nodes]),
        beams=replace(beams, nodes=name[model.beams.nodes], pinned=model.beams.pinned),
        shell_offset=model.shell_offset,
    )


def _largest_pieces(whole: Ints, pieces: Elements, size: Floats, count: int) -> Ints:
    """For each element, a piece in its largest panel; else one that is not assessed, if any."""
    part = np.unique(keys(whole, pieces.panel + 1), return_inverse=True)[1]
    score = sums(part, size)[part].round(3) * (pieces.panel >= 0) + (pieces.role == "unassessed")
    return best_rows(whole, score, count)


def _one_for_each_panel(welded: Welded, found: Structure, owner: Ints) -> Ints:
    """A panel that has the larger part of no shell takes one from a panel that has several."""
    panel, count, owner = found.shells.panel, len(found.panels.area), owner.copy()
    while not (owned := np.bincount(panel[owner] % (count + 1), minlength=count + 1))[:-1].all():
        giver = panel[owner][welded.shell]
        pieces = np.flatnonzero((panel >= 0) & (owned[panel] == 0) & (owned[giver] > 1))
        if len(pieces) == 0:
            break
        for group in (panel, giver):
            pieces = pieces[np.unique(group[pieces], return_index=True)[1]]
        owner[welded.shell[pieces]] = pieces
    return owner


def _in_order(found: Structure) -> Structure:
    """With the panels that have an element, ordered by their lowest."""
    order = np.argsort(found.panels.element, kind="stable")
    order = order[found.panels.elements[order] > 0]
    panel = first_rows(order, len(found.panels.element) + 1)  # the row -1 stays -1
    renumbered = replace(
        found,
        shells=replace(found.shells, panel=panel[found.shells.panel]),
        panels=take(found.panels, order),
        rectangles=replace(found.rectangles, panel=panel[found.rectangles.panel]),
    )
    return in_panel_order(renumbered)


def _report(model: Model, welded: Welded, regions: Regions, log: FindingLog) -> Bools:
    """Marks the pieces on which a member stands that is not joined, and may divide their panel."""
    harmless = _on_bounds(model, welded, regions) | _closed(model, welded, regions.edges)
    unclear = take(welded.unclear, ~harmless)

    def add(kind: str, text: str, sides: Sides) -> None:
        places = model.points[sides.nodes].mean(axis=1)
        log.add(kind, text, model.element_ids[sides.element], places, sides.guest)

    add("tied joint", _JOINED, welded.joined)
    add("unclear joint", _UNCLEAR, unclear)
    return marked(unclear.under, len(model.shells))[welded.shell]


def _closed(model: Model, welded: Welded, edges: Edges) -> Bools:
    """The unclear sides that were free, and that a seam from the other side has closed."""
    sides = welded.unclear
    ends = welded.node[sides.nodes]
    end, _, vector = edges.leaving(ends.ravel(), edges.count == 1)
    inwards = (edges.points[ends[:, ::-1]] - edges.points[ends]).reshape(-1, 3)
    is_open = marked(end[dot(unit(vector), unit(inwards[end])) > limits.IN_LINE] // 2, len(ends))
    return sides.free & (sides.element < len(model.shells)) & ~is_open


def _on_bounds(model: Model, welded: Welded, regions: Regions) -> Bools:
    """The unclear sides that lie over lines which bound panels anyway."""
    sides, geometry = welded.unclear, model.geometry
    if len(sides.host) == 0:
        return np.zeros(0, bool)
    ends, under = welded.places[sides.nodes], sides.under.ravel()
    height = dot(ends.reshape(-1, 3) - geometry.centre[under], geometry.normal[under])
    start, end = (ends - (height[:, None] * geometry.normal[under]).reshape(-1, 2, 3)).swapaxes(
        0, 1
    )
    middle = np.where(is_long_beam(model, sides)[:, None], start, (start + end) / 2)
    reach = np.tile(limits.JOINT_GAP * np.nan_to_num(model.shells.thickness[sides.under[:, 0]]), 3)
    borders = take(regions.borders, ~regions.borders.inner)
    lines = regions.edges.nodes[borders.edge][:, [0, 1, 1, 0]]
    row, line, _ = faces_near(np.vstack([start, middle, end]), reach, regions.edges.points, lines)
    on_host = welded.sheet[welded.shell[borders.shell[line]]] == np.tile(sides.host, 3)[row]
    return marked(row[on_host], len(reach)).reshape(3, -1).sum(axis=0) == 3
