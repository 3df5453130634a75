"""The role of every shell and beam, with the reason why it is in no panel."""

from dataclasses import dataclass

import numpy as np

from panel_extraction.framing.beam_parts import (
    AT_JOINT,
    BEAM_FLANGE,
    BEAM_GIRDER,
    BEAM_STIFFENER,
    NO_PART,
    SHAPELESS_ROD,
)
from panel_extraction.framing.framing import Framing
from panel_extraction.framing.roles import FLANGE, ROLES, STIFFENER
from panel_extraction.log import require_effect
from panel_extraction.mesh.faults import ShellFaults
from panel_extraction.mesh.placed_beams import stated
from panel_extraction.overrides import Overrides
from panel_extraction.structure import Elements, Panels
from readers.common.arrays import Bools, Ints, Notes, no_notes
from readers.common.groups import marked

_WEAK = "it is too weak to hold the plating, or of unknown section, so it bounds no panel"
_LOOSE = "it lies on no edge of a shell, and beams are not checked as columns"
UNCHECKED = "it lies on no panel's long edge, so UR S35 Sec 4 [2.3.1] does not check it"
_BEAM_AS_GIRDER = (
    "it is a girder meshed as a beam, so its web cannot be checked; mesh it as shells, or check "
    'it by other means and give it the role "girder" in the job file'
)
_SHAPELESS = (
    "its stiffness is unknown, so the plate is checked with and without its support, and the "
    'worse counts; name its profile in the job file, or give it the role "ignored"'
)
_IN_STIFFENER = "checked as a stiffener, with the panels beside it"
_FLANGE = "a flange, which has no buckling model of its own"
_AT_JOINT = "it lies where shells meet, and adds nothing to their support"
_DOUBTED = ("weak beam", "loose beam", "beam girder", "rod without profile")  # kinds of finding
_WORD = "U12"


@dataclass(frozen=True, eq=False)
class Exclusions:
    kept: Bools  # per element
    reason: Notes  # the user's, per element that is not kept


def exclusions(overrides: Overrides, kind: str, count: int) -> Exclusions:
    """Which of the "shells" or "beams" the user leaves out."""
    entry = np.full(count, -1)
    for number, exclusion in enumerate(overrides.exclusions):
        chosen = exclusion.selection
        require_effect(
            chosen.shells.any() | chosen.beams.any(), chosen.source, "it selects nothing"
        )
        entry[getattr(chosen, kind)] = number
    reasons = np.array([exclusion.reason for exclusion in overrides.exclusions], object)
    return Exclusions(entry < 0, reasons[entry[entry >= 0]])


def shell_table(
    framing: Framing,
    panels: Panels,
    panel: Ints,
    faults: ShellFaults,
    excluded: Exclusions,
    checked: Bools,
) -> Elements:
    """`checked` is per span."""
    regions, bars = framing.regions, framing.bars
    part = np.append(framing.roles.role, FLANGE)[regions.of_shell]
    names = np.append(panels.role, ROLES).astype(_WORD)
    role = names[np.where(panel >= 0, panel, len(panels.role) + part)]
    reason = no_notes(len(panel))
    reason[part == STIFFENER], reason[part == FLANGE] = _IN_STIFFENER, _FLANGE
    idle = bars.web[(bars.web >= 0) & ~checked[framing.spans.of_bar]]
    reason[marked(idle, regions.count + 1)[regions.of_shell] & (panel < 0)] = UNCHECKED
    role[faults.degenerate], reason[faults.degenerate] = "degenerate", "the shell has no area"
    twice = faults.original >= 0
    role[twice], reason[twice] = "unassessed", "another shell lies on the same nodes"
    role[~excluded.kept], reason[~excluded.kept] = "excluded", excluded.reason
    return Elements(panel, role, reason)


def beam_table(
    framing: Framing, overrides: Overrides, excluded: Exclusions, checked: Bools
) -> tuple[Elements, dict[str, Bools]]:
    """Also gives the beams that call for a finding, by its kind."""
    part, bars, count = framing.beam_part, framing.bars, len(framing.beam_part)
    of_beam = bars.beam >= 0
    span = framing.spans.of_bar[of_beam]
    idle = marked(bars.beam[of_beam][~checked[span]], count)
    carrying = marked(bars.beam[of_beam][framing.spans.carrying[span]], count)
    carrying &= framing.regions.model.sections.kind[framing.regions.model.beams.section] != "flat"
    second = (part == BEAM_STIFFENER) & ~marked(bars.beam[of_beam], count)
    girder = (part == BEAM_GIRDER) | idle & carrying
    accepted = girder & stated(overrides, "girder", "beams", count)
    ignored = stated(overrides, "ignored", "beams", count)
    cases = {
        "ignored": (ignored, "ignored", "ignored by the job file"),
        "loose beam": (framing.beams.edge < 0, "unassessed", _LOOSE),
        "weak beam": (part == NO_PART, "ignored", _WEAK),
        "rod without profile": (part == SHAPELESS_ROD, "stiffener", _SHAPELESS),
        "flange": (part == BEAM_FLANGE, "flange", _FLANGE),
        "at joint": (part == AT_JOINT, "girder", _AT_JOINT),
        "accepted": (accepted, "girder", "a girder by the job file; a beam has no web to check"),
        "beam girder": (girder, "unassessed", _BEAM_AS_GIRDER),
        "second": (second, "stiffener", "a stiffer beam on the same edge is checked in its place"),
        "idle": (idle, "stiffener", UNCHECKED),
        "checked": (part == BEAM_STIFFENER, "stiffener", _IN_STIFFENER),
    }
    masks, roles, reasons = zip(*cases.values(), strict=True)
    case = np.select(masks, range(len(cases)))
    role, reason = np.array(roles, _WORD)[case], np.array(reasons, object)[case]
    role[~excluded.kept], reason[~excluded.kept] = "excluded", excluded.reason
    doubted = {kind: excluded.kept & (case == list(cases).index(kind)) for kind in _DOUBTED}
    return Elements(np.full(count, -1), role, reason), doubted
