"""The steps from a model to its structure."""

from dataclasses import dataclass, replace

import numpy as np

from panel_extraction.framing.beam_parts import SHAPELESS_ROD
from panel_extraction.framing.framing import Framing, find_framing
from panel_extraction.log import FindingLog
from panel_extraction.mesh.edges import find_edges
from panel_extraction.mesh.faults import ShellFaults, find_shell_faults
from panel_extraction.mesh.placed_beams import place_beams
from panel_extraction.overrides import Overrides
from panel_extraction.readings import doubtful_rods, with_larger_panels
from panel_extraction.rectangles.attachments import Attachments, attach
from panel_extraction.rectangles.buckling_models import BucklingModels, choose_models
from panel_extraction.rectangles.curvature import curvature
from panel_extraction.rectangles.lumping import across_lumped, unlump
from panel_extraction.rectangles.mirroring import mirror
from panel_extraction.rectangles.openings import with_openings
from panel_extraction.rectangles.rigidity import weak_beams, weak_spans
from panel_extraction.rectangles.shapes import Shapes, find_shapes
from panel_extraction.rectangles.slots import trim_slotted
from panel_extraction.rectangles.whole_spans import with_spans
from panel_extraction.regions.faults import region_faults
from panel_extraction.results import rectangles
from panel_extraction.results.corrugations import AS_COLUMN, slender_corrugations
from panel_extraction.results.doubts import report_beams, report_doubts
from panel_extraction.results.elements import Exclusions, beam_table, exclusions, shell_table
from panel_extraction.results.hats import with_hat_plates
from panel_extraction.results.panels import panel_table, remarks, with_obstacles
from panel_extraction.results.stiffeners import LUMPED, stiffener_table
from panel_extraction.structure import Structure
from readers.common.arrays import Bools, Floats, Ints, take, with_reasons
from readers.common.groups import first_rows, marked
from readers.model import Model


@dataclass(frozen=True, eq=False)
class _Idealisation:
    framing: Framing
    shapes: Shapes
    attached: Attachments
    models: BucklingModels
    adjusted: dict[str, Ints]  # remark -> regions
    weak_spans: Bools
    curvature: tuple[Floats, Bools]  # per region: its radius, and whether it is a single field


def find_structure(model: Model, overrides: Overrides) -> tuple[Structure, Framing]:
    log = FindingLog()
    excluded = exclusions(overrides, "shells", len(model.shells))
    faults = find_shell_faults(model, ~excluded.kept, log)
    edges = find_edges(model, faults.sound)
    placed = place_beams(model, edges, overrides)

    def with_holding(holds: Bools, log: FindingLog) -> tuple[Structure, Framing]:
        while True:  # a beam that proves too weak joins two panels, which changes the others' task
            beams = replace(placed, holds=holds)
            framing = find_framing(model, edges, faults.sound, beams, overrides)
            found = _idealise(framing, excluded.kept, overrides)
            weak = weak_beams(framing, found.weak_spans)
            if len(weak) == 0:
                return _structure(found, faults, excluded, overrides, log), framing
            holds = holds & ~marked(weak, len(holds))

    holds = placed.holds | doubtful_rods(model, edges, placed, overrides)
    structure, framing = with_holding(holds, log)
    rods = framing.beam_part == SHAPELESS_ROD
    if rods.any():
        structure = with_larger_panels(structure, with_holding(holds & ~rods, FindingLog())[0])
    return structure, framing


def _idealise(framing: Framing, wanted: Bools, overrides: Overrides) -> _Idealisation:
    regions = framing.regions
    shapes = find_shapes(regions, framing.roles.is_panel & regions.having(wanted), framing.passing)
    attached = attach(framing, shapes.side)
    drafts = with_openings(
        framing, shapes, marked(attached.region, regions.count), overrides.openings
    )
    drafts, trimmed = trim_slotted(framing, drafts, shapes.side)
    drafts, mirrored = mirror(framing, drafts)
    drafts, narrowed = unlump(framing, drafts, attached)
    adjusted = {
        "it starts half the passing stiffeners' height from the plating (Sec 5 [2.4.3])": trimmed,
        **mirrored,
        **narrowed,
    }
    models = choose_models(framing, shapes, drafts, attached, overrides.panels)
    radius, single_field = curvature(regions)
    models = with_spans(framing, models, attached, radius)
    weak = weak_spans(framing, attached, models.drafts)
    return _Idealisation(framing, shapes, attached, models, adjusted, weak, (radius, single_field))


def _structure(
    found: _Idealisation,
    faults: ShellFaults,
    excluded: Exclusions,
    overrides: Overrides,
    log: FindingLog,
) -> Structure:
    framing, shapes, attached = found.framing, found.shapes, found.attached
    regions, bars, model = framing.regions, framing.bars, framing.regions.model
    wanted = excluded.kept
    is_panel = marked(found.models.drafts.region, regions.count + 1)
    counted = is_panel[regions.of_shell] & wanted
    models, order = _by_lowest_element(found.models, regions.of_shell, counted, regions.count)
    panel_of = np.full(regions.count + 1, -1)
    panel_of[order] = np.arange(len(order))

    doubled = faults.original[(faults.original >= 0) & wanted]
    reason = region_faults(regions, doubled, is_panel, shapes.side >= 0, log)
    on_weak = found.weak_spans[attached.span] & (bars.web[attached.bar] >= 0)
    stated_model = marked(models.drafts.region[models.stated], regions.count)
    reason = with_reasons(
        with_obstacles(reason, framing, shapes, models.drafts, counted),
        (attached.region[on_weak], "a stiffener on a short edge is too low to hold it"),
        (slender_corrugations(framing, log) & ~stated_model, AS_COLUMN),
        (across_lumped(framing, models.drafts, attached), LUMPED),
    )
    radius, _ = found.curvature
    partly = {"its excluded shells give no stresses": np.flatnonzero(regions.having(~wanted))}
    remark = remarks(framing, shapes, models, radius, found.adjusted | partly, overrides)
    panels = panel_table(framing, shapes, models.drafts, order, counted, radius, reason, remark)

    excluded_beams = exclusions(overrides, "beams", len(model.beams))
    excused = np.append(~excluded_beams.kept, False)[bars.beam]
    excused |= np.append(~regions.having(wanted), False)[bars.web]
    sense = rectangles.normal_sense(models, attached)
    stiffeners, span = stiffener_table(framing, models, attached, sense, excused)
    count = len(framing.spans.length)
    checked = marked(span, count)
    beams, doubted = beam_table(framing, overrides, excluded_beams, checked)
    report_beams(model, beams.reason, doubted, log)
    idle = marked(attached.span[~excused[attached.bar]], count) & ~checked
    report_doubts(framing, idle, overrides, log)
    rigid = rectangles.rigid_sides(framing, models.drafts, shapes.side, overrides.members)
    panel = np.where(counted, panel_of[regions.of_shell], -1)
    structure = Structure(
        shell_table(framing, panels, panel, faults, excluded, checked),
        beams,
        panels,
        rectangles.rectangle_table(framing, models, panel_of, sense, found.curvature, rigid),
        rectangles.share_table(regions, models, counted),
        stiffeners,
        log.table(),
    )
    return with_hat_plates(structure)


def _by_lowest_element(
    models: BucklingModels, of_shell: Ints, counted: Bools, count: int
) -> tuple[BucklingModels, Ints]:
    """The rectangles in the order of their panels, and the panels' regions in that order."""
    first = first_rows(of_shell[counted], count)
    rows = np.argsort(first[models.drafts.region], kind="stable")
    return take(models, rows), np.argsort(first)[np.count_nonzero(first < 0) :]
