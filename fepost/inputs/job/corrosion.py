"""From a model with gross scantlings to net ones."""

from dataclasses import replace

import numpy as np

from fepost.inputs.record import Inputs
from fepost.inputs.rescaling import size_ratio, with_same_forces
from readers.common.arrays import Floats, take
from readers.common.errors import InputError
from readers.model import OPEN_KINDS, Model, Sections


def with_net_scantlings(inputs: Inputs, shells: Floats, beams: Floats, place: str) -> Inputs:
    """Deduct the given mm from each shell and each beam, and raise the stresses to match."""
    if not (shells.any() or beams.any()):
        return inputs
    gross = inputs.model
    inputs, factor = with_same_forces(inputs, _thinned(gross, shells, beams, place))
    largest = factor.max()
    warnings = [
        f"Corrosion of up to {np.append(shells, beams).max():g} mm was deducted. Each element's "
        f"stress was raised by its gross over its net section, at most {largest:.2f}, and the "
        "deflections by that largest factor. UR S21 asks for a model solved with net scantlings."
    ]
    kept = (beams > 0) & ~np.isin(gross.sections.kind, OPEN_KINDS)[gross.beams.section]
    if kept.any():
        warnings.append(
            f"No corrosion was deducted from {kept.sum()} beams, such as "
            f"{gross.beams.ids[kept][0]}, whose sections have no web and flange thickness."
        )
    return replace(inputs, gross=gross, warnings=(*inputs.warnings, *warnings))


def _thinned(model: Model, shells: Floats, beams: Floats, place: str) -> Model:
    pairs, section = np.unique(
        np.column_stack([model.beams.section, beams]), axis=0, return_inverse=True
    )
    section = section.ravel()
    sections = take(model.sections, pairs[:, 0].astype(int))
    deduction = np.where(np.isin(sections.kind, OPEN_KINDS), pairs[:, 1], 0.0)
    thinnest = np.fmin(
        sections.web_thickness,
        np.where(sections.flange_thickness > 0, sections.flange_thickness, sections.height),
    )
    worn_through = np.append(
        (shells > 0) & (model.shells.thickness <= shells),
        ((deduction > 0) & (thinnest <= deduction))[section],
    )
    if worn_through.any():
        element = model.element_ids[worn_through][0]
        raise InputError(
            f"{place}: the deduction leaves nothing of element {element}. Give it in mm, or "
            "select fewer elements."
        )
    return replace(
        model,
        shells=replace(model.shells, thickness=model.shells.thickness - shells),
        beams=replace(model.beams, section=section),
        sections=_net_sections(sections, deduction),
    )


def _net_sections(gross: Sections, deduction: Floats) -> Sections:
    """Heights and widths stay. Area and inertia fall as the thinnest part does: the safe side."""
    lying = gross.lies_flat
    of_flange = np.where(gross.flange_thickness > 0, deduction, 0.0)
    net = replace(
        gross,
        height=gross.height - np.where(lying, deduction, 0.0),
        web_thickness=gross.web_thickness - np.where(lying, 0.0, deduction),
        flange_thickness=gross.flange_thickness - of_flange,
        corrosion=gross.corrosion + deduction,
    )
    dimensions = ("height", "web_thickness", "flange_thickness")
    factor = np.max(
        [size_ratio(getattr(gross, name), getattr(net, name)) for name in dimensions], 0
    )
    webs = np.fmax(gross.lumping, 1.0) * deduction  # each of the lumped stiffeners loses as much
    factor = np.fmax(factor, size_ratio(gross.web_thickness, gross.web_thickness - webs))
    return replace(
        net,
        area=gross.area / factor,
        inertia=gross.inertia / factor,
        lateral_inertia=gross.lateral_inertia / factor,
    )
